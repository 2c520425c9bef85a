"""What lies above a point: the ground surface and the weight of soil."""

from itertools import pairwise

import numpy as np

from dlo.arrays import Floats
from dlo.planar.fields import Field
from dlo.planar.noding.cells import Cell
from dlo.planar.noding.network import Link


class Overburden:
    """Works in vertical strips between the vertices, where everything is linear in x."""

    def __init__(self, vertices: Floats, left_of: dict[Link, Cell]) -> None:
        soil = [(link, cell.ground.unit_weight) for link, cell in left_of.items() if cell.ground]
        ends = vertices[np.array([link for link, _ in soil], dtype=np.int64).reshape(-1, 2)]
        spans = ends[:, 1, 0] - ends[:, 0, 0]
        sloping = np.abs(spans) > 1e-12
        ends, spans = ends[sloping], spans[sloping]
        # Soil lies under a half-edge that runs toward -x.
        self._weight_below = -np.sign(spans) * np.array([weight for _, weight in soil])[sloping]
        self._left, self._right = ends[:, :, 0].min(axis=1), ends[:, :, 0].max(axis=1)
        self._slope = (ends[:, 1, 1] - ends[:, 0, 1]) / spans
        self._start = ends[:, 0]
        xs = np.unique(vertices[:, 0])
        self.xs: Floats = xs[np.diff(xs, prepend=-np.inf) > 1e-9]

    def stress(self, inside: Floats, points: Floats) -> Floats:
        """The vertical stress as it varies around `inside`, extended linearly to `points`."""
        above = self._spanning(inside[0]) & (self._heights(inside[:1])[0] > inside[1])
        return np.asarray((self._heights(points[:, 0]) - points[:, 1:])[:, above] @ self._weight_below[above])

    def depth(self) -> Field:
        """The depth below the highest soil."""
        xs: list[float] = []
        levels: list[float] = []
        for strip in pairwise(self.xs):
            spanning = self._spanning(sum(strip) / 2)
            if spanning.any():
                xs += strip
                levels += self._heights(np.array(strip))[:, spanning].max(axis=1).tolist()
        return Field(tuple(xs), tuple(levels), -1.0)

    def _spanning(self, x: float) -> np.typing.NDArray[np.bool_]:
        return np.asarray((self._left <= x) & (x < self._right))

    def _heights(self, xs: Floats) -> Floats:
        return np.asarray(self._start[:, 1] + (xs[:, None] - self._start[:, 0]) * self._slope)
