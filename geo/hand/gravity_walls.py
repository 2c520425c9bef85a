"""Sliding and overturning of a gravity wall with vertical faces and a level base."""

import math
from dataclasses import dataclass

from geo.hand.ground import Soil, cohesion, head, tan_phi
from geo.hand.ranges import positive, within
from geo.hand.retained import RetainedGround, WallFactors, face_pressures
from loads import Combination


@dataclass(frozen=True, kw_only=True)
class Balance:
    """A design effect Ed and the design resistance Rd that opposes it."""

    effect: float
    resistance: float

    @property
    def overdesign(self) -> float:
        if self.effect > 0:
            return self.resistance / self.effect
        return math.inf if self.resistance >= self.effect else 0.0


@dataclass(frozen=True, kw_only=True)
class GravityWall:
    """The four horizontal forces are before γG and γR. `water` is net, towards the front."""

    active: float
    water: float
    passive: float
    base: float
    sliding: Balance
    overturning: Balance
    notes: tuple[str, ...]


def gravity_wall(
    ground: RetainedGround,
    combination: Combination | None,
    *,
    width: float,
    weight: float,
    base_soil: Soil,
    embedment: float = 0.0,
    weight_arm: float | None = None,
    base_roughness: float = 1.0,
    uplift: tuple[float, float] | None = None,
) -> GravityWall:
    """Sliding (EN 1997-1 6.5.3) and overturning about the toe. Bearing is a separate check.

    `weight` acts `weight_arm` from the toe, by default at mid-width. `uplift` is the water pressure under
    (toe, heel), by default that of the water table on each side.
    """
    positive("width", width)
    positive("weight", weight)
    within("base_roughness", base_roughness, 0, 1)
    arm = width / 2 if weight_arm is None else within("weight_arm", weight_arm, 0, width, "m, the width")
    depth = ground.height + within("embedment", embedment, 0)
    if uplift is None:
        water = ground.water_unit_weight
        uplift = water * head(depth, ground.water_in_front), water * head(depth, ground.water_behind)
    toe, heel = (within("uplift", each, 0) for each in uplift)
    factors = WallFactors.of(combination)
    high, low = factors.unfavourable, factors.favourable
    single_source = combination is None or combination.single_source
    active, passive = face_pressures(ground, combination, depth)

    def design_water(pushing: float, holding: float) -> float:
        if single_source:
            return (pushing - holding) * (high if pushing > holding else low)
        return high * pushing - low * holding

    # At level 2 base friction comes from unfactored weight and water; only EQU and its like factor them.
    lift = (toe + heel) / 2 * width * (1.0 if single_source else high)
    normal = low * (weight + active.force("friction")) - passive.force("friction") - lift
    soil = base_soil if combination is None else base_soil.factored(combination.materials)
    # Effective cohesion is neglected under a base (EN 1997-1 6.5.3(10)).
    strength = normal * tan_phi(soil) if soil.cu is None else width * cohesion(soil)
    base = base_roughness * strength if normal > 0 else 0.0
    notes = []
    if normal <= 0:
        notes.append("The wall floats: check uplift.")
    elif soil.cu is not None and base > 0.4 * normal:
        notes.append(
            "If water or air can reach the base, limit its resistance to 0.4 V (EN 1997-1 6.5.3(12))."
        )
    sliding_factor = 1.0 if combination is None else combination.resistances["sliding"]
    water_moment = active.moment("water", about=depth) + (toe + 2 * heel) * width**2 / 6
    return GravityWall(
        active=active.force("earth"),
        water=active.force("water") - passive.force("water"),
        passive=passive.force("earth"),
        base=base,
        sliding=Balance(
            effect=high * active.force("earth") + design_water(active.force("water"), passive.force("water")),
            resistance=low * passive.force("earth") / factors.passive + base / sliding_factor,
        ),
        overturning=Balance(
            effect=high * active.moment("earth", about=depth)
            + design_water(water_moment, passive.moment("water", about=depth)),
            resistance=low * (weight * arm + active.force("friction") * width)
            + low * passive.moment("earth", about=depth) / factors.passive,
        ),
        notes=tuple(notes),
    )
