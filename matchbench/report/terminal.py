"""Tables in a terminal. Those too wide for it continue below, with their first columns repeated."""

import textwrap
from collections.abc import Sequence

import rich.table
from rich import box
from rich.cells import cell_len
from rich.console import Console, RenderableType
from rich.text import Text

from matchbench.bench.results.record import StoredRun
from matchbench.bench.results.report_options import ReportOptions
from matchbench.report.printing import fewest_parts
from matchbench.report.ranking import caveats, summary
from matchbench.report.results import Results
from matchbench.report.table import Entry, Table
from matchbench.report.tables import all_tables, main_tables
from matchbench.report.words import ABSENT, DAGGER, DOUBLE_DAGGER, MICRO, folded
from matchbench.support import printable

_SPACING = 2
_WIDEST_NAME = (32, 24)  # with one key column, and with more; longer names fold
_HEADING_WIDTHS = (22, 14, 8)  # a narrower one is taken where it keeps a table in fewer parts
_NARROWEST_PROSE = 14


def print_run(
    run: StoredRun, console: Console, options: ReportOptions | None = None, *, details: bool = False
) -> None:
    """Print a run's main tables, or with `details` all of them."""
    results = Results(run, options)
    if caveat := caveats(results):
        print_line(caveat, console, "bold")
        console.print()
    if not results.records:
        console.print("This run has no records.")
    print_tables((all_tables if details else main_tables)(results), console)


def print_summary(run: StoredRun, console: Console, options: ReportOptions | None = None) -> None:
    """Say who won."""
    results = Results(run, options)
    if results.records:
        console.print()
        print_line(f"{caveats(results)} {summary(results)}".strip(), console, "bold")


def print_line(line: str, console: Console, style: str = "") -> None:
    """Print text that may hold a user's words."""
    _print(_text(printable(line), console, style), console)


def print_tables(tables: Sequence[Table], console: Console) -> None:
    """Print each table between its title and its notes, and what they share once at the end."""
    conditions = {table.limits for table in tables if table.limits}
    for table in tables:
        print_line(table.heading, console, "bold")
        splits = {fold: _split(table, fold, console.width) for fold in _HEADING_WIDTHS}
        fold = min(splits, key=lambda fold: len(splits[fold]))
        for index, part in enumerate(splits[fold]):
            if index:
                console.print()
            _print(_grid(part, fold, console), console)
        limits = table.limits if len(conditions) > 1 else ""
        for note in filter(None, (table.caption, *table.legends(), limits)):
            print_line(note, console, "dim")
        console.print()
    shared = [*conditions] if len(conditions) == 1 else []
    for note in (*shared, *{table.clocks for table in tables if table.clocks}):
        print_line(note, console, "dim")


def _print(renderable: RenderableType, console: Console) -> None:
    """Print without the spaces that Rich leaves at the ends of lines."""
    for segments in console.render_lines(renderable, pad=False):
        line = Text.assemble(*((segment.text, segment.style or "") for segment in segments))
        line.rstrip()
        console.print(line, soft_wrap=True)


def _text(text: str, console: Console, style: str = "") -> Text:
    """Text that is never read as markup, in characters that the console can encode."""
    if not console.encoding.startswith("utf"):
        text = text.replace(MICRO, "u").replace(ABSENT, "-")
        text = text.replace(DAGGER, "!").replace(DOUBLE_DAGGER, "+")
        text = text.encode(console.encoding, "replace").decode(console.encoding)
    return Text(text, style)


class _Block:
    """Columns under one heading. Rich cannot span a heading, so to it they are one column."""

    def __init__(self, table: Table, positions: list[int], fold: int) -> None:
        self.positions = positions
        self.columns = [table.columns[i] for i in positions]
        self.numeric = self.columns[0].numeric
        self.widest_name = _WIDEST_NAME[table.keys > 1]
        self.marks = [max(cell_len(_mark(row[i])) for row in table.rows) for i in positions]
        self.texts = [
            max(cell_len(table.columns[i].label), *(cell_len(row[i].text) for row in table.rows))
            for i in positions
        ]
        self.group = [
            piece
            for line in folded(self.columns[0].group, _HEADING_WIDTHS[0])
            for piece in textwrap.wrap(line, max(fold, self.natural_width), break_long_words=False)
        ] or [""]

    @property
    def natural_width(self) -> int:
        return sum(self.texts) + sum(self.marks) + _SPACING * (len(self.positions) - 1)

    @property
    def width(self) -> int:
        if not self.numeric:
            return min(self.natural_width, self.widest_name)
        return max(self.natural_width, *map(cell_len, self.group))

    def heading(self) -> str:
        labels = self._joined([Entry(column.label) for column in self.columns])
        group = [" " * (self.width - cell_len(line)) + line for line in self.group]
        return "\n".join(line for line in (*group, labels) if line.strip())

    def line(self, row: list[Entry]) -> str:
        return self._joined([row[i] for i in self.positions])

    def _joined(self, entries: list[Entry]) -> str:
        if not self.numeric:
            return entries[0].text
        parts = [
            " " * (text - cell_len(entry.text)) + entry.text + _mark(entry).ljust(mark)
            for entry, text, mark in zip(entries, self.texts, self.marks, strict=True)
        ]
        return " " * (self.width - self.natural_width) + (" " * _SPACING).join(parts)


def _mark(entry: Entry) -> str:
    return f" {entry.mark}" if entry.mark else ""


def _split(table: Table, fold: int, room: int) -> list[Table]:
    return fewest_parts(table, lambda part: _width(part, fold) <= room)


def _width(table: Table, fold: int) -> int:
    widths = [_Block(table, positions, fold).width for positions in table.blocks()]
    if not table.columns[-1].numeric:  # prose wraps in whatever room is left
        widths[-1] = min(widths[-1], _NARROWEST_PROSE)
    return sum(widths) + (_SPACING + 1) * (len(widths) - 1)


def _grid(table: Table, fold: int, console: Console) -> rich.table.Table:
    grid = rich.table.Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    blocks = [_Block(table, positions, fold) for positions in table.blocks()]
    for block in blocks:
        heading = _text(block.heading(), console)
        prose = block is blocks[-1] and not block.numeric
        grid.add_column(heading, width=None if prose else block.width, overflow="fold")
    for section in table.sections():
        for row in section:
            grid.add_row(*(_text(block.line(row), console) for block in blocks))
    return grid
