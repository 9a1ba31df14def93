"""Which two columns of a table, if any, are the ends of edges."""

from collections.abc import Sequence

import numpy as np

from matchbench.inputs.guessing.ids import ENOUGH_BITS, weigh_ids
from matchbench.inputs.tables import headers
from matchbench.inputs.tables.cells import FRACTION, WHOLE, is_numeric, is_word
from matchbench.inputs.tables.grid import SAMPLE
from matchbench.inputs.tables.table import Table
from matchbench.support import InputError

_ROOM_FOR_TITLES = 40  # lines of the sample that may be no rows


def first_two(table: Table) -> list[int]:
    """The first columns that the user chose, or else the first that do not name the rows."""
    return list(table.columns or [i for i in table.filled if i != table.names])[:2]


def evident_ends(table: Table, is_list: bool = False) -> list[int]:
    """The columns that a header names as ends, or whose cells behave as ends do.

    Less evidence is needed where the table `is_list` of edges for certain.
    """
    keys, first = table.keys, first_two(table)
    named = headers.end_columns(keys) or headers.separate_ends(keys)
    if named and (not table.columns or set(named) == set(first)):
        return named
    twins = [] if table.columns else headers.twin_columns(keys)
    is_first_tried = len(first) == 2 and first not in twins and not (is_list and twins)
    is_hinted = is_list or bool(table.columns) or headers.ends_with_weight(keys)
    is_measured = table.names is not None and all(map(table.holds_numbers, first))
    if is_first_tried and (is_hinted or not is_measured) and _are_ends(table, first, is_hinted):
        return first
    is_hinted = is_hinted or bool(headers.weight_columns(keys))
    return next((pair for pair in twins if _are_ends(table, pair, is_hinted)), [])


def has_ends_far_apart(table: Table) -> bool:
    """Whether two columns of names behave as ends over all rows. Among many, few recur early."""
    pair = first_two(table)
    is_long = len(pair) == 2 and len(table.head) >= SAMPLE - _ROOM_FOR_TITLES
    if not is_long or not all(any(map(is_word, table.column(end))) for end in pair):
        return False
    tails, heads = _whole_columns(table, pair)
    return _behave_as_ends(tails, heads, False, _is_narrow(table, pair))


def has_two_numberings(table: Table) -> bool:
    """Whether rows `i j w` have a loop, or another weight for `j i`."""
    tails, heads, weights = _whole_columns(table, [0, 1, 2])
    costs = dict(zip(zip(tails, heads, strict=True), weights, strict=True))
    return any(u == v or costs.get((v, u), cost) != cost for (u, v), cost in costs.items())


def _whole_columns(table: Table, columns: list[int]) -> list[list[str]]:
    """The cells of all rows; or of the first, if a later one has a fault."""
    try:
        return [column.split("\n")[:-1] for column in table.cells(columns)[0]]
    except InputError:
        return list(map(table.column, columns))


def _are_ends(table: Table, pair: list[int], is_hinted: bool) -> bool:
    tails, heads = map(table.column, pair)
    has_fractions = any(map(FRACTION.match, tails + heads))
    return not has_fractions and _behave_as_ends(tails, heads, is_hinted, _is_narrow(table, pair))


def _is_narrow(table: Table, pair: Sequence[int]) -> bool:
    """Whether there is nothing but these columns and a weight."""
    others = [i for i in table.columns or table.filled if i not in (*pair, table.names)]
    return len(others) == 1 and table.holds_numbers(others[0])


def _behave_as_ends(tails: list[str], heads: list[str], is_hinted: bool, is_narrow: bool) -> bool:
    """Whether two columns draw on one set of names, or both repeat while their pairs do not.

    Numbers do either by chance, so they need a hint from the header or far more than chance gives.
    Two sets of names say little unless the table is narrow.
    """
    rows = list(filter(all, zip(tails, heads, strict=True)))
    pairs = set(rows)
    apart = [pair for pair in pairs if pair[0] != pair[1]]
    left, right = {pair[0] for pair in apart}, {pair[1] for pair in apart}
    (fewer, more), shared = sorted((len(left), len(right))), len(left & right)
    are_name_and_label = 2 * len(apart) <= len(pairs)
    is_full = 2 * len(pairs) >= fewer * more  # most of the possible pairs are there
    are_factors = is_full and len(rows) > 1.5 * len(pairs)  # of an experiment
    are_answers = len(rows) > 20 * len(pairs)  # to two questions
    if any((are_name_and_label, are_factors, are_answers)):
        return False
    both_repeat = is_narrow and 1 < fewer <= more < len(apart) and 10 * len(pairs) >= 9 * len(rows)
    if not (numbers := [side for side in (left, right) if all(map(is_numeric, side))]):
        return both_repeat or 10 * shared >= fewer
    are_numbered = is_full or all({"0", "1"} & side for side in numbers)
    is_table = both_repeat and are_numbered and len(pairs) == len(rows)
    return (is_hinted and (2 * shared >= fewer or is_table)) or _behave_as_ids(rows)


def _behave_as_ids(rows: list[tuple[str, str]]) -> bool:
    are_whole = all(WHOLE.fullmatch(name) for row in rows for name in row)
    return are_whole and weigh_ids(*np.array(rows, np.int64).T).bits >= ENOUGH_BITS
