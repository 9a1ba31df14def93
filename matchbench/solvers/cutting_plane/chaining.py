"""Long rows that differ little from the row before, written as that difference.

The rows of d nested odd sets have about d^2 entries. As equations, each with a surplus column,
they can be subtracted from one another, which leaves about d entries of the same LP.
"""

import numpy as np
from scipy import sparse

from matchbench.model import NONE, Bools, Floats, Int64s
from matchbench.solvers.cutting_plane.program import Optimum, Program, Sparse

CHAIN_ABOVE = 1_000_000
"""Entries in one batch of rows. Fewer are not worth a column and a pivot for each row."""

SAVING = 8
"""A row is written as a difference if that is this many times shorter."""


class Chained:
    """A `Program` that hands its LP to another, with such rows chained."""

    def __init__(self, inner: Program) -> None:
        self._inner = inner
        self._width = 0  # of the inner program
        self._column = np.empty(0, np.int64)  # by column: the inner one
        self._row = np.empty(0, np.int64)  # by row: the inner one
        self._surplus = np.empty(0, np.int64)  # by row: its inner column, or NONE if not chained
        self._sign = np.empty(0)  # by row: its surplus column's entry
        self._bound = np.empty(0)  # by row
        self._height = 0  # of the inner program
        self._mix: Sparse | None = None  # inner rows by rows; None until a row is chained

    def add_columns(self, cost: Floats, entries: Sparse) -> None:
        mixed = entries if self._mix is None else (self._mix @ entries).tocsc()
        self._column = np.concatenate((self._column, self._append(cost, mixed)))

    def add_rows(self, lower: Floats, upper: Floats, entries: Sparse) -> None:
        count, follows = len(lower), _follows(lower != upper, entries)
        chained = follows | np.roll(follows, -1)
        sign = np.where(upper == np.inf, -1.0, 1.0) * chained
        bound, surplus = np.where(upper == np.inf, lower, upper), np.full(count, NONE)
        if new := np.count_nonzero(chained):
            surplus[chained] = self._append(np.zeros(new), sparse.csc_array((self._height, new)))
            if self._mix is None:
                self._mix = sparse.eye_array(self._height, format="csr")
        if self._mix is not None:
            mix = _differences(follows)
            self._mix = sparse.block_diag((self._mix, mix), "csr")
            at = np.flatnonzero(chained), surplus[chained]
            own = sparse.csr_array((sign[chained], at), (count, self._width))
            entries = self._in_inner_columns(mix @ entries) + mix @ own
            lower, upper = (np.where(chained, mix @ bound, side) for side in (lower, upper))
        self._inner.add_rows(lower, upper, entries)
        self._row = np.concatenate((self._row, self._height + np.arange(count)))
        self._surplus = np.concatenate((self._surplus, surplus))
        self._sign = np.concatenate((self._sign, sign))
        self._bound = np.concatenate((self._bound, bound))
        self._height += count

    def delete_rows(self, rows: Int64s) -> None:
        """The next row may need a chained one. So that stays, and its surplus may be negative."""
        chained = self._surplus[rows] != NONE
        freed, gone = rows[chained], self._row[rows[~chained]]
        if self._mix is not None:
            if len(freed):
                opposite = self._mix[:, freed] @ sparse.diags_array(-self._sign[freed])
                self._append(np.zeros(len(freed)), opposite.tocsc())
            left = np.delete(np.arange(self._height), gone)
            self._mix = self._mix[left][:, np.delete(np.arange(len(self._row)), rows)]
        if len(gone):
            self._inner.delete_rows(gone)
        self._height -= len(gone)
        self._row -= np.searchsorted(gone, self._row)
        self._row, self._surplus = np.delete(self._row, rows), np.delete(self._surplus, rows)
        self._sign, self._bound = np.delete(self._sign, rows), np.delete(self._bound, rows)

    def solve(self) -> Optimum | None:
        found = self._inner.solve()
        if found is None or self._mix is None:
            return found
        by_surplus = self._bound - self._sign * found.x[self._surplus]
        activity = np.where(self._surplus == NONE, found.activity[self._row], by_surplus)
        x, reduced_cost = found.x[self._column], found.reduced_cost[self._column]
        return Optimum(x, reduced_cost, activity, self._mix.T @ found.dual, found.pivots)

    def _append(self, cost: Floats, entries: Sparse) -> Int64s:
        """Give the inner program columns, and return their numbers."""
        self._inner.add_columns(cost, entries)
        self._width += len(cost)
        return np.arange(self._width - len(cost), self._width)

    def _in_inner_columns(self, rows: Sparse) -> Sparse:
        shape = rows.shape[0], self._width
        return sparse.csr_array((rows.data, self._column[rows.indices], rows.indptr), shape)


def _follows(inequality: Bools, entries: Sparse) -> Bools:
    """Which rows to write as their difference from the row before."""
    follows = inequality & np.roll(inequality, 1) & (entries.nnz > CHAIN_ABOVE)
    follows[:1] = False
    if follows.any():
        shorter = _differences(follows) @ entries
        follows &= SAVING * np.diff(shorter.indptr) < np.diff(entries.indptr)
    return follows


def _differences(follows: Bools) -> Sparse:
    """The matrix that takes from each such row the one before it."""
    count, rows = len(follows), np.flatnonzero(follows).astype(np.int32)
    before = sparse.csr_array((np.ones(len(rows), np.int8), (rows, rows - 1)), (count, count))
    return sparse.eye_array(count, dtype=np.int8, format="csr") - before
