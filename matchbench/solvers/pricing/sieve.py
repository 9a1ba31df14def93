"""Each point's edges of least slack, by one pass over all pairs, for where a tree skips too few.

A pair can enter a shortlist only if its slack is below that list's bar. Gains are integers, so

    gain  >=  ceil((y(u) + y(v) + z - bar + 1) / scale).

The sieve tests this for both ends at once, in floating point, with the right side rounded down and
the distance given the margins of `tiles`. What it cannot rule out is weighed exactly, so the
precision decides only the speed. It is single until that lets too many pairs through.
"""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from matchbench.jit.compiled import entry, kernel
from matchbench.model import Bools, Duals, Floats, Int32s, Int64s, PointSet
from matchbench.model.distance import Metric, point_weight
from matchbench.solvers.pricing import tiles
from matchbench.solvers.pricing.nesting import Nesting, nesting_of, shared_dual
from matchbench.solvers.pricing.shortlist import Shortlists, offer, scatter, scattered_order
from matchbench.solvers.pricing.tiles import BLOCK, Reals, fill_tile, is_squared

MOST_WASTE = 1 / 64
"""The share of pairs weighed in vain at which double precision becomes the cheaper."""

FEW_POINTS = 1000
"""Up to so many, that waste costs less than compiling for a second precision."""


class Exact(NamedTuple):
    """Points with duals. They are taken by *place*, the order in which odd sets are stretches."""

    coords: Floats  # by point
    metric: Metric
    sign: int  # 1 or -1
    scale: int
    point: Int32s  # by place
    dual: Int64s  # by place
    nesting: Nesting


class Sieve(NamedTuple):
    """The same in one precision and in units of weight. Places are padded to whole blocks."""

    blocks: Reals
    sign: Any  # in that precision
    epsilon: float
    margin: Reals  # by place, with half of what rounding to a weight can gain
    dual: Reals  # by place: at most y / scale
    over_bar: Reals  # by place: at most (y - bar + 1) / scale
    opening_bar: Int64s  # by place: the bar when this round began
    totals: Reals  # one tile
    doubtful: Bools  # one row of it


