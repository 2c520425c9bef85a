"""A cross-section for overall stability. It faces −x, and its lines give depth against x."""

import itertools
import math
from dataclasses import dataclass

import numpy as np

from .combinations import Combination, Table
from .ground import FAR, WATER, Array, Ground
from .site import Surcharge, bank, design_surcharge, water_depths

Point = tuple[float, float]


@dataclass(frozen=True)
class Block:
    """A structure and what stands on its base. `push` is along −x; `moment` is clockwise about (0, 0)."""

    left: float
    right: float
    depth: float
    weight: float
    push: float
    moment: float


@dataclass(frozen=True)
class Section:
    ground: Ground
    surface: list[Point]
    water: list[Point]
    surcharge: Surcharge
    block: Block | None = None
    # The ground behind the block, where there is backfill.
    behind: Ground | None = None

    def surface_at(self, x: Array) -> Array:
        return np.interp(x, *zip(*self.surface, strict=True))

    def water_at(self, x: Array) -> Array:
        return np.interp(x, *zip(*self.water, strict=True))


def stepped_section(
    structure: Table, ground: Ground, combination: Combination, toe: Point, crest: float, wet: Point
) -> Section:
    """Ground that steps up from `toe` to depth 0 at x = `crest`. Water steps between the x in `wet`."""
    front, behind = bank(structure, "slope_in_front"), bank(structure, "slope_behind")
    (x, depth), crest = toe, max(crest, toe[0] + 1e-6)
    foot = (x - front.run, depth + front.height)
    top = (crest + behind.run, -behind.height)
    surface = [(foot[0] - FAR, foot[1]), foot, toe, (crest, 0.0), top, (top[0] + FAR, top[1])]
    water_behind, water_in_front = water_depths(structure, depth)
    water = [(wet[0], water_in_front), (max(wet[1], wet[0] + 1e-6), water_behind)]
    if "water_depth_in_front" not in structure and front.angle and water_in_front < foot[1]:
        emerges = x - (water_in_front - depth) / math.tan(front.angle)
        water = [foot, (emerges, water_in_front), *water]
    surcharge = design_surcharge(structure, combination).shifted(crest)
    return Section(ground, list(dict.fromkeys(surface)), list(dict.fromkeys(water)), surcharge)


def infinite_slope(section: Section, combination: Combination, walled: bool = False) -> float:
    """The least factor on a slide in a cohesionless face. If `walled`, a wall holds the one at x = 0."""
    least = math.inf
    for (left, low), (right, high) in itertools.pairwise(section.surface):
        if low <= high or (walled and left == 0):
            continue
        angle = math.atan2(low - high, right - left)
        ground = section.behind if section.behind and left > 0 else section.ground
        for soil, top, bottom in ground.layers():
            start, end = max(top, high), min(bottom, low)
            if soil.cohesion > 0 or end - start < 1e-6:
                continue
            depth = end - min((end - start) / 100, 0.05)
            water = float(section.water_at(np.array(left + (low - depth) / math.tan(angle))))
            down, across = 1 - combination.kv, combination.kh
            seepage = 0.0
            if water < depth - 1e-6:
                down -= WATER / soil.saturated
            elif water < depth + 1e-6:
                seepage = WATER / soil.saturated / math.cos(angle)
            normal = down * math.cos(angle) - across * math.sin(angle) - seepage
            least = min(least, soil.tan_phi * normal / (down * math.sin(angle) + across * math.cos(angle)))
    return max(least, 0.0)
