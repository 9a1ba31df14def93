"""Facts about a text as lines of bare numbers, which the compiled scanner reads to their end."""

import re
import statistics
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import numpy as np

from matchbench.inputs.guessing.ids import ENOUGH_BITS, IdEvidence, weigh_ids
from matchbench.inputs.layout import Layout
from matchbench.inputs.numbers.parsing import NUMBER, Rows
from matchbench.inputs.registry import FORMATS
from matchbench.inputs.tables import headers
from matchbench.inputs.tables.grid import BLANKS
from matchbench.inputs.tables.table import Table
from matchbench.inputs.text.columns import all_rows, ends_of
from matchbench.inputs.text.cursor import Cursor, Head, is_title
from matchbench.model import Int64s

_METIS_HEADER = re.compile(r"\d{1,18}( \d{1,18}){1,3}")
_NO_EVIDENCE = IdEvidence(0, False, False)
_EVEN_SHARE = 0.8  # where fewer lines than this have one width, they are no table


class Lines:
    """A text's lines. A sheet has none, and neither has a table whose layout the user gave."""

    def __init__(self, head: Head, table: Table, layout: Layout, reads_as: Callable[[str], bool]):
        self.text, self.table, self.reads_as = head.text, table, reads_as
        self._are_there = bool(table.grid.delimiter) and not layout.table_flags
        header = [table.header[i] for i in table.columns if i < len(table.header)] or table.header
        self.keys = list(map(headers.key_of, header))  # of the chosen columns
        self.has_telling_header = headers.is_telling(header)
        self.is_named_geom = self.text.suffix in FORMATS["geom"].suffixes
        lines = head.lines if self._are_there else []
        self.rows = [line.split() for line in lines if not is_title(line)]  # the first, as words
        untagged = (row[1:] if row[0] in "vV" else row for row in self.rows)
        numeric = sum(all(map(NUMBER.fullmatch, row)) for row in untagged)
        between_blanks = table.grid.delimiter in ("\t", BLANKS)
        self.are_bare = between_blanks and 2 * numeric >= max(1, len(lines) - 2)

    @cached_property
    def numbers(self) -> Rows:
        """All rows of numbers up to the first other text, without a lone count above them."""
        text, delimiter = self.text.draft(), self.table.grid.delimiter
        if delimiter not in ("\t", BLANKS):
            text.data = text.data.translate(bytes.maketrans(delimiter.encode(), b" "), b'"')
        (cursor := Cursor(text)).skip_title()
        rows = all_rows(cursor)
        return rows.where((rows.width > 1) | (np.arange(len(rows)) > 1))

    @cached_property
    def ends(self) -> Int64s | None:
        """The first two columns of those rows, if they could be ids."""
        if not self._are_there or self.table.names == 0:
            return None
        # The ids of some collections have over 18 digits, of which the first tell them apart.
        rows, exponents = self.numbers, np.minimum(self.numbers.numbers.exponent, 0)
        ends = ends_of(replace(rows, numbers=replace(rows.numbers, exponent=exponents)))
        return ends if len(rows) else None

    @cached_property
    def ids(self) -> IdEvidence:
        """What speaks for those two columns as the ends of edges."""
        if self.ends is None:
            return _NO_EVIDENCE
        u, v = self.ends.T
        counts_up = len(u) > 2 and u[0] <= 1 and (np.diff(u) == 1).all()
        return _NO_EVIDENCE if counts_up and self.numbers.width[-1] > 2 else weigh_ids(u, v)

    @property
    def are_pair_above_triples(self) -> bool:
        """Two numbers above rows of three, or above none."""
        rows = self.rows
        if not rows or len(rows[0]) != 2 or rows[0][0] in "vV":
            return False
        if len(rows) == 1:
            return all(map(str.isdecimal, rows[0])) and not self.is_named_geom
        return statistics.median_high(map(len, rows[1:])) == 3

    @cached_property
    def _widths(self) -> Counter[int]:
        """How many lines have each width, below a first line that may be METIS's counts."""
        may_be_lists = len(self.rows) > 1 and not (self.has_telling_header or self.is_named_geom)
        if may_be_lists and _METIS_HEADER.fullmatch(" ".join(self.rows[0])):
            return Counter(map(len, self.rows[1:]))
        return Counter()

    @property
    def list_each_edge_twice(self) -> bool:
        """Counts above each vertex's neighbours."""
        if not (widths := self._widths):
            return False
        if len(widths) > 1 and self.text.suffix in FORMATS["metis"].suffixes:
            return True
        n, m, lines = int(self.rows[0][0]), int(self.rows[0][1]), self.text.last_line()
        is_long_list = lines > 4 * n + 1000 or (widths[3] == widths.total() > 40 and lines > m)
        return not is_long_list and self.reads_as("metis")

    @property
    def are_ragged_under_counts(self) -> bool:
        """They look so, whether or not they read."""
        widths, lists = self._widths, self._widths.total()
        is_ragged = len(widths) > 2 and max(widths.values()) < _EVEN_SHARE * lists
        return is_ragged and lists <= int(self.rows[0][0])


class BareNumbers:
    """Numbers without a header: the ends of edges recur, and coordinates need not."""

    def __init__(self, lines: Lines) -> None:
        self._lines, self._suffix = lines, lines.text.suffix
        is_blossom = lines.are_bare and lines.are_pair_above_triples
        self._are_open = not lines.has_telling_header and not is_blossom
        is_tagged = lines.are_bare and lines.rows[0][0] in "vV"
        self._are_marked = self._are_open and lines.are_bare and (lines.is_named_geom or is_tagged)

    @property
    def _ids(self) -> IdEvidence:
        return self._lines.ids if self._are_open and not self._are_marked else _NO_EVIDENCE

    @property
    def _are_named_edges(self) -> bool:
        is_named = self._are_open and self._suffix in FORMATS["edges"].suffixes
        return is_named and not self._are_marked and self._lines.ends is not None

    @property
    def are_ids(self) -> bool:
        """The first two columns behave as ids, or the file's name says that they are."""
        return self._are_named_edges or self._ids.bits >= ENOUGH_BITS

    @property
    def may_be_ids(self) -> bool:
        """Their values recur, or leave no gaps."""
        return self._ids.recur or self._ids.dense

    @property
    def may_be_points(self) -> bool:
        """They stand between blanks, and are not ids beyond all doubt."""
        are_surely_ids = self._ids.dense and self._ids.bits >= 4 * ENOUGH_BITS
        is_ruled_out = self._are_named_edges or are_surely_ids
        return self._are_open and self._lines.are_bare and not is_ruled_out

    @property
    def are_plainly_points(self) -> bool:
        """They are marked so, or are two columns that leave gaps."""
        if self._are_marked or not self.may_be_points:
            return self._are_marked
        is_saved_table = self._lines.ends is not None and self._suffix in (".csv", ".tsv")
        return not (self._ids.dense or is_saved_table or len(self._lines.rows[-1]) > 2)

    @property
    def doubt_of_first_row(self) -> str:
        """A warning, if the first row has the size of the graph below it."""
        ends = self._lines.ends
        if ends is None or len(ends) < 3 or self._lines.numbers.width[0] > 2:
            return ""
        sizes = {len(np.unique(ends[1:])), len(ends) - 1}
        if ends[0].max() > ends[1:].max() or sizes & set(ends[0].tolist()):
            return f"took `{ends[0, 0]} {ends[0, 1]}` for an edge: if these are counts, delete them"
        return ""
