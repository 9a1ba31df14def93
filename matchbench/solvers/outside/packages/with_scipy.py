"""SciPy's bipartite solvers: Hopcroft-Karp, and Jonker-Volgenant on a dense or a sparse matrix.

The last two work in doubles, and apply only where every sum that they form is exact.
"""

from typing import Any

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.sparse import csr_array
from scipy.sparse.csgraph import maximum_bipartite_matching, min_weight_full_bipartite_matching

from matchbench.model import Instance, Int32s, Int64s, Objective, Solution
from matchbench.solvers.gains import gains_for_most_edges
from matchbench.solvers.interface import Options
from matchbench.solvers.outside.packages.assignment import Cells, cells_of
from matchbench.support import NotApplicable

DENSE_FILL = 0.5
DENSE_CELLS = 10_000
"""A matrix is dense if this much of it is filled, or if it is so small that set-up time decides."""

_Places = tuple[Int32s, Int32s]


def convert(instance: Instance, objective: Objective) -> tuple[Cells, Any]:
    """The ndarray or csr_array in which each row is to get a column of its own at the least cost.

    Unless the objective is perfect, a row stays unmatched by taking a dense cell of cost 0, or
    a sparse column beyond the real ones that it alone has.
    """
    cells = cells_of(instance, objective)
    places, gain = (cells.row, cells.column), cells.gain
    if objective is Objective.CARDINALITY:
        return cells, csr_array((gain, places), cells.shape)
    if objective.perfect:
        return cells, _perfect_costs(places, gain, cells.shape)
    gain = gains_for_most_edges(gain, len(cells.rows))[0] if objective.size_first else gain
    return cells, _optional_costs(places, gain, cells.shape)


def solve(task: tuple[Cells, Any], objective: Objective, options: Options) -> Solution:
    """Run the routine that fits the matrix."""
    cells, matrix = task
    if objective.perfect and len(cells.rows) != len(cells.columns):
        return Solution(None)
    if objective is Objective.CARDINALITY:
        row, column = np.arange(len(cells.rows)), maximum_bipartite_matching(matrix, "column")
        real = column >= 0
    else:
        dense = isinstance(matrix, np.ndarray)
        assign = linear_sum_assignment if dense else min_weight_full_bipartite_matching
        try:
            row, column = assign(matrix)
        except ValueError as error:
            if "infeasible" in str(error) or "no full matching" in str(error):
                return Solution(None)
            raise
        real = matrix[row, column] != 0 if dense else column < len(cells.columns)
    return cells.solution(row[real], column[real])


def _perfect_costs(cells: _Places, gain: Int64s, shape: tuple[int, int]) -> Any:
    cost = gain.max() + 1 - gain if len(gain) else gain  # positive: a sparse zero is no edge
    _require_exact(int(cost.max(initial=0)) * shape[0])
    if not _is_dense(len(cost), shape):
        return csr_array((cost.astype(np.float64), cells), shape)
    matrix = np.full(shape, np.inf)
    matrix[cells] = cost
    return matrix


def _optional_costs(cells: _Places, gain: Int64s, shape: tuple[int, int]) -> Any:
    idle = int(gain.max(initial=0)) + 1
    _require_exact(idle)
    row, column = cells
    if _is_dense(len(gain), shape):
        matrix = np.zeros(shape)
        matrix[row, column] = -gain
        return matrix
    rows, columns = shape
    each = np.arange(rows, dtype=np.int32)
    cost = np.append(idle - gain, np.full(rows, idle)).astype(np.float64)
    cells = np.append(row, each), np.append(column, columns + each)
    return csr_array((cost, cells), (rows, columns + rows))


def _is_dense(filled: int, shape: tuple[int, int]) -> bool:
    return shape[0] * shape[1] <= max(DENSE_CELLS, filled / DENSE_FILL)


def _require_exact(largest_dual: int) -> None:
    """A reduced cost adds a cost, two duals and a path's length, each within `largest_dual`."""
    if 8 * largest_dual > 2**53:
        raise NotApplicable("the weights are too large for SciPy's floating point to be exact")
