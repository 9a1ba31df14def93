"""Candidates for long edges, where no simple guess at the duals is good.

The duals of a fractional matching are the prices of an assignment of the points to each other. An
auction finds them nearly: a point bids for its partner of least slack until the next one is as
good, and for a small increment more. It runs on samples of doubling size, with increments that
shrink. Each sample starts from the prices of the last, and a quarter of the points is enough.

Nothing here needs to be exact, or even to finish: a poor guess only costs rounds of pricing.
"""

from typing import NamedTuple

import numpy as np

from matchbench.jit.compiled import entry, kernel, routine
from matchbench.model import NONE, Floats, Int32s, PointSet
from matchbench.model.distance import ATT, EUCLIDEAN, Metric, accumulate, finish
from matchbench.solvers.pricing import tiles
from matchbench.solvers.pricing.shortlist import (
    ANY_SLACK,
    Shortlists,
    empty_shortlists,
    offer,
    scatter,
    scattered_order,
)
from matchbench.solvers.pricing.tiles import is_squared

SMALLEST_SAMPLE = 32
LAST_SAMPLE = 4
"""The last auction holds one point in so many."""
KEPT = 16
"""The partners that a bidder remembers between its scans of all."""
SCANS = 2
"""Times the number of all points: the scans allowed at one increment. Ties prolong bidding."""
SHRINK = 3
"""From one increment to the next."""
LEAST_INCREMENT = 1 / 8
SPARE = 2
"""A point may be chosen by so many more points than it chooses."""
NARROWING = 6
"""From one sample of partners to the next."""

_SCALE = 64  # of the slacks in shortlists
_STRETCH = 256  # points whose totals are tested together


class Market(NamedTuple):
    """The points in a scattered order, so that every prefix is a fair sample."""

    axes: Floats  # [axis, point], in units of weight
    metric: Metric  # for those axes
    rounding_gain: float
    price: Floats  # of the first points, which are those on offer
    totals: Floats  # from one point to a stretch of others


