"""Facts about a first line that may count the vertices and the edges."""

import numpy as np

from matchbench.inputs.guessing.ids import ENOUGH_BITS
from matchbench.inputs.guessing.lines import Lines
from matchbench.inputs.tables.headers import coordinate_columns
from matchbench.inputs.text.cursor import Counts, Cursor, is_snap, read_counts, with_blanks
from matchbench.model import Int64s
from matchbench.support import InputError

_FEW_ROWS = 50  # so few may fit their counts by accident


class CountedRows:
    """How the rows of a text agree with such a line. All is false where there is none."""

    stand_above_triples = False  # of bare numbers, whatever they count
    stand_above_a_header = False
    fit = False  # the rows read as so many edges among so many vertices
    fit_beyond_chance = False
    are_odd = False  # there is a loop, or an id just beyond the count
    could_be_an_edge = False  # they fit, but both are also ids below
    show_a_cut_file = False  # they fit all but the number of rows, above what is plainly a graph

    def __init__(self, lines: Lines) -> None:
        has_header = lines.has_telling_header
        if lines.are_bare and not has_header and lines.are_pair_above_triples:
            self.stand_above_triples = True
        elif not (counts := _counts_of(lines)):
            return
        elif lines.is_named_geom or (ends := lines.ends) is None:
            self.stand_above_a_header = (
                has_header and lines.are_pair_above_triples and len(lines.rows) > 1
            )
        elif lines.numbers.line[0] > counts.line:  # on a line each
            self.fit_beyond_chance = True
        elif len(ends) > 1:
            self._compare(lines, counts, ends[1:])

    def _compare(self, lines: Lines, counts: Counts, ends: Int64s) -> None:
        (n, m, _), listed, widths = counts, len(ends), lines.numbers.width
        ids, loops = np.unique(ends), int(np.count_nonzero(ends[:, 0] == ends[:, 1]))
        ids_fit = ids[-1] <= n or len(ids) == n
        self.fit = ids_fit and m <= listed <= 2 * m + loops and lines.reads_as("blossom")
        if self.fit:
            self.are_odd = loops > 0 or n < ids[-1] <= 4 * n
            self.could_be_an_edge = n in ids and m in ids
            may_be_chance = listed <= _FEW_ROWS and widths[0] == widths[-1]
            self.fit_beyond_chance = not (may_be_chance and (self.are_odd or self.could_be_an_edge))
        elif m >= listed and (ids_fit or (n > len(ids) and n not in ids)):
            is_cut_at_once = listed == 1 and ids[-1] <= n and not lines.text.terminated
            self.show_a_cut_file = is_cut_at_once or _is_plainly_a_graph(lines, m in ids)


def _counts_of(lines: Lines) -> Counts | None:
    """What the first line or two would declare, if they were counts."""
    if not lines.rows or coordinate_columns(lines.keys):
        return None
    (cursor := Cursor(with_blanks(lines.text.draft()))).skip_title()
    try:
        counts = read_counts(cursor)
    except InputError:
        return None
    under_names = lines.has_telling_header and lines.table.start == counts.line - 1
    is_row = under_names and not lines.text.data.lstrip().startswith((b"#", b"%"))
    return None if is_row else counts


def _is_plainly_a_graph(lines: Lines, count_is_an_id: bool) -> bool:
    has_ends = lines.has_telling_header or lines.ids.bits >= ENOUGH_BITS
    return not is_snap(lines.text) and (lines.ids.dense or (has_ends and not count_is_an_id))
