"""What the rules know of a table. Each fact is found once, and a costly one only when asked for."""

import enum
from collections.abc import Callable
from functools import cached_property

from matchbench.inputs.guessing.block import Block, NoBlock, block_in
from matchbench.inputs.guessing.counts import CountedRows
from matchbench.inputs.guessing.ends import (
    evident_ends,
    first_two,
    has_ends_far_apart,
    has_two_numberings,
)
from matchbench.inputs.guessing.lines import BareNumbers, Lines
from matchbench.inputs.guessing.start import as_list, below_count
from matchbench.inputs.layout import Layout
from matchbench.inputs.tables import headers
from matchbench.inputs.tables.cells import FRACTION, is_word
from matchbench.inputs.tables.table import Table
from matchbench.inputs.text.cursor import Head, is_snap

_TWO_NAMES = [False, False, True]  # and a weight, as `_numeric` has them


class Named(enum.Enum):
    """What a header's words say that the columns are."""

    AXES = enum.auto()
    ENDS = enum.auto()
    BOTH = enum.auto()
    ANGLES = enum.auto()


class Facts:
    """Those about the table as a list of rows, and the way to those about its block and lines."""

    def __init__(self, head: Head, table: Table, layout: Layout, reads_as: Callable[[str], bool]):
        self.text, self.table, self._layout = head.text, table, layout
        self._list = as_list(table, layout)
        self.lines = Lines(head, self._list, layout, reads_as)
        self.bare = BareNumbers(self.lines)
        self.has_telling_header = self.lines.has_telling_header
        has_cells = bool(table.sample[1:]) or not table.grid.delimiter
        self.is_empty = not (head.lines or has_cells or self.has_telling_header)

    @cached_property
    def block(self) -> Block | NoBlock:
        """Facts about the table as a matrix."""
        return block_in(self.table, self._layout, self.lines)

    @cached_property
    def counts(self) -> CountedRows:
        """Facts about its first line as counts."""
        return CountedRows(self.lines)

    @cached_property
    def named(self) -> Named | None:
        """What its header says."""
        keys = self.lines.keys
        if headers.coordinate_columns(keys):
            has_ends = headers.end_columns(keys) or headers.ends_with_weight(keys)
            return Named.BOTH if has_ends else Named.AXES
        if headers.alike_ends(keys):
            return Named.ENDS
        return Named.ANGLES if len(headers.angle_columns(keys)) == 2 else None

    @property
    def has_snap_comments(self) -> bool:
        """It opens as the SNAP collection's files do."""
        return self.named is None and is_snap(self.text)

    @cached_property
    def _numeric(self) -> list[bool]:
        """Which of the chosen or the first columns hold numbers; none if the header decides."""
        table = self._list
        columns = table.columns or table.filled[:4]
        is_open = self.named is None and (len(self._ends) > 1 or table.columns)
        return list(map(table.holds_numbers, columns)) if is_open else []

    @cached_property
    def _ends(self) -> list[int]:
        """The columns that would be the ends."""
        return headers.end_columns(self._list.keys) or first_two(self._list)

    @cached_property
    def _end_cells(self) -> set[str]:
        return {cell for end in self._ends for cell in self._list.column(end)}

    @cached_property
    def _may_have_ends(self) -> bool:
        return self.named is None and not any(map(FRACTION.match, self._end_cells))

    @cached_property
    def has_evident_ends(self) -> bool:
        """Two columns behave as ends. Bare numbers are judged as ids instead."""
        if not self._may_have_ends:
            return False
        if self._layout.released and (self.has_telling_header or self._numeric == _TWO_NAMES):
            return True
        if not self._list.has_header and (self.lines.are_bare or self.lines.ends is not None):
            return False
        if evident_ends(self._list):
            return True
        return not self._layout.released and has_ends_far_apart(self._list)

    @property
    def is_tuples(self) -> bool:
        """It is written as networkx's users write edges: `[(0, 1, 3), (1, 2, 10)]`."""
        return self.table.grid.is_tuples and len(self._list.filled) <= 3 and self._may_have_ends

    @property
    def ends_may_be_measurements(self) -> bool:
        """Two scores may draw on one set too, and nothing is numbered from 0 or 1."""
        is_numbered = not self._end_cells.isdisjoint({"0", "1"})
        if self.is_tuples and all(self._numeric):
            return not is_numbered or any(row[0] == row[1] for row in self._list.sample)
        return self.has_evident_ends and all(self._numeric) and not is_numbered

    @property
    def may_start_with_ends(self) -> bool:
        """The first columns have no fractions, and are not subjects with their measurements."""
        if not self._numeric or not self._may_have_ends:
            return False
        names = self._list.column(self._ends[0])
        are_subjects = all(map(is_word, names)) or headers.is_subject(self._list.key(self._ends[0]))
        return not (are_subjects and len(set(names)) == len(names) and all(self._numeric[1:2]))

    @property
    def has_numbers(self) -> bool:
        """One of its first columns holds numbers."""
        return any(self._numeric)

    @property
    def is_wide_with_numbers(self) -> bool:
        """It also has more columns than edges need."""
        return self.has_numbers and len(self._numeric) > 3

    @property
    def has_bare_ids(self) -> bool:
        """Its first two columns are ids, and of one set of vertices."""
        return self.bare.are_ids and not self.has_two_numberings

    @cached_property
    def has_count_above_triples(self) -> bool:
        """n, and then rows `i j w` whose ends are at most n."""
        return not self.lines.is_named_geom and below_count(self._list).declared is not None

    @cached_property
    def has_two_numberings(self) -> bool:
        """Those rows have a loop, or give two weights to one pair, as rows against columns do."""
        return self.has_count_above_triples and has_two_numberings(below_count(self._list))
