"""A table apart from its format. Its text is printable, but not yet escaped for any markup."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from decimal import Decimal
from itertools import groupby

from matchbench.report.words import folded
from matchbench.support import printable

Value = str | int | float | Decimal | None


@dataclass
class Entry:
    """What stands in one row and column."""

    text: str
    data: dict[str, Value] = field(default_factory=dict)  # for CSV, unrounded; "" is the main value
    mark: str = ""  # follows the text and is aligned apart from it, such as "(2)"
    legend: str = ""  # how to read it, for the notes of any table that holds it

    def __post_init__(self) -> None:
        self.text = printable(self.text)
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
    caption: str
    columns: list[Column]
    rows: list[list[Entry]]
    keys: int = 1  # how many leading columns say what a row is about
    number: str = ""  # of the thesis's table with this layout
    protocol: str = ""  # how its times were measured; the same for all the tables of a run
    blank: bool = False  # it has nothing to tell, and is only written as a file for others to load

    def __post_init__(self) -> None:
        self.title, self.caption = printable(self.title), printable(self.caption)
        self.protocol = printable(self.protocol)

    @property
    def heading(self) -> str:
        """The title, after the thesis's number where there is one."""
        return f"Table {self.number}. {self.title}" if self.number else self.title

    def notes(self, *, protocol: bool = True) -> str:
        """What stands under the table: the caption, its entries' legends and the protocol."""
        legends = dict.fromkeys(entry.legend for row in self.rows for entry in row)
        return " ".join(filter(None, (self.caption, *legends, self.protocol if protocol else "")))

    def blocks(self) -> list[list[int]]:
        """The columns' positions, with those under one shared heading together."""
        positions = range(len(self.columns))
        return [list(run) for _, run in groupby(positions, lambda i: self.columns[i].group or i)]

    def marked(self, position: int) -> bool:
        """Whether any entry of this column has a mark."""
        return any(row[position].mark for row in self.rows)

    def sections(self) -> list[list[list[Entry]]]:
        """The rows in runs that share the first of several keys, which only a run's first keeps."""
        if self.keys < 2:
            return [self.rows]
        runs = [list(run) for _, run in groupby(self.rows, lambda row: row[0].text)]
        return [[first, *([Entry(""), *row[1:]] for row in rest)] for first, *rest in runs]

    def width(self, widest_heading: int, widest_text: int) -> int:
        """Roughly how many characters wide the table is, with headings and text folded."""

        def column(position: int) -> int:
            entries = [row[position] for row in self.rows]
            lines = [line for entry in entries for line in folded(entry.text, widest_text)]
            widest = max(map(len, [self.columns[position].label, *lines]))
            return 2 + widest + max(len(entry.mark) for entry in entries)

        def heading(position: int) -> int:
            return 2 + max(map(len, folded(self.columns[position].group, widest_heading)))

        return sum(max(heading(block[0]), sum(map(column, block))) for block in self.blocks())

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
