"""A table of distances among subjects, or of the costs of rows against columns."""

import re
from dataclasses import replace

import numpy as np

from matchbench.inputs.building.graphs import Loaded
from matchbench.inputs.building.tables import Entries, graph_from_table
from matchbench.inputs.layout import Area, Layout
from matchbench.inputs.numbers.parsing import ERROR, why_not_a_number
from matchbench.inputs.request import Request
from matchbench.inputs.tables import headers
from matchbench.inputs.tables.cells import WHOLE, are_ids, counts, is_word, trimmed
from matchbench.inputs.tables.frame import NOT_A_HEADER, with_numbers_as_names
from matchbench.inputs.tables.headers import is_summary
from matchbench.inputs.tables.numbers import parse_columns
from matchbench.inputs.tables.squares import Matrix, matrix_of
from matchbench.inputs.tables.table import Table
from matchbench.inputs.text.columns import check_ending
from matchbench.inputs.text.decoding import CUT_SHORT, Text
from matchbench.inputs.text.labels import as_labels, two_sides
from matchbench.support import InputError, counted, shown

_COSTS = "To match rows with columns, pass --format costs"
_COMBINE = "For one weight from both, pass --combine mean (or sum, min or max)"
_MADE_UP = re.compile(r"[VX]?\d+")  # the names that R and pandas give where there are none

EITHER = "this could be names or distances"


def guess(table: Table, layout: Layout) -> tuple[Table, str | None]:
    """Choose the names and the cells, and whether rows and columns are different things."""
    table, matrix = find_matrix(table, layout, layout.format != "costs")
    last_names = (names[1:][-1:] for names in (matrix.row_names, matrix.column_names))
    row, column = ([x for x in last if is_summary(x, not layout.released)] for last in last_names)
    lines, columns = matrix.lines, table.columns[: matrix.shape[1]]
    if row or (column and not layout.columns):
        end = lines[-1 - len(row)], table.grid.area.left + columns[-1] - len(column)
        mend = f"pass --range {Area(table.start, table.grid.area.left, *end)}"
        doubt = f"{shown((column + row)[0])} looks like a summary: to leave such totals out, {mend}"
        if not layout.range:
            raise table.error(doubt)
        table = table.doubting(doubt)
    if matrix.fault:
        raise table.text.error(*matrix.fault)
    if layout.format != "costs" and not _has_two_sides(table, matrix, layout):
        return table, "matrix"
    has_gap = lines[-1] - lines[0] >= len(lines) or columns[-1] - columns[0] >= len(columns)
    if has_gap and not (table.grid.delimiter or layout.range or layout.columns):
        table = table.doubting("read across a gap: if it parts two tables, choose one with --range")
    return table, "costs"


def _has_two_sides(table: Table, matrix: Matrix, layout: Layout) -> bool:
    """Whether rows and columns are different things. Refuses them if only some are the same."""
    rows, columns, square = matrix.row_names, matrix.column_names, len(set(matrix.shape)) == 1
    if matrix.lacks_rows and not (matrix.shared_names and any(map(is_word, rows))):
        cause = f"a symmetric matrix of {matrix.shape[1]} columns has only {matrix.shape[0]} rows"
        raise table.text.error(None, f"{cause}: perhaps {CUT_SHORT}. {_COSTS}")
    if not rows or not columns or rows == columns or (square and layout.combine):
        return not square
    if matrix.symmetry and matrix.has_plain_diagonal:
        return False
    if not matrix.shared_names or not any(map(is_word, rows)):
        return not square or not all(map(_MADE_UP.fullmatch, rows + columns))
    lone = min(set(columns) - set(rows) or set(rows) - set(columns))
    cause = f"{shown(lone)} has no {'row' if lone in columns else 'column'}, as other subjects have"
    cause += f": perhaps {CUT_SHORT}" * (rows == columns[: len(rows)])
    raise table.text.error(None, f"{cause}. {_COSTS}")


