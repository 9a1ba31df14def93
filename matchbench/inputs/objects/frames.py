"""What a DataFrame holds, by its header. Its columns may have the names that a file's may."""

from collections.abc import Hashable
from typing import TYPE_CHECKING

from matchbench.inputs.layout import Area, Layout
from matchbench.inputs.objects.tables import NAME, Array, Content
from matchbench.inputs.tables import headers
from matchbench.inputs.tables.ends import evident_ends
from matchbench.inputs.tables.frame import as_list
from matchbench.inputs.tables.grid import SAMPLE, grid_of_rows
from matchbench.inputs.tables.table import Table
from matchbench.inputs.text.decoding import Text
from matchbench.support import InputError, shown

if TYPE_CHECKING:
    from pandas import DataFrame

PLAIN_ENDS = (("source", "target"), ("u", "v"), ("from", "to"))
PLAIN_AXES = (("x", "y", "z"), ("x", "y"))
"""The names that leave no doubt. They overrule all others."""


def content_of(frame: "DataFrame", kind: str | None, weight: Hashable | None) -> Content:
    """Names that are not plain count only if the kind is found by them."""
    by_name, kind = kind is None, kind or _kind_of(frame)
    if kind == "edges":
        return Content(kind, edge_columns(frame, weight, by_name))
    if kind == "points":
        if not frame.index.is_unique:
            raise InputError("the index labels the points, and must not repeat: use reset_index()")
        named = headers.coordinate_columns(_keys(frame)) if by_name else []
        axes = _first_present(frame, PLAIN_AXES) or named
        frame = frame.iloc[:, axes] if axes else frame
    elif kind != "costs":
        frame = _square(frame)
    for axis, noun in ((frame.index, "row"), (frame.columns, "column")):
        if kind == "costs" and not axis.is_unique:
            raise InputError(f"the label {shown(axis[axis.duplicated()][0])} names a second {noun}")
    return Content(kind, frame.to_numpy(), frame.index.tolist(), frame.columns.tolist())


def _kind_of(frame: "DataFrame") -> str:
    """A matrix has its index as its header; edges and points have columns that say so."""
    if _labelled_alike(frame):
        return "matrix"
    frame = _with_indexed_ends(frame)
    ends, axes = _first_present(frame, PLAIN_ENDS), _first_present(frame, PLAIN_AXES)
    if not ends and not axes:
        ends, axes = _named_ends(frame), headers.coordinate_columns(_keys(frame))
    if bool(ends) == bool(axes):
        raise InputError(
            f"the columns {list(frame.columns)} do not say what the DataFrame holds: call them "
            "source and target, or x and y; or pass kind='edges', 'points', 'matrix', "
            "'distances' or 'costs'"
        )
    return "edges" if ends else "points"


def _square(frame: "DataFrame") -> "DataFrame":
    """The matrix with its subjects as its index, and its columns in the order of its rows.

    The subjects may be named on one axis alone, or as `read_csv` leaves them: as text in the
    header though they are numbers, or in a first column.
    """
    if _labelled_alike(frame):
        return frame.loc[:, frame.index]
    header = [str(name) for name in frame.columns]
    if len(header) == len(frame) + 1 and set(map(str, frame.iloc[:, 0])) == set(header[1:]):
        frame, header = frame.iloc[:, 1:].set_axis(frame.iloc[:, 0].tolist()), header[1:]
    if len(header) != len(frame):
        return frame  # which is refused for its shape
    names, numbers = [str(name) for name in frame.index], list(range(len(frame)))
    if set(names) == set(header) and len(set(names)) == len(names):
        position = {name: column for column, name in enumerate(header)}
        return frame.iloc[:, [position[name] for name in names]]
    if frame.index.tolist() == numbers and frame.columns.is_unique:
        return frame.set_axis(frame.columns)
    if frame.columns.tolist() == numbers and frame.index.is_unique:
        return frame
    raise InputError(
        "a matrix needs the same distinct labels in its index and its columns, or labels on one "
        "of them alone. For rows against columns, pass kind='costs'"
    )


def edge_columns(frame: "DataFrame", weight: Hashable | None, by_name: bool) -> list[Array]:
    """The two ends, and the weights if any. Unless found `by_name`, the ends may come first."""
    frame = _with_indexed_ends(frame)
    if frame.shape[1] < 2:
        raise InputError("a DataFrame of edges needs a column for each end")
    chosen = _first_present(frame, PLAIN_ENDS)
    chosen = chosen or (_evident_ends(frame, weight) if by_name else [0, 1])
    if weight is not None:
        weights = _first_present(frame, ((weight,),))
        if not weights and (weight != "weight" or frame.shape[1] > 2):
            raise InputError(
                f"there is no column {weight!r} among {list(frame.columns)}: name the weights "
                "with weight=, or pass weight=None to give every edge weight 1"
            )
        chosen += weights
    columns = [frame.iloc[:, position] for position in chosen]
    for column in columns:
        if column.hasnans:
            row = column.index[column.isna()][0]
            raise InputError(f"row {row}: the column {column.name!r} has no value")
    return [column.to_numpy(None if column.dtype.kind in "biuf" else object) for column in columns]


def _with_indexed_ends(frame: "DataFrame") -> "DataFrame":
    """The frame with its index as columns, if that holds the ends, as OSMnx's does."""
    levels = [headers.key_of(str(name)) for name in frame.index.names]
    is_indexed = headers.alike_ends(levels) and not _first_present(frame, PLAIN_ENDS)
    return frame.reset_index(allow_duplicates=True) if is_indexed else frame


def _evident_ends(frame: "DataFrame", weight: Hashable | None) -> list[int]:
    """The ends by their names, as all that there is beside the weights, or as in a file."""
    weights = _first_present(frame, ((weight,),))
    others = [column for column in range(frame.shape[1]) if column not in weights]
    if ends := _named_ends(frame) or (others if len(others) == 2 else []):
        return ends
    rows = [list(frame.columns), *frame.head(SAMPLE).to_numpy(object).tolist()]
    grid = grid_of_rows([[str(cell).removesuffix(".0") for cell in row] for row in rows], Area())
    table = Table(Text(NAME, NAME, "", b"", True, False), grid, top=1, has_header=True)
    if len(ends := evident_ends(as_list(table, Layout()), is_list=True)) != 2:
        raise InputError(
            f"the columns {list(frame.columns)} do not say which are the ends of the edges: call "
            "them source and target, or pass only those two and the weights"
        )
    return ends


def _keys(frame: "DataFrame") -> list[str]:
    return [headers.key_of(str(name)) for name in frame.columns]


def _named_ends(frame: "DataFrame") -> list[int]:
    """Both ends, if their names say that they are of one kind, as `node1` and `node2` do."""
    ends = headers.alike_ends(_keys(frame))
    return ends if len(ends) == 2 else []


def _labelled_alike(frame: "DataFrame") -> bool:
    rows, columns = frame.shape
    return rows == columns == len(set(frame.index)) and set(frame.index) == set(frame.columns)


def _first_present(frame: "DataFrame", choices: tuple[tuple[Hashable, ...], ...]) -> list[int]:
    """The positions of the first set of names that are all columns; empty if there is none."""
    position = {_folded(name): i for i, name in enumerate(frame.columns)}
    position |= {name: i for i, name in enumerate(frame.columns)}  # an exact name wins
    for names in choices:
        found = [position.get(name, position.get(_folded(name))) for name in names]
        if None not in found:
            return [i for i in found if i is not None]
    return []


def _folded(name: Hashable) -> Hashable:
    return name.strip().casefold() if isinstance(name, str) else name
