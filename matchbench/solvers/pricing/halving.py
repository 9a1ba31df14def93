"""Nearly optimal duals and pairs for long edges in the plane, from the lines that halve the points.

Give each direction n a level h(n), with h(-n) = -h(n), and let

    y(u)  =  the greatest u·n - h(n) over all directions.

Then y(u) + y(v) >= (u - v)·n for every n, and so y covers the distance of every pair. Call the n
that attains y(u) the *heading* of u. Two points with opposite headings are tight, so the duals are
optimal for a fractional matching once as many points head each way as the opposite way. The points
of one heading lie on a line, which then halves the others.

The levels are found by Newton's method on the sum of all y, for ever more directions. Points are
then paired by the rank of their headings. Nothing here needs to be exact: a poor guess only costs
rounds of pricing.
"""

from typing import NamedTuple

import numpy as np

from matchbench.jit.compiled import entry, kernel
from matchbench.model import Floats, Int32s, Int64s, PointSet
from matchbench.model.distance import Metric, point_weight
from matchbench.solvers.pricing import tiles
from matchbench.solvers.pricing.shortlist import (
    ANY_SLACK,
    Shortlists,
    empty_shortlists,
    offer,
    scatter,
)

FEWEST_DIRECTIONS = 16
"""In a half turn. Each stage doubles them."""
POINTS_PER_DIRECTION = 16
"""The last stage has no fewer, as the counts would be mostly noise."""
NEWTON_STEPS, BALANCED = 12, 0.4
"""The most steps of a stage, and the mean imbalance in points at which it ends sooner."""
ALL_DIRECTIONS = 256
"""Up to so many, a stage begins by trying them all. Later ones look near the last heading."""
NEARBY = 4
"""The directions tried on either side of a heading."""
WINDOW = 64
"""A point weighs so many partners on either side of the one that is opposite in rank."""
DETOURS = (0, 1, 4, 16)
"""It also takes the partners so many ranks past that one, whatever their slack. They form a ring
with a perfect matching, over which the search can make up for errors of the guess."""


class Halving(NamedTuple):
    """The guess for a point set."""

    dual: Floats  # by point, in units of weight
    order: Int32s  # the points by heading
    imbalance: float  # the mean number of points by which a line fails to halve the others


class _Fan(NamedTuple):
    """Evenly spaced directions around the whole circle, whose number is a power of two."""

    cosine: Floats
    sine: Floats
    level: Floats


def halving_guess(points: PointSet, centre: Floats) -> Halving:
    """For a plane with Euclidean weights. The search starts from lines through `centre`."""
    position = (points.coords - centre) * tiles.unit_length(points.metric)
    radius = float(np.abs(position).max())
    level, heading = np.zeros(FEWEST_DIRECTIONS), np.zeros(points.n, np.int64)
    while True:
        level, heading = _balanced(position, level, heading)
        missed_weight = radius * (np.pi / len(level)) ** 2 / 8  # between two directions
        if missed_weight < 0.1 or 2 * len(level) * POINTS_PER_DIRECTION > points.n:
            break
        level, heading = _halved(level), 2 * heading
    dual, angle = _between_directions(position, _fan(level), heading)
    dual += tiles.rounding_gain(points.metric, 1) * 0.45  # the best pairs gain nearly all of it
    order = np.argsort(angle, kind="stable").astype(np.int32)
    return Halving(dual, order, _imbalance(heading, len(level)))


def opposite_partners(points: PointSet, guess: Halving, k: int) -> Int32s:
    """[point, i]: each point's k best partners among those that head the other way; its detours."""
    lists = empty_shortlists(points.n, k, ANY_SLACK)
    _offer_opposites(points.metric, points.coords, guess.dual, guess.order, lists)
    rank, half = np.argsort(guess.order), points.n // 2
    detours = [guess.order[(rank + half + past % half) % points.n] for past in DETOURS]
    return np.column_stack((lists.item, *detours))


def _fan(level: Floats) -> _Fan:
    angle = np.pi * np.arange(2 * len(level)) / len(level)
    return _Fan(np.cos(angle), np.sin(angle), np.concatenate((level, -level)))


