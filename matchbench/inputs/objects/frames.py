"""A DataFrame as a table for the rules that files have, and its chosen columns with their types."""

from collections.abc import Hashable, Iterator
from dataclasses import replace
from itertools import islice
from typing import TYPE_CHECKING

from matchbench.inputs.guessing import laid_out
from matchbench.inputs.guessing.block import may_be_square_at
from matchbench.inputs.guessing.ends import evident_ends, first_two
from matchbench.inputs.guessing.lists import UnclearWeights, beside_weight, with_weight
from matchbench.inputs.guessing.start import as_list
from matchbench.inputs.layout import Area, Layout
from matchbench.inputs.objects.arrays import Array, Content, as_text
from matchbench.inputs.sources import with_durations
from matchbench.inputs.tables import headers
from matchbench.inputs.tables.cells import FRACTION, is_numeric, is_word
from matchbench.inputs.tables.grid import SAMPLE, Grid, Row
from matchbench.inputs.tables.table import Table
from matchbench.inputs.text.decoding import Text
from matchbench.support import Fault, InputError, Mend, shown

if TYPE_CHECKING:
    from pandas import DataFrame

PLAIN_ENDS = (("source", "target"), ("u", "v"), ("from", "to"))  # they overrule all other names

_NAME_WEIGHTS = Mend("name the weights with weight=, or pass weight=None for no weights")


def table_of(text: Text, frame: "DataFrame") -> Table:
    """The cells as a sheet would hold them, with an index that is no count as a first column."""
    frame = _flat(frame)
    has_header = frame.columns.tolist() != list(range(frame.shape[1]))

    def rows(top: int) -> Iterator[Row]:
        if top == 1 and has_header:
            yield 1, list(map(as_text, frame.columns))
        start = max(top, 2)
        for line, row in enumerate(frame.iloc[start - 2 :].itertuples(False, None), start):
            yield line, list(map(as_text, row))

    is_whole = len(frame) < SAMPLE or may_be_square_at(*frame.shape)
    grid = Grid(Area(), "", list(islice(rows(1), None if is_whole else SAMPLE)), is_whole, rows)
    return Table(text, with_durations(grid), 1, has_header)


def _flat(frame: "DataFrame") -> "DataFrame":
    if frame.index.nlevels > 1 or not any(is_word(as_text(name)) for name in frame.index[:SAMPLE]):
        return frame
    return frame.reset_index(names=frame.index.name or "", allow_duplicates=True)


def has_row_as_header(table: Table) -> bool:
    """Whether `read_csv` seems to have taken a first row, as its numbers are no names."""
    is_list = len(table.header) <= 3 and any(map(is_numeric, table.header[-1:]))
    return is_list or any(map(FRACTION.match, table.header))


def content_of(
    text: Text, frame: "DataFrame", format: str, weight: Hashable | None, layout: Layout
) -> Content:
    """The columns that a file of this format would give."""
    if format == "edges":
        return edges_in(text, frame, weight)
    table = table_of(text, frame)
    table, layout = laid_out(table, replace(layout, format=format, header=table.has_header))
    kind = "distances" if layout.format == "matrix" else layout.format or format
    table.describe(**{"coordinates" if kind == "points" else kind: table.columns})
    chosen = _flat(frame).iloc[:, list(table.columns)]
    if table.names is None:
        return content_by_index(chosen.set_axis(frame.index), kind)
    return content_by_index(chosen.set_axis(_flat(frame).iloc[:, table.names].tolist()), kind)


def edges_in(
    text: Text, frame: "DataFrame", weight: Hashable | None, needs_evidence: bool = False
) -> Content:
    """The ends and the weights by their names, or as in a file."""
    frame = with_indexed_ends(frame)
    weights = named_weights(frame, weight)
    others = [column for column in range(frame.shape[1]) if column not in (weights or [])]
    ends = find(frame, *PLAIN_ENDS) or named_ends(frame) or (others if len(others) == 2 else [])
    frame = frame if ends else _flat(frame)
    weights = named_weights(frame, weight)
    table = as_list(table_of(text, frame.reset_index(drop=True)), Layout(header=True))
    ends = ends or beside_weight(table) or evident_ends(table, is_list=True)
    if not ends and not needs_evidence:
        ends = first_two(table)
    if len(ends) != 2:
        raise InputError(
            f"the columns {list(frame.columns)} do not say which are the ends of the edges: call "
            "them source and target, or pass only those two and the weights"
        )
    if weights is None:
        try:
            table = with_weight(table, ends)
        except UnclearWeights as fault:
            raise Fault("", f"{fault.cause} among {list(frame.columns)}", _NAME_WEIGHTS) from None
        table.describe(ends=ends, weights=table.columns[2:])
    else:
        table = replace(table, columns=ends + weights)
    return Content("edges", edge_columns(frame, list(table.columns)), guessed=table)


