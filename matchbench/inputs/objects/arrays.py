"""Arrays and lists as typed columns: labels that keep their type, and numbers."""

import math
from collections.abc import Hashable, Iterable
from datetime import timedelta
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from matchbench.inputs.building.graphs import EdgeList, Labels, listed_edges
from matchbench.inputs.numbers.durations import IN_SECONDS, seconds_in
from matchbench.inputs.tables.table import Table
from matchbench.inputs.text.decoding import Text
from matchbench.model import Bools
from matchbench.support import InputError

NAME = "graph"
"""What messages call the input."""

Array = NDArray[Any]

_SPREAD = 4
"""Ids that span at most this many integers for each one listed are numbered without sorting."""


class Content(NamedTuple):
    """What an array or a DataFrame holds."""

    kind: str  # as `solve` takes it
    cells: Any  # a matrix, one row per point, or the columns of edges
    rows: Labels = ()
    columns: Labels = ()
    guessed: Table | None = None  # in which the rules for files found the columns


def no_text() -> Text:
    """What takes the remarks on an object."""
    return _NoLines(NAME, NAME, "", b"\n", terminated=True, guessed=False)


class _NoLines(Text):
    def at(self, line: int | None) -> str:
        return self.place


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


def square_of(distances: Array) -> Array:
    """The matrix of an upper triangle that is given row by row, as by scipy's `pdist`."""
    n = (1 + math.isqrt(1 + 8 * len(distances))) // 2
    if n * (n - 1) // 2 != len(distances):
        raise InputError(f"{len(distances):,} distances are not one for each pair of n subjects")
    square = np.ma.zeros((n, n), distances.dtype)
    square[np.triu_indices(n, 1)] = square.T[np.triu_indices(n, 1)] = distances
    return square


def in_seconds(text: Text, values: Any) -> Any:
    """An array with numbers for its durations, and a note if it has any."""
    if values.dtype.kind == "m":
        text.notes.append(IN_SECONDS)
        return values / np.timedelta64(1, "s")
    kinds = set(map(type, np.asarray(values).flat)) if values.dtype.kind == "O" else set()
    if not any(issubclass(kind, timedelta | np.timedelta64 | str) for kind in kinds):
        return values
    numbers = values.copy()
    for place, cell in np.ndenumerate(values):
        if isinstance(cell, timedelta | np.timedelta64 | str) and (
            seconds := seconds_in(as_text(cell))
        ):
            numbers[place] = Decimal(seconds)
            text.notes[:] = dict.fromkeys([*text.notes, IN_SECONDS])
    return numbers


def as_text(cell: Any) -> str:
    """A cell as a sheet would give it."""
    if isinstance(cell, np.timedelta64):
        cell = cell.astype("m8[us]").item()
    if isinstance(cell, Hashable) and is_missing(cell):
        return ""
    text = " ".join(str(cell).split())
    return text if isinstance(cell, str) else text.removesuffix(".0")


def unmasked(values: Any, what: str, items: str) -> Any:
    """The values, none of which may be masked."""
    if np.ma.is_masked(values):
        raise InputError(f"some {what} are masked: drop those {items}")
    return values


def edge_list(text: Text, arrays: Iterable[Any]) -> EdgeList:
    """The two ends of each edge as labels, then their weights, which are 1 if not given."""
    columns = [_column(values) for values in arrays] or [np.empty(0, np.int64)] * 2
    if len(columns) not in (2, 3):
        raise InputError(f"an edge is (u, v) or (u, v, weight), not {len(columns)} values")
    if len(set(lengths := list(map(len, columns)))) > 1:
        raise InputError(f"the edge arrays differ in length: {', '.join(map(str, lengths))}")
    u, v, *weights = columns
    labels, ends = _number(u, v)
    weight = in_seconds(text, weights[0]) if weights else None
    return listed_edges(NAME, len(labels), ends[: len(u)], ends[len(u) :], weight, labels)


def _column(values: Any) -> Array:
    unmasked(values, "values of the edge arrays", "edges")
    if hasattr(values, "dtype") and values.dtype.kind in "biufm":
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


def are_finite(matrix: Array) -> Bools:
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
