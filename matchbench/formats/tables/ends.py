"""Which two columns of a table, if any, are the ends of edges."""

import numpy as np

from matchbench.formats.tables import headers
from matchbench.formats.tables.cells import FRACTION, WHOLE, is_numeric, split_names
from matchbench.formats.tables.ids import ENOUGH_BITS, weigh_ids
from matchbench.formats.tables.table import Table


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
    for pair in [first] * (
        len(first) == 2 and first not in twins and not (is_list and twins)
    ) + twins:
        tails, heads = map(table.column, pair)
        others = [i for i in table.columns or table.filled if i not in (*pair, table.names)]
        narrow = len(others) == 1 and table.holds_numbers(others[0])
        hinted = is_list or bool(table.columns) or headers.ends_with_weight(keys)
        hinted |= pair in twins and bool(headers.weight_columns(keys))
        is_measured = table.names is not None and all(map(table.holds_numbers, pair))
        if any(map(FRACTION.match, tails + heads)) or (
            is_measured and not hinted and pair not in twins
        ):
            continue
        if _behave_as_ends(tails, heads, hinted, narrow):
            return pair
        if len(table.head) > len(tails) + 1 or not table.grid.is_whole:
            tails, heads = map(split_names, table.cells(pair)[0])
            if _behave_as_ends(tails, heads, hinted, narrow):
                return pair
    return []


def _behave_as_ends(tails: list[str], heads: list[str], hinted: bool, narrow: bool) -> bool:
    """Whether two columns draw on one set of names, or both repeat while their pairs do not.

    Numbers do either by chance, so they need a hint from the header or far more than chance gives.
    Two sets of names say little unless the table is `narrow`: nothing but them and a weight.
    """
    rows = [pair for pair in zip(tails, heads, strict=True) if all(pair)]
    pairs, apart = set(rows), {pair for pair in rows if pair[0] != pair[1]}
    left, right = ({pair[end] for pair in apart} for end in (0, 1))
    (fewer, more), shared = sorted((len(left), len(right))), len(left & right)
    if 2 * len(apart) <= len(pairs) or len(rows) / 1.5 > len(pairs) >= fewer * more / 2:
        return False  # a name and its label, or the factors of an experiment
    if len(rows) > 20 * len(pairs):
        return False  # the answers to two questions
    repeat = narrow and fewer > 1 and more < len(apart) and 10 * len(pairs) >= 9 * len(rows)
    if not (numbers := [side for side in (left, right) if all(map(is_numeric, side))]):
        return repeat or 10 * shared >= fewer
    is_table = 2 * len(pairs) >= fewer * more or all({"0", "1"} & side for side in numbers)
    if hinted and (2 * shared >= fewer or (repeat and is_table and len(pairs) == len(rows))):
        return True
    are_whole = all(WHOLE.fullmatch(name) for name in {*tails, *heads} - {""})
    return are_whole and weigh_ids(*np.array(rows, np.int64).T).bits >= ENOUGH_BITS