def build(request: Request, table: Table) -> Loaded:
    """The graph on the subjects, or that of rows against columns."""
    text, costs, combine = request.text, request.layout.format == "costs", request.layout.combine
    matrix = matrix_of(table, triangles=not costs)
    if matrix.fault:
        raise text.error(*matrix.fault)
    if not costs and len(set(matrix.shape)) > 1:
        raise table.error(f"distances must be square. {_COSTS}")
    rows, columns, (height, width) = matrix.row_names, matrix.column_names, matrix.shape
    table.describe(**{"costs" if costs else "distances": table.columns[:width]})
    check_ending(text, matrix.lines, typed=True)
    request.ignore_rounding("the file gives its own weights")
    entries, labels = _entries(table, matrix), as_labels(text, _names(text, matrix, costs))
    try:
        loaded = graph_from_table(
            text.name, text.place, entries, request.objective, labels, costs=costs, combine=combine
        )
    except InputError as error:
        are_subjects = matrix.has_zero_diagonal and bool(rows) and rows == columns
        mends = f". {_COMBINE}" + f". {_COSTS}" * (not are_subjects)
        raise InputError(f"{error}{mends * ('not symmetric' in str(error))}") from None
    pairs = entries.allowed if costs else entries.allowed > np.eye(width, dtype=np.bool_)
    if pairs.any():
        row, column = divmod(cell := int(pairs.argmax()), width)
        u, v = (shown(loaded.instance.labels[end]) for end in (row, column + costs * height))
        text.notes.append(f"the first cell joins {u} and {v}, with weight {entries.text(cell)}")
    if text.sheet and text.sheet.hides_errors and any("forbids" in note for note in loaded.notes):
        text.warn(None, "in an .xls file, an error passes for an empty cell: save it as .xlsx")
    sides = f"{counted(height, 'row')} against {counted(width, 'column')} from a table of costs"
    summary = sides if costs else f"{counted(height, 'subject')} from a distance matrix"
    return loaded._replace(summary=summary, doubts=tuple(loaded.warnings))


def _names(text: Text, matrix: Matrix, costs: bool) -> list[str]:
    """Those of the vertices, with a warning where the other reading may be meant."""
    rows, columns = matrix.row_names, matrix.column_names
    if error := next(filter(ERROR.fullmatch, rows + columns), None):
        raise text.error(None, f"among the names, {why_not_a_number(error)}")
    if costs:
        if rows and rows == columns and matrix.has_zero_diagonal:
            mend = "to pair the subjects, pass --format matrix --combine mean"
            text.warn(None, f"a subject may be matched with itself: {mend}")
        left, right = ([str(i + 1) for i in range(size)] for size in matrix.shape)
        return two_sides(rows or left, columns or right, (), always=not (rows and columns))
    telling = [names for names in (rows, columns) if not all(map(_MADE_UP.fullmatch, names))]
    if rows and columns in telling and rows != columns:
        one, other = next(map(shown, p) for p in zip(rows, columns, strict=True) if p[0] != p[1])
        text.warn(None, f"took the row {one} and the column {other} for one subject. {_COSTS}")
    if not matrix.has_plain_diagonal:
        text.warn(None, f"ignored the diagonal, whose entries differ. {_COSTS}")
    return telling[0] if telling else rows or columns


def _entries(table: Table, matrix: Matrix) -> Entries:
    def locate(cell: int) -> str:
        row, column = divmod(cell, matrix.shape[1])
        return table.locate(matrix.lines, matrix.columns[: column + 1][-1])(row)

    allowed = np.array(matrix.cells, object).astype(np.bool_)
    rows = (row if all(row) else [cell or "0" for cell in row] for row in matrix.cells)
    cells = "".join("\n".join(row) + "\n" for row in rows)
    if cells.count("\n") != allowed.size:
        raise table.error("a cell spans lines: is a quote missing?")
    return Entries(parse_columns(table, [cells], [locate])[0], allowed, locate)


