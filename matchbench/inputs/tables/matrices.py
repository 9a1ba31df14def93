"""A table of distances among subjects, or of the costs of rows against columns."""

from dataclasses import replace

import numpy as np

from matchbench.inputs.building.symmetry import Entries, NotSymmetric
from matchbench.inputs.building.tables import check_uncombined, graph_of_costs, graph_of_distances
from matchbench.inputs.numbers.parsing import ERROR, why_not_a_number
from matchbench.inputs.problem import Problem
from matchbench.inputs.request import Request
from matchbench.inputs.tables.cells import are_made_up
from matchbench.inputs.tables.numbers import parse_columns
from matchbench.inputs.tables.squares import AS_COSTS, Matrix, matrix_of
from matchbench.inputs.tables.table import Table
from matchbench.inputs.text.columns import check_ending
from matchbench.inputs.text.decoding import Text
from matchbench.inputs.text.labels import as_labels, two_sides
from matchbench.support import Mend, counted, shown


def build(request: Request, table: Table) -> Problem:
    """The graph on the subjects, or that of rows against columns."""
    text, is_costs = request.text, request.layout.format == "costs"
    matrix = matrix_of(table, triangles=not is_costs)
    if matrix.fault:
        raise matrix.fault
    height, width = matrix.shape
    if not is_costs and height != width:
        raise table.error("distances must be square", AS_COSTS)
    table.describe(**{"costs" if is_costs else "distances": table.columns[:width]})
    check_ending(text, matrix.lines, typed=True)
    request.ignore_rounding("the file gives its own weights")
    entries = _entries(table, matrix)
    if error := next(filter(ERROR.fullmatch, matrix.row_names + matrix.column_names), None):
        raise text.error(None, f"among the names, {why_not_a_number(error)}")
    problem = (_costs if is_costs else _distances)(request, matrix, entries)
    pairs = entries.allowed if is_costs else entries.allowed > np.eye(width, dtype=np.bool_)
    if pairs.any():
        row, column = divmod(cell := int(pairs.argmax()), width)
        ends = (row, height + column if is_costs else column)
        u, v = (shown(problem.instance.labels[end]) for end in ends)
        text.notes.append(f"the first cell joins {u} and {v}, with weight {entries.text(cell)}")
    return problem


def _costs(request: Request, matrix: Matrix, entries: Entries) -> Problem:
    text, rows, columns = request.text, matrix.row_names, matrix.column_names
    check_uncombined(text.place, request.layout.combine)
    if _has_subjects(matrix):
        mend = Mend("to pair the subjects, pass {}", format="matrix", combine="mean")
        text.warn(None, "a subject may be matched with itself", mend)
    left, right = ([str(i + 1) for i in range(size)] for size in matrix.shape)
    names = two_sides(rows or left, columns or right, (), always=not (rows and columns))
    labels = as_labels(text, names)
    problem = graph_of_costs(text.name, text.place, entries, request.objective, labels)
    sides = f"{counted(len(left), 'row')} against {counted(len(right), 'column')}"
    return replace(problem, summary=f"{sides} from a table of costs")


def _distances(request: Request, matrix: Matrix, entries: Entries) -> Problem:
    text, objective, combine = request.text, request.objective, request.layout.combine
    labels = as_labels(text, _subjects(text, matrix))
    try:
        problem = graph_of_distances(text.name, text.place, entries, objective, labels, combine)
    except NotSymmetric as fault:
        raise fault if _has_subjects(matrix) else fault.advising(AS_COSTS) from None
    return replace(problem, summary=f"{counted(matrix.shape[0], 'subject')} from a distance matrix")


def _has_subjects(matrix: Matrix) -> bool:
    """Whether each row is also a column, at no distance from itself."""
    rows = matrix.row_names
    return bool(rows) and rows == matrix.column_names and matrix.has_zero_diagonal


def _subjects(text: Text, matrix: Matrix) -> list[str]:
    """Their names, with a warning where costs may be meant."""
    rows, columns = matrix.row_names, matrix.column_names
    telling = [names for names in (rows, columns) if not are_made_up(names)]
    if rows and columns in telling and rows != columns:
        one, other = next(map(shown, p) for p in zip(rows, columns, strict=True) if p[0] != p[1])
        text.warn(None, f"took the row {one} and the column {other} for one subject", AS_COSTS)
    if not matrix.has_plain_diagonal:
        text.warn(None, "ignored the diagonal, whose entries differ", AS_COSTS)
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
