"""LPs on one live HiGHS model, which keeps its basis as rows and columns come and go."""

import functools
from typing import Any

import highspy
import numpy as np

from matchbench.model import Floats, Int64s
from matchbench.solvers.cutting_plane import objectives
from matchbench.solvers.cutting_plane.program import PRESOLVE_ABOVE, Optimum, Sparse, pivot_limit

_CHOOSE_SIMPLEX, _DEVEX = 0, 1

_SETTINGS = {
    "output_flag": False,
    "threads": 1,
    "solver": "simplex",
    "simplex_scale_strategy": 0,  # nearly every entry is 1
    "simplex_strategy": _CHOOSE_SIMPLEX,  # primal after new columns alone, else dual
    # Steepest-edge weights would be computed afresh, a solve for each row, after every change.
    "simplex_dual_edge_weight_strategy": _DEVEX,
}


class HighsProgram:
    """A `Program` in highspy."""

    def __init__(self) -> None:
        self._highs = highspy.Highs()
        self._in_callers_pool = False
        for name, value in _SETTINGS.items():
            _check(self._highs.setOptionValue(name, value))

    def add_columns(self, cost: Floats, entries: Sparse) -> None:
        lower, upper = np.zeros(len(cost)), np.full(len(cost), np.inf)
        _check(self._highs.addCols(len(cost), cost, lower, upper, *_packed(entries)))

    def add_rows(self, lower: Floats, upper: Floats, entries: Sparse) -> None:
        _check(self._highs.addRows(len(lower), lower, upper, *_packed(entries)))

    def delete_rows(self, rows: Int64s) -> None:
        _check(self._highs.deleteRows(len(rows), rows.astype(np.int32)))

    def solve(self) -> Optimum | None:
        rows, columns = self._highs.getNumRow(), self._highs.getNumCol()
        _check(self._highs.setOptionValue("presolve", "on" if rows > PRESOLVE_ABOVE else "off"))
        _check(self._highs.setOptionValue("simplex_iteration_limit", pivot_limit(rows, columns)))
        outcome = self._run()
        status = self._highs.getModelStatus()
        if status == highspy.HighsModelStatus.kMemoryLimit:
            raise MemoryError("HiGHS ran out of memory")
        _check(outcome)
        if status == highspy.HighsModelStatus.kInfeasible:
            return None
        if status != highspy.HighsModelStatus.kOptimal:
            raise RuntimeError(f"HiGHS gave up: {self._highs.modelStatusToString(status)}")
        found = self._highs.getSolution()
        vectors = found.col_value, found.col_dual, found.row_value, found.row_dual
        x, reduced_cost, activity, dual = map(np.array, vectors)
        pivots = self._highs.getInfo().simplex_iteration_count
        return Optimum(x, reduced_cost, activity, dual, pivots)

    def _run(self) -> Any:
        """Solve, and leave HiGHS's pool of threads to the caller's own models.

        The first model to run fixes the pool's size, and one that asks for another then fails.
        """
        if not self._in_callers_pool:
            outcome = self._highs.run()
            if self._highs.getModelStatus() != highspy.HighsModelStatus.kNotset:
                highspy.Highs.resetGlobalScheduler(True)
                return outcome
            self._in_callers_pool = True  # the simplex method is serial in any pool
            _check(self._highs.setOptionValue("threads", 0))
        return self._highs.run()


solve = functools.partial(objectives.solve, new_program=HighsProgram)


def _packed(entries: Sparse) -> tuple[Any, ...]:
    starts, indices = entries.indptr[:-1].astype(np.int32), entries.indices.astype(np.int32)
    return entries.nnz, starts, indices, entries.data.astype(np.float64)


def _check(status: Any) -> None:
    """HiGHS returns its errors and does not raise them."""
    if status == highspy.HighsStatus.kError:
        raise RuntimeError("HiGHS refused a call")
