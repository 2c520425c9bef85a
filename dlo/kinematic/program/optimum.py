"""Scaling a program for HiGHS, and what comes back."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import sparse

from dlo.arrays import Flags, Floats
from dlo.kinematic import goals
from dlo.kinematic.goals import Goal
from dlo.kinematic.program.assembly import Program
from dlo.kinematic.program.solvers import Outcome, minimise

# The cost of giving up, against 1 for a typical column. Its duals show which lines a mechanism lacks.
_SURRENDER = 1e7
_NEARLY_ACTIVE = 5e-3  # slack
_PLAY = 1e-5
_SAME_OPTIMUM = 1e-3  # of the work done in the mechanism


@dataclass(frozen=True, eq=False)
class Optimum:
    program: Program
    goal: Goal
    values: Floats
    duals: Floats
    objective: float
    found: bool = True  # False if these lines allow no mechanism

    @cached_property
    def reduced_costs(self) -> Floats:
        return np.asarray(
            self.program.measures @ self.goal.reduced(self.objective) - self.duals @ self.program.matrix
        )

    @cached_property
    def line_stresses(self) -> Floats:
        """The size of the mean shear stress on each line's chord."""
        lines, nodes = self.program.lines, self.program.nodes
        forces = self.node_duals[:, 0] + 1j * self.node_duals[:, 1]
        chords = nodes.point[lines.end] - nodes.point[lines.start]
        return np.asarray(np.abs(((forces[lines.start] - forces[lines.end]) / chords).real))

    @cached_property
    def line_slips(self) -> Floats:
        """Jump times length."""
        count = len(self.program.lines)
        return np.asarray(self.values[:count] * self.program.measures[:count, goals.SIZE])

    @cached_property
    def line_work(self) -> Floats:
        """Of each inner line: never nothing where it slips, even at no stress."""
        work = self.line_slips * (self.line_stresses + 0.3 * self.typical_stress)
        return np.asarray(work[: len(self.program.inner)])

    @cached_property
    def active(self) -> Flags:
        """The inner lines that matter, by their work or, if they are short, by their force."""
        force = self.line_work / self.program.measures[: len(self.line_work), goals.SIZE]
        return np.asarray(
            (self.line_work > 1e-5 * self.line_work.sum()) | (force > 1e-4 * force.max(initial=0))
        )

    @cached_property
    def in_play(self) -> Flags:
        """All columns but the inner lines that are clearly idle."""
        count, kept = len(self.active), np.ones(len(self.values), bool)
        slack = self.reduced_costs[:count] / self.program.measures[:count, goals.SIZE]
        kept[:count] = self.active | (
            slack < _NEARLY_ACTIVE * (self.line_stresses[:count] + self.typical_stress)
        )
        return kept

    @cached_property
    def typical_stress(self) -> float:
        """The shear stress where the soil is sliding."""
        slips = self.line_slips
        if not self.found or slips.sum() <= 0:
            slips = np.ones(len(slips))
        return max(float(slips @ self.line_stresses / max(slips.sum(), 1e-300)), 1e-6)

    @property
    def node_duals(self) -> Floats:
        return self.duals[: 3 * len(self.program.nodes)].reshape(-1, 3)


@dataclass(frozen=True, eq=False)
class _Scaled:
    matrix: sparse.csc_array  # with the norm as its last row
    cost: Floats
    row_scale: Floats
    cost_scale: float

    @property
    def targets(self) -> Floats:
        return np.append(np.zeros(self.matrix.shape[0] - 1), 1.0)


def _scaled(program: Program, goal: Goal) -> _Scaled:
    cost, norm = program.measures @ goal.cost, program.measures @ goal.norm
    row_scale = np.ones(program.matrix.shape[0] + 1)
    row_scale[2 : 3 * len(program.nodes) : 3] = np.sqrt(program.nodes.spacing * 0.1)
    row_scale[-1] = 1 / (np.abs(norm).max() or 1.0)
    matrix = sparse.vstack([program.matrix, sparse.csc_array(norm[None])], format="csc")
    matrix.data *= row_scale[matrix.indices]
    matrix.data[np.abs(matrix.data) < 1e-12] = 0
    matrix.eliminate_zeros()
    # The mean, since in cohesionless soil most costs may be next to nothing.
    cost_scale = float(np.abs(cost).mean()) or 1.0
    return _Scaled(matrix, cost / cost_scale, row_scale, cost_scale)


