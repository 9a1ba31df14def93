"""Arrays and lists as matrices, edges or points. Vertices without a label count from 0."""

from collections.abc import Hashable, Iterable
from decimal import Decimal
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from matchbench.inputs.building.graphs import (
    EdgeList,
    Labels,
    Loaded,
    listed_edges,
    simplify_directions,
)
from matchbench.inputs.building.points import build_points, coarse_rounding
from matchbench.inputs.text.labels import near_spellings
from matchbench.model import Objective
from matchbench.support import InputError

NAME = "graph"
"""What messages call the input."""

Array = NDArray[Any]

_SPREAD = 4
"""Ids that span at most this many integers for each one listed are numbered without sorting."""


class Content(NamedTuple):
    """What an array or a DataFrame holds."""

    kind: str
    cells: Any  # a matrix, one row per point, or the columns of edges
    rows: Labels = ()
    columns: Labels = ()


def are_columns(data: object) -> bool:
    """Whether `data` is edge arrays: a tuple of two or three arrays, lists or Series."""
    return (
        isinstance(data, tuple)
        and len(data) in (2, 3)
        and all(isinstance(part, list | range) or getattr(part, "ndim", 0) == 1 for part in data)
    )


def as_table(data: Iterable[Any]) -> Array:
    """A 2-D array. One made from a list holds the user's own objects, so labels keep their type."""
    if hasattr(data, "__array__"):
        table = data if np.ma.isMaskedArray(data) else np.asarray(data)
        if table.ndim != 2:
            raise InputError(f"expected an array with two axes, found the shape {table.shape}")
        return table
    rows = list(data)
    for index, row in enumerate(rows):
        if not (isinstance(row, tuple | list) or getattr(row, "ndim", 0) == 1):
            raise InputError(f"row {index}: expected a tuple or a list, found {row!r}")
        if len(row) != len(rows[0]):
            raise InputError(f"row {index}: expected {len(rows[0])} values, found {len(row)}")
    cells = np.fromiter((cell for row in rows for cell in row), object)
    return cells.reshape(len(rows), len(rows[0]) if rows else 0)


def kind_of(table: Array) -> str:
    """What a table holds, where only one reading makes sense."""
    rows, columns = table.shape
    if columns in (2, 3) and not _numeric(table[:, :2]):
        return "edges"
    like_edges = rows and columns in (2, 3) and _whole(table[:, :2])
    if rows == columns and not (like_edges and np.ma.filled(table.diagonal(), 0).any()):
        return "matrix"
    if like_edges:
        mend = "pass kind='edges' or kind='points'; for an assignment, kind='costs'"
        if rows == columns:
            mend += "; or kind='matrix' for a matrix with loops"
        raise InputError(f"{rows} rows of {columns} numbers could be edges or points: {mend}")
    if columns > 3:
        raise InputError(
            f"{rows} rows of {columns} values are no square matrix. For points, pass "
            "kind='points'; for the costs of an assignment, kind='costs'"
        )
    return "points"


def from_points(table: Array, rounding: str | None, labels: Labels) -> Loaded:
    """One point per row. Those with labels are taken for subjects, whose rounding matters."""
    if np.ma.is_masked(table):
        raise InputError("some coordinates are masked: drop those points")
    loaded = build_points(NAME, table, rounding, labels or range(len(table)))
    if labels and rounding is None and (doubt := coarse_rounding(table.astype(np.float64))):
        return loaded.doubting(f"{doubt}: to keep their decimals, pass rounding='none'")
    return loaded


def from_edges(arrays: Iterable[Any], objective: Objective, combine: str | None) -> Loaded:
    """The simple graph of `edge_list`."""
    edges = edge_list(arrays)
    loaded = simplify_directions(NAME, NAME, edges, objective, combine, "combine='sum'")
    doubt = near_spellings(label for label in edges.labels if isinstance(label, str))
    return loaded.doubting(f"{NAME}: {doubt}") if doubt else loaded


def edge_list(arrays: Iterable[Any]) -> EdgeList:
    """The two ends of each edge as labels, then their weights, which are 1 if not given."""
    columns = [_column(values) for values in arrays] or [np.empty(0, np.int64)] * 2
    if len(columns) not in (2, 3):
        raise InputError(f"an edge is (u, v) or (u, v, weight), not {len(columns)} values")
    if len(set(lengths := list(map(len, columns)))) > 1:
        raise InputError(f"the edge arrays differ in length: {', '.join(map(str, lengths))}")
    u, v, *weights = columns
    labels, ends = _number(u, v)
    weight = weights[0] if weights else None
    return listed_edges(NAME, len(labels), ends[: len(u)], ends[len(u) :], weight, labels)


def _column(values: Any) -> Array:
    if np.ma.is_masked(values):
        raise InputError("the edge arrays have masked values: drop those edges")
    if hasattr(values, "dtype") and values.dtype.kind in "biuf":
        return np.asarray(values)
    cells = values.tolist() if hasattr(values, "tolist") else list(values)
    if set(map(type, cells)) == {int} and -(2**63) <= min(cells) <= max(cells) < 2**63:
        return np.array(cells, np.int64)
    return np.fromiter(cells, object)


def _number(u: Array, v: Array) -> tuple[list[Hashable], Array]:
    """The distinct labels, and the vertex number of each end: all of `u`, then all of `v`."""
    if u.dtype.kind == v.dtype.kind and u.dtype.kind in "iu":
        ids = np.concatenate((u, v))
        if len(ids) and (span := int(ids.max()) - int(low := ids.min())) < _SPREAD * len(ids):
            places, is_used = (ids - low).view(f"u{ids.itemsize}"), np.zeros(span + 1, np.bool_)
            is_used[places] = True
            labels: list[Any] = [int(low) + place for place in np.flatnonzero(is_used).tolist()]
            return labels, (np.cumsum(is_used, dtype=np.int32) - 1)[places]
        distinct, ends = np.unique(ids, return_inverse=True)
        return distinct.tolist(), ends
    number: dict[Hashable, int] = {}
    try:
        listed = [number.setdefault(label, len(number)) for label in (*u.tolist(), *v.tolist())]
    except TypeError as error:
        raise InputError(f"a vertex's label must be hashable: {error}") from None
    return [_label(label) for label in number], np.array(listed, np.int64)


def _label(value: Hashable) -> Hashable:
    """A float is a label only as a whole number: others are gaps, or points taken for edges."""
    if isinstance(value, float | np.floating) and value.is_integer():
        return int(value)
    if is_missing(value):
        raise InputError(f"an end of an edge is missing: {value!r} is not a vertex's label")
    if isinstance(value, float | np.floating):
        raise InputError(f"{value!r} is not a vertex's label; points go in an array, one per row")
    return value


def is_missing(value: Hashable) -> bool:
    """Whether a value is None, or one of the marks for a gap."""
    try:
        return value is None or bool(value != value)  # NaN and NaT
    except TypeError:  # pandas' NA, which has no truth value
        return True


def _numeric(table: Array) -> bool:
    if table.dtype == object:
        return all(isinstance(cell, Real | Decimal) for cell in table.flat)
    return table.dtype.kind in "biufc"


def _whole(table: Array) -> bool:
    with np.errstate(invalid="ignore"):
        return bool(np.all(table.real % 1 == 0))
