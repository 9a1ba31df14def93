"""The names and the cells of a matrix, and whether its rows and columns are different things."""

import re
from collections.abc import Iterator
from dataclasses import replace

from matchbench.inputs.guessing.start import with_doubtful_header, with_numbers_as_names
from matchbench.inputs.layout import NO_NAMES, Area, Layout
from matchbench.inputs.tables import headers
from matchbench.inputs.tables.cells import WHOLE, are_ids, are_made_up, counts, is_word, trimmed
from matchbench.inputs.tables.squares import AS_COSTS, Matrix, Symmetry, matrix_of
from matchbench.inputs.tables.table import Table
from matchbench.inputs.text.decoding import CUT_SHORT
from matchbench.support import Fault, Mend, shown

_QUOTED_CORNER = re.compile(rb'^""[,;\t ]"', re.M)  # R quotes names, and no numbers


class NamesOrDistances(Fault):
    """A table is symmetric with its first column as names, and also with it as distances."""


def guess_matrix(table: Table, layout: Layout) -> tuple[Table, str]:
    """The table with its names and cells, and its format."""
    table, matrix = find_matrix(table, layout, layout.format != "costs")
    table = _checked_for_totals(table, matrix, layout)
    if matrix.fault:
        raise matrix.fault
    if layout.format != "costs" and not _has_two_sides(table, matrix, layout):
        return table, "matrix"
    lines, columns = matrix.lines, table.columns[: matrix.shape[1]]
    has_gap = lines[-1] - lines[0] >= len(lines) or columns[-1] - columns[0] >= len(columns)
    if has_gap and not (table.grid.delimiter or layout.range or layout.columns):
        mend = Mend("if it parts two tables, choose one with {}", range=...)
        table = table.doubting("read across a gap", mend)
    return table, "costs"


def _checked_for_totals(table: Table, matrix: Matrix, layout: Layout) -> Table:
    """A last row or column such as `Total` is refused, or warned of within the user's range."""
    last_names = (names[1:][-1:] for names in (matrix.row_names, matrix.column_names))
    margins = not layout.released
    row, column = ([x for x in last if headers.is_summary(x, margins)] for last in last_names)
    if not row and (not column or layout.columns):
        return table
    left, last = table.grid.area.left, table.columns[: matrix.shape[1]][-1]
    area = Area(table.start, left, matrix.lines[-1 - len(row)], left + last - len(column))
    cause = f"{shown((column + row)[0])} looks like a summary"
    mend = Mend("to leave such totals out, pass {}", range=str(area))
    if not layout.range:
        raise table.error(cause, mend)
    return table.doubting(cause, mend)


def _has_two_sides(table: Table, matrix: Matrix, layout: Layout) -> bool:
    """Whether rows and columns are different things. Refuses them if only some are the same."""
    rows, columns, square = matrix.row_names, matrix.column_names, len(set(matrix.shape)) == 1
    if matrix.lacks_rows and not (matrix.shared_names and any(map(is_word, rows))):
        cause = f"a symmetric matrix of {matrix.shape[1]} columns has only {matrix.shape[0]} rows"
        raise table.text.error(None, f"{cause}: perhaps {CUT_SHORT}", AS_COSTS)
    if not rows or not columns or rows == columns or (square and layout.combine):
        return not square
    if matrix.symmetry and matrix.has_plain_diagonal:
        return False
    if not matrix.shared_names or not any(map(is_word, rows)):
        return not square or not are_made_up(rows + columns)
    lone = min(set(columns) - set(rows) or set(rows) - set(columns))
    cause = f"{shown(lone)} has no {'row' if lone in columns else 'column'}, as other subjects have"
    if rows == columns[: len(rows)]:
        cause += f": perhaps {CUT_SHORT}"
    raise table.text.error(None, cause, AS_COSTS)


def find_matrix(table: Table, layout: Layout, triangles: bool) -> tuple[Table, Matrix]:
    """Numbers are names where only that makes a matrix symmetric, or where its corner says so."""
    if not table.sample:
        raise table.error("found no table of numbers")
    table = table if layout.range else _below_sizes(table)
    found = list(_symmetric_readings(table, layout)) if triangles else []
    if not found:
        table = _with_columns(_as_written(table, layout), layout)
        return table, matrix_of(table, triangles)
    table, matrix = _names_or_distances(table, found[0], found[-1]) if found[1:] else found[0]
    if matrix.is_completed and not matrix.column_names:
        table = table.doubting("took the triangle for one without its diagonal")
    return table, matrix


