"""Each point's edges of least slack, by a tree search that skips whole regions.

No edge from u into a region has less slack than y(u), plus the region's least y, plus the duals
of the sets that hold u and all the region, minus the best gain that its box allows.
"""

from typing import NamedTuple

import numpy as np

from matchbench.jit.compiled import entry, kernel
from matchbench.model import Floats, Int32s, Int64s
from matchbench.model.distance import GEO, Metric, accumulate, finish, point_weight
from matchbench.solvers.pricing.kdtree import Tree, first_leaf
from matchbench.solvers.pricing.nesting import Nesting, shared_dual
from matchbench.solvers.pricing.shortlist import Shortlists, offer

HALF_THE_GLOBE = 20040  # no GEO weight is larger


class Query(NamedTuple):
    """Points with duals. The scaled gain of a pair is `factor * weight + constant`."""

    tree: Tree
    coords: Floats  # by point
    metric: Metric
    factor: int
    constant: int
    dual: Int64s  # by slot
    place: Int32s  # by slot: its place in `nesting`
    nesting: Nesting


class Summary(NamedTuple):
    """What the bound needs of the duals, by node."""

    least_dual: Int64s
    first_place: Int32s
    last_place: Int32s


class Scratch(NamedTuple):
    """The search's stack of regions, and room for one leaf's values."""

    node: Int64s
    bound: Int64s
    total: Floats
    slack: Int64s


@entry
def offer_pairs(query: Query, lists: Shortlists, leaf_size: int, stride: int) -> int:
    """Fill the lists of one slot in `stride` with the slots of least slack.

    Returns the number of pairs weighed.
    """
    nodes = len(query.tree.begin)
    summary = Summary(
        np.empty(nodes, np.int64), np.empty(nodes, np.int32), np.empty(nodes, np.int32)
    )
    scratch = Scratch(
        np.empty(64, np.int64),
        np.empty(64, np.int64),
        np.empty(leaf_size, np.float64),
        np.empty(leaf_size, np.int64),
    )
    _summarise(query, summary)
    weighed = 0
    for slot in range(stride // 2, len(query.dual), stride):
        weighed += _search(query, summary, scratch, lists, slot)
    return weighed


@kernel
def _summarise(query: Query, summary: Summary) -> None:
    tree = query.tree
    least, first, last = summary
    for node in range(len(tree.begin) - 1, 0, -1):
        if node < first_leaf(tree):
            least[node] = min(least[2 * node], least[2 * node + 1])
            first[node] = min(first[2 * node], first[2 * node + 1])
            last[node] = max(last[2 * node], last[2 * node + 1])
            continue
        least[node], first[node], last[node] = 2**61, len(query.dual), 0
        for slot in range(tree.begin[node], tree.end[node]):
            least[node] = min(least[node], query.dual[slot])
            first[node] = min(first[node], query.place[slot])
            last[node] = max(last[node], query.place[slot])


@kernel
def _search(query: Query, summary: Summary, scratch: Scratch, lists: Shortlists, slot: int) -> int:
    """Go from the slot's own leaf to the root, searching the other child of each ancestor."""
    tree = query.tree
    node = 1
    while node < first_leaf(tree):
        node = 2 * node + (slot >= tree.end[2 * node])
    weighed = depth = 0
    scratch.node[0], scratch.bound[0] = node, -(2**63) + 1
    while depth >= 0 or node > 1:
        if depth < 0:
            depth = 0
            scratch.node[0] = node ^ 1
            scratch.bound[0] = _bound(query, summary, slot, node ^ 1, lists.bar[slot])
            node >>= 1
        region, bound = scratch.node[depth], scratch.bound[depth]
        depth -= 1
        if bound >= lists.bar[slot]:
            continue
        if region >= first_leaf(tree):
            _scan_leaf(query, scratch, lists, slot, region)
            weighed += tree.end[region] - tree.begin[region]
            continue
        for child in range(2 * region, 2 * region + 2):
            depth += 1
            scratch.node[depth] = child
            scratch.bound[depth] = _bound(query, summary, slot, child, lists.bar[slot])
        if scratch.bound[depth] > scratch.bound[depth - 1]:  # the more promising child goes on top
            _exchange(scratch.node, depth)
            _exchange(scratch.bound, depth)
    return weighed


@kernel
def _exchange(stack: Int64s, top: int) -> None:
    stack[top], stack[top - 1] = stack[top - 1], stack[top]


@kernel
def _bound(query: Query, summary: Summary, slot: int, node: int, bar: int) -> int:
    """A lower bound on the slack from a slot to a node outside it; sets count only if needed."""
    gain = query.factor * _best_weight(query, slot, node) + query.constant
    bound = query.dual[slot] + summary.least_dual[node] - gain
    if bound >= bar:
        return bound
    first = min(query.place[slot], summary.first_place[node])
    last = max(query.place[slot], summary.last_place[node])
    return bound + shared_dual(query.nesting, first, last)


@kernel
def _best_weight(query: Query, slot: int, node: int) -> int:
    """The weight to the farthest point of a box where weight is gain, else to the nearest."""
    tree = query.tree
    if query.metric.norm == GEO:
        return HALF_THE_GLOBE if query.factor > 0 else 0
    total = 0.0
    for axis in range(len(tree.axes)):
        here = tree.axes[axis, slot]
        below, above = tree.low[node, axis] - here, here - tree.high[node, axis]
        gap = min(below, above) if query.factor > 0 else max(below, above, 0.0)
        total = accumulate(query.metric.norm, total, gap)
    return finish(query.metric, total)


@kernel
def _scan_leaf(query: Query, scratch: Scratch, lists: Shortlists, slot: int, leaf: int) -> None:
    begin, end = query.tree.begin[leaf], query.tree.end[leaf]
    if _slacks_without_sets(query, scratch, slot, begin, end) >= lists.bar[slot]:
        return
    for other in range(begin, end):
        slack = scratch.slack[other - begin]
        if slack < lists.bar[slot] and other != slot:
            slack += shared_dual(query.nesting, query.place[slot], query.place[other])
            offer(lists, slot, other, slack, 0)


@kernel
def _slacks_without_sets(query: Query, scratch: Scratch, slot: int, begin: int, end: int) -> int:
    """Fill `scratch.slack` for a stretch of slots and return the least, in loops that vectorise."""
    tree, metric, total, slack = query.tree, query.metric, scratch.total, scratch.slack
    count = end - begin
    if metric.norm == GEO:
        for i in range(count):
            slack[i] = point_weight(metric, query.coords, tree.point[slot], tree.point[begin + i])
    else:
        for i in range(count):
            total[i] = 0.0
        for axis in range(len(tree.axes)):
            here, there = tree.axes[axis, slot], tree.axes[axis, begin:end]
            for i in range(count):
                total[i] = accumulate(metric.norm, total[i], here - there[i])
        for i in range(count):
            slack[i] = finish(metric, total[i])
    own, dual = query.dual[slot] - query.constant, query.dual[begin:end]
    least = 2**63 - 1
    for i in range(count):
        slack[i] = own + dual[i] - query.factor * slack[i]
        least = min(least, slack[i])
    return least
