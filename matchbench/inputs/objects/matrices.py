"""Matrices in memory: of adjacency, where a dense zero is no edge, and of distances or costs."""

import math
from dataclasses import replace
from decimal import Decimal
from typing import Any

import numpy as np

from matchbench.inputs.building.graphs import Labels, Loaded, listed_edges, simplify_directions
from matchbench.inputs.building.matrices import graph_from_matrix
from matchbench.inputs.building.tables import Entries, graph_from_table
from matchbench.inputs.objects.tables import NAME, Array, is_missing
from matchbench.inputs.problem import Problem, problem_of
from matchbench.model import Bools, Objective
from matchbench.support import InputError, counted, shown

KINDS = ("matrix", "distances", "costs")
_COMBINE = ". For one weight from both directions, pass combine='mean'"


def from_matrix(
    matrix: Any, kind: str, objective: Objective, rows: Labels, columns: Labels, combine: str | None
) -> Problem:
    """A dense, masked or sparse matrix of one of the `KINDS`. Labels count from 0 if not given."""
    if len(matrix.shape) != 2:
        raise InputError(f"expected an array with two axes, found the shape {matrix.shape}")
    height, width = matrix.shape
    if kind != "costs" and height != width:
        raise InputError(
            f"{NAME}: a matrix of {'distances' if kind == 'distances' else 'adjacency'} must be "
            f"square, not {matrix.shape}. For rows against columns, pass kind='costs'"
        )
    if matrix.dtype.kind not in "biufO":
        raise InputError(f"{NAME}: the entries must be real numbers, not {matrix.dtype}")
    rows = rows or range(height)
    columns = (columns or range(width)) if kind == "costs" else rows
    if combine and kind == "costs":
        raise InputError(f"combine={combine!r} does not apply to rows against columns")
    is_sparse, costs = hasattr(matrix, "tocoo"), kind == "costs"
    if kind != "matrix" and not is_sparse:
        problem = _from_table(matrix, objective, rows, columns, costs, combine)
        return replace(problem, _rows=height if costs else None)
    if combine or kind != "matrix" or np.ma.isMaskedArray(matrix):
        loaded = _from_entries(matrix, kind, objective, rows, columns, combine)
    else:
        loaded = (_from_sparse if is_sparse else _from_dense)(matrix, objective, rows)
    problem = replace(problem_of(loaded, objective), _rows=height if costs else None)
    if kind == "matrix" and (is_sparse or np.ma.isMaskedArray(matrix)):
        return problem
    return _with_gaps(problem, matrix, objective, height * width if costs else math.comb(height, 2))


def square_of(distances: Array) -> Array:
    """The matrix of an upper triangle that is given row by row, as by scipy's `pdist`."""
    n = (1 + math.isqrt(1 + 8 * len(distances))) // 2
    if n * (n - 1) // 2 != len(distances):
        raise InputError(f"{len(distances):,} distances are not one for each pair of n subjects")
    square = np.ma.zeros((n, n), distances.dtype)
    square[np.triu_indices(n, 1)] = square.T[np.triu_indices(n, 1)] = distances
    return square


def _from_table(
    matrix: Array, objective: Objective, rows: Labels, columns: Labels, costs: bool, how: str | None
) -> Problem:
    def locate(cell: int) -> str:
        row, column = divmod(cell, len(columns))
        return f"{NAME}: row {shown(rows[row])}, column {shown(columns[column])}"

    allowed = _finite(np.asarray(matrix)) & ~np.ma.getmaskarray(matrix)
    entries = np.where(allowed, np.asarray(matrix), np.zeros(1, matrix.dtype)).ravel()
    table, labels = Entries(entries, allowed, locate), [*rows, *columns] if costs else rows
    try:
        loaded = graph_from_table(NAME, NAME, table, objective, labels, costs=costs, combine=how)
    except InputError as error:
        raise InputError(f"{error}{_COMBINE * ('not symmetric' in str(error))}") from None
    return replace(problem_of(loaded, objective), _warnings=tuple(loaded.warnings))


def _entries(matrix: Any) -> tuple[Array, Array, Array]:
    """The row, the column and the value of what is stored, or unmasked, or else not zero."""
    if hasattr(matrix, "tocoo"):
        (stored := matrix.tocoo(copy=True)).sum_duplicates()
        return stored.row, stored.col, stored.data
    u, v = np.nonzero(~np.ma.getmaskarray(matrix) if np.ma.isMaskedArray(matrix) else matrix)
    return u, v, np.asarray(matrix)[u, v]


