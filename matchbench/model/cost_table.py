"""Every row against every column, held as the table that it is."""

from collections.abc import Hashable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from matchbench.model.arrays import Int32s, Int64s
from matchbench.model.instance import Graph, Units


class CostTable(Graph):
    """A complete bipartite graph. The rows are the first vertices, and the edges go row by row.

    `u` and `v` would double its memory, so they are made only for code that asks for them.
    """

    cells: Int64s  # the weights, by row and column

    def __new__(cls, *arguments: Any, **fields: Any) -> Any:
        """With fields, as from `dataclasses.replace`, a plain graph: its edges may be any."""
        return Graph(*arguments, **fields) if arguments or fields else super().__new__(cls)

    @classmethod
    def of(cls, name: str, cells: Int64s, units: Units, labels: Sequence[Hashable]) -> "CostTable":
        """For contiguous weights within the limit."""
        table, n = cls.__new__(cls), sum(cells.shape)
        left, labels = np.arange(n) < len(cells), labels or range(1, n + 1)
        vars(table).update(name=name, n=n, cells=cells, units=units, labels=labels, left=left)
        return table

    @property
    def weight(self) -> Int64s:
        """By edge."""
        return self.cells.ravel()

    @cached_property
    def u(self) -> Int32s:
        """Each edge's row."""
        return np.repeat(np.arange(len(self.cells), dtype=np.int32), self.cells.shape[1])

    @cached_property
    def v(self) -> Int32s:
        """Each edge's column, as a vertex."""
        return np.tile(np.arange(len(self.cells), self.n, dtype=np.int32), len(self.cells))

    def ends(self, edges: Int32s | Int64s) -> tuple[Int32s, Int32s]:
        """`u` and `v` of some edges."""
        row, column = np.divmod(edges, self.cells.shape[1])
        return row.astype(np.int32), (column + len(self.cells)).astype(np.int32)

    def edges_to(self, mate: Int32s) -> Int64s:
        """The positions of the edges that join a vertex to its mate."""
        rows, columns = self.cells.shape
        matched = np.flatnonzero(mate[:rows] >= rows)
        return matched * columns + (mate[matched] - rows)
