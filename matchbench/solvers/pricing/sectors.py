"""Each point's violated long edges in the plane, by a search over their directions.

If u - v points into a sector of angle a around the direction n, its length is at most (u - v)·m,
where m = n / cos(a / 2). The slack of the pair is then at least

    (y(u) - u·m)  +  (y(v) + v·m),

less what rounding gains. Call the two terms the *scores* of u as a head and of v as a tail. A head
whose score is too high even for the best tail has no violated edge in that sector, and likewise a
tail. Those that are left go on to both halves of the sector. The bound errs by the square of the
angle, so few are left once the sectors are narrow, and their pairs are weighed exactly.

With an odd number of points, most of the duals lie on nested sets that hold nearly all of them. So
each point has a *depth*, the z of the sets that hold both it and the middle place of `nesting`. A
pair gets the lesser of its two depths added to its scores.
"""

from typing import NamedTuple

import numpy as np

from matchbench.jit.compiled import entry, kernel
from matchbench.model import Duals, Floats, Int32s, Int64s, PointSet
from matchbench.model.distance import Metric, point_weight
from matchbench.solvers.pricing import tiles
from matchbench.solvers.pricing.nesting import Nesting, nesting_of, shared_dual
from matchbench.solvers.pricing.shortlist import Shortlists, offer, scatter

FIRST_SECTORS = 8
"""In a half turn, which holds u - v or v - u for every pair."""
FEW_PAIRS = 256
"""A sector with no more is not halved."""
FINE_ENOUGH = 1 / 4
"""Nor is one whose bound errs by under this share of a weight, or of its least sum of scores."""
WEIGHING = 8
"""What a pair that is weighed costs, in pairs whose scores are added."""
MOST_WORK = 1 / 8
"""The share of all pairs, in added scores, at which the sieve becomes the cheaper."""
LEAST_BUDGET = 10**7
"""So much work costs less than compiling or loading the sieve."""

_DEEPEST = 64


class Plane(NamedTuple):
    """Points with duals."""

    coords: Floats
    metric: Metric
    position: Floats  # in units of weight
    scale: int
    dual: Int64s
    nesting: Nesting
    own: Floats  # by point: y in weights, less its half of all that is allowed
    depth: Floats


class Side(NamedTuple):
    """The heads or the tails. Those that are left in a sector come first."""

    point: Int32s
    score: Floats  # beside `point`
    sign: float  # of m in the score


def offer_long_pairs(points: PointSet, duals: Duals, lists: Shortlists, below: int) -> int | None:
    """Fill each point's list, whose bar is `below`. Returns the work, or None if it gave up.

    It gives up where nearly all pairs are tight, as on a line, or where the duals are far off.
    """
    plane = _plane(points, duals, below)
    heads, tails = (
        Side(np.arange(points.n, dtype=np.int32), np.empty(points.n), sign) for sign in (-1.0, 1.0)
    )
    budget = int(max(MOST_WORK * points.m, LEAST_BUDGET))
    work = _search(plane, heads, tails, lists, budget)
    return work if work <= budget else None


def _plane(points: PointSet, duals: Duals, below: int) -> Plane:
    """A pair matters if its slack is at most `below` - 1. Every rounding error counts for that."""
    position = tiles.positions(points.coords, points.metric)
    scale, nesting = int(duals.scale), nesting_of(duals)
    joint, middle = nesting.joint[: points.n - 1], points.n // 2
    before = np.minimum.accumulate(joint[:middle][::-1])[::-1]
    after = np.minimum.accumulate(joint[middle:])
    depth = np.concatenate((before, [joint.max(initial=0)], after))[nesting.place] / scale
    allowed = (below - 1) / scale + tiles.rounding_gain(points.metric, 1)
    own = duals.vertex / scale - allowed / 2
    own -= 16 * np.finfo(float).eps * (np.abs(own) + depth + abs(allowed))
    own -= 4 * tiles.margins(position, points.metric, np.float64)
    return Plane(points.coords, points.metric, position, scale, duals.vertex, nesting, own, depth)


