"""The checks and member forces of an embedded wall, at each stage of digging."""

import math
from dataclasses import dataclass, replace

from .bearing import ratio
from .circles import beneath, worst_circle
from .combinations import Combination, Table
from .earth_support import Loading, member_forces, rotation_ratio
from .ground import design_ground, pore_pressure
from .pressures import Face, active_pressure, passive_pressure, strips
from .section import infinite_slope, stepped_section
from .site import LEVEL, bank, design_surcharge, water_depths

WORKING_ROOM = 0.5


@dataclass(frozen=True)
class Support:
    name: str
    depth: float
    angle: float
    table: Table


def local(job: Table, combination: Combination, term: str) -> dict[str, float]:
    if combination.name in ("EQU", "UPL"):
        return {}
    wall = job["embedded_wall"]
    stages = _stages(job, combination, term)
    toe = wall["height"] + wall["embedment"]
    found = {f"rotation{name}": rotation_ratio(loading, toe) for name, loading in stages.items()}
    if strengths := _strengths(wall, combination):
        needed = _envelope(wall, stages, combination)
        found |= {f"{name} strength": ratio(strength, needed[name]) for name, strength in strengths.items()}
    return found


def forces(job: Table, combination: Combination, term: str) -> dict[str, float]:
    if combination.name in ("EQU", "UPL"):
        return {}
    return _envelope(job["embedded_wall"], _stages(job, combination, term), combination)


def overall(job: Table, combination: Combination, term: str) -> dict[str, float]:
    """Circles pass beneath the toe, and behind the middle of each anchor's bond, so that none is cut."""
    wall = job["embedded_wall"]
    supports, toe = _supports(wall), wall["height"] + wall["embedment"]
    ground = design_ground(job, combination, term)
    dig = _overdug(wall, wall["height"], supports)
    section = stepped_section(wall, ground, combination, (0.0, dig), 0.0, (0.0, 0.0))
    enclosed = [(0.0, toe)]
    for anchor in supports:
        if "bond_length" in anchor.table:
            reach = anchor.table["free_length"] + anchor.table["bond_length"] / 2
            enclosed.append((reach * math.cos(anchor.angle), anchor.depth + reach * math.sin(anchor.angle)))
    prop = max((prop["depth"] for prop in wall.get("props", [])), default=None)
    return {
        "overall stability": worst_circle(section, beneath(section, enclosed, toe, prop), combination),
        "infinite slope": infinite_slope(section, combination, walled=True),
    }


def _supports(wall: Table) -> list[Support]:
    found = []
    for kind, angle in (("prop", 0), ("anchor", 20)):
        given = wall.get(f"{kind}s", [])
        for number, table in enumerate(given, 1):
            name = kind if len(given) == 1 else f"{kind} {number}"
            found.append(Support(name, table["depth"], math.radians(table.get("angle", angle)), table))
    if len(found) > 2:
        raise ValueError("The conventional calculation covers at most two supports")
    return sorted(found, key=lambda support: support.depth)


def _overdug(wall: Table, planned: float, supports: list[Support]) -> float:
    span = planned - (supports[-1].depth if supports else 0.0)
    return planned + wall.get("overdig", min(span / 10, 0.5))


def _stages(job: Table, combination: Combination, term: str) -> dict[str, Loading]:
    wall = job["embedded_wall"]
    ground, supports = design_ground(job, combination, term), _supports(wall)
    roughness, surcharge = wall.get("roughness", 0.5), design_surcharge(wall, combination)
    end = 3 * wall["height"] + 2 * wall["embedment"]

    def loading(planned: float, placed: list[Support]) -> Loading:
        dig, final = _overdug(wall, planned, placed), len(placed) == len(supports)
        water, water_in_front = water_depths(wall, dig)
        if not final:
            water_in_front = min(water_in_front, max(water, dig))
        depths = [support.depth for support in placed]
        z, dz = strips(0.0, dig, end, *depths, *(bottom for bottom in ground.bottoms if bottom < end))
        behind = Face(ground, 0.0, water, bank(wall, "slope_behind"), roughness)
        front = Face(ground, dig, water_in_front, bank(wall, "slope_in_front") if final else LEVEL, roughness)
        active, _ = active_pressure(behind, z, surcharge, combination)
        driving = (active + pore_pressure(z, water) - pore_pressure(z, water_in_front)) * combination.thrust
        resisting = passive_pressure(front, z, combination) / combination.passive
        return Loading(z, dz, driving * dz, resisting * dz, dig, depths)

    stages = {"": loading(wall["height"], supports)}
    if combination.name != "seismic":
        for count, support in enumerate(supports):
            planned = min(support.depth + WORKING_ROOM, wall["height"])
            stages[f" before {support.name}"] = loading(planned, supports[:count])
    return stages


def _envelope(wall: Table, stages: dict[str, Loading], combination: Combination) -> dict[str, float]:
    # DA1/1 factors the effects of unfactored pressures.
    on_effects = combination.thrust if combination.name == "DA1/1" else 1.0
    supports = _supports(wall)
    found = dict.fromkeys(["wall", *(support.name for support in supports)], 0.0)
    for loading in stages.values():
        moment, reactions = member_forces(replace(loading, driving=loading.driving / on_effects))
        found["wall"] = max(found["wall"], moment * on_effects)
        for support, reaction in zip(supports, reactions, strict=False):
            found[support.name] = max(found[support.name], reaction * on_effects / math.cos(support.angle))
    return found


def _strengths(wall: Table, combination: Combination) -> dict[str, float]:
    found = {"wall": wall.get("plastic_moment", math.inf) / wall.get("material_factor", 1)}
    for support in _supports(wall):
        table = support.table
        pullout = table.get("pullout", math.inf) * table.get("bond_length", 1) / combination.drained
        strength = min(table.get("compression", math.inf), table.get("rupture", math.inf), pullout)
        found[support.name] = strength / table.get("material_factor", 1)
    return {name: strength for name, strength in found.items() if math.isfinite(strength)}
