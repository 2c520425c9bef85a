"""L D Lᵀ of a quasi-definite matrix, panel by panel and with no pivoting.

It calls no BLAS, whose sums would depend on the number of cores.
"""

import numpy as np

from dlo.arrays import Floats
from dlo.interior.elimination import Index, Indices, Panels
from dlo.jit import vectorised

_ROUNDING = 2e-15  # of the terms that make a pivot, which is raised by as much
_LOST = 1e40  # in place of one that still has the wrong sign: its unknown stays at zero


@vectorised
def factorise(
    panels: Panels, values: Floats, pivots: Floats, leading: int, work: Floats, lists: Indices
) -> None:
    """In place. The `leading` unknowns have positive pivots, and the others negative."""
    order, owner, first_column, first_row, first_value, rows = panels
    count, size = len(first_column) - 1, len(order)
    # Each finished panel waits in the list of the next panel that it changes.
    waiting, behind, cursor, place = lists[0], lists[1], lists[2], lists[3]
    sums, bulk = work[0], work[1]  # the bulk is that of the terms taken from each pivot
    for column in range(size):
        waiting[column], bulk[column] = count, 0.0
    for panel in range(count):
        first, stop, top = first_column[panel], first_column[panel + 1], first_row[panel]
        height = np.uint32(first_row[panel + 1] - top)
        for row in range(height):
            place[rows[top + row]] = row
        source = waiting[panel]
        while source < count:
            after, at, end = behind[source], cursor[source], first_row[source + 1]
            own = first_column[source]
            width, stride = np.uint32(first_column[source + 1] - own), np.uint32(end - first_row[source])
            while at < end and rows[at] < stop:
                target = np.uint32(first_value[panel] + (rows[at] - first) * height)
                start, length = np.uint32(first_value[source] + at - first_row[source]), np.uint32(end - at)
                if width == 1:
                    weight = values[start] * pivots[own]
                    for row in range(length):
                        values[target + place[rows[at + row]]] -= weight * values[start + row]
                else:
                    _combine(values, start, stride, length, pivots, own, width, sums)
                    for row in range(length):
                        values[target + place[rows[at + row]]] -= sums[row]
                at = np.uint32(at + 1)
            if at < end:
                cursor[source], behind[source] = at, waiting[owner[rows[at]]]
                waiting[owner[rows[at]]] = source
            source = after
        for column in range(np.uint32(stop - first)):
            start, length = np.uint32(first_value[panel] + column), np.uint32(height - column)
            target = np.uint32(start + column * height)
            if column:
                _combine(values, start, height, length, pivots, first, np.uint32(column), sums)
                for row in range(length):
                    values[target + row] -= sums[row]
            sign = 1.0 if order[first + column] < leading else -1.0
            pivot = values[target] + sign * _ROUNDING * bulk[first + column]
            pivot = pivot if sign * pivot > 0 else sign * _LOST
            pivots[first + column], scale = pivot, 1 / pivot
            for row in range(length):
                entry = values[target + row]
                values[target + row] = entry * scale
                bulk[rows[top + column + row]] += entry * entry * abs(scale)
        at = np.uint32(top + stop - first)
        if at < top + height:
            cursor[panel], behind[panel] = at, waiting[owner[rows[at]]]
            waiting[owner[rows[at]]] = panel


@vectorised
def _combine(
    values: Floats,
    start: Index,
    stride: Index,
    length: Index,
    pivots: Floats,
    first: Index,
    width: Index,
    sums: Floats,
) -> None:
    """The sum of a panel's columns from one row down, each times its pivot and its entry in that row."""
    for row in range(length):
        sums[row] = 0.0
    for column in range(0, width, 3):
        a = np.uint32(start + column * stride)
        b, c = np.uint32(a + stride * (column + 1 < width)), np.uint32(a + 2 * stride * (column + 2 < width))
        x = values[a] * pivots[first + column]
        y = values[b] * pivots[first + column + 1] if column + 1 < width else 0.0
        z = values[c] * pivots[first + column + 2] if column + 2 < width else 0.0
        for row in range(length):
            sums[row] += x * values[a + row] + y * values[b + row] + z * values[c + row]


@vectorised
def solve(panels: Panels, values: Floats, pivots: Floats, vector: Floats, work: Floats) -> None:
    """Replace `vector` by the solution."""
    order, owner, first_column, first_row, first_value, rows = panels
    size = len(order)
    for column in range(size):
        work[column] = vector[order[column]]
    for column in range(size):
        top, start, length = _below(owner[column], column, first_column, first_row, first_value)
        known = work[column]
        for row in range(length):
            work[rows[top + row]] -= known * values[start + row]
    for back in range(size):
        column = size - 1 - back
        top, start, length = _below(owner[column], column, first_column, first_row, first_value)
        total = work[column] / pivots[column]
        for row in range(length):
            total -= values[start + row] * work[rows[top + row]]
        work[column] = vector[order[column]] = total


@vectorised
def _below(
    panel: int, column: int, first_column: Indices, first_row: Indices, first_value: Indices
) -> tuple[Index, Index, Index]:
    """Where a column's rows and values begin below the diagonal, and their count."""
    across, height = np.uint32(column - first_column[panel]), first_row[panel + 1] - first_row[panel]
    return (
        np.uint32(first_row[panel] + across + 1),
        np.uint32(first_value[panel] + across * height + across + 1),
        np.uint32(height - across - 1),
    )
