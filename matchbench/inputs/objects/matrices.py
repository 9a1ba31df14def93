"""Matrices in memory: of adjacency, where a dense zero is no edge, and of distances or costs."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from matchbench.inputs.building.graphs import EdgeList, Labels, listed_edges
from matchbench.inputs.building.symmetry import COMBINE, Entries, Halves, halves_of_sparse
from matchbench.inputs.building.tables import (
    cells_that_count,
    check_uncombined,
    graph_of_costs,
    graph_of_distances,
)
from matchbench.inputs.limits import check_size
from matchbench.inputs.numbers.decimals import Locate
from matchbench.inputs.objects.arrays import NAME, Array, Content, are_finite, in_seconds
from matchbench.inputs.problem import Problem
from matchbench.inputs.request import Request
from matchbench.support import Fault, InputError, Mend, counted, shown

AS_COSTS = Mend("for rows against columns, pass {}", kind="costs")
_AS_TRIANGLE = Mend("for one triangle of distances, pass {}", kind="distances")


def build(request: Request, content: Content) -> Problem:
    """A dense, masked or sparse matrix of adjacency, distances or costs."""
    kind, objective = content.kind, request.objective
    matrix = in_seconds(request.text, content.cells)
    _check_shape(matrix, kind)
    height, width = matrix.shape
    rows = content.rows or range(height)
    columns = (content.columns or range(width)) if kind == "costs" else rows

    def locate(cell: int) -> str:
        row, column = divmod(cell, width)
        return f"{NAME}: row {shown(rows[row])}, column {shown(columns[column])}"

    is_sparse = hasattr(matrix, "tocoo")
    if kind == "costs":
        check_uncombined(NAME, request.layout.combine)
        if is_sparse:
            problem = _sparse_costs(request, matrix, [*rows, *columns])
        else:
            allowed = are_finite(np.asarray(matrix)) & ~np.ma.getmaskarray(matrix)
            costs = Entries(np.asarray(matrix).ravel(), allowed, locate)  # as they are, uncopied
            problem = graph_of_costs(NAME, NAME, costs, objective, [*rows, *columns])
        return replace(problem, _rows=height)
    if kind == "distances" and not is_sparse:
        allowed = are_finite(np.asarray(matrix)) & ~np.ma.getmaskarray(matrix)
        entries = np.where(allowed, np.asarray(matrix), np.zeros(1, matrix.dtype)).ravel()
        table = Entries(entries, allowed, locate)
        return graph_of_distances(NAME, NAME, table, objective, rows, request.layout.combine)
    problem = _from_stored(request, matrix, kind, rows, locate)
    if kind == "matrix" and (is_sparse or np.ma.isMaskedArray(matrix)):
        return problem
    return _with_gaps(request, problem, matrix, math.comb(height, 2))


def _check_shape(matrix: Any, kind: str) -> None:
    if len(matrix.shape) != 2:
        raise InputError(f"expected an array with two axes, found the shape {matrix.shape}")
    if kind != "costs" and matrix.shape[0] != matrix.shape[1]:
        what = "distances" if kind == "distances" else "adjacency"
        raise Fault(NAME, f"a matrix of {what} must be square, not {matrix.shape}", AS_COSTS)
    if matrix.dtype.kind not in "biufO":
        raise InputError(f"{NAME}: the entries must be real numbers, not {matrix.dtype}")
    check_size(NAME, matrix.shape[0])


def _sparse_costs(request: Request, matrix: Any, labels: Labels) -> Problem:
    (stored := matrix.tocoo(copy=True)).sum_duplicates()
    kept, (height, width) = np.isfinite(stored.data), matrix.shape
    u, v = stored.row[kept], stored.col[kept] + np.int64(height)
    problem = request.graph(listed_edges(NAME, len(labels), u, v, stored.data[kept], labels))
    return _with_gaps(request, problem, matrix, height * width)


def _from_stored(request: Request, matrix: Any, kind: str, labels: Labels, at: Locate) -> Problem:
    """A square whose edges are what is stored, or unmasked, or else not zero."""
    is_sparse = hasattr(matrix, "tocoo")
    halves = halves_of_sparse(_canonical(matrix, kind), at) if is_sparse else _halves(matrix, at)
    table, u, v, combine = halves.table, halves.u, halves.v, request.layout.combine
    if combine:
        cells, notes = np.r_[halves.above, halves.below], list[str]()
        u, v = np.tile(u, 2), np.tile(v, 2)
    elif kind == "distances":
        (cells,), notes = cells_that_count(halves, labels)
    else:
        mends = (_AS_TRIANGLE,) if halves.triangle else (COMBINE, AS_COSTS)
        cells, notes = halves.evened(labels, *mends)
    if combine or len(halves.unequal):  # else each of these cells is an edge or a loop
        is_dense = not (is_sparse or np.ma.isMaskedArray(matrix))
        kept = (table.entries[cells] != 0) if is_dense else table.has(cells)
        kept = kept & (u != v) if combine else kept
        u, v, cells = u[kept], v[kept], cells[kept]
    del halves  # before the weights take their room
    edges = EdgeList(len(labels), u, v, *table.weights(cells), labels)
    if is_sparse and kind == "matrix" and not combine:
        notes += _of_stored_zeros(edges)
    return request.graph(edges).noting(*notes)


def _of_stored_zeros(edges: EdgeList) -> list[str]:
    zeros = int(np.count_nonzero((edges.weights.mantissa == 0) & (edges.u != edges.v)))
    note = f"a stored zero is an edge of weight 0: {counted(zeros, 'pair')}"
    return [f"{note}. If they are no edges, call eliminate_zeros() first"] if zeros else []


def _canonical(matrix: Any, kind: str) -> Any:
    """A CSR copy without duplicates, and without the cells that are no distances."""
    (matrix := matrix.tocsr(copy=True)).sum_duplicates()
    rows = np.repeat(np.arange(matrix.shape[0], dtype=np.int32), np.diff(matrix.indptr))
    is_loop = rows == matrix.indices
    matrix.data[is_loop] = 0  # a loop may be infinite
    if kind != "distances":
        return matrix
    kept = np.isfinite(matrix.data) & ~is_loop
    return type(matrix)((matrix.data[kept], (rows[kept], matrix.indices[kept])), matrix.shape)


def _halves(matrix: Array, locate: Locate) -> Halves:
    """Of a dense or a masked matrix of adjacency."""
    values, allowed = np.asarray(matrix), ~np.ma.getmaskarray(matrix)
    if not (is_usable := are_finite(values) & allowed).all():
        gaps = allowed & ~is_usable & ~np.eye(len(values), dtype=np.bool_)
        if gaps.any():
            cell = int(gaps.argmax())
            mend = Mend(
                "to forbid such pairs, pass {}, in which a zero is an edge", kind="distances"
            )
            raise Fault(locate(cell), f"{values.flat[cell]} is not a finite number", mend)
        values = np.where(is_usable, values, np.ones(1, values.dtype))  # loops, or masked
    is_listed = allowed if np.ma.isMaskedArray(matrix) else values != 0
    pairs = np.nonzero(np.triu(is_listed | is_listed.T))
    return Halves.of_square(Entries(values.ravel(), allowed, locate), pairs)


def _with_gaps(request: Request, problem: Problem, matrix: Any, pairs: int) -> Problem:
    """The problem, with what to say of those of the `pairs` that may have been meant as zeros."""
    gap, mend = "a zero in a dense matrix", "If they are distances of 0, pass kind='distances'"
    if hasattr(matrix, "tocoo"):
        gap, mend = "an absent entry of a sparse matrix", "If they are zeros, pass matrix.toarray()"
    if not (gaps := pairs - problem.instance.m):
        return problem
    notes = (*problem.notes, f"{gap} is no edge; pairs left out: {gaps:,}")
    if matrix.dtype.kind == "b" and isinstance(matrix, np.ndarray):
        return replace(problem, notes=notes)
    hint = f"{gap} is no edge, which left out {gaps:,} of {counted(pairs, 'pair')}. {mend}"
    is_wanted = 2 * gaps < pairs and (request.objective.perfect or request.objective.size_first)
    return replace(problem, notes=notes, doubts=(hint,) if is_wanted else (), _hint=hint)