def optimise(program: Program, goal: Goal, tolerance: float) -> Optimum | Outcome:
    """The interior-point optimum, or why there is none."""
    scaled = _scaled(program, goal)
    count = len(scaled.cost)
    lower = np.where(program.free > 0, -np.inf, 0.0)
    answer = minimise(
        scaled.cost, scaled.matrix, scaled.targets, lower, np.full(count, np.inf), tolerance=tolerance
    )
    found = True
    if answer.outcome != "optimal":
        matrix = sparse.hstack([scaled.matrix, sparse.csc_array(scaled.targets[:, None])], format="csc")
        cost, upper = np.append(scaled.cost, _SURRENDER), np.full(count + 1, np.inf)
        answer = minimise(cost, matrix, scaled.targets, np.append(lower, 0), upper, tolerance=tolerance)
        if answer.outcome != "optimal":
            return answer.outcome
        found = bool(answer.values[-1] < 0.5)
    duals = answer.duals * scaled.row_scale * scaled.cost_scale
    return Optimum(
        program, goal, answer.values[:count] * scaled.row_scale[-1], duals[:-1], float(duals[-1]), found
    )


def runaway(program: Program, goal: Goal) -> Floats | None:
    """A mechanism that gains from the goal's cost with none of its norm, so that no factor matters."""
    scaled = _scaled(program, goal)
    upper = np.ones(len(scaled.cost))
    answer = minimise(scaled.cost, scaled.matrix, 0 * scaled.targets, -program.free, upper, crossover=True)
    return answer.values if answer.outcome == "optimal" and scaled.cost @ answer.values < -1e-7 else None


def polished(optimum: Optimum, thorough: bool) -> Optimum | None:
    """The same optimum with no interior-point residue: a vertex of the program on its active lines."""
    program = optimum.program
    scaled = _scaled(program, optimum.goal)
    kept = optimum.in_play | thorough
    lower = np.where(program.free[kept] > 0, -np.inf, 0.0)
    matrix = scaled.matrix[:, kept]
    rows = np.union1d(matrix.indices, [matrix.shape[0] - 1])
    answer = minimise(
        scaled.cost[kept],
        matrix[rows],
        scaled.targets[rows],
        lower,
        np.full(len(lower), np.inf),
        crossover=True,
    )
    if answer.outcome != "optimal":
        return None
    values = np.zeros(len(kept))
    values[kept] = np.maximum(answer.values, lower) * scaled.row_scale[-1]
    return replace(optimum, values=values)


def tightened(optimum: Optimum) -> Optimum:
    """With the residue that HiGHS's tolerances leave in the rows taken out by least squares."""
    matrix, values = optimum.program.matrix, optimum.values
    is_free = optimum.program.free > 0
    for _ in range(6):
        # Each column gives in proportion to its size, so that it seldom turns negative.
        give = np.where(is_free, np.abs(values).max(), np.maximum(values, 0))
        normal = matrix @ sparse.diags_array(give) @ matrix.T
        normal += sparse.diags_array(1e-13 * normal.diagonal() + 1e-30)
        values = values - give * (sparse.linalg.splu(normal.tocsc()).solve(matrix @ values) @ matrix)
        values = np.where(is_free, values, np.maximum(values, 0))
    return replace(optimum, values=values)


def nearest_duals(optimum: Optimum, columns: sparse.csc_array, prices: Floats) -> Optimum | None:
    """The optimal duals that value `columns` most nearly at `prices`.

    Where soil is at rest its duals are not unique, and the interior point may be huge. Letting each column
    act a little, either way, at its price, pulls them back without changing those that are unique.
    """
    program = optimum.program
    scaled = _scaled(program, optimum.goal)
    extra = sparse.vstack([columns, sparse.csc_array((1, len(prices)))], format="csc")
    extra.data *= scaled.row_scale[extra.indices]
    weights = (
        np.abs(program.measures @ optimum.goal.reduced(0))
        + program.measures[:, goals.SIZE] * optimum.typical_stress
    )
    work = weights @ np.abs(optimum.values)
    play = _PLAY * work / optimum.typical_stress / scaled.row_scale[-1]
    # A mechanism may need traces of lines that look idle. Without them, the forces are those of another.
    for kept in (optimum.in_play, np.ones(len(optimum.values), bool)):
        answer = minimise(
            np.append(scaled.cost[kept], play * prices / scaled.cost_scale),
            sparse.hstack([scaled.matrix[:, kept], play * extra], format="csc"),
            scaled.targets,
            np.append(np.where(program.free[kept] > 0, -np.inf, 0.0), -np.ones(len(prices))),
            np.append(np.full(kept.sum(), np.inf), np.ones(len(prices))),
        )
        if answer.outcome != "optimal":
            return None
        duals = answer.duals * scaled.row_scale * scaled.cost_scale
        if duals[-1] - optimum.objective <= _SAME_OPTIMUM * work:
            return replace(optimum, duals=duals[:-1], objective=float(duals[-1]))
    return None
