"""Dense tables of distances or costs as graphs. A zero is an edge, and a forbidden cell is none."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matchbench.inputs.building.graphs import EdgeList, Labels, Loaded, combined, simplify
from matchbench.inputs.limits import check_size
from matchbench.inputs.numbers.decimals import Decimals, Locate
from matchbench.inputs.numbers.parsing import to_decimals
from matchbench.model import Bools, Floats, Int32s, Int64s, Objective
from matchbench.support import InputError, counted, shown

_DOUBLE_NOISE = 2.0**-40  # leaves room for cancellation, and for files that keep 15 digits
_NARROW_ULPS = 8  # for floats of 32 bits or fewer
_LARGEST_ORDINARY = 1000.0  # so that a table of mostly penalties excuses no real difference


@dataclass(frozen=True)
class Entries:
    """Cells, numbered row by row."""

    entries: Decimals | NDArray[Any]  # flat; any real numbers, and 0 in a forbidden cell
    allowed: Bools  # of the table's shape; false for Inf, NA and empty or absent cells
    locate: Locate  # by cell

    def decimals(self, cells: Int64s) -> Decimals:
        """The numbers in some cells."""
        if isinstance(self.entries, Decimals):
            return self.entries[cells]
        return to_decimals(self.entries[cells], lambda index: self.locate(cells[index]))

    def differ(self, cells: Int64s, others: Int64s) -> Bools:
        """Where two lists of cells do not hold the same."""
        allowed, entries = self.allowed.ravel(), self.entries
        if isinstance(entries, Decimals):
            return (allowed[cells] != allowed[others]) | entries[cells].differs(entries[others])
        return np.asarray((allowed[cells] != allowed[others]) | (entries[cells] != entries[others]))

    def is_blank(self, cells: Int64s) -> bool:
        """Whether these cells are all forbidden, or all zero."""
        allowed, entries = self.allowed.ravel()[cells], self.entries
        values = entries.mantissa if isinstance(entries, Decimals) else entries
        return not allowed.any() or bool(allowed.all() and not values[cells].any())

    def text(self, cell: int) -> str:
        """One cell, for a message."""
        return self.decimals(np.array([cell])).text(0) if self.allowed.flat[cell] else "no number"


def triangle(n: int, upper: bool, diagonal: bool) -> tuple[Int32s, Int32s]:
    """The row and the column of each entry of a triangle, row by row."""
    gap = int(not diagonal)
    rows, columns = np.triu_indices(n, gap) if upper else np.tril_indices(n, -gap)
    return rows.astype(np.int32), columns.astype(np.int32)


def graph_from_table(
    name: str,
    place: str,
    table: Entries,
    objective: Objective,
    labels: Labels = (),
    *,
    costs: bool = False,
    combine: str | None = None,
) -> Loaded:
    """The distances among subjects, or with `costs` the costs of rows against columns.

    Distances are square, and their diagonal is ignored. They are symmetric but for rounding, or
    one triangle is blank, unless `combine` says how to join both directions. With `costs`, the
    vertices and `labels` are the rows, then the columns.
    """
    rows, columns = table.allowed.shape
    n, pairs = (rows + columns, rows * columns) if costs else (rows, rows * (rows - 1) // 2)
    check_size(place, n, pairs)
    if costs and combine:
        raise InputError(f"{place}: rows against columns have no two directions to combine")
    if costs:
        cells, notes, left = np.flatnonzero(table.allowed), list[str](), np.arange(n) < rows
        u, v = (ends.astype(np.int32) for ends in np.divmod(cells, max(1, columns)))
        v += rows
    else:
        (u, v), left = triangle(n, upper=True, diagonal=False), None
        above, below = u * np.int64(n) + v, v * np.int64(n) + u
        cells, notes = _one_of_each_pair(table, above, below, labels or range(1, n + 1), combine)
        kept = table.allowed.ravel()[cells].all(axis=0)
        u, v = np.tile(u[kept], len(cells)), np.tile(v[kept], len(cells))
        cells = cells[:, kept].ravel()
    edges = EdgeList(n, u, v, table.decimals(cells), lambda i: table.locate(cells[i]), labels, left)
    edges = combined(edges, combine) if combine else edges
    zeros, warnings = len(edges.u) - int(np.count_nonzero(edges.weights.mantissa)), []
    if 2 * zeros > pairs > 1 and len(edges.u) == pairs:
        warnings.append(
            f"{place}: {zeros:,} of {pairs:,} pairs are zero, as in a sparse adjacency matrix, and "
            "each is an edge of weight 0. If zero means no edge, put NaN in its place"
        )
    elif zeros:
        notes.append(f"a zero is an edge of weight 0: {counted(zeros, 'pair')}")
    if forbidden := pairs - len(edges.u):
        notes.append(f"Inf, NA or an empty cell forbids its pair: {counted(forbidden, 'pair')}")
    loaded = simplify(name, place, edges, objective)
    return loaded._replace(warnings=warnings + loaded.warnings, notes=notes + loaded.notes)


def _one_of_each_pair(
    table: Entries, above: Int64s, below: Int64s, labels: Labels, combine: str | None
) -> tuple[Int64s, list[str]]:
    """The cell that counts for each pair, in one row or in two to `combine`, and notes."""
    unequal = np.flatnonzero(table.differ(above, below))
    both = np.stack((above, below)), [f"each pair has the {combine} of its two directions"]
    if len(unequal) == 0:
        return both if combine else (above[None], [])
    halves = [("upper", above, below), ("lower", below, above)]
    if not table.allowed.ravel()[above].any():  # then zeros below are distances, and no blanks
        halves.reverse()
    for side, half, other in halves:
        if table.is_blank(other) and not (combine and table.allowed.ravel()[other].any()):
            return half[None], [f"took the {side} triangle for the whole of a symmetric matrix"]
    if combine:
        return both
    cells, mirrors = above[unequal], below[unequal]
    first, second = table.decimals(cells), table.decimals(mirrors)
    sample = table.decimals(above[:: 1 + len(above) // 1000]).floats()
    near = differ_by_rounding(first.floats(), second.floats(), sample, table.entries)
    near &= table.allowed.ravel()[cells] & table.allowed.ravel()[mirrors]
    if not near.all():
        cell, mirror = int(cells[near.argmin()]), int(mirrors[near.argmin()])
        u, v = (shown(labels[end]) for end in divmod(cell, len(labels)))
        raise InputError(
            f"{table.locate(mirror)}: the matrix is not symmetric: between {u} and {v} it has "
            f"both {table.text(cell)} and {table.text(mirror)}"
        )
    chosen = above.copy()
    chosen[unequal] = np.where(second.is_shorter(first), mirrors, cells)
    return chosen[None], [rounding_note(len(unequal))]


def differ_by_rounding(first: Floats, second: Floats, sample: Floats, source: object) -> Bools:
    """Where arithmetic in the precision of `source` explains the gap between two entries.

    Cancellation leaves a small entry with the error of an ordinary one, which `sample` shows.
    Whole numbers that a float holds exactly do not differ by rounding.
    """
    dtype = getattr(source, "dtype", np.dtype(np.float64))
    narrow = dtype.kind == "f" and dtype.itemsize < 8
    noise = _NARROW_ULPS * float(np.finfo(dtype).eps) if narrow else _DOUBLE_NOISE
    sizes = np.maximum(np.abs(first), np.abs(second))
    ordinary = np.abs(sample[sample != 0]).clip(max=_LARGEST_ORDINARY)
    floor = float(np.median(ordinary)) if len(ordinary) else 0.0
    whole = (np.rint(first) == first) & (np.rint(second) == second) & (sizes < 2**53)
    with np.errstate(over="ignore", invalid="ignore"):
        return ~whole & (np.abs(first - second) <= noise * np.maximum(sizes, floor))


def rounding_note(pairs: int) -> str:
    """What to say of entries that differ from their mirror images by rounding."""
    return f"the two triangles differ by rounding in {counted(pairs, 'pair')}: kept the shorter"
