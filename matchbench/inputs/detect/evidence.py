"""What the counts, the ids, the header and the shape of a text each claim about its format."""

import enum
import re
import statistics
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property
from string import digits
from typing import NamedTuple

import numpy as np

from matchbench.inputs.layout import Layout
from matchbench.inputs.numbers.parsing import NUMBER, Rows
from matchbench.inputs.registry import FORMATS
from matchbench.inputs.tables import headers
from matchbench.inputs.tables.cells import FRACTION, is_word
from matchbench.inputs.tables.ends import (
    ENOUGH_BITS,
    IdEvidence,
    evident_ends,
    first_two,
    weigh_ids,
)
from matchbench.inputs.tables.frame import as_list
from matchbench.inputs.tables.grid import BLANKS
from matchbench.inputs.tables.headers import coordinate_columns
from matchbench.inputs.tables.matrices import EITHER, find_matrix
from matchbench.inputs.tables.squares import Matrix
from matchbench.inputs.tables.table import Table
from matchbench.inputs.text.columns import all_rows, ends_of
from matchbench.inputs.text.cursor import (
    Counts,
    Cursor,
    Head,
    is_snap,
    is_title,
    read_counts,
    with_blanks,
)
from matchbench.model import Int64s
from matchbench.support import InputError

_METIS_HEADER = re.compile(r"\d{1,18}( \d{1,18}){1,3}")

_AXIS = re.compile(r"([vxf]|pc|dim|comp|axis|feature|var|mds|umap|tsne|d)?[ _.]?\d+|\[,\d+]", re.I)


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


def by_counts(sample: Sample) -> Iterator[Claim]:
    """A first line whose counts fit the rest."""
    rows, counts = sample.rows, _counts_of(sample)
    if sample.is_bare and not sample.is_telling and _is_blossom(sample):
        yield Claim("blossom", Strength.USUAL)
    elif counts and not sample.is_geom and (ends := sample.ends) is not None:
        on_two_lines = sample.numbers.line[0] > counts.line
        yield from _counts_above(sample, counts, ends if on_two_lines else ends[1:])
    elif counts and sample.is_telling and _is_blossom(sample) and len(rows) > 1:
        yield Claim("blossom", Strength.SHOWN)


def _counts_of(sample: Sample) -> Counts | None:
    """What the first line or two would declare, if they were counts."""
    (cursor := Cursor(with_blanks(sample.text.draft()))).skip_title()
    try:
        counts = read_counts(cursor)
    except InputError:
        return None
    under_names = sample.is_telling and sample.table.start == counts.line - 1
    is_row = under_names and not sample.text.data.lstrip().startswith((b"#", b"%"))
    return None if is_row or not sample.rows or coordinate_columns(sample.keys) else counts


def _is_blossom(sample: Sample) -> bool:
    """`N M` above rows of three numbers, or above none."""
    rows = sample.rows
    if not rows or len(rows[0]) != 2 or rows[0][0] in "vV":
        return False
    if len(rows) == 1:
        return all(map(str.isdecimal, rows[0])) and not sample.is_geom
    return statistics.median_high(map(len, rows[1:])) == 3


def _counts_above(sample: Sample, counts: Counts, ends: Int64s) -> Iterator[Claim]:
    """The claim of what may be counts, given the ends of the rows below them."""
    (n, m, _), listed, widths = counts, len(ends), sample.numbers.width
    if listed == 0:
        return
    ids, loops = np.unique(ends), int(np.count_nonzero(ends[:, 0] == ends[:, 1]))
    in_range, on_two_lines = ids[-1] <= n, listed == len(widths)
    fit = (in_range or len(ids) == n) and m <= listed <= 2 * m + loops
    fit = fit and sample.reads_as("blossom")
    could_be_edge = n in ids and m in ids
    # A few small numbers may fit by accident. A loop, or an id just beyond N, suggests that.
    odd = loops > 0 or n < ids[-1] <= 4 * n
    no_accident = listed > 50 or widths[0] != widths[-1] or not (odd or could_be_edge)
    if on_two_lines or (fit and no_accident):
        yield Claim("blossom", Strength.PROVED)
    elif fit:
        yield Claim("blossom", Strength.RIVAL if odd else Strength.SHOWN)
        yield Claim("edges", Strength.RIVAL if could_be_edge else Strength.FITS)
    elif m >= listed and (in_range or len(ids) == n or (n > len(ids) and n not in ids)):
        # Counts that fit all but the number of rows, above what is plainly a graph: a cut file.
        is_graph = sample.is_telling or sample.ids.bits >= ENOUGH_BITS
        cut_at_once = listed == 1 and in_range and not sample.text.terminated
        is_list = not sample.is_snap and (sample.ids.dense or (is_graph and m not in ids))
        if cut_at_once or is_list:
            mend = "If this line is no counts, pass --format edges or --format geom"
            yield Claim("blossom", Strength.PROVED, mend)


