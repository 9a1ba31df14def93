"""Where in a grid the table starts, whether it has a header, and which column names its rows."""

import re
from dataclasses import replace

from matchbench.inputs.layout import NO_NAMES, Layout
from matchbench.inputs.tables import headers
from matchbench.inputs.tables.cells import (
    WHOLE,
    are_ids,
    counts,
    is_numeric,
    is_triple,
    is_word,
    trimmed,
)
from matchbench.inputs.tables.grid import BLANKS, SAMPLE, Grid, usual_width
from matchbench.inputs.tables.table import Table
from matchbench.inputs.text.decoding import Text
from matchbench.support import Mend

_MOST_TITLES = 30


def find_table(text: Text, grid: Grid, layout: Layout) -> Table:
    """The table below any titles. A header of numbers is left to each kind of table to find."""
    head = [(line, trimmed(cells)) for line, cells in grid.head[:SAMPLE] if any(cells)]
    if not head or (layout.range and layout.header is not None):
        return Table(text, grid, grid.area.top, bool(layout.header))
    start, has_header = _start([cells for _, cells in head], grid.delimiter == BLANKS)
    below_titles = head[start - 1][0] + 1 if start else grid.area.top
    top = head[start][0] if has_header else below_titles
    table = Table(text, grid, top, has_header if layout.header is None else layout.header)
    for line, cells in head[:start]:
        if len(set(cells) - {""}) > 1 and len(cells) == len(head[start][1]):
            area = str(grid.area._replace(top=line))
            mend = Mend("if it is a row, pass {}", range=area, header=False)
            table = table.doubting("took this line for a title", mend, line=line)
    return table


def _start(rows: list[list[str]], spaced: bool) -> tuple[int, bool]:
    """The first row that is no title, and whether it is a header of words."""
    for index, row in enumerate(rows[:_MOST_TITLES]):
        if headers.is_telling(row) and list(map(len, rows[:index])).count(len(row)) < 2:
            is_prose = usual_width(rows[index + 1 :]) - len(row) not in (0, 1) or row[0] in "cC"
            if not (spaced and is_prose):
                return index, True
    start = next((i for i in range(len(rows))[:_MOST_TITLES] if not _is_title(rows[i:], spaced)), 0)
    if not _is_header(rows[start:]):
        return start, False
    while _is_header(rows[start + 1 :]) and all(map(is_word, filter(None, rows[start + 1]))):
        start += 1  # a header of several rows ends with the columns' own names
    return start, True


def _is_title(rows: list[list[str]], spaced: bool) -> bool:
    """Whether the first row is words, and too few or too many to be a header."""
    filled, widths = [cell for cell in rows[0][:40] if cell], list(map(len, rows[1:]))
    if not widths or not is_word(filled[0]) or max(widths) < (2 if rows[0][0] else 3):
        return False
    if len(set(filled)) == 1:  # perhaps merged across the table, or the first of a triangle
        has_diagonal = all(re.fullmatch(r"[01]([.,]0*)?", row[-1]) for row in rows[1:])
        return widths != [*range(2, len(rows) + 1)] or not is_word(rows[1][0]) or has_diagonal
    # The first rows of a long triangle say nothing of its width.
    is_even, lack = len(set(widths[-3:])) == 1, max(widths) - len(rows[0])
    if is_even:
        lack = usual_width(rows[1:]) - len(rows[0])
    elif len(rows) >= SAMPLE - _MOST_TITLES:
        lack = 0
    is_words = 2 * sum(map(is_word, filled)) > len(filled) + (0 if spaced else 1)
    is_prose = spaced and lack < (0 if is_even else -1)  # more words than the rows have cells
    return is_words and (lack > 1 or is_prose)


def _is_header(rows: list[list[str]]) -> bool:
    """Whether words stand above numbers. The first column may hold names, and tells nothing."""
    tops, first = [], 1 if max(map(len, rows), default=0) > 1 else 0
    for column, top in list(enumerate(rows[0] if rows[1:] else ()))[first:40]:
        below = [row[column] for row in rows[1:40] if column < len(row)]
        if top and 0 < sum(map(is_numeric, below)) >= sum(map(is_word, below)) - 1:
            tops.append(is_word(top))
    return 2 * sum(tops) > len(tops)


def with_doubtful_header(table: Table) -> Table:
    """The table with its first row as a header, and a warning."""
    mend = Mend("if it is not, pass {}", header=False)
    return replace(table, has_header=True).doubting("took this line for a header", mend)


def as_list(table: Table, layout: Layout) -> Table:
    """A list of edges or points, with the numbers that pandas and R give its columns and rows."""
    index = table.margin
    top = table.first_row[index:] if table.head[1:] else [""]
    if layout.header is None:
        table = _with_header_of_numbers(table, top, layout.released)
    is_named = table.has_header and _has_index(table, top, index, layout.released)
    return replace(table, names=index if is_named else None).under(layout)


def _with_header_of_numbers(table: Table, top: list[str], released: bool) -> Table:
    """A first row that counts the columns is a header, unless it may as well be a row."""
    if table.grid.delimiter != BLANKS and counts(top if top[0] else top[1:], 0):
        below = table.column(table.margin)[1:]
        if table.grid.is_tuples:
            return table
        if top[0] and any(cell.lstrip("-").isdecimal() for cell in below):
            mend = Mend("if it only numbers the columns, pass {}", header=True)
            return table.doubting("took this line for a row", mend)
        return replace(table, has_header=True)
    counts_from_one = len(top) > 3 and counts(top[1:], 1) and not is_numeric(top[0])
    is_open = not table.has_header and not released
    return with_doubtful_header(table) if is_open and counts_from_one else table


def _has_index(table: Table, top: list[str], column: int, released: bool) -> bool:
    """Whether a column has the header of a data frame's index, or lacks one as R writes it."""
    indexes = ("", "unnamed0") if released else ("", "unnamed0", "rownames")
    if len(top) > 2 and headers.key_of(top[0]) in indexes:
        return True
    names = table.column(column)
    if table.grid.delimiter not in ("\t", BLANKS) or len(names) <= 2:
        return False
    is_short = all(len(row) == len(table.head[0][1]) + 1 for row in table.sample)
    return is_short and (counts(names, 0, 1) or all(map(is_word, names)))


def below_count(table: Table) -> Table:
    """The rows `i j w` below a line with the number of vertices; or else the table as it is."""
    top, rows = table.first_row, table.sample[1:]
    is_count = len(top) == 1 and WHOLE.fullmatch(top[0]) and not table.has_header
    if is_count and rows and all(is_triple(row, int(top[0])) for row in rows):
        return replace(table, top=table.head[1][0], declared=int(top[0]))
    return table


def with_numbers_as_names(table: Table, layout: Layout, column: int, may_count: bool) -> Table:
    """Let a column of whole numbers name the rows, if its header or its counting says so."""
    cells, name = table.column(column), table.name(column)
    if not are_ids(cells):
        return table
    is_count = len(cells) > 2 and counts(cells, 0, 1)
    is_subject = headers.is_subject(table.key(column)) and not layout.released
    if is_subject or (is_count and may_count):
        if not (is_count and table.has_header):
            mend = Mend("to use its numbers, pass {}", names=NO_NAMES)
            table = table.doubting(f"took {name} for the rows' names", mend)
        return replace(table, names=column)
    is_like_ids = cells == sorted(cells, key=int) or len(min(cells, key=len)) > 3
    if is_count or (table.has_header and len(cells) > 2 and is_like_ids):
        mend = Mend("if they name the rows, pass {}", names=table.option(column))
        return table.doubting(f"used the numbers in {name}", mend)
    return table
