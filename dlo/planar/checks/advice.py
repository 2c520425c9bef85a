"""Warnings about models that are valid but will not answer the question the user has in mind."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from dlo.planar.noding.drawing import describe
from dlo.planar.types import Medium, Planar


def bare_load_edges(planar: Planar) -> Iterator[str]:
    """Soil with no strength at its surface cannot carry a step in pressure, however small."""
    steps = defaultdict(list)
    for edge in planar.edges:
        soil = [side for side in edge.sides if side.medium is Medium.SOIL]
        if edge.beam is None and soil and any(side.medium is Medium.AIR for side in edge.sides):
            face = planar.faces[soil[0].index]
            for end, vertex in enumerate((edge.start, edge.end)):
                point = planar.vertices[vertex]
                if face.cohesion(point) < 1e-9:
                    pressure = np.hypot(*edge.load[:, end].sum(axis=0))
                    steps[vertex].append(pressure - face.pore_pressure(point))
    for vertex, pressures in steps.items():
        if min(pressures) < 1e-7 < max(pressures):
            yield (
                "A pressure ends abruptly on cohesionless soil at "
                f"{describe(planar.scale, planar.vertices[vertex])}. "
                "In theory its edge fails at any load, so the bounds will not meet. "
                "Taper it to 0, put it on a rigid solid, or give the soil a little cohesion."
            )
