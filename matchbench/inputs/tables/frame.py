"""Where in a grid the table starts, whether it has a header, and which column names its rows."""

import re
from dataclasses import replace

from matchbench.inputs.layout import Layout
from matchbench.inputs.tables import headers
from matchbench.inputs.tables.cells import are_ids, counts, is_numeric, is_word, trimmed
from matchbench.inputs.tables.grid import BLANKS, SAMPLE, Grid, usual_width
from matchbench.inputs.tables.table import Table
from matchbench.inputs.text.decoding import Text

NOT_A_HEADER = "took this line for a header: if it is not, pass --no-header"
_MOST_TITLES = 30


def find_table(text: Text, grid: Grid, layout: Layout) -> Table:
    """The table below any titles. A header of numbers is left to each kind of table to find."""
    head = [(line, trimmed(cells)) for line, cells in grid.head[:SAMPLE] if any(cells)]
    if not head or (layout.range and layout.header is not None):
        return Table(text, grid, grid.area.top, bool(layout.header))
    start, has_header = _start([cells for _, cells in head], grid.delimiter == BLANKS)
    top = head[start][0] if has_header else head[start - 1][0] + 1 if start else grid.area.top
    table = Table(text, grid, top, has_header if layout.header is None else layout.header)
    for line, cells in head[:start]:
        if len(set(cells) - {""}) > 1 and len(cells) == len(head[start][1]):
            mend = f"if it is a row, pass --range {grid.area._replace(top=line)} --no-header"
            table = table.doubting(f"took this line for a title: {mend}", line)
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
    if not widths or not is_word(filled[0]) or max(widths) < 2 + (not rows[0][0]):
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
    is_words = 2 * sum(map(is_word, filled)) > len(filled) + (not spaced)
    return is_words and (lack > 1 or (spaced and lack < is_even - 1))


def _is_header(rows: list[list[str]]) -> bool:
    """Whether words stand above numbers. The first column may hold names, and tells nothing."""
    tops, has_names = [], max(map(len, rows), default=0) > 1
    for column, top in list(enumerate(rows[0] if rows[1:] else ()))[has_names:40]:
        below = [row[column] for row in rows[1:40] if column < len(row)]
        if top and 0 < sum(map(is_numeric, below)) >= sum(map(is_word, below)) - 1:
            tops.append(is_word(top))
    return 2 * sum(tops) > len(tops)


def as_list(table: Table, layout: Layout) -> Table:
    """A list of edges or points, with the numbers that pandas and R give its columns and rows."""
    index = table.margin
    top, names = table.first_row[index:] if table.head[1:] else [""], table.column(index)
    if layout.header is None and table.grid.delimiter != BLANKS and counts(top[not top[0] :], 0):
        if top[0] and any(cell.lstrip("-").isdecimal() for cell in names[1:]):
            doubt = "took this line for a row: if it only numbers the columns, pass --header"
            return table.doubting(doubt).under(layout)
        table = replace(table, has_header=True)
    is_open = layout.header is None and not table.has_header and not layout.released
    if is_open and len(top) > 3 and counts(top[1:], 1) and not is_numeric(top[0]):
        table = replace(table, has_header=True).doubting(NOT_A_HEADER)
    indexes = ("", "unnamed0") if layout.released else ("", "unnamed0", "rownames")
    is_named = table.has_header and len(top) > 2 and headers.key_of(top[0]) in indexes
    if table.has_header and table.grid.delimiter in ("\t", BLANKS) and len(names) > 2:
        is_short = all(len(row) == len(table.head[0][1]) + 1 for row in table.sample)
        is_named |= is_short and (counts(names, 0, 1) or all(map(is_word, names)))
    return replace(table, names=index if is_named else None).under(layout)


def with_numbers_as_names(table: Table, layout: Layout, column: int, may_count: bool) -> Table:
    """Let a column of whole numbers name the rows, if its header or its counting says so."""
    cells, name = table.column(column), table.name(column)
    if not are_ids(cells):
        return table
    is_count = len(cells) > 2 and counts(cells, 0, 1)
    is_subject = any(map(headers.is_subject, table.keys[column:][:1])) and not layout.released
    if is_subject or (is_count and may_count):
        doubt = f"took {name} for the rows' names: to use its numbers, pass --names none"
        table = table if is_count and table.has_header else table.doubting(doubt)
        return replace(table, names=column)
    is_like_ids = cells == sorted(cells, key=int) or len(min(cells, key=len)) > 3
    if is_count or (table.has_header and len(cells) > 2 and is_like_ids):
        mend = f"if they name the rows, pass {table.flag('names', column)}"
        return table.doubting(f"used the numbers in {name}: {mend}")
    return table
