"""Bearing (Annex D) and sliding of a base.

Forces are net of the water pressure under the base, in undrained soil too, since water can enter a gap.
"""

import math
from dataclasses import dataclass, replace

from .combinations import Combination
from .ground import Ground, Soil, pore_pressure
from .site import LEVEL, Bank


@dataclass(frozen=True)
class Resultant:
    """The moment is about the middle of the base."""

    vertical: float
    horizontal: float
    moment: float


@dataclass(frozen=True)
class Base:
    """`surface` is the depth of the ground beside it, which falls away at `distance` from its edge."""

    ground: Ground
    width: float
    depth: float
    surface: float
    water: float
    length: float | None = None
    bank: Bank = LEVEL
    distance: float = 0.0

    def effective_width(self, load: Resultant) -> float:
        return max(self.width - 2 * abs(load.moment) / load.vertical, 0.0) if load.vertical > 0 else 0.0

    def area(self, width: float) -> float:
        return width * (self.length or 1.0)

    def overburden(self, depth: float) -> float:
        total = self.ground.vertical_stress(self.surface, depth, self.water)
        return float(total - pore_pressure(depth, self.water))


def ratio(resistance: float, effect: float) -> float:
    return max(float(resistance / effect), 0.0) if effect > 1e-9 else math.inf


def sliding_resistance(base: Base, soil: Soil, roughness: float, load: Resultant) -> float:
    """No c′ (6.5.3(10)), and at most 0.4 V if undrained (6.5.3(12))."""
    vertical = max(load.vertical, 0.0)
    if not soil.undrained:
        return vertical * roughness * soil.tan_phi
    adhesion = roughness * float(soil.cohesion_at(base.depth))
    return min(adhesion * base.area(base.effective_width(load)), 0.4 * vertical)


def bearing_resistance(base: Base, load: Resultant, combination: Combination) -> float:
    """The least of the soil under the base and of each deeper layer, with the load spread at 2 to 1."""
    width = base.effective_width(load)
    if width == 0:
        return 0.0
    least, beside = math.inf, base.overburden(base.depth)
    for soil, top, bottom in base.ground.layers():
        if bottom <= base.depth + 1e-9:
            continue
        spread = max(top - base.depth, 0.0)
        wider = replace(
            base,
            width=width + spread,
            length=base.length and base.length + spread,
            depth=base.depth + spread,
        )
        area, above = wider.area(wider.width), base.overburden(wider.depth)
        # The soil in the spread zone bears on the layer too.
        carried = above * area - beside * base.area(width)
        pressure = _beside_bank(wider, soil, replace(load, vertical=load.vertical + carried), combination)
        least = min(least, pressure * area - carried)
    return max(least, 0.0)


def _beside_bank(base: Base, soil: Soil, load: Resultant, combination: Combination) -> float:
    """The slope's effect fades linearly to nothing at the end of Prandtl's mechanism."""
    level = _annex_d(base, soil, load, 0.0, combination)
    if not base.bank.angle:
        return level
    at_crest = _annex_d(base, soil, load, base.bank.angle, combination)
    foot = base.surface + base.bank.height
    if foot <= base.depth:
        at_crest = max(at_crest, _annex_d(replace(base, surface=foot), soil, load, 0.0, combination))
    reach = base.width * math.tan(math.pi / 4 + soil.phi / 2) * math.exp(math.pi / 2 * soil.tan_phi)
    return at_crest + (level - at_crest) * min(base.distance / reach, 1.0)


def _annex_d(base: Base, soil: Soil, load: Resultant, fall: float, combination: Combination) -> float:
    """The bearing pressure, with Vesić's factors for a slope and Paolucci and Pecker's for soil inertia."""
    area, horizontal = base.area(base.width), abs(load.horizontal)
    aspect = base.width / base.length if base.length else 0.0
    shape, breadth = (aspect, base.width) if aspect <= 1 else (1 / aspect, base.width / aspect)
    overburden = base.overburden(base.depth) * (1 - combination.kv)
    submerged = float(pore_pressure(base.depth + breadth, base.water) - pore_pressure(base.depth, base.water))
    own_soil = Ground((soil,), (math.inf,)).column(base.depth, base.depth + breadth, base.water)
    weight = (float(own_soil) * (1 - combination.kv) - submerged) / breadth
    ground_factor = max(1 - math.tan(fall), 0.0) ** 2

    if soil.undrained:
        # Where cu rises with depth, this depth stands for the mechanism, which is shallower under a pad.
        cu = float(soil.cohesion_at(base.depth + breadth / (6 if base.length else 4)))
        ic = (1 + math.sqrt(max(1 - horizontal / (area * cu), 0))) / 2
        on_cohesion = (2 + math.pi - 2 * fall) * cu * (1 + 0.2 * shape) * ic
        return on_cohesion + overburden * ground_factor - weight * breadth * math.sin(fall)

    nq = math.exp(math.pi * soil.tan_phi) * math.tan(math.pi / 4 + soil.phi / 2) ** 2
    n_gamma = 2 * (nq - 1) * soil.tan_phi
    sq, s_gamma = 1 + shape * math.sin(soil.phi), 1 - 0.3 * shape
    sc = (sq * nq - 1) / (nq - 1)
    upright = max(1 - horizontal / (load.vertical + area * soil.cohesion / soil.tan_phi), 0.0)
    iq = upright ** ((2 + aspect) / (1 + aspect)) * ground_factor
    ic = max(iq - (1 - iq) / (nq - 1), 0.0)
    inertia = max(1 - combination.kh / soil.tan_phi, 0.0) ** 0.35
    on_cohesion = soil.cohesion * (nq - 1) / soil.tan_phi * sc * ic * (1 - 0.32 * combination.kh)
    on_weight = overburden * nq * sq * iq + weight * breadth / 2 * n_gamma * s_gamma * iq * upright
    return on_cohesion + on_weight * inertia
