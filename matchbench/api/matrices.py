"""Matrices in memory: of adjacency, where a dense zero is no edge, and of distances or costs."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

import numpy as np

from matchbench.api.problem import Problem, problem_of
from matchbench.api.tables import NAME, Array, is_missing
from matchbench.formats import Loaded, build_graph, graph_from_matrix
from matchbench.formats.build.directions import simplify_directions
from matchbench.formats.build.graphs import listed_edges
from matchbench.formats.build.tables import Entries, graph_from_table
from matchbench.model.arrays import Bools
from matchbench.model.errors import InputError
from matchbench.model.objective import Objective
from matchbench.model.text import counted, shown

KINDS = ("matrix", "distances", "costs")
_COMBINE = ". For one weight from both directions, pass combine='mean'"

Labels = Sequence[Hashable]


def from_matrix(
    matrix: Any,
    kind: str,
    objective: Objective,
    rows: Labels = (),
    columns: Labels = (),
    combine: str | None = None,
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
    if combine and (kind == "matrix" or hasattr(matrix, "tocoo")):
        return _from_both_directions(matrix, kind, objective, rows, combine)
    if kind == "matrix":
        return _from_adjacency(matrix, objective, rows)
    if hasattr(matrix, "tocoo"):
        problem = _from_stored(matrix, objective, rows, columns, kind == "costs")
    else:
        problem = _from_table(matrix, objective, rows, columns, kind == "costs", combine)
    return replace(problem, _rows=height) if kind == "costs" else problem


def from_condensed(distances: Array, objective: Objective) -> Problem:
    """The upper triangle row by row, as scipy's `pdist` gives it."""
    n = (1 + math.isqrt(1 + 8 * len(distances))) // 2
    if n * (n - 1) // 2 != len(distances):
        raise InputError(f"{len(distances):,} distances are not one for each pair of n subjects")
    square = np.ma.zeros((n, n), distances.dtype)
    square[np.triu_indices(n, 1)] = square.T[np.triu_indices(n, 1)] = distances
    return from_matrix(square, "distances", objective)


def _from_both_directions(
    matrix: Any, kind: str, objective: Objective, labels: Labels, combine: str
) -> Problem:
    """A sparse or an adjacency matrix as a list of edges, of which a pair may have one or two."""
    if np.ma.isMaskedArray(matrix):
        matrix = _unmasked_entries(matrix)
    if hasattr(matrix, "tocoo"):
        (stored := matrix.tocoo(copy=True)).sum_duplicates()
        u, v, weights = stored.row, stored.col, stored.data
    else:
        u, v = np.nonzero(matrix)
        weights = matrix[u, v]
    kept = (u != v) & (_finite(weights) | (kind == "matrix"))
    edges = listed_edges(NAME, len(labels), u[kept], v[kept], weights[kept], labels)
    loaded = simplify_directions(NAME, NAME, edges, objective, combine, "")
    mend = "If they are distances of 0, pass a dense matrix and kind='distances'"
    return _with_gaps(loaded, objective, math.comb(len(labels), 2), "a zero or absent entry", mend)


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


def _from_stored(
    matrix: Any, objective: Objective, rows: Labels, columns: Labels, costs: bool
) -> Problem:
    """A sparse matrix of distances or costs, whose absent entries are forbidden as in scipy."""
    stored = matrix.tocoo(copy=True)
    stored.sum_duplicates()
    kept = np.isfinite(stored.data) & (costs | (stored.row != stored.col))
    u, v, weights = stored.row[kept], stored.col[kept], stored.data[kept]
    height, width = matrix.shape
    pairs = height * width if costs else height * (height - 1) // 2
    if costs:
        n, labels = height + width, [*rows, *columns]
        loaded = build_graph(NAME, n, u, v + np.int64(height), weights, objective, labels)
    elif (u < v).all() or (u > v).all():
        loaded = build_graph(NAME, height, u, v, weights, objective, rows)
    else:
        loaded = graph_from_matrix(type(stored)((weights, (u, v)), matrix.shape), objective, NAME)
    mend = "If they are zeros, pass matrix.toarray()"
    return _with_gaps(loaded, objective, pairs, "an absent entry of a sparse matrix", mend)


def _from_adjacency(matrix: Any, objective: Objective, labels: Labels) -> Problem:
    """Zero means no edge only where nothing else can: in a dense matrix without a mask."""
    if np.ma.isMaskedArray(matrix):
        loaded = graph_from_matrix(_unmasked_entries(matrix), objective, NAME)
    elif hasattr(matrix, "tocoo"):
        loaded = graph_from_matrix(matrix, objective, NAME)
        if not loaded.instance.as_graph().weight.all():
            loaded.notes.extend(_stored_zeros(matrix))
    else:
        return _from_dense_adjacency(matrix, objective, labels)
    return problem_of(loaded, objective)


def _from_dense_adjacency(matrix: Array, objective: Objective, labels: Labels) -> Problem:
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
        loaded = graph_from_matrix(matrix, objective, NAME, labels)
    except InputError as error:
        raise InputError(f"{error}{_mend(matrix)}") from None
    pairs = len(matrix) * (len(matrix) - 1) // 2
    mend = "If they are distances of 0, pass kind='distances'" if matrix.dtype.kind != "b" else ""
    return _with_gaps(loaded, objective, pairs, "a zero in a dense matrix", mend)


def _with_gaps(loaded: Loaded, objective: Objective, pairs: int, gap: str, mend: str) -> Problem:
    """The problem, with what to say of those of the `pairs` that may have been meant as zeros."""
    gaps = pairs - loaded.instance.m
    if not gaps:
        return problem_of(loaded, objective)
    loaded.notes.append(f"{gap} is no edge; pairs left out: {gaps:,}")
    problem = problem_of(loaded, objective)
    if not mend:
        return problem
    hint = f"{gap} is no edge, which left out {gaps:,} of {counted(pairs, 'pair')}. {mend}"
    wanted = 2 * gaps < pairs and (objective.perfect or objective.size_first)
    return replace(problem, _warnings=(hint,) if wanted else (), _hint=hint)


def _stored_zeros(matrix: Any) -> list[str]:
    stored = matrix.tocoo(copy=True)
    stored.sum_duplicates()
    zeros = np.count_nonzero((stored.data == 0) & (stored.row < stored.col))
    note = (
        f"a stored zero is an edge of weight 0: {counted(int(zeros), 'pair')}. "
        "If they are no edges, call eliminate_zeros() first"
    )
    return [note] if zeros else []


def _mend(matrix: Array) -> str:
    """The likely mend for a square array that is not symmetric; nothing for another fault."""
    if not (matrix != matrix.T).any():
        return ""
    if matrix.dtype.kind == "f" and np.allclose(matrix, matrix.T, rtol=1e-6, atol=0):
        return ". The two differ only slightly: pass (matrix + matrix.T) / 2"
    if not np.tril(matrix, -1).any() or not np.triu(matrix, 1).any():
        return ". For one triangle of distances, pass kind='distances'"
    return ". For rows against columns, pass kind='costs'; else kind='edges' or kind='points'"


def _unmasked_entries(matrix: np.ma.MaskedArray) -> Any:
    from scipy.sparse import coo_array

    if matrix.dtype.kind not in "biuf":
        raise InputError(f"a masked matrix must hold integers or floats, not {matrix.dtype}")
    present = np.nonzero(~np.ma.getmaskarray(matrix))
    return coo_array((np.asarray(matrix)[present], present), matrix.shape)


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
