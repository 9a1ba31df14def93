"""Adjacency matrices, in files and in memory, as edges. scipy is not imported."""

from dataclasses import replace
from typing import Any

import numpy as np

from matchbench.inputs.building.graphs import EdgeList, Labels, Loaded, build_graph
from matchbench.inputs.building.tables import differ_by_rounding, rounding_note, triangle
from matchbench.inputs.limits import check_memory, check_size
from matchbench.inputs.numbers.decimals import Decimals, Locate
from matchbench.inputs.numbers.parsing import to_decimals
from matchbench.model import Int64s, Objective
from matchbench.support import InputError, printable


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


def graph_from_matrix(
    matrix: Any, objective: Objective, name: str = "matrix", labels: Labels = ()
) -> Loaded:
    """A square array that is symmetric but for rounding. The default labels count from 0.

    The edges are the stored entries of a sparse matrix, or the non-zero ones of a dense matrix.
    """
    place, sparse = printable(name), hasattr(matrix, "tocoo")
    n = matrix.shape[0]
    check_size(place, n)
    if sparse:
        matrix = matrix.tocsr(copy=True)
        matrix.sum_duplicates()
    labels, notes = labels or range(n), []
    unequal = _asymmetries(matrix)
    if len(unequal[0]) and (mended := _evened(matrix, *unequal)) is not None:
        matrix, notes = mended, [rounding_note(len(unequal[0]))]
        unequal = _asymmetries(matrix)
    if sparse:
        upper = matrix.tocoo()
        kept = upper.row <= upper.col
        u, v, weights = upper.row[kept], upper.col[kept], upper.data[kept]
    else:
        u, v = np.nonzero(np.triu(matrix != 0))
        weights = matrix[u, v]
    weights = np.where(u == v, np.zeros(1, weights.dtype), weights)  # a loop may be infinite
    loaded = build_graph(name, n, u, v, weights, objective, labels)
    if sparse and not len(unequal[0]):  # a stored zero is an edge, and needs its mirror too
        stored = matrix.astype(np.bool_)
        stored.data[:] = True
        unequal = _asymmetries(stored)
    if len(unequal[0]):
        raise _not_symmetric(place, matrix, int(unequal[0][0]), int(unequal[1][0]), labels)
    return loaded._replace(notes=notes + loaded.notes)


def _asymmetries(matrix: Any) -> tuple[Int64s, Int64s]:
    """The row and the column of each entry above the diagonal that differs from its mirror."""
    rows, columns = (matrix != matrix.T).nonzero()
    return rows[rows < columns], columns[rows < columns]


def _evened(matrix: Any, rows: Int64s, columns: Int64s) -> Any:
    """A copy with the shorter of each two unequal entries; None unless rounding explains all."""
    sparse = hasattr(matrix, "tocoo")
    above, below = (np.asarray(matrix[i, j]).ravel() for i, j in ((rows, columns), (columns, rows)))
    entries = matrix.data if sparse else matrix.ravel()
    try:
        first, second = to_decimals(above, str), to_decimals(below, str)
        sample = entries[:: 1 + len(entries) // 1000].astype(np.float64)
    except (TypeError, ValueError, OverflowError):  # no numbers, which the caller reports
        return None
    near = differ_by_rounding(first.floats(), second.floats(), sample[np.isfinite(sample)], matrix)
    if not near.all() or (sparse and not (above.all() and below.all())):
        return None
    matrix = matrix.copy()
    matrix[rows, columns] = matrix[columns, rows] = np.where(second.is_shorter(first), below, above)
    return matrix


def _not_symmetric(place: str, matrix: Any, i: int, j: int, labels: Labels) -> InputError:
    a, b = (printable(str(labels[end])) for end in (i, j))
    unequal = f"is {matrix[i, j]} and [{b}, {a}] is {matrix[j, i]}"
    if matrix[i, j] == matrix[j, i]:
        unequal = f"or [{b}, {a}] is a stored zero and the other is absent"
    return InputError(
        f"{place}: the matrix is not symmetric: [{a}, {b}] {printable(unequal)}. "
        "For one weight from both directions, pass combine='mean'"
    )
