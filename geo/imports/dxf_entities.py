"""The entities of a drawing, as rings in world coordinates."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any

from ezdxf.lldxf.encoding import decode_dxf_unicode
from ezdxf.math import Matrix44, Vec3

from geo.errors import ProjectError
from geo.imports.arcs import Vertex
from geo.imports.shapes import TOUCH, check_counts
from geo.inputs.limits import VERTICES

_DEEPEST_BLOCK = 16
_SPLINE_FRAME = 16  # the flag of a POLYLINE vertex that steers a fitted curve and is not on it


@dataclass(frozen=True)
class Placed:
    """An entity, and the matrix that takes it out of its blocks and into metres."""

    entity: Any
    layer: str
    matrix: Matrix44

    @property
    def kind(self) -> str:
        return str(self.entity.dxftype())

    @property
    def place(self) -> str:
        return f"layer {self.layer!r}, {self.kind} with handle {self.entity.dxf.handle}"


def layer_name(written: str) -> str:
    return decode_dxf_unicode(written).strip()


def placed(entities: Iterable[Any], matrix: Matrix44, host: str = "0", depth: int = 0) -> Iterator[Placed]:
    """Every entity, and every block reference followed by what its block holds."""
    for entity in entities:
        layer = layer_name(entity.dxf.layer if entity.dxf.is_supported("layer") else "0")
        # Within a block, layer 0 stands for the layer of the reference.
        item = Placed(entity, host if layer == "0" else layer, matrix)
        if item.kind != "INSERT" or is_invisible(entity) or _is_external(entity):
            yield item
            continue
        if depth >= _DEEPEST_BLOCK:
            raise ProjectError(item.place, "its blocks nest too deeply", "Explode them")
        for insert in entity.multi_insert() if entity.mcount > 1 else [entity]:
            yield Placed(entity, item.layer, matrix)
            yield from placed(entity.block(), insert.matrix44() @ matrix, item.layer, depth + 1)


def is_invisible(entity: Any) -> bool:
    return bool(entity.dxf.is_supported("invisible") and entity.dxf.invisible)


def is_opened_block(item: Placed) -> bool:
    return item.kind == "INSERT" and not is_invisible(item.entity) and not _is_external(item.entity)


def _is_external(insert: Any) -> bool:
    return insert.block() is None or bool(insert.block().block_record.is_xref)


@dataclass(frozen=True)
class Curve:
    item: Placed
    points: list[Vec3]  # in metres
    bulges: list[float]
    is_closed: bool

    def ring(self) -> list[Vertex]:
        """Its vertices as seen from +z, where a mirrored entity's arcs turn the other way."""
        values = [*self.bulges, *(value for point in self.points for value in point.xyz)]
        if not all(abs(value) < 1e9 for value in values):
            raise ProjectError(
                self.item.place, "a coordinate is not finite, or is far too large", "Redraw it"
            )
        levels = [point.z for point in self.points]
        sense = self._sense() if any(self.bulges) else 1.0
        if max(levels) - min(levels) > TOUCH or not sense:
            remedy = "Draw the section in the world x-y plane, with y upward"
            raise ProjectError(self.item.place, "it does not lie in the x-y plane", remedy)
        return [(complex(p.x, p.y), sense * bulge) for p, bulge in zip(self.points, self.bulges, strict=True)]

    def _sense(self) -> float:
        """1, or −1 if it is mirrored, or 0 if it is tilted."""
        axes = self.item.entity.ocs()
        x, y = (self.item.matrix.transform_direction(axis) for axis in (axes.ux, axes.uy))
        slack = 1e-9 * x.magnitude
        if abs(x.z) + abs(y.z) > slack:
            return 0.0
        if abs(x.magnitude - y.magnitude) > slack or abs(x.dot(y)) > slack * y.magnitude:
            raise ProjectError(self.item.place, "its block is stretched, which distorts arcs", "Explode it")
        return 1.0 if x.cross(y).z > 0 else -1.0


def curve(item: Placed, tolerance: float) -> Curve | None:
    """None for an entity that cannot be an outline."""
    entity, closed = item.entity, False
    if item.kind == "LWPOLYLINE":
        points, closed = list(entity.vertices_in_wcs()), entity.closed
        bulges = [float(bulge) for (bulge,) in entity.get_points("b")]
    elif item.kind == "POLYLINE" and (entity.is_2d_polyline or entity.is_3d_polyline):
        pairs = zip(entity.points_in_wcs(), entity.vertices, strict=True)
        kept = [(point, vertex) for point, vertex in pairs if not vertex.dxf.flags & _SPLINE_FRAME]
        points, closed = [point for point, _ in kept], entity.is_closed
        bulges = [vertex.dxf.bulge if entity.is_2d_polyline else 0.0 for _, vertex in kept]
    elif item.kind == "CIRCLE":
        points, bulges, closed = list(entity.vertices([0, 180])), [1.0, 1.0], True
    elif item.kind in ("ELLIPSE", "SPLINE"):
        stretch = max(item.matrix.ux.magnitude, item.matrix.uy.magnitude)
        points = list(islice(entity.flattening(tolerance / stretch), VERTICES + 2))
        check_counts(1, len(points) - 1)
        bulges = [0.0] * len(points)
    else:
        return None
    points = list(item.matrix.transform_vertices(points))
    if len(points) > 2 and points[0].distance(points[-1]) < TOUCH:
        return Curve(item, points[:-1], bulges[:-1], True)
    return Curve(item, points, bulges, bool(closed) and len(points) > 1)
