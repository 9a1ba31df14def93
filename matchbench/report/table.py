"""A table apart from its format. Its text is printable, but not yet escaped for any markup."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

from matchbench.report.words import Scale, folded
from matchbench.support import printable

_LEAST_COLUMN = 6  # characters

Value = str | int | float | Decimal | None


class Amount(NamedTuple):
    """An entry's figure, from which a printed table makes its text anew."""

    value: float
    scale: Scale
    bounded: bool = False  # the truth is more
    merit: float | None = None  # the least of a row is its best; None if it does not compete


@dataclass
class Entry:
    """What stands in one row and column."""

    text: str
    data: dict[str, Value] = field(default_factory=dict)  # for CSV, unrounded; "" is the main value
    mark: str = ""  # follows the text and is aligned apart from it, such as "(2)"
    legend: str = ""  # how to read it, for the notes of any table that holds it
    amount: Amount | None = None  # the figure behind the text, if it has a unit or competes
    best: bool = False  # it is printed in bold

    def __post_init__(self) -> None:
        self.text, self.legend = printable(self.text), printable(self.legend)
        self.data = self.data or {"": self.text}


def count(value: int) -> Entry:
    """A whole number."""
    return Entry(f"{value:,}", {"": value})


@dataclass
class Column:
    """A heading. Neighbours with the same `group` share a heading above their own."""

    label: str
    group: str = ""
    numeric: bool = True  # aligned right
    legend: str = ""  # how to read its heading

    def __post_init__(self) -> None:
        self.label, self.group = printable(self.label), printable(self.group)

    @property
    def heading(self) -> str:
        """Both headings on one line."""
        return ": ".join(filter(None, (self.group, self.label)))


@dataclass
class Table:
    """Rows of entries, one for each column."""

    name: str  # a file name, unique in a report
    title: str
    caption: str  # at most one sentence
    columns: list[Column]
    rows: list[list[Entry]]
    keys: int = 1  # how many leading columns say what a row is about
    number: str = ""  # of the thesis's table with this layout
    limits: str = ""  # the objective and the limits that held for its runs, in one sentence
    clocks: str = ""  # what the rivals' times cover, for a terminal, which shows no protocol
    legend: str = ""  # what its words mean
    units: str = ""  # those that its entries share and leave out, such as "times in ms"
    blank: bool = False  # it has nothing to tell, and is only written as a file for others to load

    def __post_init__(self) -> None:
        self.title, self.caption = printable(self.title), printable(self.caption)
        self.limits, self.legend = printable(self.limits), printable(self.legend)

    @property
    def heading(self) -> str:
        """The title, after the thesis's number where there is one."""
        return f"Table {self.number}. {self.title}" if self.number else self.title

    def legends(self) -> list[str]:
        """How to read its headings and its entries' marks."""
        legends = [column.legend for column in self.columns]
        legends += [entry.legend for row in self.rows for entry in row]
        return list(filter(None, dict.fromkeys((self.legend, *legends))))

    def notes(self) -> str:
        """All that is said of the table, as one paragraph."""
        return " ".join(filter(None, (self.caption, *self.legends(), self.limits)))

    def blocks(self) -> list[list[int]]:
        """The columns' positions, with those under one shared heading together."""
        positions = range(len(self.columns))
        return [list(run) for _, run in groupby(positions, lambda i: self.columns[i].group or i)]

    def marked(self, position: int) -> bool:
        """Whether any entry of this column has a mark."""
        return any(row[position].mark for row in self.rows)

    def sections(self, blanked: bool = True) -> list[list[list[Entry]]]:
        """The rows in runs that share the first of several keys, which only a run's first keeps."""
        if self.keys < 2:
            return [self.rows]
        runs = [list(run) for _, run in groupby(self.rows, lambda row: row[0].text)]
        if not blanked:
            return runs
        return [[first, *([Entry(""), *row[1:]] for row in rest)] for first, *rest in runs]

    def width(
        self, heading: int, text: int, spacing: float = 2, length: Callable[[str], float] = len
    ) -> float:
        """Roughly how wide the table is, with longer headings and texts than these folded."""

        def column(position: int) -> float:
            entries = [row[position] for row in self.rows]
            lines = [line for entry in entries for line in folded(entry.text, text)]
            widest = max(map(length, [self.columns[position].label, *lines]))
            return spacing + widest + max(length(entry.mark) for entry in entries)

        def above(block: list[int]) -> float:
            widest = max(map(length, self.heading_lines(block, heading)))
            if self.columns[block[0]].label:
                return spacing + widest
            return spacing + widest + max(length(row[block[0]].mark) for row in self.rows)

        return sum(max(above(block), sum(map(column, block))) for block in self.blocks())

    def heading_lines(self, block: list[int], width: int) -> list[str]:
        """A block's shared heading, folded. One over several columns has more room."""
        return folded(self.columns[block[0]].group, max(width, _LEAST_COLUMN * len(block)))

    def split(self, fits: Callable[["Table"], bool]) -> Iterator["Table"]:
        """Narrower tables that each repeat the keys. A block stays whole if it fits alone."""
        taken: list[int] = []
        for block in self.blocks()[self.keys :]:
            for piece in [block] if fits(self._part(block)) else [[i] for i in block]:
                if taken and not fits(self._part(taken + piece)):
                    yield self._part(taken)
                    taken = []
                taken += piece
        yield self._part(taken)

    def _part(self, positions: list[int]) -> "Table":
        kept = [*range(self.keys), *positions]
        rows = [[row[i] for i in kept] for row in self.rows]
        return replace(self, columns=[self.columns[i] for i in kept], rows=rows)