def _symmetric_readings(table: Table, layout: Layout) -> Iterator[tuple[Table, Matrix]]:
    """With or without a header and names of numbers; those with the fewest come first."""
    first = table.margin
    top = table.first_row[first:]
    may_head = layout.header is None and are_ids(top if WHOLE.fullmatch(top[0]) else top[1:])
    for has_header in sorted({table.has_header, table.has_header or may_head}):
        cells = (option := replace(table, has_header=has_header)).column(first)
        choices: list[int | None] = [first] if any(map(is_word, cells)) else [None]
        if choices == [None] and layout.names is None and are_ids(cells):
            choices = [None, first]
        for names in choices if cells else []:
            chosen = _with_columns(replace(option, names=names), layout)
            if chosen.columns and (matrix := matrix_of(chosen, True)).symmetry:
                yield chosen, matrix


def _names_or_distances(
    written: Table, as_distances: tuple[Table, Matrix], as_names: tuple[Table, Matrix]
) -> tuple[Table, Matrix]:
    """Choose where both are symmetric, as ids beside a matrix are if its diagonal is empty."""
    (table, plain), (numbered, matrix), first = as_distances, as_names, written.margin
    ids, corner = matrix.row_names, written.first_row[first]
    options = {"header": True} if numbered.has_header else {}
    for_names = Mend("pass {} for names", **options, names=numbered.option(first))
    if (not corner or is_word(corner)) and matrix.shared_names == matrix.shape[0]:
        if _are_surely_names(numbered, matrix, first):
            return as_names
    elif plain.row_names or ids[:3] != ["1", "2", "3"]:
        return as_distances
    elif plain.symmetry is Symmetry.FULL and plain.has_zero_diagonal:
        return table.doubting("took the first column for distances", for_names), plain
    for_distances = Mend("or {} for distances", header=False, names=NO_NAMES)
    place, cause = table.text.at(table.start), "this could be names or distances"
    return table, replace(plain, fault=NamesOrDistances(place, cause, for_names, for_distances))


def _are_surely_names(table: Table, matrix: Matrix, first: int) -> bool:
    ids = matrix.row_names
    has_diagonal = any(any(row[first + i :][:1]) for i, row in enumerate(table.sample, 1))
    has_fractions = len(ids) > 4 and any(x and x % 1 for row in matrix.corner for x in row)
    is_quoted = bool(_QUOTED_CORNER.search(table.text.data[:10_000]))
    return has_diagonal or counts(ids, 0) or is_quoted or has_fractions


def _below_sizes(table: Table) -> Table:
    """Pass over the number of subjects, as in PHYLIP, or the numbers of rows and columns."""
    top, *rest = (trimmed(cells) for _, cells in table.head)
    widths, height = set(map(len, rest)), str(len(rest))
    # Above three columns or fewer, two numbers would count edges.
    is_size = len(widths) == 1 and max(widths) > 3 and top == [height, str(max(widths))]
    is_count = top == [height] and rest[1:] and (len(rest[0]) != 2 or is_word(rest[0][0]))
    return replace(table, top=table.head[1][0]) if rest[1:] and (is_size or is_count) else table


def _as_written(table: Table, layout: Layout) -> Table:
    """The header and the names of a table that is not symmetric."""
    first = table.margin
    top, is_named = table.first_row[first:], False
    if layout.header is None and not table.has_header and table.sample[1:]:
        is_named = _has_corner_before_ids(table, top, layout.released)
        if is_named or (table.is_short and are_ids(top)) or counts(top, 0):
            is_sure = not top[0] or counts(top[1:], 0)
            table = replace(table, has_header=True) if is_sure else with_doubtful_header(table)
    has_name_column = table.is_short or headers.is_no_weight(headers.key_of(top[0]))
    is_named = is_named or (table.has_header and has_name_column)
    if is_named or layout.names or any(map(is_word, table.column(first))):
        return replace(table, names=first)
    if layout.columns and first in table.under(layout).columns:
        return table
    is_small_square = len(table.sample) == len(table.filled) < 5 and not table.has_header
    return with_numbers_as_names(table, layout, first, layout.released or not is_small_square)


def _has_corner_before_ids(table: Table, top: list[str], released: bool) -> bool:
    """Whether the first row is an empty cell or a word, and then the columns' numbers."""
    below = table.column(table.margin)[1:]
    is_run = len(top) > 3 and counts(top[1:]) and not released
    has_corner = not top[0] or (is_word(top[0]) and (is_run or not is_word(below[0])))
    return has_corner and are_ids(top[1:]) and all(below)


def _with_columns(table: Table, layout: Layout) -> Table:
    """All columns but the names, the gaps that a header shows, and remarks at either side."""
    if (table := table.under(layout)).columns:
        return table

    def is_remark(column: int) -> bool:
        words = [cell for cell in table.column(column) if is_word(cell) and not cell[0].isdigit()]
        return bool(words) and not table.holds_numbers(column)

    width = max(len(table.header), table.width)
    columns = [i for i in range(table.margin, width) if i != table.names]
    if table.has_header:
        columns = [i for i in columns if table.title(i) or any(table.column(i))]
    for end in (0, -1):
        while columns[1:] and is_remark(columns[end]):
            del columns[end]
    return replace(table, columns=columns)
