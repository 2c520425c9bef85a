"""A wall as a beam under piecewise linear pressure, integrated exactly."""

from bisect import bisect_right
from itertools import pairwise

import numpy as np
from scipy.interpolate import PPoly

from geo.hand.pressure import Part, PressureDiagram
from geo.hand.retained import WallFactors


def net_pressure(active: PressureDiagram, passive: PressureDiagram, factors: WallFactors) -> PPoly:
    """Towards the excavation, as a function of depth. Net water pressure is an action."""
    depths = sorted({each.depth for each in (*active.ordinates, *passive.ordinates)})
    lines = []
    for top, bottom in pairwise(depths):
        water = _line(active, "water", top) - _line(passive, "water", top)
        pushes = np.polyval(water, (bottom - top) / 2) > 0
        lines.append(
            factors.unfavourable * _line(active, "earth", top)
            + (factors.unfavourable if pushes else factors.favourable) * water
            - _line(passive, "earth", top) / factors.passive
        )
    return PPoly(np.transpose(lines), depths)


def turning_moment(pressure: PPoly, about: float) -> PPoly:
    """∫ p (z − about) dz from the top down to each depth."""
    gradient, start = pressure.c
    arm = pressure.x[:-1] - about
    return PPoly([gradient, start + gradient * arm, start * arm], pressure.x).antiderivative()


def stations(curve: PPoly, top: float, bottom: float, *, gradient: float = 0.0) -> list[float]:
    """Depths between which `curve` less a line of this gradient is monotonic."""
    turning_points = curve.derivative().solve(gradient, extrapolate=False)
    return sorted({top, bottom, *(float(z) for z in (*curve.x, *turning_points) if top < z < bottom)})


def _line(diagram: PressureDiagram, part: Part, depth: float) -> np.ndarray[tuple[int], np.dtype[np.float64]]:
    """The gradient and value just below a depth."""
    index = bisect_right(diagram.ordinates, depth, key=lambda each: each.depth)
    upper, lower = diagram.ordinates[index - 1 : index + 1]
    gradient = (getattr(lower, part) - getattr(upper, part)) / (lower.depth - upper.depth)
    return np.array([gradient, getattr(upper, part) + gradient * (depth - upper.depth)])
