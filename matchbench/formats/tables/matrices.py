"""A table of distances among subjects, or of the costs of rows against columns."""

import re

import numpy as np

from matchbench.formats.build.loaded import Loaded
from matchbench.formats.build.tables import Entries, graph_from_table
from matchbench.formats.layout import Area, Layout
from matchbench.formats.numbers.rows import ERROR, why_not_a_number
from matchbench.formats.request import Request
from matchbench.formats.tables.cells import is_word
from matchbench.formats.tables.headers import is_summary
from matchbench.formats.tables.matrix_layout import find_matrix
from matchbench.formats.tables.numbers import parse_columns
from matchbench.formats.tables.squares import Matrix, matrix_of
from matchbench.formats.tables.table import Table
from matchbench.formats.text.decoding import CUT_SHORT, Text
from matchbench.formats.text.labels import as_labels, two_sides
from matchbench.formats.text.truncation import check_ending
from matchbench.model.errors import InputError
from matchbench.model.text import counted, shown

_COSTS = "To match rows with columns, pass --format costs"
_COMBINE = "For one weight from both, pass --combine mean (or sum, min or max)"
_MADE_UP = re.compile(r"[VX]?\d+")  # the names that R and pandas give where there are none


def guess(table: Table, layout: Layout) -> tuple[Table, str | None]:
    """Choose the names and the cells, and whether rows and columns are different things."""
    table, matrix = find_matrix(table, layout, layout.format != "costs")
    row = [name for name in matrix.row_names[1:][-1:] if is_summary(name, not layout.released)]
    column = [
        name for name in matrix.column_names[1:][-1:] if is_summary(name, not layout.released)
    ]
    lines, columns = matrix.lines, table.columns[: matrix.shape[1]]
    if not layout.range and (row or (column and not layout.columns)):
        area = Area(table.start, 1, lines[-1 - len(row)], columns[-1] + 1 - len(column))
        cause = f"{shown((column + row)[0])} looks like a summary"
        raise table.error(f"{cause}: to leave out such a last row or column, pass --range {area}")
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

    allowed = np.array([list(map(bool, row)) for row in matrix.cells], np.bool_)
    cells = "".join("\n".join([cell or "0" for cell in row]) + "\n" for row in matrix.cells)
    if cells.count("\n") != allowed.size:
        raise table.error("a cell spans lines: is a quote missing?")
    return Entries(parse_columns(table, [cells], [locate])[0], allowed, locate)
