"""A table's rows as a matrix, whether they are full or a triangle, and whether it is symmetric."""

import enum
import math
import re
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from matchbench.inputs.building.symmetry import Entries, Halves
from matchbench.inputs.numbers.durations import seconds_in
from matchbench.inputs.tables.cells import FORBIDDEN, is_word, trimmed
from matchbench.inputs.tables.grid import Row, stripped
from matchbench.inputs.tables.table import Table
from matchbench.inputs.text.decoding import CUT_SHORT
from matchbench.support import Fault, Mend, counted, shown

CORNER = 40  # so many rows and columns tell whether a matrix is meant to be symmetric
AS_COSTS = Mend("to match rows with columns, pass {}", format="costs")

_ROUGH_NOISE = 1e-6  # building names a smaller difference


class Symmetry(enum.Enum):
    """How a matrix gives each pair one number."""

    FULL = enum.auto()
    TRIANGLE = enum.auto()
    ZEROS = enum.auto()  # a triangle, with zeros opposite


@dataclass(frozen=True)
class Matrix:
    """A block of cells with its names. The cells are not yet known to be numbers."""

    cells: list[list[str]]  # all rows of one length; "" where there is no number
    lines: list[int]  # by row
    columns: list[int]  # each column's place in the table
    row_names: list[str]  # empty if there are none
    column_names: list[str]
    fault: Fault | None = None  # why it cannot be read
    is_completed: bool = False  # a triangle was given the diagonal that it lacked

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and of columns."""
        return len(self.cells), len(self.cells[0])

    @property
    def shared_names(self) -> int:
        """How many names belong to a row and to a column."""
        return len(set(self.row_names) & set(self.column_names))

    @cached_property
    def corner(self) -> list[list[float | None]]:
        """The first numbers, roughly. A word is NaN, which equals nothing."""
        return [[_rough(cell) for cell in row[:CORNER]] for row in self.cells[:CORNER]]

    @property
    def has_plain_diagonal(self) -> bool:
        """Whether the diagonal is nothing, or one number throughout."""
        diagonal = [row[i] for i, row in enumerate(self.corner[: self.shape[1]])]
        return len({value if value is None else round(value, 6) for value in diagonal}) == 1

    @property
    def has_zero_diagonal(self) -> bool:
        """Whether the diagonal is nothing, or zeros."""
        return self.has_plain_diagonal and not self.corner[0][0]

    @cached_property
    def symmetry(self) -> Symmetry | None:
        """That of its corner. One pair in ten may have a slip, which building names."""
        if self.fault or not self.shape[0] == self.shape[1] > 1:
            return None
        allowed = np.not_equal(np.array(self.corner, object), np.array(None))
        values = np.where(allowed, np.array(self.corner, np.float64), 0).ravel()
        halves = Halves.of_square(Entries(values, allowed, str))
        is_filled = (values[halves.above] != 0) | (values[halves.below] != 0)
        if 10 * is_filled[halves.slips(_ROUGH_NOISE)].sum() <= is_filled.sum():
            return Symmetry.FULL
        if not (half := halves.triangle):
            return None
        return Symmetry.ZEROS if half.has_zeros_opposite else Symmetry.TRIANGLE

    @property
    def lacks_rows(self) -> bool:
        """Whether these are the first rows of a symmetric matrix, and not all."""
        rows, columns = self.shape
        if not 2 < rows < columns:
            return False
        square = replace(self, cells=[row[: min(rows, CORNER)] for row in self.cells[:CORNER]])
        return bool(square.symmetry) and square.has_zero_diagonal


def _rough(cell: str) -> float | None:
    try:
        return float(cell.replace(",", ".")) if cell else None
    except ValueError:  # equal spellings stay equal
        if seconds := seconds_in(cell):
            return float(seconds)
        return math.nan if is_word(cell) else float(re.sub(r"\D", "", cell)[:18] or 0)


def matrix_of(table: Table, triangles: bool) -> Matrix:
    """The chosen columns. With `triangles`, rows may be short, and the diagonal may be absent."""
    top, grid = table.start + 1 if table.has_header else table.top, table.grid
    every = grid.head if grid.is_whole else map(stripped, grid.rows(top))
    every = [row for row in every if row[0] >= top]
    if not (rows := [row for row in every if any(row[1])]) or not table.columns:
        raise table.error("found no table of numbers")
    # Empty rows may be subjects that have no pair.
    has_gaps = not table.has_header and len(rows) < len(every) == len(table.columns)
    if triangles and has_gaps and (matrix := _arranged(table, every, True)).symmetry:
        return matrix
    return _arranged(table, rows, triangles)


def _arranged(table: Table, rows: list[Row], triangles: bool) -> Matrix:
    columns = list(table.columns)
    written = _cells_in(rows, columns)
    names = [] if table.names is None else ["".join(row[table.names :][:1]) for _, row in rows]
    tops = trimmed([table.header[i] for i in columns if i < len(table.header)])
    width = max(*(len(trimmed(cells)) for cells in written), len(tops), 1)
    if triangles and not tops and width < len(rows) <= min(map(len, written)):
        width = len(rows)  # the last columns are empty
    short = next(
        (row for row, cells in zip(rows, written, strict=True) if len(cells) < width), None
    )
    if triangles and (square := _as_triangle(written, width, has_short_row=bool(short))):
        (written, width), short = square, None
    cells = [_without_signs(row[:width]) + [""] * (width - len(row)) for row in written]
    matrix = Matrix(cells, [line for line, _ in rows], columns, names, tops)
    if short:
        cause = f"expected {counted(columns[0] + width, 'cell')}, found {len(short[1])}"
        cause += f": perhaps {CUT_SHORT}" if short is rows[-1] else ""
        return replace(matrix, fault=table.text.error(short[0], cause))
    return _checked(_with_diagonal(matrix) if triangles else matrix, table)


def _cells_in(rows: list[Row], columns: list[int]) -> list[list[str]]:
    run = slice(columns[0], columns[-1] + 1)
    if columns == list(range(run.start, run.stop)):
        return [cells[run] for _, cells in rows]
    return [[cells[i] for i in columns if i < len(cells)] for _, cells in rows]


def _as_triangle(
    rows: list[list[str]], width: int, has_short_row: bool
) -> tuple[list[list[str]], int] | None:
    """The rows in their places and the square's width, if each has one cell more or less."""
    n, lengths = len(rows), [len(trimmed(cells)) for cells in rows]
    growing = ([*range(n)], [*range(1, n + 1)])
    if n > 1 and has_short_row and lengths[::-1] in growing:  # an upper one, pushed to the left
        return [[""] * (n - len(row)) + row for row in map(trimmed, rows)], n
    if n > 1 and (lengths in growing or list(map(len, rows)) in growing):
        return rows, max(n, width)
    return None


