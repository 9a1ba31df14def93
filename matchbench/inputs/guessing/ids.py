"""Whether two columns of whole numbers behave as the ids of vertices do.

Ids are names, so that equal ones mean something and neighbouring ones do not. For coordinates it
makes little difference to move a column by a few units. Each test of whole numbers therefore counts
a coincidence as the rows stand, and again with the second column shifted. Evidence is in bits.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from matchbench.model import Int64s

ENOUGH_BITS = 16

_SHIFTS = [shift for shift in range(-8, 9) if shift]
_PROBES = 20_000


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
    most_loops = m // 1000 + (1 if u[0] == v[0] > 0 else 0)  # the first row may be counts
    dense = bool(len(ids) >= 0.9 * ids[-1] and loops <= most_loops)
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