def by_neighbours(sample: Sample) -> Iterator[Claim]:
    """A line of counts above lists in which each edge stands twice."""
    if sample.is_telling or sample.is_geom or len(sample.rows) < 2:
        return
    (first, *lists), text = sample.rows, sample.text
    if not _METIS_HEADER.fullmatch(" ".join(first)):
        return
    n, m, lines = int(first[0]), int(first[1]), text.data.count(b"\n")
    widths = Counter(map(len, lists))
    usual = max(widths.values()) / len(lists)  # the share of the commonest width
    is_long_list = lines > 4 * n + 1000 or (widths[3] == len(lists) > 40 and lines > m)
    is_named_so = usual < 1 and text.suffix in FORMATS["metis"].suffixes
    if is_named_so or (not is_long_list and sample.reads_as("metis")):
        yield Claim("metis", Strength.PROVED)
    elif usual < 0.8 and len(widths) > 2 and len(lists) <= n:
        yield Claim("metis", Strength.USUAL)


def by_ids(sample: Sample) -> Iterator[Claim]:
    """Numbers without a header: the ends of edges recur, and coordinates need not."""
    rows, suffix = sample.rows, sample.text.suffix
    if sample.is_telling or (sample.is_bare and _is_blossom(sample)):
        return
    if sample.is_bare and (sample.is_geom or rows[0][0] in "vV"):
        yield Claim("geom", Strength.USUAL)
        return
    ids, whole = sample.ids, sample.ends is not None
    is_named_so = whole and suffix in FORMATS["edges"].suffixes
    if is_named_so or ids.bits >= ENOUGH_BITS:
        yield Claim("edges", Strength.SHOWN, _could_be_counts(sample))
        if is_named_so or (ids.dense and ids.bits >= 4 * ENOUGH_BITS):
            return
    elif ids.recur or ids.dense:
        yield Claim("edges", Strength.RIVAL)
    if sample.is_bare:
        in_doubt = ids.dense or (whole and suffix in (".csv", ".tsv")) or len(rows[-1]) > 2
        yield Claim("geom", Strength.RIVAL if in_doubt else Strength.USUAL)


def _could_be_counts(sample: Sample) -> str:
    """A warning, if the first row has the size of the graph below it."""
    ends = sample.ends
    if ends is None or len(ends) < 3 or sample.numbers.width[0] > 2:
        return ""
    sizes = {len(np.unique(ends[1:])), len(ends) - 1}
    if ends[0].max() > ends[1:].max() or sizes & set(ends[0].tolist()):
        return f"took `{ends[0, 0]} {ends[0, 1]}` for an edge: if these are counts, delete them"
    return ""


def by_header(sample: Sample) -> Iterator[Claim]:
    """The names of the columns, a collection's comment, or two columns that behave as ends."""
    table, keys = sample.table, sample.keys
    ends = headers.end_columns(table.keys) or first_two(table)
    fractions = any(FRACTION.match(cell) for end in ends for cell in table.column(end))
    numeric = [table.holds_numbers(i) for i in table.columns or table.filled[:4]]
    is_released = sample.layout.released and (sample.is_telling or numeric == [False, False, True])
    is_left_to_ids = not table.has_header and (sample.is_bare or sample.ends is not None)
    if headers.coordinate_columns(keys):
        if headers.end_columns(keys) or headers.ends_with_weight(keys):
            yield Claim("edges", Strength.RIVAL, "this header fits edges and points")
            yield Claim("points", Strength.RIVAL)
        else:
            yield Claim("points", Strength.USUAL)
    elif headers.alike_ends(keys):
        yield Claim("edges", Strength.USUAL)
    elif len(headers.angle_columns(keys)) == 2:
        cause = "latitude and longitude are not in a plane, and should be projected to `x` and `y`"
        yield Claim("points", Strength.RIVAL, cause)
    elif sample.is_snap:
        yield Claim("edges", Strength.PROVED)
    elif not fractions and (is_released or (not is_left_to_ids and evident_ends(table))):
        yield Claim("edges", Strength.USUAL)
        if all(numeric) and not {"0", "1"} & {cell for end in ends for cell in table.column(end)}:
            yield Claim("points", Strength.RIVAL)  # two scores may draw on one set too
    elif ends[1:] or table.columns:
        names, key = table.column(ends[0]), "".join(table.keys[ends[0] :][:1])
        are_subjects = len(set(names)) == len(names) and all(numeric[1:2])
        are_subjects &= all(map(is_word, names)) or headers.is_subject(key)
        fits = {"edges": not fractions and not are_subjects, "costs": any(numeric)}
        fits["points"] = any(numeric) and not sample.is_bare
        order = sorted(fits) if numeric[3:] else fits  # the first one's fault is told if all fail
        yield from (Claim(name, Strength.FITS) for name in order if fits[name])


