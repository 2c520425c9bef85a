"""Strips and pads. The soil against their sides, and a surcharge beside them, are not relied on."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass

from .bearing import Base, Resultant, bearing_resistance, ratio, sliding_resistance
from .circles import beneath, worst_circle
from .combinations import Combination, Table
from .ground import FAR, design_ground, pore_pressure
from .section import Block, Section, infinite_slope
from .site import LEVEL, Bank, Surcharge

# ψ0 and ψ2 of EN 1990.
PSI = {
    **dict.fromkeys("ABG", (0.7, 0.3)),
    **dict.fromkeys("CDF", (0.7, 0.6)),
    "E": (1.0, 0.8),
    "H": (0.0, 0.0),
    "snow": (0.5, 0.0),
    "wind": (0.6, 0.0),
}


@dataclass(frozen=True)
class Action:
    """At the middle of the base: downward, along +x and anticlockwise."""

    force: Resultant
    variable: bool = False
    psi: tuple[float, float] = (1.0, 1.0)


def local(job: Table, combination: Combination, term: str) -> dict[str, float]:
    footing, base = job["footing"], _base(job, combination, term)
    found: dict[str, float] = {}
    for characteristic, design in _load_cases(footing, base, combination):
        if combination.name == "UPL":
            ratios = {"uplift": _balance([force.vertical for force in design])}
        elif combination.name == "EQU":
            ratios = {"overturning": _overturning(design, base.width)}
        else:
            load = _sum(design)
            sliding = sliding_resistance(
                base, base.ground.soil_at(base.depth), footing.get("roughness", 1), load
            )
            bearing = bearing_resistance(
                base, _sum(characteristic) if combination.name == "DA2*" else load, combination
            )
            ratios = {
                "bearing": ratio(bearing / combination.bearing, load.vertical),
                "sliding": ratio(sliding / combination.sliding, abs(load.horizontal)),
            }
        found = {mode: min(value, found.get(mode, math.inf)) for mode, value in ratios.items()}
    return found


def overall(job: Table, combination: Combination, term: str) -> dict[str, float]:
    """Beside a slope, under the heaviest load case."""
    footing, base = job["footing"], _base(job, combination, term)
    if not base.bank.angle:
        return {}
    half, crest = base.width / 2, -base.width / 2 - base.distance
    foot = (crest - base.bank.run, base.bank.height)
    surface = [(foot[0] - FAR, foot[1]), foot, (crest, 0.0), (FAR, 0.0)]
    water = [(0.0, base.water)]
    if base.water < base.bank.height:
        water = [foot, (crest - base.water / math.tan(base.bank.angle), base.water)]
    loads = [_sum(design) for _, design in _load_cases(footing, base, combination)]
    load = max(loads, key=lambda load: (load.vertical, -load.horizontal))
    weight = load.vertical + float(pore_pressure(base.depth, base.water)) * base.width
    moment = -load.moment - load.horizontal * base.depth
    block = Block(-half, half, base.depth, weight, -load.horizontal, moment)
    surcharge = Surcharge(footing.get("surcharge", 0) * combination.surcharge, half)
    section = Section(base.ground, surface, water, surcharge, block)
    # The worst slip may be of the footing's size or of the slope's.
    corners = [(-half, base.depth), (half, base.depth)]
    families = [beneath(section, corners, size) for size in (base.width + base.depth, half - foot[0])]
    return {
        "overall stability": min(worst_circle(section, family, combination) for family in families),
        "infinite slope": infinite_slope(section, combination),
    }


def _base(job: Table, combination: Combination, term: str) -> Base:
    footing = job["footing"]
    fall = footing.get("slope_height")
    return Base(
        design_ground(job, combination, term),
        footing["width"],
        footing.get("depth", 0.0),
        surface=0.0,
        water=footing.get("water_depth", FAR),
        length=footing.get("length"),
        bank=Bank(math.radians(footing["slope_angle"]), fall) if fall else LEVEL,
        distance=footing.get("slope_distance", 0.0),
    )


def _actions(footing: Table, base: Base, kh: float, kv: float) -> list[Action]:
    thickness = footing.get("thickness", base.depth or 0.5)
    concrete = footing.get("unit_weight", 25) * thickness * base.area(base.width)
    fill = float(base.ground.column(0, base.depth - thickness, base.water)) * base.area(base.width)
    mass_moment = concrete * thickness / 2 + fill * (base.depth + thickness) / 2
    actions = [Action(Resultant((concrete + fill) * (1 - kv), (concrete + fill) * kh, -mass_moment * kh))]
    for given in footing.get("actions", []):
        vertical, horizontal = given.get("vertical", 0.0), given.get("horizontal", 0.0)
        moment = given.get("moment", 0.0) - horizontal * thickness - vertical * given.get("eccentricity", 0.0)
        psi = PSI.get(given.get("category", ""), (1.0, 1.0))
        actions.append(
            Action(Resultant(vertical, horizontal, moment), given.get("action") == "variable", psi)
        )
    return actions


def _load_cases(
    footing: Table, base: Base, combination: Combination
) -> Iterator[tuple[list[Resultant], list[Resultant]]]:
    """Characteristic and design forces: every action favourable or not, and each variable one leading."""
    lift = Resultant(-float(pore_pressure(base.depth, base.water)) * base.area(base.width), 0.0, 0.0)
    design_lift = _scaled(lift, combination.unfavourable) if combination.name == "EQU" else lift
    for kh in {combination.kh, -combination.kh}:
        actions = _actions(footing, base, kh, combination.kv)
        for leading in [action for action in actions if action.variable] or [None]:
            choices = [_choices(action, action is leading, combination) for action in actions]
            for case in itertools.product(*choices):
                yield [lift, *(force for force, _ in case)], [design_lift, *(_scaled(*pair) for pair in case)]


def _choices(action: Action, leads: bool, combination: Combination) -> set[tuple[Resultant, float]]:
    """The forces that an action may bring, each with its partial factor."""
    if not action.variable:
        return {(action.force, combination.favourable), (action.force, combination.unfavourable)}
    psi = action.psi[1] if combination.name == "seismic" else 1.0 if leads else action.psi[0]
    return {(_scaled(action.force, share), combination.variable) for share in (0.0, psi)}


def _scaled(force: Resultant, factor: float) -> Resultant:
    return Resultant(force.vertical * factor, force.horizontal * factor, force.moment * factor)


def _sum(forces: list[Resultant]) -> Resultant:
    return Resultant(*map(sum, zip(*((f.vertical, f.horizontal, f.moment) for f in forces), strict=True)))


def _balance(effects: list[float]) -> float:
    """What holds, which is positive, over what drives."""
    return ratio(sum(max(effect, 0) for effect in effects), sum(max(-effect, 0) for effect in effects))


def _overturning(forces: list[Resultant], width: float) -> float:
    if not any(force.moment for force in forces):
        return math.inf
    weights = [force.vertical * width / 2 for force in forces]
    return min(_balance(weights + [sign * force.moment for force in forces]) for sign in (1, -1))
