"""Claims about a text that has no format's mark, and the views of it that they rest on."""

import enum
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from matchbench.formats.layout import Layout
from matchbench.formats.numbers.parsing import NUMBER, Rows
from matchbench.formats.registry import FORMATS
from matchbench.formats.tables import headers
from matchbench.formats.tables.ends import IdEvidence, weigh_ids
from matchbench.formats.tables.frame import as_list
from matchbench.formats.tables.grid import BLANKS
from matchbench.formats.tables.table import Table
from matchbench.formats.text.columns import all_rows, ends_of
from matchbench.formats.text.cursor import Cursor, Head, is_snap, is_title
from matchbench.model.arrays import Int64s


class Strength(enum.IntEnum):
    """How much speaks for a reading."""

    FITS = enum.auto()  # only its shape: worth advising, if nothing else is taken
    RIVAL = enum.auto()  # too little to take it, but worth a warning
    USUAL = enum.auto()  # what such a file is, unless its content shows otherwise
    SHOWN = enum.auto()  # enough to take it, with a warning that names the rivals
    PROVED = enum.auto()  # beyond coincidence


class Claim(NamedTuple):
    """One witness's word for one format."""

    format: str
    strength: Strength
    doubt: str = ""  # what to tell the user, whether the reading is taken, fails or is refused


class Sample:
    """The views of a text that the witnesses share. The costly ones are made on first use."""

    def __init__(self, head: Head, table: Table, layout: Layout, reads_as: Callable[[str], bool]):
        self.text, self.layout, self.reads_as = head.text, layout, reads_as
        self.frame, self.table = table, as_list(table, layout)
        header = self.table.header
        chosen = [header[i] for i in self.table.columns if i < len(header)] or header
        self.keys, self.is_telling = list(map(headers.key_of, chosen)), headers.is_telling(chosen)
        lines = [] if layout.table_flags else head.lines
        self.rows = [line.split() for line in lines if not is_title(line)]
        """The first lines that open with a number, as words. A table's flags leave none."""
        numeric = [row for row in self.rows if all(map(NUMBER.fullmatch, row[row[0] in "vV" :]))]
        between_blanks = table.grid.delimiter in ("\t", BLANKS)
        self.is_bare = between_blanks and 2 * len(numeric) >= max(1, len(lines) - 2)
        self.is_snap = is_snap(self.text)
        self.is_geom = self.text.suffix in FORMATS["geom"].suffixes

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
        if self.text.sheet or self.layout.table_flags or self.table.names == 0:
            return None
        # The ids of some collections have over 18 digits, of which the first tell them apart.
        rows, exponents = self.numbers, np.minimum(self.numbers.numbers.exponent, 0)
        ends = ends_of(replace(rows, numbers=replace(rows.numbers, exponent=exponents)))
        return ends if len(rows) else None

    @cached_property
    def ids(self) -> IdEvidence:
        """What speaks for those two columns as the ends of edges."""
        if self.ends is None:
            return IdEvidence(0, False, False)
        u, v = self.ends.T
        is_count = len(u) > 2 and u[0] <= 1 and (np.diff(u) == 1).all()
        is_count = is_count and self.numbers.width[-1] > 2
        return IdEvidence(0, False, False) if is_count else weigh_ids(u, v)
