"""What a line of counts, and the numbers below it or without it, say about a list."""

import re
import statistics
from collections import Counter
from collections.abc import Iterator

import numpy as np

from matchbench.formats.detect.claims import Claim, Sample, Strength
from matchbench.formats.registry import FORMATS
from matchbench.formats.tables.headers import coordinate_columns
from matchbench.formats.tables.ids import ENOUGH_BITS
from matchbench.formats.text.counts import Counts, read_counts, with_blanks
from matchbench.formats.text.cursor import Cursor
from matchbench.model.arrays import Int64s
from matchbench.model.errors import InputError

_METIS_HEADER = re.compile(r"\d{1,18}( \d{1,18}){1,3}")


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
    fit = (
        (in_range or len(ids) == n) and m <= listed <= 2 * m + loops and sample.reads_as("blossom")
    )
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
        if cut_at_once or (
            not sample.is_snap and (sample.ids.dense or (is_graph and m not in ids))
        ):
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
    if (not is_long_list and sample.reads_as("metis")) or (
        usual < 1 and text.suffix in FORMATS["metis"].suffixes
    ):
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
    if (ids.dense and ids.bits >= 4 * ENOUGH_BITS) or (
        whole and suffix in FORMATS["edges"].suffixes
    ):
        yield Claim("edges", Strength.SHOWN, _could_be_counts(sample))
        return
    if ids.bits >= ENOUGH_BITS:
        yield Claim("edges", Strength.SHOWN, _could_be_counts(sample))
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