def auctioned_partners(points: PointSet, guess: Floats, k: int) -> tuple[Int32s, Floats]:
    """[point, i]: partners, or NONE; and better duals than `guess`, in units of weight too.

    Each point takes its k best of all, and then its best of ever smaller samples. Those few worse
    edges let the matching make up for errors in the prices, whatever their size.
    """
    n, order = points.n, scattered_order(points.n)
    norm, rounding, _ = points.metric
    market = Market(
        np.ascontiguousarray(tiles.positions(points.coords[order], points.metric).T),
        Metric(EUCLIDEAN if norm == ATT else norm, rounding),
        tiles.rounding_gain(points.metric, 1),
        guess[order],
        np.empty(_STRETCH),
    )
    market = market._replace(price=_prices(market))
    chosen, reach = [_partners(market, k, n)], n
    while (reach := reach // NARROWING) >= SMALLEST_SAMPLE:
        chosen.append(_partners(market, 1, reach))
    item = np.hstack(chosen)
    partners, prices = np.empty_like(item), np.empty(n)
    partners[order] = np.where(item == NONE, NONE, order[item])
    prices[order] = market.price
    return partners, prices


def _prices(market: Market) -> Floats:
    """Prices for all the points, from the rough ones that the market holds."""
    n = len(market.price)
    sizes = [n // LAST_SAMPLE]
    while sizes[0] >= 2 * SMALLEST_SAMPLE:
        sizes.insert(0, sizes[0] // 2)
    radius = float(np.median(market.price))
    increment, price = radius / 20, market.price[: sizes[0]]
    for size, next_size in zip(sizes, (*sizes[1:], n), strict=True):
        market, lists = market._replace(price=price), empty_shortlists(size, KEPT, ANY_SLACK)
        # Neighbours are about 1 / size apart in angle, and slack grows with the angle's square.
        finest = max(2 * radius / size**2, LEAST_INCREMENT)
        increment = max(increment, SHRINK * finest)
        while True:
            _bid(market, lists, increment, SCANS * n)
            if increment == finest:
                break
            increment = max(increment / SHRINK, finest)
        market = market._replace(price=(price + _profits(market, size)) / 2)
        price = _profits(market, next_size)
    return price


def _partners(market: Market, k: int, reach: int) -> Int32s:
    lists = empty_shortlists(len(market.price), k, ANY_SLACK)
    _choose(market._replace(price=market.price.copy()), lists, k + SPARE, reach)
    return lists.item


def _profits(market: Market, count: int) -> Floats:
    """The least duals for the first `count` points that cover their edges to those on offer."""
    lists = empty_shortlists(count, 1, ANY_SLACK)
    _choose(market, lists, count + 1, len(market.price))
    return lists.bar / -_SCALE


@entry
def _choose(market: Market, lists: Shortlists, capacity: int, reach: int) -> None:
    """Fill the lists in turn. A point that is on `capacity` of them is withdrawn."""
    chosen = np.zeros(len(market.price), np.int64)
    for u in range(len(lists.bar)):
        _scan(market, lists, u, reach)
        for v in lists.item[u]:
            if v != NONE:
                chosen[v] += 1
                if chosen[v] == capacity:
                    market.price[v] = np.inf


@entry
def _bid(market: Market, lists: Shortlists, increment: float, scans: int) -> None:
    """Raise prices until every point on offer holds another, or so many scans are spent.

    Prices only rise, so the bar of a list stays a bound on the slack of all that are not on it.
    Each list holds weights here in place of slacks, since those do not change.
    """
    price = market.price
    holder = np.full(len(price), NONE, np.int32)
    for first in range(len(price)):
        u = first
        while u != NONE:
            v, least, second = _best_two(price, lists, u)
            if v == NONE or least > lists.bar[u] / _SCALE + increment:
                if scans == 0:
                    return
                scans -= 1
                _scan(market, lists, u, len(price))
                for i in range(lists.item.shape[1]):
                    lists.slack[u, i] = round(price[lists.item[u, i]] - lists.slack[u, i] / _SCALE)
                v, least, second = _best_two(price, lists, u)
            price[v] += max(second - least, 0.0) + increment
            u, holder[v] = holder[v], u


@kernel
def _best_two(price: Floats, lists: Shortlists, u: int) -> tuple[int, float, float]:
    """A bidder's best known partner, its slack, and a bound on the slack of the next."""
    best, least, second = NONE, np.inf, lists.bar[u] / _SCALE
    for i in range(lists.item.shape[1]):
        v = lists.item[u, i]
        if v != NONE:
            slack = price[v] - lists.slack[u, i]
            second = min(second, max(least, slack))
            if slack < least:
                best, least = v, slack
    return best, least, second


@routine
def _scan(market: Market, lists: Shortlists, u: int, reach: int) -> None:
    """Fill a list anew from so many points. The first of equals wins, so the start is scattered."""
    lists.bar[u] = ANY_SLACK
    for i in range(lists.item.shape[1]):
        lists.slack[u, i], lists.item[u, i] = ANY_SLACK, NONE
    size = len(market.price)
    begin, left = scatter(u, reach) % size, reach
    while left:
        count = min(_STRETCH, left, size - begin)
        _scan_stretch(market, lists, u, begin, begin + count)
        begin, left = (begin + count) % size, left - count


@kernel
def _scan_stretch(market: Market, lists: Shortlists, u: int, begin: int, end: int) -> None:
    totals, price = market.totals, market.price[begin:end]
    for i in range(len(price)):
        totals[i] = 0.0
    for axis in range(len(market.axes)):
        here, there = market.axes[axis, u], market.axes[axis][begin:end]
        for i in range(len(price)):
            totals[i] = accumulate(market.metric.norm, totals[i], here - there[i])
    bar, hopes = lists.bar[u] / _SCALE, 0
    for i in range(len(price)):
        hopes += _may_enter(market, totals[i], price[i] - bar)
    for i in range(len(price) if hopes else 0):
        if _may_enter(market, totals[i], price[i] - bar) and begin + i != u:
            slack = price[i] - finish(market.metric, totals[i])
            offer(lists, u, begin + i, int(np.floor(slack * _SCALE)), 0)
            bar = lists.bar[u] / _SCALE


@kernel
def _may_enter(market: Market, total: float, weight: float) -> bool:
    """Whether a total may round to more than some weight. It takes no root."""
    needed = np.floor(weight) + (1.0 - market.rounding_gain)
    return bool(total >= (needed * abs(needed) if is_squared(market.metric.norm) else needed))
