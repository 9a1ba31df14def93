"""The one test of symmetry: for guessing and for building, in files and in memory."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from matchbench.inputs.building.graphs import EdgeList, Labels
from matchbench.inputs.numbers.decimals import Decimals, Locate
from matchbench.inputs.numbers.parsing import to_decimals
from matchbench.model import Bools, Floats, Int32s, Int64s
from matchbench.support import Fault, Mend, counted, shown

COMBINE = Mend("for one weight from both, pass {} (or sum, min or max)", combine="mean")

_DOUBLE_NOISE = 2.0**-40  # leaves room for cancellation, and for files that keep 15 digits
_NARROW_ULPS = 8  # for floats of 32 bits or fewer
_LARGEST_ORDINARY = 1000.0  # so that a table of mostly penalties excuses no real difference


class NotSymmetric(Fault):
    """A cell differs from its mirror image."""


@dataclass(frozen=True)
class Entries:
    """Cells, numbered row by row; or the stored ones of a sparse matrix."""

    entries: Decimals | NDArray[Any]  # flat; any real numbers, and 0 in a forbidden distance
    allowed: Bools  # of the table's shape; false for Inf, NA and empty or absent cells
    locate: Locate  # by cell

    def decimals(self, cells: Int64s) -> Decimals:
        """The numbers in some cells."""
        if isinstance(self.entries, Decimals):
            return self.entries[cells]
        return to_decimals(self.entries[cells], lambda index: self.locate(cells[index]))

    def weights(self, cells: Int64s) -> tuple[Decimals, Locate]:
        """The same as the weights of edges, with the place of each."""
        return self.decimals(cells), lambda edge: self.locate(cells[edge])

    def floats(self, cells: Int64s) -> Floats:
        """The numbers in some cells, roughly."""
        if isinstance(self.entries, np.ndarray) and self.entries.dtype == np.float64:
            return self.entries[cells]
        return self.decimals(cells).floats()

    def has(self, cells: Int64s) -> Bools:
        """Which of these cells hold a number."""
        return self.allowed.ravel()[cells]

    def zeros(self) -> int:
        """How many cells are zero."""
        values = self.entries.mantissa if isinstance(self.entries, Decimals) else self.entries
        return int(np.count_nonzero(values == 0))

    def is_blank(self, cells: Int64s) -> bool:
        """Whether these cells are all forbidden, or all zero."""
        values = self.entries.mantissa if isinstance(self.entries, Decimals) else self.entries
        return not self.has(cells).any() or bool(self.has(cells).all() and not values[cells].any())

    def text(self, cell: int) -> str:
        """One cell, for a message."""
        return self.decimals(np.array([cell])).text(0) if self.allowed.flat[cell] else "no number"


class Triangle(NamedTuple):
    """The half of a matrix that is filled in, where the other is blank."""

    side: str  # upper or lower
    cells: Int64s
    has_zeros_opposite: bool


@dataclass(frozen=True)
class Halves:
    """Some pairs u <= v of a square matrix, each with its cell above the diagonal and below it."""

    table: Entries
    u: Int32s
    v: Int32s
    above: Int64s
    below: Int64s

    @classmethod
    def of_square(cls, table: Entries, pairs: Any = None) -> "Halves":
        """These pairs as two arrays, or else all u < v, in a table that has all its cells."""
        n = np.int64(len(table.allowed))
        u, v = (ends.astype(np.int32) for ends in pairs or np.triu_indices(int(n), 1))
        return cls(table, u, v, u * n + v, v * n + u)

    @cached_property
    def unequal(self) -> Int64s:
        """The pairs whose two cells do not hold the same."""
        table, entries = self.table, self.table.entries
        if isinstance(entries, Decimals):
            differ = entries[self.above].differs(entries[self.below])
        else:
            differ = entries[self.above] != entries[self.below]
        if not table.allowed.all():
            differ |= table.has(self.above) != table.has(self.below)
        return np.flatnonzero(differ)

    @cached_property
    def triangle(self) -> Triangle | None:
        """The half that stands for a whole whose halves differ."""
        if len(self.unequal) == 0:
            return None
        options = [("upper", self.above, self.below), ("lower", self.below, self.above)]
        if not self.table.has(self.above).any():  # then zeros below are distances, and no blanks
            options.reverse()
        for side, cells, opposite in options:
            if self.table.is_blank(opposite):
                return Triangle(side, cells, bool(self.table.has(opposite).any()))
        return None

    def slips(self, noise: float | None = None) -> Int64s:
        """The unequal pairs that arithmetic with this relative error does not explain.

        The default is that of the entries' type. Cancellation leaves a small entry with the error
        of an ordinary one. Whole numbers that a float holds exactly do not differ by rounding.
        """
        if len(self.unequal) == 0:
            return self.unequal
        table, cells, mirrors = self.table, self.above[self.unequal], self.below[self.unequal]
        first, second = table.floats(cells), table.floats(mirrors)
        sample = np.abs(table.floats(self.above[:: 1 + len(self.above) // 1000]))
        ordinary = sample[sample > 0].clip(max=_LARGEST_ORDINARY)
        sizes = np.maximum(np.abs(first), np.abs(second))
        are_whole = (np.rint(first) == first) & (np.rint(second) == second) & (sizes < 2**53)
        sizes = np.maximum(sizes, np.median(ordinary) if len(ordinary) else 0)
        with np.errstate(over="ignore", invalid="ignore"):
            are_near = np.abs(first - second) <= (noise or _noise_of(table.entries)) * sizes
        return self.unequal[are_whole | ~are_near | ~table.has(cells) | ~table.has(mirrors)]

    def evened(self, labels: Labels, *mends: Mend) -> tuple[Int64s, list[str]]:
        """The cell that counts for each pair, and a note. Refuses any but rounding's asymmetry."""
        if len(self.unequal) == 0:
            return self.above, []
        if len(slips := self.slips()):
            raise self.fault(int(slips[0]), labels, *mends)
        cells, mirrors = self.above[self.unequal], self.below[self.unequal]
        chosen = self.above.copy()
        is_shorter = self.table.decimals(mirrors).is_shorter(self.table.decimals(cells))
        chosen[self.unequal] = np.where(is_shorter, mirrors, cells)
        pairs = counted(len(cells), "pair")
        return chosen, [f"the two triangles differ by rounding in {pairs}: kept the shorter"]

    def fault(self, pair: int, labels: Labels, *mends: Mend) -> NotSymmetric:
        """The error for one unequal pair."""
        cell, mirror = int(self.above[pair]), int(self.below[pair])
        ends = f"{shown(labels[self.u[pair]])} and {shown(labels[self.v[pair]])}"
        numbers = f"{self.table.text(cell)} and {self.table.text(mirror)}"
        cause = f"the matrix is not symmetric: between {ends} it has both {numbers}"
        return NotSymmetric(self.table.locate(mirror or cell), cause, *mends)


def _noise_of(entries: object) -> float:
    dtype = getattr(entries, "dtype", np.dtype(np.float64))
    is_narrow = dtype.kind == "f" and dtype.itemsize < 8
    return _NARROW_ULPS * float(np.finfo(dtype).eps) if is_narrow else _DOUBLE_NOISE


def without_mirror(entries: EdgeList) -> int | None:
    """The first entry (u, v) that has no entry (v, u) of the same weight to pair with.

    This is for lists, in which an entry may be repeated.
    """
    u, v, weights = entries.u, entries.v, entries.weights
    if len(u) == 0:
        return None
    pair = np.minimum(u, v) * np.int64(entries.n) + np.maximum(u, v)
    keys = [key for key in (weights.exponent, weights.mantissa) if np.ptp(key)] + [pair]
    order = np.lexsort(keys)
    starts = np.flatnonzero(np.r_[True, np.any([np.diff(key[order]) != 0 for key in keys], axis=0)])
    balance = np.add.reduceat(np.sign(u - v)[order], starts)
    return int(order[starts[balance != 0]].min()) if balance.any() else None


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
