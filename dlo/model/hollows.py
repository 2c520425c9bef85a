"""Hollows in structures, which groundwater does not fill."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from dlo.arrays import Floats
from dlo.model.actions import Water
from dlo.model.materials import Soil
from dlo.model.model import Model

_SEAM = 4e-5  # of the model's size: wider than any gap that snapping closes
# A table that leaves the levels outside a structure by this share of its height was drawn for the hollow.
_OWN_LEVEL = 0.05


@dataclass(frozen=True, eq=False)
class Hollow:
    """The space below a water table that rigid solids and beams alone enclose."""

    polygon: shapely.Polygon
    parts: tuple[str, ...]
    seam: float  # how far the polygon stops short of its walls, at most

    def is_faced_by(self, ends: Floats, outward: Floats) -> bool:
        """Whether some length of an edge looks into it."""
        shifted = shapely.LineString(ends + 2 * self.seam * outward)
        return bool((shifted & self.polygon).length > 0)


def dry_hollows(model: Model) -> list[Hollow]:
    """A regime floods a hollow only if it names one of its walls, or has a level of its own there."""
    tables = [water for water in model.water if water.table is not None and water.within is None]
    solids = {solid.name: shapely.Polygon(solid.polygon, solid.holes) for solid in model.solids}
    soils = [solids.pop(solid.name) for solid in model.solids if isinstance(solid.material, Soil)]
    walls = solids | {beam.name: shapely.LineString(beam.path) for beam in model.beams}
    if not tables or not walls:
        return []
    left, bottom, right, top = shapely.total_bounds([*soils, *walls.values()])
    seam = _SEAM * max(right - left, top - bottom)
    # Walls grow more than soil does, so that a slab on the ground hides the ground.
    soil = shapely.union_all(shapely.buffer(soils, seam / 2))
    filled = soil | shapely.union_all(shapely.buffer(list(walls.values()), seam))
    frame = shapely.box(left - 4 * seam, bottom - 4 * seam, right + 4 * seam, top + 4 * seam)
    outside = soil | frame.exterior
    named = {name for water in model.water for name in water.within or ()}
    hollows = []
    for pond in shapely.get_parts((below_table(tables[0], frame) & frame) - filled):
        parts = tuple(name for name, wall in walls.items() if wall.dwithin(pond, 2 * seam))
        if not parts or pond.dwithin(outside, seam / 10) or named & set(parts):
            continue
        if not _has_own_level(tables[0], pond, shapely.total_bounds([walls[name] for name in parts]), seam):
            hollows.append(Hollow(pond, parts, seam))
    return hollows


def below_table(water: Water, frame: shapely.Polygon) -> shapely.Geometry:
    """The table runs on level beyond its ends."""
    table = rising_table(water)
    left, floor, right, _ = frame.bounds
    floor = min(floor, table[:, 1].min()) - 1
    ends = [(min(left, table[0, 0]), table[0, 1]), *table, (max(right, table[-1, 0]), table[-1, 1])]
    strips = (shapely.Polygon([a, b, (b[0], floor), (a[0], floor)]) for a, b in pairwise(ends))
    return shapely.union_all([strip for strip in strips if strip.area > 0])


def _has_own_level(water: Water, pond: shapely.Polygon, bounds: Floats, seam: float) -> bool:
    left, bottom, right, top = bounds
    *outer, inner = np.interp([left - seam, right + seam, pond.centroid.x], *rising_table(water).T)
    margin = _OWN_LEVEL * (top - bottom)
    return not min(outer) - margin <= inner <= max(outer) + margin


def rising_table(water: Water) -> Floats:
    table = np.array(water.table, dtype=float)
    return table[::-1] if table[-1, 0] < table[0, 0] else table