def _balanced(position: Floats, level: Floats, heading: Int64s) -> tuple[Floats, Int64s]:
    """Better levels for a half turn, and the headings under them."""
    count, step = len(level), 1.0
    reach = count if count <= ALL_DIRECTIONS else NEARBY
    dual, heading = _headings(position, _fan(level), heading, reach)
    for _ in range(NEWTON_STEPS):
        if _imbalance(heading, count) < BALANCED:
            break
        moved = level + step * _newton_move(dual, heading, count)
        new_dual, new_heading = _headings(position, _fan(moved), heading, NEARBY)
        if new_dual.sum() < dual.sum():
            level, dual, heading, step = moved, new_dual, new_heading, min(1.0, 1.3 * step)
        else:
            step /= 2
    return level, heading


def _excess(heading: Int64s, count: int) -> Floats:
    """For the line after each direction, how many points must cross it to balance the headings."""
    heads = np.bincount(heading, minlength=2 * count)
    surplus = np.cumsum(heads[:count] - heads[count:])
    return surplus - surplus[-1] / 2


def _imbalance(heading: Int64s, count: int) -> float:
    return float(np.abs(_excess(heading, count)).mean())


def _newton_move(dual: Floats, heading: Int64s, count: int) -> Floats:
    """A line that shifts by s turns a point at distance r by s / r, and y stands in for r."""
    nearness = 1 / np.maximum(dual, dual.mean() / 10 + 1)
    ease = np.bincount(heading % count, nearness, count)
    ease = (ease + np.roll(ease, -1)) / 2 + ease.mean() / 5  # an empty direction has some too
    rise = np.cumsum(_excess(heading, count) / ease) * (np.pi / count) ** 2
    return rise[-1] / 2 - np.concatenate(([0], rise[:-1]))


def _halved(level: Floats) -> Floats:
    """The levels for twice the directions, by cubic interpolation."""
    ring = np.concatenate((level, -level))
    between = (9 * (ring + np.roll(ring, -1)) - np.roll(ring, 1) - np.roll(ring, -2)) / 16
    return np.column_stack((level, between[: len(level)])).ravel()


def _between_directions(position: Floats, fan: _Fan, heading: Int64s) -> tuple[Floats, Floats]:
    """Each y and heading at the top of a parabola through the best direction and its neighbours."""
    x, y = position.T
    around = ((heading + turn) % len(fan.level) for turn in (-1, 0, 1))
    before, best, after = (x * fan.cosine[at] + y * fan.sine[at] - fan.level[at] for at in around)
    bend = np.maximum(2 * best - before - after, np.abs(after - before)) + np.finfo(float).tiny
    shift = (after - before) / (2 * bend)
    return best + (after - before) * shift / 4, heading + shift


@entry
def _headings(position: Floats, fan: _Fan, former: Int64s, reach: int) -> tuple[Floats, Int64s]:
    """Each point's y and heading. It moves on for as long as a direction within reach is better."""
    dual, heading = np.empty(len(former)), np.empty(len(former), np.int64)
    mask = len(fan.level) - 1
    for u in range(len(former)):
        x, y = position[u, 0], position[u, 1]
        best, at = _height(fan, x, y, former[u]), former[u]
        first, last = at - reach, at + reach
        while first <= last:
            start = at
            for direction in range(first, last + 1):
                height = _height(fan, x, y, direction & mask)
                at = direction if height > best else at
                best = max(best, height)
            if at > start:
                first, last = last + 1, at + NEARBY
            else:
                first, last = at - NEARBY, first - 1 if at < start else at - NEARBY - 1
        dual[u], heading[u] = best, at & mask
    return dual, heading


@kernel
def _height(fan: _Fan, x: float, y: float, direction: int) -> float:
    at = np.uint64(direction)  # unsigned: no wrap-around test
    return float(x * fan.cosine[at] + y * fan.sine[at] - fan.level[at])


@entry
def _offer_opposites(
    metric: Metric, coords: Floats, dual: Floats, order: Int32s, lists: Shortlists
) -> None:
    """Slacks are kept in sixteenths of a weight."""
    n = len(order)
    window = min(WINDOW, n // 4)
    for rank in range(n):
        u = order[rank]
        for other in range(rank + n // 2 - window, rank + n // 2 + window + 1):
            v = order[other - n if other >= n else other]
            slack = int(16 * (dual[u] + dual[v] - point_weight(metric, coords, u, v)))
            if slack <= lists.bar[u]:
                offer(lists, u, v, slack, scatter(u, v))
