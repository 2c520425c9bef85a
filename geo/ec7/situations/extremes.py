"""The load cases that no others cover.

The loads that a model can carry form a convex set. So if it carries the cases at the corners of their
convex hull, it carries them all, and only those corners need solving.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

import dlo
import loads
from geo.ec7.bodies.wrenches import own_actions
from geo.ec7.situations.situation import Situation

# In more dimensions nearly every case is a corner, and finding the hull costs more than it saves.
_MOST_DIMENSIONS = 5


def extreme_cases(situation: Situation, cases: Sequence[loads.LoadCase]) -> list[loads.LoadCase]:
    names = [action.name for action in situation.actions]
    points = np.array([[case.factors[name] for name in names] for case in cases]) @ _effects(situation, names)
    # At level 3 the factor on effects divides strength, so it too tells cases apart.
    points = np.column_stack([points, [1 / case.effect_factor for case in cases]])
    points /= np.maximum(np.abs(points).max(axis=0), 1e-9)
    distinct = np.unique(points.round(10), axis=0, return_index=True)[1]
    centred = points[distinct] - points[distinct].mean(axis=0)
    axes, sizes, _ = np.linalg.svd(centred, full_matrices=False)
    return [cases[index] for index in sorted(distinct[_corners(axes[:, sizes > 1e-8])])]


def _effects(situation: Situation, names: list[str]) -> NDArray[np.float64]:
    """A row for each action. Point loads and weights on one rigid body count only by their resultant."""
    spread = {load.name for load in situation.model.loads if isinstance(load, dlo.SurfaceLoad)}
    apart, resultants = np.eye(len(names)), []
    for body in (each for each in situation.bodies if not each.beams):
        resultants.append(np.zeros((len(names), 3)))
        for name, wrench in own_actions(body).items():
            if name not in spread:
                resultants[-1][names.index(name)] = wrench
                apart[names.index(name)] = 0
    return np.column_stack([apart, *resultants])


def _corners(points: NDArray[np.float64]) -> list[int]:
    from scipy.spatial import ConvexHull, QhullError

    count, dimensions = points.shape
    if dimensions == 1:
        return [int(points.argmin()), int(points.argmax())]
    if 1 < dimensions <= _MOST_DIMENSIONS:
        try:
            return [int(index) for index in ConvexHull(points).vertices]
        except QhullError:
            pass  # Solving every case is slower, and as safe.
    return list(range(count))
