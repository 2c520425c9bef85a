"""The search for the worst slip circle."""

import itertools
import math
from collections.abc import Callable

import numpy as np

from .bishop import Circles, bishop
from .combinations import Combination
from .ground import Array
from .section import Point, Section

# Three columns of numbers from 0 to 1 pick the circles.
Family = Callable[[Array, Array, Array], Circles]

GRID, STARTS, HALVINGS = 11, 4, 7


def worst_circle(section: Section, family: Family, combination: Combination) -> float:
    """A coarse grid, then shrinking grids round its best few points, since there may be several minima."""

    def factors(points: Array) -> Array:
        return bishop(section, family(*np.hsplit(points.reshape(-1, 3), 3)), combination)

    grid = np.array(list(itertools.product(np.linspace(0, 1, GRID), repeat=3)))
    best = grid[np.argsort(factors(grid))[:STARTS]]
    around = np.array(list(itertools.product(np.linspace(-1, 1, 5), repeat=3))) / (GRID - 1)
    for halving in range(HALVINGS):
        points = np.clip(best[:, None] + around / 2**halving, 0, 1)
        best = points[np.arange(STARTS), factors(points).reshape(STARTS, -1).argmin(1)]
    return float(factors(best).min())


def through_slope(section: Section, toe: float, crest: float, reach: float) -> list[Family]:
    """Circles that come out in front of the toe, and those that come out on the face."""

    def family(exits: Callable[[Array], Array]) -> Family:
        def circles(out: Array, back: Array, bulge: Array) -> Circles:
            left = exits(out)
            start = np.maximum(left, toe) + 0.05 * (crest - toe)
            right = start + (crest + reach - start) * back**2
            low, high = section.surface_at(left), section.surface_at(right)
            chord, dip = np.hypot(right - left, low - high), np.arctan2(low - high, right - left)
            # The deepest arc enters the ground vertically.
            half_angle = (0.05 + 0.95 * bulge) * (math.pi / 2 - dip)
            rise = chord / 2 / np.tan(half_angle)
            x, depth = (left + right) / 2 - rise * np.sin(dip), (low + high) / 2 - rise * np.cos(dip)
            return Circles(x, depth, chord / 2 / np.sin(half_angle), left, right)

        return circles

    return [family(lambda out: toe - reach * out**2), family(lambda out: toe + (crest - toe) * out)]


def beneath(section: Section, enclosed: list[Point], size: float, prop: float | None = None) -> Family:
    """Circles round the given points.

    A prop stops any turn about a higher centre. The centre is then at its depth; soil above is a load.
    """

    def circles(across: Array, up: Array, deeper: Array) -> Circles:
        x = size * (3 * across - 2)
        depth = -4 * size * up**2 if prop is None else np.full_like(up, prop)
        radius = np.max([np.hypot(x - px, depth - pd) for px, pd in enclosed], 0) + 2 * size * deeper**2
        return Circles(x, depth, radius, *_ends(section, x, depth, radius))

    return circles


def _ends(section: Section, x: Array, depth: Array, radius: Array) -> tuple[Array, Array]:
    """The outermost points at which the lower half of each circle is in the ground."""
    found = [np.where(section.surface_at(side) <= depth, side, np.nan) for side in (x - radius, x + radius)]
    for (x0, d0), (x1, d1) in itertools.pairwise(section.surface):
        length = math.hypot(x1 - x0, d1 - d0)
        along_x, along_d = (x1 - x0) / length, (d1 - d0) / length
        nearest = (x - x0) * along_x + (depth - d0) * along_d
        spare = radius**2 - ((x - x0) * along_d - (depth - d0) * along_x) ** 2
        for sign in (-1, 1):
            at = nearest + sign * np.sqrt(np.maximum(spare, 0))
            cuts = (spare > 0) & (at >= 0) & (at <= length) & (d0 + at * along_d >= depth)
            found.append(np.where(cuts, x0 + at * along_x, np.nan))
    return np.nanmin(found, 0), np.nanmax(found, 0)
