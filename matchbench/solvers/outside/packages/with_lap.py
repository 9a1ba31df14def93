"""lap's Jonker-Volgenant solvers: `lapjv` on a dense matrix, and `lapmod` on a sparse one."""

from typing import Any

import lap
import numpy as np
from scipy.sparse import csr_array

from matchbench.model import Instance, Objective, Solution
from matchbench.solvers.interface import Options
from matchbench.solvers.outside.packages.assignment import Cells, Routine, cells_of, square

PERFECT_SPARSE_FILL, SPARSE_FILL = 0.5, 0.2
"""Below this fill `lapmod` is the faster. Unless the matching is perfect, it gets two copies."""

WIDE = 3
"""With so many columns to a row, padding to a square costs more than any fill."""

SCALE = 2.0**-40
"""lap's infinity is a million. This keeps sums of costs far below it, and is exact."""


def convert(instance: Instance, objective: Objective) -> tuple[Cells, Any]:
    """The matrix of costs, for the routine that suits its shape."""
    cells = cells_of(instance, objective)
    return cells, routine_for(cells, objective.perfect)(cells, objective.perfect)


def routine_for(cells: Cells, perfect: bool) -> Routine:
    """The one that takes fewer instructions on random weights."""
    rows, columns = cells.shape
    is_empty = cells.fill < (PERFECT_SPARSE_FILL if perfect else SPARSE_FILL)
    return sparse if is_empty or columns >= WIDE * rows else dense


def dense(cells: Cells, perfect: bool) -> Any:
    """For `lapjv`, which takes only a square."""
    side = len(cells.columns)
    matrix = np.full((side, side), np.inf if perfect else 0.0)
    matrix[cells.row, cells.column] = -SCALE * cells.gain
    return matrix


def sparse(cells: Cells, perfect: bool) -> Any:
    """For `lapmod`, which takes no negative cost."""
    row, column, cost = square(cells, perfect)
    side = len(cells.columns) if perfect else sum(cells.shape)
    least = cost.min() if len(cost) else 0
    return csr_array((SCALE * (cost - least), (row, column)), (side, side))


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