def sift_pairs(points: PointSet, sign: int, duals: Duals, lists: Shortlists) -> int:
    """Fill each point's list with the points of least slack. Returns the pairs weighed exactly.

    Round s meets each block with the one s further on, around a circle. A block meets itself last,
    so that lists which ties fill at once do not stay within it.
    """
    exact = _lay_out(points, sign, duals)
    position = tiles.positions(points.coords[exact.point], points.metric)
    sieve = _sieve(position, exact, np.float32)
    weighed = 0
    for step in (*range(1, len(sieve.blocks) // 2 + 1), 0):
        rechecked, wasted = _sift_round(exact, sieve, lists, step)
        weighed += rechecked
        is_wasteful = points.n > FEW_POINTS and wasted > MOST_WASTE * BLOCK * points.n
        if is_wasteful and sieve.blocks.dtype == np.float32:
            sieve = _sieve(position, exact, np.float64)
    return weighed


def _lay_out(points: PointSet, sign: int, duals: Duals) -> Exact:
    """Outside the sets the order is scattered: bars fall fastest when pairs come at random."""
    order = scattered_order(points.n)
    nesting = nesting_of(replace(duals, innermost=duals.innermost[order]))
    point = np.empty_like(order)
    point[nesting.place] = order
    dual = duals.vertex[point]
    return Exact(points.coords, points.metric, sign, int(duals.scale), point, dual, nesting)


def _sieve(position: Floats, exact: Exact, precision: type[np.floating[Any]]) -> Sieve:
    with np.errstate(over="ignore"):  # an infinite margin leaves every pair in doubt
        blocks = tiles.in_blocks(position, precision)
        margin = np.zeros(len(blocks) * BLOCK, precision)
        margin[: len(position)] = tiles.margins(position, exact.metric, precision)
    return Sieve(
        blocks,
        sign=precision(exact.sign),
        epsilon=float(np.finfo(precision).eps),
        margin=margin + precision(tiles.rounding_gain(exact.metric, exact.sign) / 2),
        dual=np.full(len(margin), np.inf, precision),
        over_bar=np.full(len(margin), np.inf, precision),
        opening_bar=np.empty(len(position), np.int64),
        totals=np.empty((BLOCK, BLOCK), precision),
        doubtful=np.empty(BLOCK, np.bool_),
    )


@entry
def _sift_round(exact: Exact, sieve: Sieve, lists: Shortlists, step: int) -> tuple[int, int]:
    """Returns the pairs weighed exactly, and how many of them a perfect sieve would have held."""
    for place in range(len(exact.point)):
        bar = sieve.opening_bar[place] = lists.bar[exact.point[place]]
        sieve.dual[place] = _at_most(exact, sieve, exact.dual[place], 0.0)
        sieve.over_bar[place] = _at_most(exact, sieve, exact.dual[place], bar - 1.0)
    blocks = len(sieve.blocks)
    weighed = wasted = 0
    for block in range(step if 2 * step == blocks else blocks):
        other = (block + step) % blocks
        fill_tile(exact.metric.norm, sieve.blocks[block], sieve.blocks[other], sieve.totals)
        counts = _sift_tile(exact, sieve, lists, block * BLOCK, other * BLOCK)
        weighed, wasted = weighed + counts[0], wasted + counts[1]
    return weighed, wasted


@kernel
def _at_most(exact: Exact, sieve: Sieve, value: int, less: float) -> Any:
    """(value - less) / scale, lowered by more than its own roundings and two additions can add."""
    error = 8 * sieve.epsilon * (abs(value) + abs(less) + 1.0)
    return sieve.dual.dtype.type((value - less - error) / exact.scale)


@kernel
def _sift_tile(
    exact: Exact, sieve: Sieve, lists: Shortlists, top: int, left: int
) -> tuple[int, int]:
    """The tile whose rows start at place `top`, and whose columns start at place `left`."""
    n = len(exact.point)
    z = 0
    first, last = min(top, left), min(max(top, left) + BLOCK, n) - 1
    if first < last:
        z = shared_dual(exact.nesting, first, last)
    least_z = _at_most(exact, sieve, z, 0.0)
    weighed = wasted = 0
    for u in range(top, min(top + BLOCK, n)):
        totals = sieve.totals[u - top]
        if not _mark_doubts(exact, sieve, u, left, totals, least_z):
            continue
        for v in range(u + 1 if top == left else left, min(left + BLOCK, n)):
            if not sieve.doubtful[v - left]:
                continue
            z = shared_dual(exact.nesting, u, v)
            own_z = _at_most(exact, sieve, z, 0.0)
            if _in_doubt(exact, sieve, _end(sieve, u), _end(sieve, v), totals[v - left], own_z):
                slack = _weigh(exact, sieve, lists, u, v, z)
                weighed += 1
                wasted += slack >= max(sieve.opening_bar[u], sieve.opening_bar[v])
    return weighed, wasted


@kernel
def _mark_doubts(exact: Exact, sieve: Sieve, u: int, left: int, totals: Reals, z: Any) -> bool:
    """Fill `sieve.doubtful` for one row of a tile, without a branch. Returns whether any is."""
    one, any_doubt = _end(sieve, u), False
    dual, over_bar, margin = sieve.dual[left:], sieve.over_bar[left:], sieve.margin[left:]
    for j in range(len(totals)):
        doubt = _in_doubt(exact, sieve, one, (dual[j], over_bar[j], margin[j]), totals[j], z)
        sieve.doubtful[j] = doubt
        any_doubt |= doubt
    return any_doubt


@kernel
def _end(sieve: Sieve, place: int) -> tuple[Any, ...]:
    return sieve.dual[place], sieve.over_bar[place], sieve.margin[place]


@kernel
def _in_doubt(
    exact: Exact, sieve: Sieve, one: tuple[Any, ...], other: tuple[Any, ...], total: Any, z: Any
) -> bool:
    (dual_u, over_bar_u, margin_u), (dual_v, over_bar_v, margin_v) = one, other
    for_u, for_v = over_bar_u + dual_v, dual_u + over_bar_v
    needed = np.ceil((for_u if for_u < for_v else for_v) + z) - (margin_u + margin_v)
    if is_squared(exact.metric.norm):
        needed *= abs(needed)
    return not sieve.sign * total < needed  # so that a NaN is a doubt


@kernel
def _weigh(exact: Exact, sieve: Sieve, lists: Shortlists, u: int, v: int, z: int) -> int:
    """Offer a pair to both its ends, and return its slack.

    Ties with a new bar pass the sieve for the rest of the round: enough of them to be spread by a
    hash, and never all of a large class.
    """
    a, b = exact.point[u], exact.point[v]
    gain = exact.sign * point_weight(exact.metric, exact.coords, a, b)
    slack = exact.dual[u] + exact.dual[v] + z - exact.scale * gain
    for place, end, other in ((u, a, b), (v, b, a)):
        offer(lists, end, other, slack, scatter(end, other))
        if lists.bar[end] < sieve.opening_bar[place]:
            sieve.over_bar[place] = _at_most(exact, sieve, exact.dual[place], 1.0 * lists.bar[end])
    return slack