@entry
def _search(plane: Plane, heads: Side, tails: Side, lists: Shortlists, budget: int) -> int:
    """Depth first. A sector only reorders its parent's points, so its sibling still finds them."""
    radius = 0.0
    for u in range(len(plane.own)):
        radius = max(radius, abs(plane.position[u, 0]), abs(plane.position[u, 1]))
    start, angle = np.empty(_DEEPEST), np.empty(_DEEPEST)
    head_count, tail_count = np.empty(_DEEPEST, np.int64), np.empty(_DEEPEST, np.int64)
    for top in range(FIRST_SECTORS):
        start[top], angle[top] = top * np.pi / FIRST_SECTORS, np.pi / FIRST_SECTORS
        head_count[top] = tail_count[top] = len(plane.own)
    top, work = FIRST_SECTORS - 1, 0
    while top >= 0 and work <= budget:
        half = angle[top] / 2
        x, y = np.cos(start[top] + half) / np.cos(half), np.sin(start[top] + half) / np.cos(half)
        best_head = _score(plane, heads, head_count[top], x, y)
        best_tail = _score(plane, tails, tail_count[top], x, y)
        work += head_count[top] + tail_count[top]
        few_heads = _keep(plane, heads, head_count[top], best_tail)
        few_tails = _keep(plane, tails, tail_count[top], best_head)
        least_sum = min(best_head[0] + best_tail[1], best_head[1] + best_tail[0])
        is_wide = radius * half * half > FINE_ENOUGH * max(1.0, -least_sum)
        if few_heads * few_tails > FEW_PAIRS and is_wide:
            start[top + 1] = start[top] + half
            for child in (top, top + 1):
                angle[child], head_count[child], tail_count[child] = half, few_heads, few_tails
            top += 1
        else:
            work += few_heads * few_tails
            for head in range(few_heads):
                if work <= budget:
                    u, room = heads.point[head], -heads.score[head]
                    work += WEIGHING * _offer_tails(plane, lists, u, room, tails, few_tails)
            top -= 1
    return work


@kernel
def _score(plane: Plane, side: Side, count: int, x: float, y: float) -> tuple[float, float]:
    """Score a side's first points for m = (x, y). Returns the least, without depth and with it."""
    least = least_deep = np.inf
    for i in range(count):
        u = side.point[i]
        along = plane.position[u, 0] * x + plane.position[u, 1] * y
        score = side.score[i] = plane.own[u] + side.sign * along
        least, least_deep = min(least, score), min(least_deep, score + plane.depth[u])
    return least, least_deep


@kernel
def _keep(plane: Plane, side: Side, count: int, best_other: tuple[float, float]) -> int:
    """Move the points that may have a violated pair to the front, and count them."""
    kept = 0
    for i in range(count):
        if side.score[i] + min(best_other[0] + plane.depth[side.point[i]], best_other[1]) <= 0:
            side.point[i], side.point[kept] = side.point[kept], side.point[i]
            side.score[kept] = side.score[i]
            kept += 1
    return kept


@kernel
def _offer_tails(
    plane: Plane, lists: Shortlists, u: int, room: float, tails: Side, count: int
) -> int:
    """Weigh a head against the tails whose score is within `room`, and count those."""
    nesting, weighed = plane.nesting, 0
    for tail in range(count):
        v = tails.point[tail]
        if tails.score[tail] + min(plane.depth[u], plane.depth[v]) > room or u == v:
            continue
        weighed += 1
        gain = plane.scale * point_weight(plane.metric, plane.coords, u, v)
        slack = plane.dual[u] + plane.dual[v] - gain
        if slack <= max(lists.bar[u], lists.bar[v]):
            slack += shared_dual(nesting, nesting.place[u], nesting.place[v])
            _offer_once(lists, u, v, slack)
            _offer_once(lists, v, u, slack)
    return weighed


@kernel
def _offer_once(lists: Shortlists, u: int, v: int, slack: int) -> None:
    """A pair may be met in several sectors."""
    if slack > lists.bar[u]:
        return
    for place in range(lists.item.shape[1]):
        if lists.item[u, place] == v:
            return
    offer(lists, u, v, slack, scatter(u, v))
