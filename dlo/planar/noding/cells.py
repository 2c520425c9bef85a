"""The regions that the edges enclose, and what fills each."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from dlo.model.materials import Soil, davis_reduction
from dlo.model.parts import Solid
from dlo.planar.fields import Field
from dlo.planar.noding.drawing import Drawing
from dlo.planar.noding.network import Link
from dlo.planar.noding.regimes import Regime, Regimes
from dlo.planar.types import Scale


@dataclass(frozen=True)
class Ground:
    """All that the solvers know of a soil. Neighbours with equal ground are one face."""

    cohesion: Field
    tan_phi: float
    tension_cutoff: float | None
    water_filled_cracks: bool
    unit_weight: float
    regime: Regime | None  # None where water pressure has no effect
    is_wet: bool


@dataclass(frozen=True, eq=False)
class Cell:
    index: int
    polygon: shapely.Polygon
    solid: Solid
    regime: Regime | None
    ground: Ground | None  # None in a rigid solid


def strength_of(soil: Soil, scale: Scale) -> tuple[Field, float]:
    """Scaled cohesion and tan(phi), after Davis's reduction."""
    reduction = davis_reduction(soil)
    at_origin = soil.c + soil.c_gradient * (soil.c_datum - float(scale.origin[1]))
    cohesion = Field.level(at_origin, -soil.c_gradient * scale.length).times(reduction / scale.stress)
    return cohesion, reduction * math.tan(math.radians(soil.phi))


def find_cells(drawing: Drawing, regimes: Regimes) -> dict[Link, Cell]:
    """The cell to the left of each half-edge; one with open air to its left is absent."""
    network = drawing.network
    links = network.links
    vertex_at = {(x, y): index for index, (x, y) in enumerate(network.vertices.tolist())}
    solids = shapely.STRtree(drawing.polygons)
    cells: list[Cell] = []
    left_of: dict[Link, Cell] = {}
    for polygon in shapely.get_parts(shapely.polygonize(shapely.linestrings(network.vertices[links]))):
        inside = polygon.representative_point()
        owners = solids.query(inside, predicate="intersects")
        if not len(owners):
            continue
        solid = drawing.model.solids[owners[0]]
        regime = regimes.of(solid.name)
        ground = None
        if isinstance(solid.material, Soil):
            ground = _ground(solid.material, regime, inside, drawing.scale)
        cells.append(Cell(len(cells), polygon, solid, regime, ground))
        for ring in shapely.get_rings(shapely.orient_polygons(polygon)):
            for link in pairwise(vertex_at[point] for point in ring.coords):
                left_of[link] = cells[-1]
    # An edge that ends inside a cell bounds no polygon: it has that cell on both sides.
    tree = shapely.STRtree([cell.polygon for cell in cells])
    for start, end in links:
        if (start, end) not in left_of and (end, start) not in left_of:
            middle = shapely.Point(np.mean(network.vertices[[start, end]], axis=0))
            for index in tree.query(middle, predicate="intersects"):
                left_of[start, end] = left_of[end, start] = cells[index]
    return left_of


def _ground(soil: Soil, regime: Regime | None, inside: shapely.Point, scale: Scale) -> Ground:
    below_table = regime is not None and regime.table is not None and regime.head([inside.x, inside.y]) > 0
    weight = soil.unit_weight
    if below_table and soil.saturated_unit_weight is not None:
        weight = soil.saturated_unit_weight
    feels_water = soil.phi > 0 or soil.tension_cutoff is not None
    is_wet = feels_water and bool(below_table or (regime is not None and regime.ru))
    cohesion, tan_phi = strength_of(soil, scale)
    return Ground(
        cohesion,
        tan_phi,
        None if soil.tension_cutoff is None else soil.tension_cutoff / scale.stress,
        soil.water_filled_cracks,
        weight * scale.length / scale.stress,
        regime if is_wet or soil.water_filled_cracks else None,
        is_wet,
    )