def find_matrix(table: Table, layout: Layout, triangles: bool) -> tuple[Table, Matrix]:
    """Numbers are names where only that makes a matrix symmetric, or where its corner says so."""
    if not table.sample:
        raise table.error("found no table of numbers")
    table = table if layout.range else _below_sizes(table)
    first = table.margin
    top, found = table.first_row[first:], []
    may_head = layout.header is None and are_ids(top[not WHOLE.fullmatch(top[0]) :])
    for has_header in sorted({table.has_header, table.has_header or may_head}) * triangles:
        cells = (option := replace(table, has_header=has_header)).column(first)
        choices = [first] if any(map(is_word, cells)) else [None] + [first] * are_ids(cells)
        for names in choices[: 1 + (layout.names is None)] * bool(cells):
            chosen = _with_columns(replace(option, names=names), layout)
            if chosen.columns and (matrix := matrix_of(chosen, True)).symmetry:
                found.append((chosen, matrix))
    if not found:
        table = _with_columns(_as_written(table, layout, first), layout)
        return table, matrix_of(table, triangles)
    (table, plain), (numbered, matrix) = found[0], found[-1]
    ids, flags = matrix.row_names, "--header " * numbered.has_header + numbered.flag("names", first)
    mend = f"pass {flags} for names, or --no-header --names none for distances"
    undecided = table, replace(plain, fault=(table.start, f"{EITHER}: {mend}"))
    if found[1:] and (not top[0] or is_word(top[0])) and matrix.shared_names == matrix.shape[0]:
        # Ids and a symmetric matrix are themselves symmetric, if nothing stands on the diagonal.
        has_diagonal = any(any(row[first + i :][:1]) for i, row in enumerate(numbered.sample, 1))
        is_quoted = re.search(rb'^""[,;\t ]"', table.text.data[:10_000], re.M)  # as R does to names
        fractions = len(ids) > 4 and any(x and x % 1 for row in matrix.corner for x in row)
        return found[-1] if has_diagonal or counts(ids, 0) or is_quoted or fractions else undecided
    if found[1:] and not plain.row_names and ids[:3] == ["1", "2", "3"]:
        if plain.symmetry != "full" or not plain.has_zero_diagonal:
            return undecided
        table = table.doubting(f"took the first column for distances: for names, pass {flags}")
    if plain.is_completed and not plain.column_names:
        table = table.doubting("took the triangle for one without its diagonal")
    return table, plain


def _below_sizes(table: Table) -> Table:
    """Pass over the number of subjects, as in PHYLIP, or the numbers of rows and columns."""
    top, *rest = (trimmed(cells) for _, cells in table.head)
    widths, height = set(map(len, rest)), str(len(rest))
    # Above three columns or fewer, two numbers would count edges.
    is_size = len(widths) == 1 and max(widths) > 3 and top == [height, str(max(widths))]
    is_count = top == [height] and rest[1:] and (len(rest[0]) != 2 or is_word(rest[0][0]))
    return replace(table, top=table.head[1][0]) if rest[1:] and (is_size or is_count) else table


def _as_written(table: Table, layout: Layout, first: int) -> Table:
    """The header and the names of a table that is not symmetric."""
    top, below, is_named = table.first_row[first:], table.column(first)[1:], False
    if layout.header is None and not table.has_header and below:
        is_run = len(top) > 3 and counts(top[1:]) and not layout.released
        has_corner = not top[0] or (is_word(top[0]) and (is_run or not is_word(below[0])))
        is_named = has_corner and are_ids(top[1:]) and all(below)
        if is_named or (table.is_short and are_ids(top)) or counts(top, 0):
            table = replace(table, has_header=True)
            if top[0] and not counts(top[1:], 0):
                table = table.doubting(NOT_A_HEADER)
    if table.has_header:
        is_named |= table.is_short or headers.is_no_weight(headers.key_of(top[0]))
    if is_named or layout.names or any(map(is_word, table.column(first))):
        return replace(table, names=first)
    is_square = len(table.sample) == len(table.filled) < 5 and not table.has_header
    if layout.columns and first in table.under(layout).columns:
        return table
    return with_numbers_as_names(table, layout, first, layout.released or not is_square)


def _with_columns(table: Table, layout: Layout) -> Table:
    """All columns but the names, the gaps that a header shows, and remarks at either side."""
    if (table := table.under(layout)).columns:
        return table

    def is_remark(column: int) -> bool:
        words = [cell for cell in table.column(column) if is_word(cell) and not cell[0].isdigit()]
        return bool(words) and not table.holds_numbers(column)

    width = max(len(table.header), *(len(cells) for _, cells in table.head))
    columns = [i for i in range(table.margin, width) if i != table.names]
    if table.has_header:
        columns = [i for i in columns if any(table.header[i : i + 1]) or any(table.column(i))]
    for end in (0, -1):
        while columns[1:] and is_remark(columns[end]):
            del columns[end]
    return replace(table, columns=columns)