def named_weights(frame: "DataFrame", weight: Hashable | None) -> list[int] | None:
    """The column that `weight=` names, or none. None if the default name leaves it open."""
    if frame.shape[1] < 2:
        raise InputError("a DataFrame of edges needs a column for each end")
    if weight is None:
        return []
    if found := find(frame, (weight,)):
        return found
    if weight != "weight":
        raise Fault("", f"there is no column {weight!r} among {list(frame.columns)}", _NAME_WEIGHTS)
    return [] if frame.shape[1] == 2 else None


def edge_columns(frame: "DataFrame", chosen: list[int]) -> list[Array]:
    """These columns, which may have no gaps."""
    columns = [frame.iloc[:, position] for position in chosen]
    for column in columns:
        if column.hasnans:
            row = column.index[column.isna()][0]
            raise InputError(f"row {row}: the column {column.name!r} has no value")
    return [column.to_numpy(None if column.dtype.kind in "biuf" else object) for column in columns]


def content_by_index(frame: "DataFrame", kind: str) -> Content:
    """All cells, with the index as the names of the rows."""
    if kind == "points" and not frame.index.is_unique:
        raise InputError("the index labels the points, and must not repeat: use reset_index()")
    if kind in ("matrix", "distances"):
        frame = _square(frame)
    for axis, noun in ((frame.index, "row"), (frame.columns, "column")):
        if kind == "costs" and not axis.is_unique:
            raise InputError(f"the label {shown(axis[axis.duplicated()][0])} names a second {noun}")
    return Content(kind, frame.to_numpy(), frame.index.tolist(), frame.columns.tolist())


def with_named_rows(frame: "DataFrame") -> "DataFrame":
    """With its first column as its index, if that repeats the header as `read_csv` leaves it."""
    header = [str(name) for name in frame.columns]
    if len(header) == len(frame) + 1 and set(map(str, frame.iloc[:, 0])) == set(header[1:]):
        return frame.iloc[:, 1:].set_axis(frame.iloc[:, 0].tolist())
    return frame


def _square(frame: "DataFrame") -> "DataFrame":
    """The matrix with its subjects as its index, and its columns in the order of its rows.

    The subjects may be named on one axis alone, or as text in the header though they are numbers.
    """
    if is_labelled_alike(frame):
        return frame.loc[:, frame.index]
    header, names = [str(name) for name in frame.columns], [str(name) for name in frame.index]
    if len(header) != len(names):
        return frame  # which is refused for its shape
    if set(names) == set(header) and len(set(names)) == len(names):
        position = {name: column for column, name in enumerate(header)}
        return frame.iloc[:, [position[name] for name in names]]
    numbers = list(range(len(frame)))
    if frame.index.tolist() == numbers and frame.columns.is_unique:
        return frame.set_axis(frame.columns)
    if frame.columns.tolist() == numbers and frame.index.is_unique:
        return frame
    raise InputError(
        "a matrix needs the same distinct labels in its index and its columns, or labels on one "
        "of them alone. For rows against columns, pass kind='costs'"
    )


def with_indexed_ends(frame: "DataFrame") -> "DataFrame":
    """The frame with its index as columns, if that holds the ends, as OSMnx's does."""
    levels = [headers.key_of(str(name)) for name in frame.index.names]
    is_indexed = headers.alike_ends(levels) and not find(frame, *PLAIN_ENDS)
    return frame.reset_index(allow_duplicates=True) if is_indexed else frame


def has_words(frame: "DataFrame") -> bool:
    """Whether the first rows have text that is no number."""
    others = [i for i, dtype in enumerate(frame.dtypes.tolist()) if dtype.kind not in "biufcm"]
    if not others:
        return False
    cells = frame.iloc[:SAMPLE, others].to_numpy(object).flat
    return any(isinstance(cell, str) and is_word(cell.strip()) for cell in cells)


def keys_of(frame: "DataFrame") -> list[str]:
    """The columns' names, simplified."""
    return [headers.key_of(str(name)) for name in frame.columns]


def named_ends(frame: "DataFrame") -> list[int]:
    """Both ends, if their names say that they are of one kind, as `node1` and `node2` do."""
    ends = headers.alike_ends(keys_of(frame))
    return ends if len(ends) == 2 else []


def is_labelled_alike(frame: "DataFrame") -> bool:
    """Whether its index and its header have the same distinct labels."""
    rows, columns = frame.shape
    return rows == columns == len(set(frame.index)) and set(frame.index) == set(frame.columns)


def find(frame: "DataFrame", *choices: tuple[Hashable, ...]) -> list[int]:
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
