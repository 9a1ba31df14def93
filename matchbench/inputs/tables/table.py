"""A grid under a layout: its header, its rows, and the cells of the chosen columns."""

import array
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice

from matchbench.inputs.layout import NO_NAMES, Layout, column_number, letters_of
from matchbench.inputs.numbers.decimals import Locate
from matchbench.inputs.numbers.parsing import ERROR
from matchbench.inputs.tables.cells import WHOLE, is_numeric, is_word, trimmed
from matchbench.inputs.tables.grid import BLANKS, MARKS, SAMPLE, Grid, Row, usual_width
from matchbench.inputs.tables.headers import key_of
from matchbench.inputs.text.decoding import CUT_SHORT, Text
from matchbench.support import Fault, Mend, Remark, counted, listed, shown

NO_ROWS = "the table has no rows below its header"

_BATCH = 256  # few enough rows to be freed before the garbage collector looks at them twice


@dataclass(frozen=True)
class Table:
    """Columns count from 0 at the grid's left edge."""

    text: Text
    grid: Grid
    top: int  # no row above this line belongs to it
    has_header: bool
    names: int | None = None  # the column that names the rows
    columns: Sequence[int] = ()  # the ends and the weight, the coordinates, or the costs
    doubts: tuple[Remark, ...] = ()  # guesses to warn of
    declared: int | None = None  # the count of vertices on a line above

    @cached_property
    def head(self) -> list[Row]:
        """The grid's first rows that belong to the table and hold anything."""
        return [(line, cells) for line, cells in self.grid.head if line >= self.top and any(cells)]

    @property
    def start(self) -> int:
        """The line of the header, or else of the first row."""
        return self.head[0][0] if self.head else self.top

    @property
    def first_row(self) -> list[str]:
        """The header's cells, or else the first row's, up to the last filled one."""
        return trimmed(self.head[0][1]) if self.head else []

    @cached_property
    def width(self) -> int:
        """How many cells the longest of the first rows has."""
        return max((len(cells) for _, cells in self.head), default=0)

    @cached_property
    def sample(self) -> list[list[str]]:
        """The cells of the first rows below the header."""
        return [cells for _, cells in self.head[1 if self.has_header else 0 : SAMPLE]]

    @cached_property
    def margin(self) -> int:
        """How many empty columns come first. In a text without a header, they may be cells."""
        starts = (next(i for i, cell in enumerate(cells) if cell) for _, cells in self.head)
        return min(starts, default=0) if self.has_header or not self.grid.delimiter else 0

    @cached_property
    def is_short(self) -> bool:
        """Whether the first row lacks a cell above the rows' names, as R writes a header."""
        first, second, *rest = [cells for _, cells in self.head] + [[""]] * 2
        is_subject = is_word(first[0]) and first[0] == second[0] and first[0] not in first[1:]
        return is_subject or len(first) + 1 == max(len(trimmed(row)) for row in (second, *rest))

    @cached_property
    def header(self) -> list[str]:
        """The columns' names, or none."""
        cells = self.first_row if self.has_header else []
        return ["", *cells] if cells and self.names == 0 and self.is_short else cells

    @cached_property
    def keys(self) -> list[str]:
        """The header's names, simplified."""
        return list(map(key_of, self.header))

    @cached_property
    def filled(self) -> list[int]:
        """The columns that have a header or, in the first rows, any other cell."""
        width = len(self.header) or usual_width(self.sample)
        return [i for i in range(width) if self.title(i) or any(self.column(i))]

    def column(self, index: int) -> list[str]:
        """One column of the first rows."""
        return [row[index] if index < len(row) else "" for row in self.sample]

    def title(self, index: int) -> str:
        """One column's name as it is written; empty if it has none."""
        return self.header[index] if index < len(self.header) else ""

    def key(self, index: int) -> str:
        """One column's simplified name; empty if it has none."""
        return self.keys[index] if index < len(self.keys) else ""

    def holds_numbers(self, index: int) -> bool:
        """Whether the first rows have a number there, or a formula's error. `Nan` may be a name."""
        others = [cell for cell in self.column(index) if not is_word(cell)]
        if len(others) < len(self.sample):
            others = [cell for cell in others if not cell.isalpha()]
        return any(ERROR.fullmatch(cell) or is_numeric(cell) for cell in others)

    def cells(self, wanted: Sequence[int]) -> tuple[list[str], Sequence[int]]:
        """Each wanted column as cells that end with a line feed, and the rows' lines."""
        width = max(len(self.header) or usual_width(self.sample), max(wanted) + 1)
        unusual = {"", "#", "%", "/", "\t", *(name[:1] for name in self.header[:1])}
        top = self.start
        if self.has_header:
            top = self.head[1][0] if self.head[1:] else top + 1
        rows = (
            row
            for row in self.grid.rows(top)
            if (len(row[1]) == width and row[1][0][:1] not in unusual) or self._is_row(*row, width)
        )
        pieces, lines = [list[str]() for _ in wanted], array.array("I")
        while batch := list(islice(rows, _BATCH)):
            lines.extend([line for line, _ in batch])
            for column, parts in zip(wanted, pieces, strict=True):
                parts.append("\n".join([row[column].strip() for _, row in batch]) + "\n")
                if parts[-1].count("\n") != len(batch):
                    line, cell = next((at, row[column]) for at, row in batch if "\n" in row[column])
                    cause = f"the cell {shown(cell)} spans lines: is a quote missing?"
                    raise self.text.error(line, cause)
        return ["".join(parts) for parts in pieces], lines

    def _is_row(self, line: int, row: list[str], width: int) -> bool:
        """False for an empty row, a comment or a repeat of the header. Refuses another width."""
        cells, delimiter = trimmed([cell.strip() for cell in row]), self.grid.delimiter
        if not cells or cells == self.header:
            return False
        most = max(width, len(self.head[0][1])) if self.has_header else width  # with nameless ones
        if not delimiter or (len(row) >= width and len(cells) <= most):
            return True
        if cells[0].startswith(MARKS):
            return False
        cause = f"expected {counted(width, 'cell')}, found {len(cells)}"
        if len(cells) > width and delimiter in (",", BLANKS):
            cause += f": put quotes round a name or number that holds {shown(delimiter)}"
        elif not self.text.terminated and line == self.text.last_line():
            cause += f": perhaps {CUT_SHORT}"
        raise self.text.error(line, cause)

    def locate(self, lines: Sequence[int], column: int) -> Locate:
        """The place of each cell of a column: its line in a text, and its address in a sheet."""
        letter = "" if self.grid.delimiter else letters_of(self.grid.area.left + column)
        return lambda row: f"{self.text.place}:{letter}{lines[row]}"

    def name(self, column: int) -> str:
        """A column, for a message."""
        return shown(self.title(column)) if self.title(column) else f"column {column + 1}"

    def option(self, *columns: int) -> str:
        """The value of a flag that chooses these columns."""

        def word(column: int) -> str:
            own = filter(re.compile(r"\w[\w .()/%]{0,40}").fullmatch, self.header[column:][:1])
            words = (*own, str(column + 1), letters_of(self.grid.area.left + column))
            clear = (word for word in words if word != NO_NAMES and self._find(word) == [column])
            return next(clear, words[-1])

        return ",".join(map(word, columns))

    def error(self, cause: str, *mends: Mend) -> Fault:
        """The error for a fault of the table as a whole."""
        return self.text.error(self.start, cause, *mends)

    def doubting(self, cause: str, *mends: Mend, line: int = 0) -> "Table":
        """The table, with one more warning."""
        doubt = Remark(self.text.at(line or self.start), cause, *mends)
        return replace(self, doubts=(*self.doubts, doubt))

    def under(self, layout: Layout) -> "Table":
        """The table with the names and the columns that a layout sets."""
        table = self
        if layout.names is not None:
            is_none = str(layout.names).lower() == NO_NAMES
            table = replace(self, names=None if is_none else self._index(layout.names))
        if layout.columns is None:
            return table
        columns = list(map(table._index, layout.columns))
        if len(set(columns)) < len(columns) or (layout.names and table.names in columns):
            raise self.text.error(None, "the columns and the names must not have a column twice")
        names = None if table.names in columns else table.names
        return replace(table, columns=columns, names=names)

    def _find(self, column: object) -> list[int]:
        """The columns of this header, in any case; or else the one of this letter or number."""
        word = str(column).strip()
        for fold in (str, str.casefold) if isinstance(column, str) else ():
            if found := [i for i, name in enumerate(self.header) if fold(name) == fold(word)]:
                return found
        number = int(word) if WHOLE.fullmatch(word) else 0
        if re.fullmatch("[A-Z]{1,3}", word):
            number = column_number(word) - self.grid.area.left + 1
        width = self.width + 1 if self.is_short else self.width
        return [number - 1] if 0 < number <= width else []

    def _index(self, column: object) -> int:
        if len(found := self._find(column)) == 1:
            return found[0]
        cause = f"there is {'more than one' if found else 'no'} column {shown(column)}"
        known = listed(list(map(self.name, self.filled)), 12)
        raise self.error(f"{cause}: the columns are {known}")

    def layout(self, given: Layout) -> Layout:
        """The layout that gives this table without a guess."""
        return replace(
            given,
            sheet=self.text.sheet.name if self.text.sheet else None,
            range=str(self.grid.area._replace(top=self.top)),
            header=self.has_header,
            names=NO_NAMES if self.names is None else self.names + 1,
            columns=[column + 1 for column in self.columns],
        )

    def describe(self, **roles: Sequence[int]) -> None:
        """Tell the user of the layout and of its doubts. Each role is what some columns hold."""
        parts = [f"sheet {shown(self.text.sheet.name)}"] if self.text.sheet else []
        parts.append(f"{'header in' if self.has_header else 'no header, from'} row {self.start}")
        used = {*self.columns, self.names}
        groups = {"names": [] if self.names is None else [self.names], **roles}
        groups["left out"] = [column for column in self.filled if column not in used]
        named = ((role, list(map(self.name, group))) for role, group in groups.items() if group)
        self.text.notes.append("; ".join(parts + [f"{role}: {listed(x, 8)}" for role, x in named]))
        self.text.warnings.extend(self.doubts)
