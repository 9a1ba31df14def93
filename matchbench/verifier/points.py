"""Dual feasibility over all pairs of a point set, without visiting most of them.

Two boxes are *clear* if their least y, and the z of the sets that hold all their points, meet
the most gain that their distance allows. Otherwise the wider box is halved. A leaf is taken
apart into points, so that one which straddles the border of a large set costs little.
Where a trial shows that boxes clear too few pairs, `tiles` checks them all instead. Long edges in
the plane go to `directions` first.
"""

from typing import NamedTuple

import numpy as np

from matchbench.jit import tiers
from matchbench.jit.compiled import entry, kernel, routine
from matchbench.model import NONE, Floats, Int32s, Int64s, PointSet
from matchbench.model.distance import EUCLIDEAN, GEO, Metric, accumulate, finish, point_weight
from matchbench.verifier import directions
from matchbench.verifier.boxes import (
    LEAF_SIZE,
    Boxes,
    Row,
    Space,
    best_gap,
    build,
    is_leaf,
    lay_out,
    most_gain,
)
from matchbench.verifier.duals import Supply, covers, demand
from matchbench.verifier.nesting import shared_z
from matchbench.verifier.tiles import SIDE, search_tiles

PROBES = 16
BOX_SHARE = 1 / 8
"""Tiles are the cheaper once the boxes leave a point to meet this share of the others."""

_STACK = 256
"""The tree has under 32 levels, and a level of either box leaves at most two tasks waiting."""


class Search(NamedTuple):
    """The tree, and room to work in."""

    space: Space
    supply: Supply
    row: Row
    boxes: Boxes
    waiting: Int32s  # the boxes that one point has yet to meet
    totals: Floats  # from one point to each point of a leaf
    work: Int64s  # one counter: the bounds and pairs evaluated


def search_points(points: PointSet, sign: int, supply: Supply) -> tuple[int, int, int]:
    """The ends of an uncovered pair, or NONE twice; and the bounds and pairs evaluated exactly."""
    if points.n < 2:
        return NONE, NONE, 0
    tiers.expect(tiers.SECONDS_PER_PAIR * points.m, _meet_boxes)
    if directions.applies(points, sign) and (found := directions.search_directions(points, supply)):
        return found
    space, places = lay_out(points, sign)
    row, boxes = build(places, supply)
    work = np.zeros(1, np.int64)
    waiting, totals = np.empty(_STACK, np.int32), np.empty(LEAF_SIZE)
    search = Search(space, supply, row, boxes, waiting, totals, work)
    if points.n > 2 * SIDE and points.metric.norm != GEO:
        u, v = _probe(search)
        if u != NONE:
            return u, v, int(work[0])
        if work[0] > PROBES * (2 * SIDE + BOX_SHARE * points.n):
            return search_tiles(space, supply)
    u, v = _meet_boxes(search, np.zeros((_STACK, 2), np.int32))
    return u, v, int(work[0])


@entry
def _probe(search: Search) -> tuple[int, int]:
    """Meet a few points with all the others, so that the work shows how well boxes clear."""
    vertex = search.row.vertex
    for probe in range(PROBES):
        at = (2 * probe + 1) * len(vertex) // (2 * PROBES)
        v = _meet_point(search, at, 0)
        if v != NONE:
            return vertex[at], v
    return NONE, NONE


@entry
def _meet_boxes(search: Search, tasks: Int32s) -> tuple[int, int]:
    """Work off a stack of pairs of boxes, which starts with the root and itself."""
    boxes = search.boxes
    count = 1
    while count:
        count -= 1
        a, b = tasks[count, 0], tasks[count, 1]
        if _boxes_are_clear(search, a, b):
            continue
        if boxes.width[a] < boxes.width[b]:
            a, b = b, a
        if is_leaf(boxes, a):
            for at in range(boxes.start[a], boxes.stop[a]):
                v = _meet_point(search, at, b)
                if v != NONE:
                    return search.row.vertex[at], v
        elif a == b:
            count = _push(tasks, count, 2 * a + 1, 2 * a + 2)
            count = _push(tasks, count, 2 * a + 2, 2 * a + 2)
            count = _push(tasks, count, 2 * a + 1, 2 * a + 1)
        else:
            count = _push(tasks, count, 2 * a + 2, b)
            count = _push(tasks, count, 2 * a + 1, b)
    return NONE, NONE


