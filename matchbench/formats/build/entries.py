"""Edges from the entries of a matrix, dense or sparse, or from lists of neighbours."""

from dataclasses import replace

import numpy as np

from matchbench.formats.build.graphs import EdgeList
from matchbench.formats.limits import check_memory, check_size
from matchbench.formats.numbers.decimals import Decimals, Locate
from matchbench.model.arrays import Int32s
from matchbench.model.errors import InputError


def triangle(n: int, upper: bool, diagonal: bool) -> tuple[Int32s, Int32s]:
    """The row and the column of each entry of a triangle, row by row."""
    gap = int(not diagonal)
    rows, columns = np.triu_indices(n, gap) if upper else np.tril_indices(n, -gap)
    return rows.astype(np.int32), columns.astype(np.int32)


def upper_of_symmetric(n: int, entries: Decimals, locate: Locate) -> EdgeList:
    """The edges above the diagonal of a full matrix, which must be symmetric."""
    u, v = triangle(n, upper=True, diagonal=False)
    above, below = u * np.int64(n) + v, v * np.int64(n) + u
    weights = entries[above]
    if (differs := weights.differs(entries[below])).any():
        edge = int(differs.argmax())
        raise InputError(
            f"{locate(below[edge])}: the matrix is not symmetric: between {u[edge] + 1} and "
            f"{v[edge] + 1} it has both {weights.text(edge)} and {entries.text(below[edge])}"
        )
    return EdgeList(n, u, v, weights, lambda edge: locate(above[edge]))


def without_mirror(entries: EdgeList) -> int | None:
    """The first entry (u, v) that has no entry (v, u) of the same weight to pair with."""
    u, v, weights = entries.u, entries.v, entries.weights
    if len(u) == 0:
        return None
    pair = np.minimum(u, v) * np.int64(entries.n) + np.maximum(u, v)
    keys = [key for key in (weights.exponent, weights.mantissa) if np.ptp(key)] + [pair]
    order = np.lexsort(keys)
    starts = np.flatnonzero(np.r_[True, np.any([np.diff(key[order]) != 0 for key in keys], axis=0)])
    balance = np.add.reduceat(np.sign(u - v)[order], starts)
    return int(order[starts[balance != 0]].min()) if balance.any() else None


def with_two_sides(place: str, entries: EdgeList, rows: int, columns: int) -> EdgeList:
    """The bipartite graph of rows against columns, in which the columns come after the rows."""
    check_size(place, rows + columns)
    check_memory(place, rows + columns)
    left = np.zeros(rows + columns, np.bool_)
    left[:rows] = True
    return replace(entries, n=rows + columns, v=entries.v + rows, left=left)
