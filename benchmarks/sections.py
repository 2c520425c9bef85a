"""Slopes whose description grows while the ground, and its strength, stay the same."""

from itertools import pairwise

import numpy as np
import shapely

import dlo

_CORNERS = [(-20, 0), (0, 0), (20, 10), (45, 10)]
_BASE = -8
_SUPPORTS = [dlo.Support("fixed", [(-20, 0), (-20, _BASE), (45, _BASE), (45, 10)])]


def surveyed(points: int) -> dlo.Model:
    """A rolling profile, surveyed at this many points."""
    x = np.linspace(-20, 45, points)
    y = np.interp(x, *zip(*_CORNERS, strict=True)) + 0.15 * np.sin((x + 20) * 12 * np.pi / 65)
    y[[0, -1]] = 0, 10
    outline = [*zip(x.tolist(), y.tolist(), strict=True), (45, _BASE), (-20, _BASE)]
    return dlo.Model(
        solids=[dlo.Solid("ground", dlo.Soil(unit_weight=20, c=10, phi=22), outline)], supports=_SUPPORTS
    )


def layered(layers: int) -> dlo.Model:
    """Level layers, each of its own strength."""
    section = shapely.Polygon([*_CORNERS, (45, _BASE), (-20, _BASE)])
    solids = [
        dlo.Solid(
            f"layer {number}",
            dlo.Soil(unit_weight=20, c=10 + 2 * np.sin(number), phi=22 + 2 * np.cos(2 * number)),
            list(section.intersection(shapely.box(-30, low, 50, high)).exterior.coords),
        )
        for number, (low, high) in enumerate(pairwise(np.linspace(_BASE, 10, layers + 1)))
    ]
    return dlo.Model(solids=solids, supports=_SUPPORTS)


def reinforced(sheets: int) -> dlo.Model:
    """Level sheets from the face, which share one total strength."""
    soil = dlo.Soil(unit_weight=20, c=10, phi=22)
    return dlo.Model(
        solids=[dlo.Solid("ground", soil, [*_CORNERS, (45, _BASE), (-20, _BASE)])],
        supports=_SUPPORTS,
        reinforcements=[
            dlo.Reinforcement(f"sheet {number}", (2 * y, y), (2 * y + 15, y), rupture=240 / sheets)
            for number, y in enumerate(((np.arange(sheets) + 0.5) * 10 / sheets).tolist())
        ],
    )
