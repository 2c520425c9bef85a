"""Embedded walls by limit equilibrium."""

from dataclasses import dataclass
from itertools import pairwise

from scipy.interpolate import PPoly
from scipy.optimize import brentq

from geo.hand.beam import net_pressure, stations, turning_moment
from geo.hand.ranges import within
from geo.hand.retained import RetainedGround, WallFactors, face_pressures
from loads import Combination, InputError

_DEEPEST = 20  # In retained heights: the reach of the search in a layer with no bottom.


@dataclass(frozen=True, kw_only=True)
class WallForces:
    """Design values per metre run. `moment` is the greatest magnitude; `support_force` is horizontal."""

    moment: float
    moment_depth: float
    support_force: float


@dataclass(frozen=True, kw_only=True)
class EmbeddedWall:
    """`embedment` is below the ground in front, and balances the factored pressures.

    `level_2` holds the forces from those same pressures. `level_3` holds γG times the forces from
    unfactored pressures, which is what inverse factoring finds. They agree when γG and γR are 1.
    """

    embedment: float
    level_2: WallForces
    level_3: WallForces
    notes: tuple[str, ...]


def cantilever_wall(
    ground: RetainedGround, combination: Combination | None, *, toe_allowance: float = 1.2
) -> EmbeddedWall:
    """Fixed earth support: moments balance about a pivot, and the wall runs on past it (EN 1997-1 9.7.4)."""
    return _wall(ground, combination, None, within("toe_allowance", toe_allowance, 1, 2))


def free_earth_support(
    ground: RetainedGround, combination: Combination | None, *, support_depth: float
) -> EmbeddedWall:
    """A wall with one prop or anchor: moments balance about the support (EN 1997-1 9.7.4)."""
    within("support_depth", support_depth, 0, ground.height, "m, the retained height")
    return _wall(ground, combination, support_depth, 1.0)


def _wall(
    ground: RetainedGround, combination: Combination | None, support: float | None, allowance: float
) -> EmbeddedWall:
    if combination is not None and not combination.single_source:
        raise InputError(f"{combination.name} does not apply to an embedded wall. Use one such as DA1/2.")
    factors, height = WallFactors.of(combination), ground.height
    reach = min(_DEEPEST * height, sum(layer.thickness for layer in ground.layers))
    if ground.front is not None:
        reach = min(reach, height + sum(layer.thickness for layer in ground.front))
    if reach <= height:
        raise InputError(
            f"The layers end at {reach:g} m, so the wall has no ground to stand in. Extend them."
        )
    active, passive = face_pressures(ground, combination, reach)
    factored = net_pressure(active, passive, factors)
    unfactored = net_pressure(active, passive, WallFactors())
    toe, fails_deeper = _balance(factored, height, support)
    embedment = allowance * (toe - height)
    if height + embedment > reach:
        raise InputError(f"The wall must reach {height + embedment:.3g} m but the layers end at {reach:g} m.")
    notes = []
    if fails_deeper:
        notes.append("Deeper down the ground pushes the wall out again: check basal and overall stability.")
    if ground.water_behind != ground.water_in_front:
        notes.append(
            "Water is hydrostatic on each side. Seepage round the toe would lessen passive pressure."
        )
    return EmbeddedWall(
        embedment=embedment,
        level_2=_forces(factored, toe, support, 1.0),
        level_3=_forces(unfactored, _balance(unfactored, height, support)[0], support, factors.unfavourable),
        notes=tuple(notes),
    )


def _balance(pressure: PPoly, height: float, support: float | None) -> tuple[float, bool]:
    """The least depth at which the wall stops turning outwards, and whether it starts again lower down."""
    excess = pressure.antiderivative(2) if support is None else turning_moment(pressure, support)
    depths = stations(excess, height, pressure.x[-1])
    if excess(height) < -1e-9:
        raise InputError(
            "The wall would turn into the retained ground, which this method does not cover. "
            "Raise the support, or lower the water in front."
        )
    for top, bottom in pairwise(depths):
        if excess(bottom) < 0:
            toe = float(brentq(excess, top, bottom)) if excess(top) > 0 else top
            return toe, any(excess(z) > 0 for z in depths if z > bottom)
    raise InputError(
        f"No wall down to {depths[-1]:g} m is in equilibrium. Extend the layers if they end there; "
        "otherwise the ground is too weak for this height."
    )


def _forces(pressure: PPoly, toe: float, support: float | None, factor: float) -> WallForces:
    moment = pressure.antiderivative(2)
    level, force = (toe, 0.0) if support is None else (support, float(pressure.antiderivative()(toe)))

    def bending(z: float) -> float:
        return abs(float(moment(z)) - force * max(0.0, z - level))

    depth = max(stations(moment, 0.0, level) + stations(moment, level, toe, gradient=force), key=bending)
    return WallForces(moment=factor * bending(depth), moment_depth=depth, support_force=factor * force)
