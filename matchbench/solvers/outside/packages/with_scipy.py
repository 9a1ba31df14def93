"""SciPy's bipartite solvers: Hopcroft-Karp, and Jonker-Volgenant on a dense or a sparse matrix.

The last two work in doubles, and apply only where every sum that they form is exact.
"""

from dataclasses import replace
from typing import Any

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.sparse import csr_array
from scipy.sparse.csgraph import maximum_bipartite_matching, min_weight_full_bipartite_matching

from matchbench.model import Instance, Int64s, Objective, Solution
from matchbench.solvers.gains import gains_for_most_edges
from matchbench.solvers.interface import Options
from matchbench.solvers.outside.packages.assignment import Cells, Routine, cells_of
from matchbench.support import NotApplicable

PERFECT_DENSE_FILL, DENSE_FILL = 0.75, 0.5
DENSE_CELLS = 10_000
"""A matrix is dense if this much of it is filled, or if it is so small that set-up time decides."""

LARGEST_DUAL = 2**53 // 8
"""A reduced cost adds a cost, two duals and a path's length, each within this."""


def convert(instance: Instance, objective: Objective) -> tuple[Cells, Any]:
    """The matrix in which each row is to get a column of its own at the least cost."""
    cells = cells_of(instance, objective)
    gain, rows = cells.gain, len(cells.rows)
    if objective is Objective.CARDINALITY:
        return cells, csr_array((gain, (cells.row, cells.column)), cells.shape)
    if objective.perfect:
        largest_dual = rows * (int(np.ptp(gain)) + 1) if len(gain) else 0
    else:
        gain = gains_for_most_edges(gain, rows)[0] if objective.size_first else gain
        largest_dual = int(gain.max(initial=0)) + 1
    if largest_dual > LARGEST_DUAL:
        raise NotApplicable("the weights are too large for SciPy's floating point to be exact")
    cells = replace(cells, gain=gain)
    return cells, routine_for(cells, objective.perfect)(cells, objective.perfect)


def routine_for(cells: Cells, perfect: bool) -> Routine:
    """The one that takes fewer instructions on random weights."""
    rows, columns = cells.shape
    is_full = cells.fill >= (PERFECT_DENSE_FILL if perfect else DENSE_FILL)
    return dense if is_full or rows * columns <= DENSE_CELLS else sparse


def dense(cells: Cells, perfect: bool) -> Any:
    """For `linear_sum_assignment`. A row stays single by taking a cell of cost 0."""
    matrix = np.full(cells.shape, np.inf if perfect else 0.0)
    matrix[cells.row, cells.column] = _positive(-cells.gain) if perfect else -cells.gain
    return matrix


def sparse(cells: Cells, perfect: bool) -> Any:
    """For the sparse routine. A row stays single by taking a further column that it alone has.

    A square of two copies is quicker on even weights, but can take hundreds of times the work
    on weights of mixed scales.
    """
    rows, columns = cells.shape
    singles = np.arange(0 if perfect else rows, dtype=np.int32)
    places = np.append(cells.row, singles), np.append(cells.column, columns + singles)
    cost = _positive(np.pad(-cells.gain, (0, len(singles))))
    return csr_array((cost, places), (rows, columns + len(singles)))


def solve(task: tuple[Cells, Any], objective: Objective, options: Options) -> Solution:
    """Run the routine that fits the matrix."""
    cells, matrix = task
    if objective.perfect and len(cells.rows) != len(cells.columns):
        return Solution(None)
    if objective is Objective.CARDINALITY:
        row, column = np.arange(len(cells.rows)), maximum_bipartite_matching(matrix, "column")
        real = column >= 0
    else:
        is_dense = isinstance(matrix, np.ndarray)
        assign = linear_sum_assignment if is_dense else min_weight_full_bipartite_matching
        try:
            row, column = assign(matrix)
        except ValueError:  # the costs are all valid, so some row can get no column
            if objective.perfect:
                return Solution(None)
            raise
        real = matrix[row, column] != 0 if is_dense else column < len(cells.columns)
    return cells.solution(row[real], column[real])


def _positive(cost: Int64s) -> Any:
    """The costs, shifted to start at 1, since a sparse zero is no edge."""
    return (cost - cost.min() + 1 if len(cost) else cost).astype(np.float64)
