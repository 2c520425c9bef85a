"""Solids from the closed outlines of a DXF drawing."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path

import numpy as np
import shapely
from ezdxf.document import Drawing
from ezdxf.lldxf.const import DXFError
from ezdxf.math import Matrix44

from geo.errors import ProjectError
from geo.imports import dxf_entities
from geo.imports.arcs import flattened
from geo.imports.dxf_entities import Curve, Placed
from geo.imports.dxf_file import open_drawing
from geo.imports.naming import Naming
from geo.imports.nesting import nested
from geo.imports.shapes import Region, check_counts, check_polygon, scale_notes, to_solids
from geo.imports.table import Geometry, Imported
from geo.imports.units import metres_per_unit
from geo.inputs.limits import VERTICES

ENTITIES = 200_000


def read_dxf(path: Path, geometry: Geometry, naming: Naming) -> Imported:
    if geometry.regions is not None:
        raise ProjectError("geometry.regions", "it belongs to a mesh, and this is a drawing", "Remove it")
    drawing, insunits = open_drawing(path)
    scale, notes = metres_per_unit(geometry.units, insunits)
    try:
        items = _items(drawing, scale, naming)
        curves, skipped = _closed_curves(items, _hidden_layers(drawing), naming, geometry.tolerance)
        outlines = list(_outlines(curves, naming, geometry.tolerance))
    except ProjectError:
        raise
    except (DXFError, ArithmeticError, ValueError, LookupError, TypeError) as error:
        raise ProjectError("", f"an entity is damaged ({error})", "Audit the drawing and save it") from None
    if not outlines:
        remedy = "Draw each solid in model space as one closed polyline, on its material's layer"
        raise ProjectError("", " ".join(["it has no closed outline.", *map(_sentence, skipped)]), remedy)
    regions, cuts = nested(outlines)
    return Imported(to_solids(regions), (*notes, *skipped, *cuts, *scale_notes(regions)))


def _sentence(note: str) -> str:
    return note[0].upper() + note[1:]


def _items(drawing: Drawing, scale: float, naming: Naming) -> list[Placed]:
    """What is not ignored, with each layer spelt in one way."""
    items = list(islice(dxf_entities.placed(drawing.modelspace(), Matrix44.scale(scale)), ENTITIES + 1))
    if len(items) > ENTITIES:
        cause = f"it has more than {ENTITIES:,} entities, the limit"
        raise ProjectError("", cause, "Export only the section to be analysed")
    names = [item.layer for item in items] + [
        dxf_entities.layer_name(each.dxf.name) for each in drawing.layers
    ]
    layers = {name.casefold(): name for name in names}
    naming.check_listed(layers.values())
    return [
        Placed(item.entity, layers[item.layer.casefold()], item.matrix)
        for item in items
        if not naming.ignores(item.layer) and not dxf_entities.is_opened_block(item)
    ]


def _hidden_layers(drawing: Drawing) -> set[str]:
    hidden = (layer for layer in drawing.layers if layer.is_off() or layer.is_frozen())
    return {dxf_entities.layer_name(layer.dxf.name) for layer in hidden}


def _closed_curves(
    items: Sequence[Placed], hidden: set[str], naming: Naming, tolerance: float
) -> tuple[list[Curve], list[str]]:
    curves: list[Curve] = []
    skipped: dict[str, Counter[str]] = {}
    for item in items:
        kind = item.kind
        if dxf_entities.is_invisible(item.entity) or (
            item.layer in hidden and not naming.is_material(item.layer)
        ):
            kind = f"hidden {kind}"
        elif curve := dxf_entities.curve(item, tolerance):
            if curve.is_closed:
                naming.material(item.layer)
                curves.append(curve)
                check_counts(len(curves), len(curve.points))
                continue
            if len(curve.points) > 2 and naming.is_material(item.layer):
                gap = curve.points[0].distance(curve.points[-1])
                cause = f"it is not closed: its ends are {gap:.3g} m apart"
                raise ProjectError(item.place, cause, "Close it, or move it to a layer that is no material")
            kind = f"open {kind}"
        skipped.setdefault(item.layer, Counter())[kind] += 1
    notes = [
        f"skipped {', '.join(f'{count} {kind}' for kind, count in kinds.items())} on layer {layer!r}."
        for layer, kinds in skipped.items()
    ]
    unseen = sorted(hidden & {curve.item.layer for curve in curves})
    return curves, notes + [f"layer {layer!r} is hidden, and was read as a material." for layer in unseen]


def _outlines(curves: Sequence[Curve], naming: Naming, tolerance: float) -> Iterator[Region]:
    check_counts(len(curves), sum(len(curve.points) for curve in curves))
    rings = [curve.ring() for curve in curves]
    corners = np.array([point for ring in rings for point, _ in ring], dtype=np.complex128)
    total = 0
    for curve, ring in zip(curves, rings, strict=True):
        points = list(islice(flattened(ring, corners, tolerance), VERTICES + 1))
        check_counts(len(curves), total := total + len(points))
        if len(set(points)) < 3:
            raise ProjectError(curve.item.place, "it encloses no area", "Delete it")
        polygon = shapely.Polygon([(round(point.real, 9), round(point.imag, 9)) for point in points])
        check_polygon(polygon, curve.item.place)
        yield Region(curve.item.layer, naming.material(curve.item.layer), polygon)
