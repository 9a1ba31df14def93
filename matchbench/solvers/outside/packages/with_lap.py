"""lap's Jonker-Volgenant solvers: `lapjv` on a dense matrix, and `lapmod` on a sparse one."""

from typing import Any

import lap
import numpy as np
from scipy.sparse import csr_array

from matchbench.model import Instance, Objective, Solution
from matchbench.solvers.interface import Options
from matchbench.solvers.outside.packages.assignment import Cells, cells_of, square

SPARSE_SIDE, SPARSE_FILL = 5000, 0.5
"""lap's authors found `lapmod` the faster on matrices that are larger and emptier than this."""

SCALE = 2.0**-40
"""lap's infinity is a million. This keeps sums of costs far below it, and is exact."""


def convert(instance: Instance, objective: Objective) -> tuple[Cells, Any]:
    """The matrix of costs. `lapmod` takes no negative one."""
    cells = cells_of(instance, objective)
    side = len(cells.columns)
    if side > SPARSE_SIDE and 0 < len(cells.gain) < SPARSE_FILL * side**2:
        row, column, cost = square(cells, objective.perfect)
        return cells, csr_array((SCALE * (cost - cost.min()), (row, column)))
    matrix = np.full((side, side), np.inf if objective.perfect else 0.0)
    matrix[cells.row, cells.column] = -SCALE * cells.gain
    return cells, matrix


def solve(task: tuple[Cells, Any], objective: Objective, options: Options) -> Solution:
    """Run the routine that fits the matrix. A row that takes no edge stays single."""
    cells, matrix = task
    row = np.arange(len(cells.rows))
    if not len(cells.gain):
        return cells.solution(cells.row, cells.column)
    if isinstance(matrix, np.ndarray):
        column = lap.lapjv(matrix, return_cost=False)[0][row]
        real = objective.perfect | (matrix[row, column] < 0)
    else:
        lists = matrix.data, matrix.indptr, matrix.indices
        column = lap.lapmod(matrix.shape[0], *lists, return_cost=False)[0][row]
        real = column < len(cells.columns)
    return cells.solution(row[real], column[real])
