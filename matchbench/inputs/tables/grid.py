"""Rows of cells, whatever their source."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import NamedTuple, TypeAlias

from matchbench.inputs.layout import Area
from matchbench.inputs.tables.cells import trimmed
from matchbench.inputs.text.decoding import plain

BLANKS = " "  # as a delimiter: any run of spaces and tabs
MARKS = ("#", "%", "//", "```")  # they open a comment; or a name, if no blank follows
SAMPLE = 300  # so many rows are enough for most guesses

Row: TypeAlias = tuple[int, list[str]]  # a line and its cells


class Grid(NamedTuple):
    """The cells of an area. A long text is split only as it is read."""

    area: Area
    delimiter: str  # empty for a sheet, a DataFrame or a list
    head: list[Row]  # the first rows, or all of a grid that is wide enough to be square
    is_whole: bool
    rows: Callable[[int], Iterator[Row]]  # from a line on, with their cells not yet `stripped`
    is_tuples: bool = False  # its rows were written as Python's tuples


def stripped(row: Row) -> Row:
    """A row without blanks round its cells."""
    line, cells = row
    return line, list(map(str.strip, cells if "".join(cells).isascii() else map(plain, cells)))


def usual_width(rows: Iterable[list[str]]) -> int:
    """The commonest number of cells up to a row's last filled one."""
    counts = Counter(filter(None, (len(trimmed(cells)) for cells in rows)))
    return max(counts, key=lambda width: (counts[width], width), default=0)


def grid_of_rows(cells: list[list[str]], area: Area) -> Grid:
    """The grid of cells that are all at hand."""
    numbered = enumerate(cells[area.top - 1 : area.bottom], area.top)
    rows = [(line, row[area.left - 1 : area.right]) for line, row in numbered]
    return Grid(area, "", rows, True, lambda top: islice(rows, top - area.top, None))