@kernel
def _push(tasks: Int32s, count: int, a: int, b: int) -> int:
    tasks[count, 0], tasks[count, 1] = a, b
    return count + 1


@kernel
def _boxes_are_clear(search: Search, a: int, b: int) -> bool:
    space, supply, boxes = search.space, search.supply, search.boxes
    search.work[0] += 1
    low, high, total = boxes.low, boxes.high, 0.0
    for axis in range(low.shape[1]):
        gap = best_gap(space, low[a, axis], high[a, axis], low[b, axis], high[b, axis])
        total = accumulate(space.metric.norm, total, gap)
    z = shared_z(supply.nesting, boxes.common[a], boxes.common[b])
    return boxes.least_y[a] + boxes.least_y[b] + z >= demand(supply, most_gain(space, total))


@routine
def _meet_point(search: Search, at: int, box: int) -> int:
    """A vertex in `box` whose pair with the point at position `at` is uncovered, or NONE."""
    supply, row, boxes, waiting = search.supply, search.row, search.boxes, search.waiting
    innermost = supply.innermost[row.vertex[at]]
    waiting[0], count = box, 1
    while count:
        count -= 1
        box = waiting[count]
        given = row.y[at] + shared_z(supply.nesting, innermost, boxes.common[box])
        if given + boxes.least_y[box] >= _most_demand(search, at, box):
            continue
        if not is_leaf(boxes, box):
            waiting[count], waiting[count + 1] = 2 * box + 2, 2 * box + 1
            count += 2
            continue
        v = _scan(search, at, given, box)
        if v != NONE:
            return v
    return NONE


@kernel
def _most_demand(search: Search, at: int, box: int) -> int:
    space, boxes = search.space, search.boxes
    search.work[0] += 1
    total = 0.0
    for axis in range(boxes.low.shape[1]):
        x = search.row.place[axis, at]
        gap = best_gap(space, x, x, boxes.low[box, axis], boxes.high[box, axis])
        total = accumulate(space.metric.norm, total, gap)
    return demand(search.supply, most_gain(space, total))


@kernel
def _scan(search: Search, at: int, given: int, leaf: int) -> int:
    """One point against a leaf, whose sets and the point's own y supply at least `given`."""
    space, supply, row = search.space, search.supply, search.row
    start, stop = search.boxes.start[leaf], search.boxes.stop[leaf]
    if start <= at < stop:
        start = at + 1
    search.work[0] += stop - start
    _fill_totals(search, at, start, stop)
    totals, y = search.totals, row.y[start:stop]
    if space.metric.norm == EUCLIDEAN and _all_clear(search, given, y):
        return NONE
    for i in range(len(y)):
        if given + y[i] < demand(supply, most_gain(space, totals[i])):
            u, v = row.vertex[at], row.vertex[start + i]
            gain = space.sign * point_weight(space.metric, space.coords, min(u, v), max(u, v))
            if not covers(supply, u, v, gain):
                return v
    return NONE


@kernel
def _all_clear(search: Search, given: int, y: Int64s) -> bool:
    """The test of `_scan` for the usual norm. With that constant and no exit, it vectorises."""
    space = search.space
    metric = Metric(EUCLIDEAN, space.metric.rounding, space.metric.stretch)
    doubts = 0
    for i in range(len(y)):
        gain = space.sign * finish(metric, search.totals[i])
        doubts += given + y[i] < demand(search.supply, gain)
    return doubts == 0


@kernel
def _fill_totals(search: Search, at: int, start: int, stop: int) -> None:
    place, totals, norm = search.row.place, search.totals, search.space.metric.norm
    for i in range(stop - start):
        totals[i] = 0.0
    for axis in range(len(place)):
        x, others = place[axis, at], place[axis][start:stop]
        for i in range(len(others)):
            totals[i] = accumulate(norm, totals[i], x - others[i])
