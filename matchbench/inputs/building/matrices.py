"""Matrices whose absent entries are no edges, in files and in memory. scipy is not imported."""

from dataclasses import replace
from typing import Any

import numpy as np

from matchbench.inputs.building.graphs import EdgeList
from matchbench.inputs.building.symmetry import Entries, Halves
from matchbench.inputs.building.tables import triangle
from matchbench.inputs.limits import check_memory, check_size
from matchbench.inputs.numbers.decimals import Decimals, Locate


def upper_of_symmetric(n: int, entries: Decimals, locate: Locate) -> EdgeList:
    """The edges above the diagonal of a full matrix, which must be exactly symmetric."""
    table = Entries(entries, np.ones((n, n), np.bool_), locate)
    halves = Halves.of_square(table, *triangle(n, upper=True, diagonal=False))
    if len(halves.unequal):
        raise halves.fault(int(halves.unequal[0]), range(1, n + 1))
    return EdgeList(n, halves.u, halves.v, *table.weights(halves.above))


def with_two_sides(place: str, entries: EdgeList, rows: int, columns: int) -> EdgeList:
    """The bipartite graph of rows against columns, in which the columns come after the rows."""
    check_size(place, rows + columns)
    check_memory(place, rows + columns)
    left = np.zeros(rows + columns, np.bool_)
    left[:rows] = True
    return replace(entries, n=rows + columns, v=entries.v + rows, left=left)


def halves_of_sparse(matrix: Any, locate: Locate) -> Halves:
    """The pairs that have a stored entry, in a CSR matrix without duplicates. O(n + m).

    Cell 0 stands for every absent entry, and `locate` takes a position in the whole square.
    """
    n, stored = matrix.shape[0], np.arange(1, matrix.nnz + 1, dtype=np.int64)
    cells = type(matrix)((stored, matrix.indices, matrix.indptr), matrix.shape)
    mirrors = cells.T.tocsr()
    mirrors.data <<= 32  # so that one sum gives each place its own cell and its mirror's
    both = (cells + mirrors).tocoo(copy=False)
    del cells, mirrors, stored
    is_upper = both.row <= both.col
    u, v = (ends[is_upper].astype(np.int32, copy=False) for ends in (both.row, both.col))
    packed = both.data[is_upper]

    def position(cell: int) -> str:
        index = max(cell, 1) - 1
        row = int(np.searchsorted(matrix.indptr, index, side="right")) - 1
        return locate(row * n + int(matrix.indices[index]))

    entries = np.concatenate((np.zeros(1, matrix.dtype), matrix.data))
    table = Entries(entries, np.r_[False, np.ones(matrix.nnz, np.bool_)], position)
    return Halves(table, u, v, packed & 0xFFFFFFFF, packed >> 32)
