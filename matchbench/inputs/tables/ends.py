"""Which two columns of a table, if any, are the ends of edges.

Ids are names, so that equal ones mean something and neighbouring ones do not. For coordinates it
makes little difference to move a column by a few units. Each test of whole numbers therefore counts
a coincidence as the rows stand, and again with the second column shifted. Evidence is in bits.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from matchbench.inputs.tables import headers
from matchbench.inputs.tables.cells import FRACTION, WHOLE, is_numeric
from matchbench.inputs.tables.table import Table
from matchbench.model import Int64s

ENOUGH_BITS = 16

_SHIFTS = [shift for shift in range(-8, 9) if shift]
_PROBES = 20_000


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
    for pair in [first, *twins] if is_first_tried else twins:
        tails, heads = map(table.column, pair)
        others = [i for i in table.columns or table.filled if i not in (*pair, table.names)]
        narrow = len(others) == 1 and table.holds_numbers(others[0])
        hinted = is_list or bool(table.columns) or headers.ends_with_weight(keys)
        hinted |= pair in twins and bool(headers.weight_columns(keys))
        is_measured = table.names is not None and all(map(table.holds_numbers, pair))
        if is_measured and not hinted and pair not in twins:
            continue
        has_fractions = any(map(FRACTION.match, tails + heads))
        if not has_fractions and _behave_as_ends(tails, heads, hinted, narrow):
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


class IdEvidence(NamedTuple):
    """What speaks for edges."""

    bits: float
    recur: bool  # a fair share of the values is in both columns, or in several rows
    dense: bool  # nearly all numbers up to the largest are used, and hardly any row is a loop


def weigh_ids(u: Int64s, v: Int64s) -> IdEvidence:
    """The evidence in some rows (u[i], v[i]). O(m log m)."""
    m, ids, apart = len(u), np.union1d(u, v), u != v
    first, second = np.searchsorted(ids, u), np.searchsorted(ids, v)
    as_tail, as_head = (np.bincount(ends, minlength=len(ids)) for ends in (first, second))
    tails, heads, shared = ids[as_tail > 0], ids[as_head > 0], ids[as_tail * as_head > 0]
    loops, fewer = m - int(apart.sum()), min(len(tails), len(heads))
    dense = bool(len(ids) >= 0.9 * ids[-1] and loops <= m // 1000 + (u[0] == v[0] > 0))
    if 4 * loops >= m:
        return IdEvidence(0, False, dense)
    keys, probes = np.unique(first * len(ids) + second), np.flatnonzero(apart)[:: 1 + m // _PROBES]

    def listed(one: Int64s, other: Int64s) -> int:
        """How many of these pairs are rows."""
        wanted = np.searchsorted(ids, one) * len(ids) + np.searchsorted(ids, other)
        return int((_within(one, ids) & _within(other, ids) & _within(wanted, keys)).sum())

    # A drawing has an axis of symmetry. The rows of a graph have one only along the diagonal.
    if listed(tails[0] + tails[-1] - u[probes], v[probes]) == len(probes):
        return IdEvidence(0, False, dense)
    recur = 10 * len(shared) >= fewer
    if _on_a_lattice(ids, shared):
        return IdEvidence(0, recur and not loops, dense)
    # Unevenly spaced rows and columns of points pass the shifts. But they have as many loops and
    # mirror images as they would if the two columns were paired anew.
    chance_loops = as_tail @ as_head / m
    chance_mirrors = np.minimum(1, as_tail[second[probes]] * as_head[first[probes]] / m).sum()
    gaps, some = u - v, tails[:: 1 + len(tails) // _PROBES]
    bits = _excess(lambda shift: int(np.count_nonzero(gaps == shift)), lack=True)
    if 4 * loops <= chance_loops:
        bits += _excess(lambda shift: int(_within(some + shift, heads).sum()))
    if listed(v[probes], u[probes]) >= 2 * chance_mirrors:
        bits += _excess(lambda shift: listed(v[probes] + shift, u[probes])) / 2  # each counts twice
    if 2 * len(shared) >= fewer:
        bits += _one_way(u[apart][1:], v[apart][1:])  # the first row may be counts
    if dense and max(len(tails), len(heads)) < m:
        bits += _without_gaps(len(ids), int(ids[-1] - ids[0]) + 1, 2 * m)
    return IdEvidence(bits, recur or 5 * len(ids) <= 8 * m, dense)


def _within(values: Int64s, ascending: Int64s) -> np.ndarray:
    return ascending[np.searchsorted(ascending, values).clip(max=len(ascending) - 1)] == values


def _on_a_lattice(ids: Int64s, shared: Int64s) -> bool:
    """Whether most values are a step apart, as on a circuit board. Such values recur anyhow."""
    steps = np.diff(ids)
    common = np.gcd(steps[:-1], steps[1:]) if len(steps) > 1 else steps
    usual = np.median(steps)
    rounded = len(steps) > 8 and usual > 8 and np.median(np.abs(steps - usual)) <= 1
    if np.median(common) > _SHIFTS[-1] or rounded:
        return True
    alike = ((step, int(np.bincount(shared % step, minlength=1).max())) for step in range(2, 13))
    return any(
        2 * count > len(shared) * (1 + 1 / step) and _surprise(count, len(shared), 1 / step) > 10
        for step, count in alike
    )


def _surprise(hits: int, trials: int, chance: float) -> float:
    """Chernoff's bound on so many hits, or so few, in bits."""
    outcomes = ((hits, chance), (trials - hits, 1 - chance))
    return sum(count * math.log2(count / (trials * odds)) for count, odds in outcomes if count)


def _excess(count: Callable[[int], int], lack: bool = False) -> float:
    """The evidence, if a count is at least twice what it is under a shift, or at most half."""
    hits, shifted = count(0), [count(shift) for shift in _SHIFTS]
    if 2 * hits > np.mean(shifted) if lack else hits < 2 * max(shifted):
        return 0
    return _surprise(hits, hits + sum(shifted), 1 / (1 + len(shifted)))


def _one_way(u: Int64s, v: Int64s) -> float:
    """The evidence, if the smaller end always comes first, or always last."""
    if (u > v).all():
        u, v = v, u
    if len(u) == 0 or not (u < v).all():
        return 0
    chance = np.searchsorted(np.sort(u), v).sum() / len(u) ** 2  # of that, for ends paired anew
    return -len(u) * math.log2(chance)


def _without_gaps(used: int, span: int, draws: int) -> float:
    """The evidence, if far fewer numbers are unused than random coordinates would leave."""
    chance = math.exp(-draws / span)
    return _surprise(span - used, span, chance) if 2 * (span - used) < span * chance else 0
