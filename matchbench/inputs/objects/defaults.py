"""All the ways in which an object is read otherwise than a file with the same cells.

- An array has no header, so its shape decides. A list of tuples is how networkx gives edges.
- A square, and a DataFrame with its index as its header, is of adjacency: a zero is no edge.
- A DataFrame's index names its rows, and under a given kind all its numbers count, in their order.
- Vertices without a label count from 0.
"""

from collections.abc import Hashable, Iterable, Mapping
from decimal import Decimal
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any

import numpy as np

from matchbench.inputs.objects import arrays, frames
from matchbench.inputs.objects.arrays import Array, Content
from matchbench.inputs.tables import headers
from matchbench.inputs.text.decoding import Text
from matchbench.model import Instance
from matchbench.support import Fault, InputError, Mend

if TYPE_CHECKING:
    from pandas import DataFrame

_PLAIN_AXES = (("x", "y", "z"), ("x", "y"))  # they overrule all other names
_AS_POINTS = Mend("for points, pass {}", kind="points")
_AS_COSTS = Mend("for the costs of an assignment, pass {}", kind="costs")


def content_of_array(text: Text, data: Any, kind: str | None) -> Content:
    """What a sparse matrix, an array or a list holds."""
    if hasattr(data, "tocoo"):
        if kind in ("edges", "points"):
            raise InputError(f"kind={kind!r} does not apply to a sparse matrix")
        return Content(kind or "matrix", data)
    if isinstance(data, Instance):
        raise InputError("pass the Problem that matchbench.read returned, and not its instance")
    if isinstance(data, Mapping | bytes) or not isinstance(data, Iterable):
        raise InputError(
            f"cannot read a graph from a {type(data).__name__}: pass a networkx graph, a matrix, "
            "edges, a DataFrame, points, a path, or what matchbench.read returned"
        )
    if kind in (None, "edges") and arrays.are_columns(data):
        return Content("edges", data)
    if kind == "distances" and isinstance(data, np.ndarray) and data.ndim == 1:
        return Content(kind, arrays.square_of(data))
    rows = data if hasattr(data, "__array__") else list(data)
    table = arrays.as_table(rows)
    kind = kind or _kind_by_shape(text, table, rows)
    return Content(kind, table.T if kind == "edges" else table)


def _kind_by_shape(text: Text, table: Array, rows: Any) -> str:
    """docs/library.md, "Inputs", has these rules in the same order."""
    height, width = table.shape
    if width in (2, 3) and not _are_all(table[:, :2], Real | Decimal):
        return "edges"
    may_be_edges = height > 0 and width in (2, 3) and _are_whole(table[:, :2])
    if height == width and not (may_be_edges and np.ma.filled(table.diagonal(), 0).any()):
        return "matrix"
    are_tuples = isinstance(rows, list) and all(isinstance(row, tuple) for row in rows)
    if may_be_edges and are_tuples and _are_all(table[:, :2], Integral):
        if _may_be_points(table[:, :2]):
            text.warn(None, "took the tuples for edges", _AS_POINTS)
        return "edges"
    if may_be_edges:
        mends = [Mend(kind="edges"), _AS_POINTS, _AS_COSTS]
        if height == width:
            mends.append(Mend("pass {} for a matrix with loops", kind="matrix"))
        raise Fault("", f"{height} rows of {width} numbers could be edges or points", *mends)
    if width > 3:
        cause = f"{height} rows of {width} values are no square matrix"
        raise Fault("", cause, _AS_POINTS, _AS_COSTS)
    return "points"


def _may_be_points(ends: Array) -> bool:
    """Edges are seldom loops or between negative numbers, and share some of their ends."""
    are_apart = len(set(ends.flat)) == ends.size > 4
    return are_apart or bool((ends[:, 0] == ends[:, 1]).any() or (ends < 0).any())


def _are_all(table: Array, kind: Any) -> bool:
    if table.dtype == object:
        return all(issubclass(each, kind) for each in set(map(type, table.flat)))
    return table.dtype.kind in "biufc"


def _are_whole(table: Array) -> bool:
    with np.errstate(invalid="ignore"):
        return bool(np.all(table.real % 1 == 0))


def kind_by_labels(frame: "DataFrame") -> str | None:
    """A matrix has its index as its header; edges and points may have columns that say so."""
    if frames.is_labelled_alike(frame):
        return "matrix"
    frame = frames.with_indexed_ends(frame)
    ends, axes = frames.find(frame, *frames.PLAIN_ENDS), frames.find(frame, *_PLAIN_AXES)
    if not ends and not axes:
        ends, axes = frames.named_ends(frame), headers.coordinate_columns(frames.keys_of(frame))
    if bool(ends) == bool(axes):
        return None
    return "edges" if ends else "points"


def content_of_frame(
    frame: "DataFrame", kind: str, weight: Hashable | None, is_told: bool
) -> Content | None:
    """What a DataFrame of this kind holds; None where the rules for files must find its columns."""
    if kind == "edges":
        frame = frames.with_indexed_ends(frame)
        weights = frames.named_weights(frame, weight)
        ends = frames.find(frame, *frames.PLAIN_ENDS) or (
            [0, 1] if is_told else frames.named_ends(frame)
        )
        if not ends or weights is None:
            return None
        return Content(kind, frames.edge_columns(frame, ends + weights))
    if kind == "points":
        named = [] if is_told else headers.coordinate_columns(frames.keys_of(frame))
        if axes := frames.find(frame, *_PLAIN_AXES) or named:
            return frames.content_by_index(frame.iloc[:, axes], kind)
    elif kind != "costs":
        frame = frames.with_named_rows(frame)
    if kind != "matrix" and frames.has_words(frame):
        return None
    return frames.content_by_index(frame, kind)