def by_symmetry(sample: Sample) -> Iterator[Claim]:
    """A square block that is symmetric or a triangle, or names on both sides of a block."""
    table, known = sample.frame, sample.is_telling
    starts = {tuple(map(is_word, row[:2])) for row in table.sample}
    has_names = table.has_header and not known and starts == {(True, False)}
    width = max((len(cells) for _, cells in table.head), default=0)
    may_be_square = table.grid.is_whole and len(table.head) <= 10 * width + 80
    if (sample.is_geom and sample.is_bare) or not (may_be_square or has_names):
        return
    try:
        table, matrix = find_matrix(table, sample.layout, triangles=True)
    except InputError:
        return
    (rows, columns), names = matrix.shape, matrix.row_names
    if not any(map(table.holds_numbers, table.columns[:40])):
        return
    # pandas numbers both rows and columns, whatever a table holds.
    is_square = rows > 2 and bool(names) and names == matrix.column_names
    if any(map(is_word, names)):
        least = max(2 + known, min(rows, columns) / 2)
        is_square = len(set(names)) == rows and matrix.shared_names >= least
    corner = "".join(table.keys[table.names or 0 :][:1])
    is_whole = len(table.filled) <= columns + 1 or bool(sample.layout.columns)
    # After an empty corner, `U,V,W` and `X,Y,Z` may be no more than the letters of three jobs.
    is_list = columns <= 3 and known and corner
    if is_square or (matrix.lacks_rows and columns > 3):
        yield Claim("matrix", Strength.PROVED)
    elif matrix.fault:
        if rows == columns > 2 and EITHER in matrix.fault[1]:
            yield Claim("matrix", Strength.SHOWN)
    elif matrix.symmetry and (matrix.symmetry != "zeros" or matrix.has_plain_diagonal):
        plain = matrix.has_plain_diagonal and matrix.symmetry != "zeros"
        small = rows < 3 or (rows == 3 and (known or not plain))
        small |= rows < 5 and matrix.is_completed and not names  # a few short lines
        strength = Strength.PROVED if plain and matrix.symmetry == "full" else Strength.SHOWN
        yield Claim("matrix", Strength.RIVAL if small else strength)
    elif rows == columns > 3 - bool(sample.layout.combine) and matrix.has_zero_diagonal:
        yield Claim("matrix", Strength.SHOWN)  # to say where it is not symmetric
    elif is_whole and not is_list and _looks_like_costs(corner, matrix):
        yield Claim("costs", Strength.RIVAL if known else Strength.USUAL)
        yield Claim("points", Strength.FITS if known else Strength.RIVAL)
    elif sample.rows[:1] == [[str(rows)]] and 1 < rows == columns != len(sample.rows[:2][-1]):
        yield Claim("costs", Strength.SHOWN)  # as OR-Library writes them
    elif matrix.column_names and names and all(map(is_word, names)):
        yield Claim("costs", Strength.FITS)


def _looks_like_costs(corner: str, matrix: Matrix) -> bool:
    """Things against other things, in one unit. Subjects' measurements have the same layout."""
    rows, columns = matrix.row_names, matrix.column_names
    if min(len(rows), len(columns)) < 2 or (corner and headers.is_no_weight(corner)):
        return False
    if not all(map(is_word, rows)) or all(map(_AXIS.fullmatch, columns)):
        return False
    block = np.array(matrix.corner, np.float64)  # NaN where there is no number
    has_gaps = bool(np.isnan(block).any())
    if len(columns) == 2 and not has_gaps and len({name.rstrip(digits) for name in columns}) > 1:
        return False  # as likely `east,north`
    block = block[:, ~np.isnan(block).all(axis=0)]
    if block.size == 0 or not 0 <= np.nanmin(block) <= np.nanmax(block) < np.inf:
        return False  # standardised measurements have both signs
    # The more rows, the more alike the columns of one quantity are.
    alike = min(0.4, (len(block) - 1) / 40)
    highs, spreads = np.nanmax(block, axis=0), np.nanmax(block, axis=0) - np.nanmin(block, axis=0)
    return bool(highs.min() >= alike * highs.max() and spreads.min() >= alike**2 * spreads.max())
