"""Dense tables of distances or costs as graphs. A zero is an edge, and a forbidden cell is none."""

import numpy as np

from matchbench.inputs.building.graphs import EdgeList, Labels, combined, precision_notes, simplify
from matchbench.inputs.building.symmetry import COMBINE, Entries, Halves
from matchbench.inputs.limits import check_size
from matchbench.inputs.numbers.decimals import integer_weights
from matchbench.inputs.numbers.many_doubles import scaled_doubles
from matchbench.inputs.numbers.parsing import to_decimals
from matchbench.inputs.problem import Problem
from matchbench.model import Int32s, Int64s, Objective, Units
from matchbench.model.cost_table import CostTable
from matchbench.support import InputError, counted

FEW_CELLS = 2**14
"""Up to so many, a table of costs becomes a list of edges, which needs less code to load."""


def triangle(n: int, upper: bool, diagonal: bool) -> tuple[Int32s, Int32s]:
    """The row and the column of each entry of a triangle, row by row."""
    gap = 0 if diagonal else 1
    rows, columns = np.triu_indices(n, gap) if upper else np.tril_indices(n, -gap)
    return rows.astype(np.int32), columns.astype(np.int32)


def graph_of_costs(
    name: str, place: str, table: Entries, objective: Objective, labels: Labels = ()
) -> Problem:
    """Rows against columns, from any source. The vertices are the rows, then the columns."""
    rows, columns = table.allowed.shape
    check_size(place, rows + columns, rows * columns)
    if table.allowed.size > FEW_CELLS and table.allowed.all():
        weights, units = _all_weights(rows + columns, table)
        instance = CostTable.of(name, weights.reshape(rows, columns), units, labels)
        problem, zeros = Problem(instance, precision_notes(units)), table.zeros()
        return _with_remarks(problem, place, zeros, 0, rows * columns)
    cells, left = np.flatnonzero(table.allowed), np.arange(rows + columns) < rows
    u, v = (ends.astype(np.int32) for ends in np.divmod(cells, max(1, columns)))
    v += rows
    edges = EdgeList(len(left), u, v, *table.weights(cells), labels, left)
    return _graph(name, place, edges, objective, rows * columns)


def _all_weights(n: int, table: Entries) -> tuple[Int64s, Units]:
    entries = table.entries
    if isinstance(entries, np.ndarray):
        if entries.dtype == np.float64 and (scaled := scaled_doubles(n, entries)):
            return scaled
        entries = to_decimals(entries, table.locate)
    return integer_weights(n, entries, table.locate)


def graph_of_distances(
    name: str,
    place: str,
    table: Entries,
    objective: Objective,
    labels: Labels = (),
    combine: str | None = None,
) -> Problem:
    """A square without its diagonal: symmetric, or one triangle, or two directions to `combine`."""
    n = len(table.allowed)
    check_size(place, n, pairs := n * (n - 1) // 2)
    halves = Halves.of_square(table)
    cells, notes = cells_that_count(halves, labels or range(1, n + 1), combine)
    kept = table.has(cells).all(axis=0)
    u, v = np.tile(halves.u[kept], len(cells)), np.tile(halves.v[kept], len(cells))
    edges = EdgeList(n, u, v, *table.weights(cells[:, kept].ravel()), labels)
    edges = combined(edges, combine) if combine else edges
    return _graph(name, place, edges, objective, pairs).noting(*notes)


def cells_that_count(
    halves: Halves, labels: Labels, combine: str | None = None
) -> tuple[Int64s, list[str]]:
    """Each pair's cell, in one row or in two to `combine`, and notes."""
    half = halves.triangle
    if half and not (combine and half.has_zeros_opposite):
        note = f"took the {half.side} triangle for the whole of a symmetric matrix"
        return half.cells[None], [note]
    if combine:
        note = f"each pair has the {combine} of its two directions"
        return np.stack((halves.above, halves.below)), [note]
    cells, notes = halves.evened(labels, COMBINE)
    return cells[None], notes


def check_uncombined(place: str, combine: str | None) -> None:
    """Refuse to combine costs."""
    if combine:
        raise InputError(f"{place}: rows against columns have no two directions to combine")


def _graph(name: str, place: str, edges: EdgeList, objective: Objective, pairs: int) -> Problem:
    zeros = len(edges.u) - int(np.count_nonzero(edges.weights.mantissa))
    problem = simplify(name, place, edges, objective)
    return _with_remarks(problem, place, zeros, pairs - len(edges.u), pairs)


def _with_remarks(problem: Problem, place: str, zeros: int, forbidden: int, pairs: int) -> Problem:
    """With what to say of those of the `pairs` that are zero or forbidden."""
    notes, doubts = [], []
    if 2 * zeros > pairs > 1 and not forbidden:
        doubts.append(
            f"{place}: {zeros:,} of {pairs:,} pairs are zero, as in a sparse adjacency matrix, and "
            "each is an edge of weight 0. If zero means no edge, put NaN in its place"
        )
    elif zeros:
        notes.append(f"a zero is an edge of weight 0: {counted(zeros, 'pair')}")
    if forbidden:
        notes.append(f"Inf, NA or an empty cell forbids its pair: {counted(forbidden, 'pair')}")
    return problem.noting(*notes).doubting(*doubts)
