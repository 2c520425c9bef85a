"""Solving the linear program. HiGHS finds vertices, and takes over where no optimum is found."""

from dataclasses import dataclass
from typing import Literal

import highspy
import numpy as np
from scipy import sparse

from dlo.arrays import Floats
from dlo.interior.method import least_cost
from dlo.stopwatch import phase

Outcome = Literal["optimal", "infeasible", "unbounded", "failed"]


@dataclass(frozen=True, eq=False)
class Answer:
    outcome: Outcome
    values: Floats
    duals: Floats


def minimise(
    cost: Floats,
    matrix: sparse.csc_array,
    targets: Floats,
    lower: Floats,
    upper: Floats,
    *,
    tolerance: float = 1e-8,
    crossover: bool = False,
) -> Answer:
    """Minimise cost · x with matrix @ x = targets. Without crossover the duals stay central."""
    if not crossover:
        unit = sparse.eye_array(len(cost), format="csr")
        floors, ceilings = np.isfinite(lower), np.isfinite(upper)
        found = least_cost(
            cost,
            sparse.vstack([matrix.tocsr(), -unit[floors], unit[ceilings]], format="csr"),
            np.concatenate([targets, -lower[floors], upper[ceilings]]),
            equations=len(targets),
            linear=floors.sum() + ceilings.sum(),
            gap=tolerance,
            residual=max(tolerance / 10, 1e-8),
        )
        if found is not None:
            return Answer("optimal", np.clip(found[0], lower, upper), -found[1][: len(targets)])
    return _by_highs(cost, matrix, targets, lower, upper, tolerance, crossover)


def _by_highs(
    cost: Floats,
    matrix: sparse.csc_array,
    targets: Floats,
    lower: Floats,
    upper: Floats,
    tolerance: float,
    crossover: bool,
) -> Answer:
    highs = highspy.Highs()
    for option, value in {
        "output_flag": False,
        "solver": "ipx",
        "presolve": "off",
        "run_crossover": "on" if crossover else "off",
        "ipm_optimality_tolerance": tolerance,
        "optimality_tolerance": max(tolerance, 1e-7),
        "ipm_iteration_limit": 200,
        "simplex_iteration_limit": 20 * sum(matrix.shape),  # HiGHS ends an imprecise crossover by simplex
        "small_matrix_value": 1e-12,
        "primal_feasibility_tolerance": 1e-9 if crossover else max(tolerance / 10, 1e-8),
        "dual_feasibility_tolerance": max(tolerance / 10, 1e-8),
    }.items():
        highs.setOptionValue(option, value)
    rows, columns = matrix.shape
    highs.passModel(
        columns,
        rows,
        matrix.nnz,
        int(highspy.MatrixFormat.kColwise),
        int(highspy.ObjSense.kMinimize),
        0.0,
        cost,
        lower,
        upper,
        targets,
        targets,
        matrix.indptr.astype(np.int32),
        matrix.indices.astype(np.int32),
        matrix.data,
        np.zeros(columns, np.int32),
    )
    with phase("HiGHS"):
        highs.run()
    status, solution = highs.getModelStatus(), highs.getSolution()
    values, duals = np.array(solution.col_value), np.array(solution.row_dual)
    if status == highspy.HighsModelStatus.kInfeasible:
        return Answer("infeasible", values, duals)
    if status in (highspy.HighsModelStatus.kUnbounded, highspy.HighsModelStatus.kUnboundedOrInfeasible):
        return Answer("unbounded", values, duals)
    # An answer that HiGHS calls imprecise can still guide the search; the audit has the last word.
    usable = (
        solution.value_valid
        and solution.dual_valid
        and np.isfinite(values).all()
        and np.isfinite(duals).all()
    )
    if status != highspy.HighsModelStatus.kOptimal and usable:
        gap = abs(cost @ values - targets @ duals) if np.isinf(upper).all() else 0.0
        usable = gap < max(1e-3, 10 * tolerance) * (np.abs(cost) @ np.abs(values)) and np.abs(
            matrix @ values - targets
        ).max() < max(1e-4, 10 * tolerance)
    return Answer("optimal" if usable else "failed", values, duals)