def _without_signs(row: list[str]) -> list[str]:
    return row if FORBIDDEN.isdisjoint(row) else ["" if x in FORBIDDEN else x for x in row]


def _with_diagonal(matrix: Matrix) -> Matrix:
    """Give a triangle that was written without its diagonal the row and column that it lacks."""
    cells, rows, columns = matrix.cells, matrix.row_names, matrix.column_names
    n = len(cells)
    lower, upper = _empty_halves(cells)
    if lower == upper or matrix.shape[1] not in (n, n + 1) or any(any(row[n:]) for row in cells):
        return matrix
    offset = columns[1:n] == rows[:-1] if lower else columns[: n - 1] == rows[1:]
    is_plain = matrix.has_plain_diagonal and matrix.corner[0][0] in (0, 1, None)
    if rows and columns and offset and rows != columns:  # as R prints a `dist`
        columns = columns[:1] + rows if lower else rows + columns[-1:]
    elif rows or len(columns) == n or is_plain:
        return matrix
    if lower:
        cells, lines = [[""] * (n + 1), *([*row[:n], ""] for row in cells)], matrix.lines[:1]
    else:
        cells, lines = [*(["", *row[:n]] for row in cells), [""] * (n + 1)], matrix.lines[-1:]
    places = matrix.columns[:1] + matrix.columns if upper else matrix.columns
    lines, names = sorted(matrix.lines + lines), columns if rows else []
    return Matrix(cells, lines, places, names, columns, is_completed=True)


def _empty_halves(cells: list[list[str]]) -> tuple[bool, bool]:
    """Whether nothing stands above the diagonal, and whether nothing stands below it."""
    above = any(any(row[i + 1 :]) for i, row in enumerate(cells))
    return not above, not any(any(row[:i]) for i, row in enumerate(cells))


def _checked(matrix: Matrix, table: Table) -> Matrix:
    """With sound names, and the columns in the order of the rows if they have the same."""
    rows, columns = matrix.row_names, matrix.column_names
    if columns and len(columns) != matrix.shape[1]:
        cause = f"found {counted(len(columns), 'name')} for {counted(matrix.shape[1], 'column')}"
        return replace(matrix, fault=table.error(cause))
    for names, lines in ((rows, matrix.lines), (columns, [table.start] * len(columns))):
        seen = {""}
        for name, line in zip(names, lines, strict=False):
            if name in seen:
                cause = f"the name {shown(name)} is given twice" if name else "a name is missing"
                return replace(matrix, fault=table.text.error(line, cause))
            seen.add(name)
    if rows == columns or set(rows) != set(columns):
        return matrix
    order = list(map({name: index for index, name in enumerate(columns)}.__getitem__, rows))
    cells = [[row[i] for i in order] for row in matrix.cells]
    places = [matrix.columns[min(i, len(matrix.columns) - 1)] for i in order]
    return replace(matrix, cells=cells, columns=places, column_names=rows)
