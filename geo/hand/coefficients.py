"""Limiting earth-pressure coefficients."""

import math
from dataclasses import dataclass

from geo.hand.ranges import friction_angle, within


@dataclass(frozen=True)
class Coefficients:
    """Horizontal components: the horizontal thrust on a height H is ½KγH²."""

    active: float
    passive: float


def rankine(phi: float, *, slope: float = 0.0) -> Coefficients:
    """On a vertical plane, where the pressure is parallel to ground that rises at `slope` (Rankine 1857)."""
    angle = friction_angle(phi)
    cos_slope = math.cos(_up_to_phi("slope", slope, -phi, phi))
    root = math.sqrt(max(0.0, cos_slope**2 - math.cos(angle) ** 2))
    ratio = (cos_slope - root) / (cos_slope + root)
    return Coefficients(cos_slope**2 * ratio, cos_slope**2 / ratio)


def coulomb(phi: float, *, delta: float = 0.0, slope: float = 0.0, batter: float = 0.0) -> Coefficients:
    """From plane wedges (Coulomb 1776). `batter` is from the vertical, positive with soil over the face.

    The passive value is unsafe on a rough wall, and infinite where no plane wedge can move.
    """
    angle = friction_angle(phi)
    friction = _up_to_phi("delta", delta, 0, phi)
    rise = _up_to_phi("slope", slope, -phi, phi)
    lean = math.radians(within("batter", batter, -30, 30, "degrees"))

    def horizontal(sign: int) -> float:
        ratio = math.sin(angle + friction) * math.sin(angle - sign * rise)
        ratio /= math.cos(lean + sign * friction) * math.cos(lean - rise)
        divisor = 1 + sign * math.sqrt(ratio)
        if divisor < 1e-9:
            return math.inf
        return (math.cos(angle - sign * lean) / (math.cos(lean) * divisor)) ** 2

    return Coefficients(horizontal(1), horizontal(-1))


def annex_c(phi: float, *, delta: float = 0.0) -> Coefficients:
    """For a vertical wall and level ground, from a curved slip-line field (EN 1997-1 C.2)."""
    angle = friction_angle(phi)
    friction = _up_to_phi("delta", delta, 0, phi)
    if angle == 0:
        return Coefficients(1.0, 1.0)
    sin_phi, cos_delta = math.sin(angle), math.cos(friction)
    turn = math.asin(math.sin(friction) / sin_phi)
    root = sin_phi * math.cos(turn)
    return Coefficients(
        cos_delta * (cos_delta - root) / (1 + sin_phi) * math.exp(-(turn - friction) * math.tan(angle)),
        cos_delta * (cos_delta + root) / (1 - sin_phi) * math.exp((turn + friction) * math.tan(angle)),
    )


def _up_to_phi(name: str, value: float, low: float, phi: float) -> float:
    return math.radians(within(name, value, low, phi, "degrees, since it cannot exceed phi"))
