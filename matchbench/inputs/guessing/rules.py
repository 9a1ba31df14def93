"""The rules that choose the format of a table. The first that applies decides.

docs/formats.md, "How a table's kind is guessed", has the same order.
"""

import enum
from collections.abc import Callable
from typing import NamedTuple

from matchbench.inputs.guessing.facts import Facts, Named
from matchbench.support import Mend


class Strength(enum.IntEnum):
    """How much speaks for a reading."""

    FITS = enum.auto()  # only its shape: a refusal advises it
    PLAUSIBLE = enum.auto()  # too little to take it, but worth a warning
    USUAL = enum.auto()  # what such a table is; taken, with a warning that names the others
    SHOWN = enum.auto()  # the same, and worth a warning even against the user's flag
    PROVED = enum.auto()  # beyond coincidence


FITS, PLAUSIBLE, USUAL, SHOWN, PROVED = Strength


class Rule(NamedTuple):
    """One reason for one format."""

    strength: Strength
    format: str
    applies: Callable[[Facts], object]  # as a truth value
    doubt: Callable[[Facts], str] = lambda facts: ""  # told whether the reading is taken or not
    mends: tuple[Mend, ...] = ()


_NO_COUNTS = (
    Mend("if this line is no counts, pass {}", format="edges"),
    Mend("or {}", format="geom"),
)
_TWO_SIDES = "loops, or two weights for one pair, suggest two sets that each count from 1"
_BOTH = "this header fits edges and points"
_ANGLES = "latitude and longitude are not in a plane, and should be projected to `x` and `y`"

RULES = (
    Rule(PROVED, "metis", lambda f: f.lines.list_each_edge_twice),
    Rule(PROVED, "matrix", lambda f: f.block.names_agree or f.block.lacks_rows),
    Rule(PROVED, "matrix", lambda f: f.block.is_plainly_symmetric and not f.block.is_tiny),
    Rule(PROVED, "blossom", lambda f: f.counts.fit_beyond_chance),
    Rule(PROVED, "blossom", lambda f: f.counts.show_a_cut_file, mends=_NO_COUNTS),
    Rule(PROVED, "edges", lambda f: f.has_snap_comments),
    Rule(SHOWN, "matrix", lambda f: f.block.is_symmetric and not f.block.is_tiny),
    Rule(SHOWN, "matrix", lambda f: f.block.has_zero_diagonal or f.block.may_start_with_ids),
    Rule(SHOWN, "costs", lambda f: f.block.is_square_under_its_size),
    Rule(SHOWN, "blossom", lambda f: f.counts.fit and not f.counts.are_odd),
    Rule(SHOWN, "blossom", lambda f: f.counts.stand_above_a_header),
    Rule(SHOWN, "edges", lambda f: f.has_bare_ids, lambda f: f.bare.doubt_of_first_row),
    Rule(USUAL, "metis", lambda f: f.lines.are_ragged_under_counts),
    Rule(USUAL, "costs", lambda f: f.block.looks_like_costs and not f.has_telling_header),
    Rule(USUAL, "blossom", lambda f: f.counts.stand_above_triples),
    Rule(USUAL, "edges", lambda f: f.has_count_above_triples and not f.has_two_numberings),
    Rule(USUAL, "points", lambda f: f.named is Named.AXES),
    Rule(USUAL, "edges", lambda f: f.named is Named.ENDS or f.has_evident_ends or f.is_tuples),
    Rule(USUAL, "geom", lambda f: f.bare.are_plainly_points),
    # The rest decide nothing. They are named in a warning or in a refusal.
    Rule(PLAUSIBLE, "bipartite", lambda f: f.has_two_numberings, lambda f: _TWO_SIDES),
    Rule(PLAUSIBLE, "matrix", lambda f: f.block.is_symmetric),
    Rule(PLAUSIBLE, "costs", lambda f: f.block.looks_like_costs),
    Rule(PLAUSIBLE, "points", lambda f: f.block.looks_like_costs and not f.has_telling_header),
    Rule(PLAUSIBLE, "blossom", lambda f: f.counts.fit),
    Rule(PLAUSIBLE, "edges", lambda f: f.named is Named.BOTH, lambda f: _BOTH),
    Rule(PLAUSIBLE, "points", lambda f: f.named is Named.ANGLES, lambda f: _ANGLES),
    Rule(PLAUSIBLE, "points", lambda f: f.named is Named.BOTH or f.ends_may_be_measurements),
    Rule(PLAUSIBLE, "edges", lambda f: f.counts.could_be_an_edge or f.bare.may_be_ids),
    Rule(PLAUSIBLE, "geom", lambda f: f.bare.may_be_points),
    Rule(FITS, "costs", lambda f: f.block.has_names_on_both_sides or f.is_wide_with_numbers),
    Rule(FITS, "edges", lambda f: f.counts.fit or f.may_start_with_ends),
    Rule(FITS, "costs", lambda f: f.has_numbers),
    Rule(FITS, "points", lambda f: f.block.looks_like_costs),
    Rule(FITS, "points", lambda f: f.has_numbers and not f.lines.are_bare),
)
