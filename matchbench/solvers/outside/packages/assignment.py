"""A bipartite graph as the cells of a matrix, for the libraries that solve assignment problems."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from matchbench.model import Instance, Int32s, Int64s, Objective, Solution
from matchbench.solvers.bipartition import split
from matchbench.solvers.gains import gains


@dataclass(frozen=True)
class Cells:
    """The edges by row and column. Rows never outnumber columns."""

    rows: Int32s  # the vertex of each row
    columns: Int32s
    row: Int32s  # of each edge
    column: Int32s
    gain: Int64s

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and columns."""
        return len(self.rows), len(self.columns)

    @property
    def fill(self) -> float:
        """The share of the matrix that is edges."""
        return len(self.gain) / max(len(self.rows) * len(self.columns), 1)

    def solution(self, row: Int32s | Int64s, column: Int32s | Int64s) -> Solution:
        """The matching of some cells."""
        return Solution(np.column_stack((self.rows[row], self.columns[column])))


Routine: TypeAlias = Callable[[Cells, bool], Any]
"""Makes the input of one of a library's routines, given whether the matching must be perfect."""


def cells_of(instance: Instance, objective: Objective) -> Cells:
    """The cells that the objective may want, or `NotApplicable` if the graph is not bipartite."""
    graph, is_row = split(instance)
    rows, columns = (np.flatnonzero(side).astype(np.int32) for side in (is_row, ~is_row))
    index = np.empty(graph.n, np.int32)
    index[rows], index[columns] = np.arange(len(rows)), np.arange(len(columns))
    gain = gains(graph.weight, objective.sign)
    wanted = gain > 0 if objective is Objective.MAX_WEIGHT else slice(None)
    u, v = graph.u[wanted], graph.v[wanted]
    row_end = np.where(is_row[u], u, v)
    return Cells(rows, columns, index[row_end], index[u + v - row_end], gain[wanted])


def square(cells: Cells, perfect: bool) -> tuple[Int32s, Int32s, Int64s]:
    """Rows, columns and costs of a problem in which every row and every column is assigned.

    Unless the matching is to be `perfect`, a vertex stays single by taking its twin in a
    transposed copy, which has the same optimum. The twins come after the real rows and columns.
    A copy that cost nothing would do too, but its ties take the solvers up to 100 times the work.
    """
    if perfect:
        return cells.row, cells.column, -cells.gain
    rows, columns = cells.shape
    each_row, each_column = (np.arange(count, dtype=np.int32) for count in cells.shape)
    row = np.concatenate((cells.row, rows + cells.column, each_row, rows + each_column))
    column = np.concatenate((cells.column, columns + cells.row, columns + each_row, each_column))
    return row, column, np.pad(np.tile(-cells.gain, 2), (0, rows + columns))