def _from_entries(
    matrix: Any, kind: str, objective: Objective, rows: Labels, columns: Labels, how: str | None
) -> Loaded:
    """A matrix whose absent entries are no edges, as in scipy."""
    from scipy.sparse import coo_array

    u, v, weights = _entries(matrix)
    if kind != "matrix":
        kept = np.isfinite(weights) & ((u != v) | (kind == "costs"))
        u, v, weights = u[kept], v[kept], weights[kept]
    if kind == "costs":
        v, rows = v + np.int64(len(rows)), [*rows, *columns]
    if how or (kind != "matrix" and ((u < v).all() or (u > v).all())):
        edges = listed_edges(NAME, len(rows), u[u != v], v[u != v], weights[u != v], rows)
        return simplify_directions(NAME, NAME, edges, objective, how, "")
    if weights.dtype.kind == "O":
        raise InputError(f"a masked matrix must hold integers or floats, not {matrix.dtype}")
    return graph_from_matrix(coo_array((weights, (u, v)), matrix.shape), objective, NAME)


def _from_sparse(matrix: Any, objective: Objective, labels: Labels) -> Loaded:
    loaded = graph_from_matrix(matrix, objective, NAME, labels)
    if not loaded.instance.as_graph().weight.all():
        u, v, weights = _entries(matrix)
        if zeros := int(np.count_nonzero((weights == 0) & (u < v))):
            note = f"a stored zero is an edge of weight 0: {counted(zeros, 'pair')}"
            loaded.notes.append(f"{note}. If they are no edges, call eliminate_zeros() first")
    return loaded


def _from_dense(matrix: Array, objective: Objective, labels: Labels) -> Loaded:
    """Zero means no edge only here, where nothing else can."""
    if matrix.dtype.kind in "fO" and not (finite := _finite(matrix)).all():
        if len(gaps := np.argwhere(~finite & ~np.eye(len(matrix), dtype=np.bool_))):
            row, column = gaps[0]
            raise InputError(
                f"{NAME}: row {shown(labels[row])}, column {shown(labels[column])}: "
                f"{matrix[row, column]} is not a finite number. To forbid such pairs, pass "
                "kind='distances', in which a zero is an edge"
            )
        matrix = np.where(finite, matrix, np.ones(1, matrix.dtype))  # loops, which are dropped
    try:
        return graph_from_matrix(np.asarray(matrix), objective, NAME, labels)
    except InputError as error:
        raise InputError(f"{error}{_mend(matrix)}") from None


def _with_gaps(problem: Problem, matrix: Any, objective: Objective, pairs: int) -> Problem:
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
    wanted = 2 * gaps < pairs and (objective.perfect or objective.size_first)
    return replace(problem, notes=notes, _warnings=(hint,) if wanted else (), _hint=hint)


def _mend(matrix: Array) -> str:
    """The likely mend for a square array that is not symmetric; nothing for another fault."""
    if not (matrix != matrix.T).any():
        return ""
    if matrix.dtype.kind == "f" and np.allclose(matrix, matrix.T, rtol=1e-6, atol=0):
        return ". The two differ only slightly: pass (matrix + matrix.T) / 2"
    if not np.tril(matrix, -1).any() or not np.triu(matrix, 1).any():
        return ". For one triangle of distances, pass kind='distances'"
    return ". For rows against columns, pass kind='costs'; else kind='edges' or kind='points'"


def _finite(matrix: Array) -> Bools:
    """False for infinity, and for NaN, None and pandas' NA."""
    if matrix.dtype.kind != "O":
        return np.isfinite(matrix)
    return np.fromiter(map(_is_finite, matrix.flat), np.bool_, matrix.size).reshape(matrix.shape)


def _is_finite(cell: Any) -> bool:
    if isinstance(cell, float | np.floating):
        return math.isfinite(cell)
    if isinstance(cell, Decimal):
        return cell.is_finite()
    if isinstance(cell, np.ndarray):
        raise InputError(f"{NAME}: the entries must be real numbers, not arrays")
    return not is_missing(cell)
