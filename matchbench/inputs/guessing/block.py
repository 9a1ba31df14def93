"""Facts about a table as a block of numbers with names along its sides."""

import re
from functools import cached_property
from string import digits

import numpy as np

from matchbench.inputs.guessing.lines import Lines
from matchbench.inputs.guessing.matrices import NamesOrDistances, find_matrix
from matchbench.inputs.layout import Layout
from matchbench.inputs.tables import headers
from matchbench.inputs.tables.cells import is_word
from matchbench.inputs.tables.squares import CORNER, Matrix, Symmetry
from matchbench.inputs.tables.table import Table
from matchbench.support import InputError

_AXIS = re.compile(r"([vxf]|pc|dim|comp|axis|feature|var|mds|umap|tsne|d)?[ _.]?\d+|\[,\d+]", re.I)
_LIST_WIDTH = 3  # a block of so few columns may as well be a list of edges or points


class NoBlock:
    """The facts of a table that is no block of numbers."""

    def __getattr__(self, fact: str) -> bool:
        return False


def block_in(table: Table, layout: Layout, lines: Lines) -> "Block | NoBlock":
    """The block, if the table may be square or has names on two sides."""
    starts = {tuple(map(is_word, row[:2])) for row in table.sample}
    has_names = table.has_header and not lines.has_telling_header and starts == {(True, False)}
    may_be_square = table.grid.is_whole and may_be_square_at(len(table.head), table.width)
    if (lines.is_named_geom and lines.are_bare) or not (may_be_square or has_names):
        return NoBlock()
    try:
        table, matrix = find_matrix(table, layout, triangles=True)
    except InputError:
        return NoBlock()
    has_numbers = any(map(table.holds_numbers, table.columns[:CORNER]))
    return Block(table, matrix, layout, lines) if has_numbers else NoBlock()


def may_be_square_at(rows: int, width: int) -> bool:
    """Whether so many rows are worth a look as a matrix, with room for titles and short rows."""
    return rows <= 10 * width + 80


class Block:
    """Each fact is about the first rows and columns, and may be wrong of a few cells."""

    def __init__(self, table: Table, matrix: Matrix, layout: Layout, lines: Lines) -> None:
        self._table, self._matrix, self._layout, self._lines = table, matrix, layout, lines
        self._rows, self._columns = matrix.shape
        self.is_square = self._rows == self._columns

    @property
    def names_agree(self) -> bool:
        """Rows and columns have the same names, or mostly the same words."""
        matrix, names = self._matrix, self._matrix.row_names
        if not any(map(is_word, names)):  # pandas numbers both sides, whatever a table holds
            return self._rows > 2 and bool(names) and names == matrix.column_names
        least = max(3 if self._lines.has_telling_header else 2, min(matrix.shape) / 2)
        return len(set(names)) == self._rows and matrix.shared_names >= least

    @property
    def lacks_rows(self) -> bool:
        """These are the first rows of a symmetric matrix."""
        return self._columns > _LIST_WIDTH and self._matrix.lacks_rows

    @property
    def may_start_with_ids(self) -> bool:
        """It is symmetric with its first column as names, and also with it as distances."""
        is_undecided = isinstance(self._matrix.fault, NamesOrDistances)
        return is_undecided and self.is_square and self._rows > 2

    @property
    def is_symmetric(self) -> bool:
        """Or one triangle. Zeros opposite it count only with a plain diagonal."""
        if self._matrix.symmetry is Symmetry.ZEROS:
            return self._matrix.has_plain_diagonal
        return self._matrix.symmetry is not None

    @property
    def is_plainly_symmetric(self) -> bool:
        """Both halves agree, and the diagonal is one number throughout."""
        return self._matrix.symmetry is Symmetry.FULL and self._matrix.has_plain_diagonal

    @property
    def is_tiny(self) -> bool:
        """So few cells may be symmetric by chance."""
        matrix = self._matrix
        is_plain = matrix.has_plain_diagonal and matrix.symmetry is not Symmetry.ZEROS
        if self._rows < 5 and matrix.is_completed and not matrix.row_names:  # a few short lines
            return True
        return self._rows < (3 if is_plain and not self._lines.has_telling_header else 4)

    @property
    def _is_lopsided(self) -> bool:
        return not self._matrix.fault and not self.is_symmetric

    @property
    def has_zero_diagonal(self) -> bool:
        """Nothing is any distance from itself, so this is a matrix though it is not symmetric."""
        is_large = self._rows >= (3 if self._layout.combine else 4)
        return self._is_lopsided and self.is_square and is_large and self._matrix.has_zero_diagonal

    @property
    def is_square_under_its_size(self) -> bool:
        """n, then n rows of n costs, as OR-Library writes them."""
        rows = self._lines.rows
        is_counted = rows[:1] == [[str(self._rows)]] and len(rows[:2][-1]) != self._columns
        return self._is_lopsided and self.is_square and self._rows > 1 and is_counted

    @property
    def has_names_on_both_sides(self) -> bool:
        """Words name the rows, and the columns have a header."""
        rows, columns = self._matrix.row_names, self._matrix.column_names
        return self._is_lopsided and bool(rows and columns) and all(map(is_word, rows))

    @cached_property
    def looks_like_costs(self) -> bool:
        """Things against other things, in one unit. Subjects' measurements have the same layout."""
        table, columns = self._table, self._matrix.column_names
        is_block = self.has_names_on_both_sides and min(self._matrix.shape) > 1
        if not is_block or self.has_zero_diagonal:
            return False
        # After an empty corner, `U,V,W` and `X,Y,Z` may be no more than the letters of three jobs.
        corner = table.key(table.names or 0)
        is_list = self._columns <= _LIST_WIDTH and self._lines.has_telling_header
        if corner and (is_list or headers.is_no_weight(corner)):
            return False
        has_other_columns = len(table.filled) > self._columns + 1 and not self._layout.columns
        if has_other_columns or all(map(_AXIS.fullmatch, columns)):
            return False
        return _is_one_quantity(self._matrix)


def _is_one_quantity(matrix: Matrix) -> bool:
    """Whether the columns have one sign and one scale."""
    block = np.array(matrix.corner, np.float64)  # NaN where there is no number
    stems = {name.rstrip(digits) for name in matrix.column_names}
    if matrix.shape[1] == len(stems) == 2 and not np.isnan(block).any():
        return False  # as likely `east,north`
    block = block[:, ~np.isnan(block).all(axis=0)]
    if block.size == 0 or not 0 <= np.nanmin(block) <= np.nanmax(block) < np.inf:
        return False  # standardised measurements have both signs
    # The more rows, the more alike the columns of one quantity are.
    alike = min(0.4, (len(block) - 1) / 40)
    highs, spreads = np.nanmax(block, axis=0), np.nanmax(block, axis=0) - np.nanmin(block, axis=0)
    return bool(highs.min() >= alike * highs.max() and spreads.min() >= alike**2 * spreads.max())
