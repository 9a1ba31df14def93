"""Fitting each weight(uv) by a sum a(u) + a(v), as a guess at the duals.

Where the gains are mostly such a sum, all vertices want the same few partners. Their best edges
are then poor candidates, and a search would need a dual step for each value of a. A few edges far
off the sum, such as penalties, must not move the fit. Nothing here has to be exact: a poor guess
only costs time.
"""

import numpy as np

from matchbench.jit.compiled import entry, kernel, record, shared
from matchbench.model import Floats, Int32s, Int64s, Records

SAMPLE = 32
MOST_SWEEPS = 60

STRAY = 6
"""A sweep leaves out the edges whose residual is so many times the mean of the sweep before."""

LINK = record(offset=np.float64, total=np.float64, count=np.int32, parent=np.int32, side=np.int32)
"""A vertex of a union-find forest, in which a(v) = offset + side * a(parent)."""


@shared
def usual_range(weight: Int64s) -> tuple[float, float]:
    """The middle three quarters of a sample of the weights, widened to five times that."""
    sample = np.empty(SAMPLE, np.int64)
    for taken in range(SAMPLE):
        place, value = taken, weight[taken * len(weight) // SAMPLE]
        while place and sample[place - 1] > value:
            sample[place], place = sample[place - 1], place - 1
        sample[place] = value
    low, high = float(sample[SAMPLE // 8]), float(sample[-1 - SAMPLE // 8])
    return low - 2 * (high - low), high + 2 * (high - low)


@entry
def fitted(n: int, u: Int32s, v: Int32s, weight: Int64s, sweeps: int) -> tuple[Floats, int]:
    """Values a, and the passes over the edges that they took."""
    low, high = usual_range(weight)
    fit, links = np.empty(n, np.float64), np.empty(n, LINK)
    _span(links, u, v, weight, low, high)
    _balance(links, u, v, weight, low, high, fit)
    limit, before, passes = high - low, np.inf, 0
    while passes < sweeps:
        residual, passes = _sweep(links, u, v, weight, limit, fit), passes + 1
        if residual < 0.02 or residual > 0.95 * before:
            break
        limit, before = STRAY * residual, residual
    return fit, 2 + passes


@kernel
def _root(links: Records, vertex: int) -> int:
    """Find the root of a vertex's tree, and make it the vertex's parent."""
    link = links[vertex]
    while links[link.parent].parent != link.parent:
        above = links[link.parent]
        link.offset += link.side * above.offset
        link.side, link.parent = link.side * above.side, above.parent
    return link.parent


@kernel
def _span(links: Records, u: Int32s, v: Int32s, weight: Int64s, low: float, high: float) -> None:
    """Fit the edges of a spanning forest exactly, which solves a pure sum at any diameter.

    An unusual weight is taken only where no other edge will do. The smaller tree goes below.
    """
    for vertex in range(len(links)):
        link = links[vertex]
        link.offset, link.count, link.parent, link.side = 0.0, 1, vertex, 1
    trees = len(links)
    for usual in (True, False):
        for edge in range(len(u)):
            if trees == 1:
                return
            if (low <= weight[edge] <= high) != usual:
                continue
            one, other = u[edge], v[edge]
            if _root(links, one) == _root(links, other):
                continue
            if links[links[one].parent].count < links[links[other].parent].count:
                one, other = other, one
            upper, lower = links[one], links[other]
            rest, root = weight[edge] - upper.offset - lower.offset, links[lower.parent]
            links[upper.parent].count += root.count
            root.offset, root.side = lower.side * rest, -lower.side * upper.side
            root.parent, trees = upper.parent, trees - 1


@kernel
def _balance(
    links: Records, u: Int32s, v: Int32s, weight: Int64s, low: float, high: float, fit: Floats
) -> None:
    """Choose a for each root: the two sides of its tree can still move against each other.

    The edges within a side decide by how much. In a bipartite component there are none, and the
    values are kept as small as can be.
    """
    for vertex in range(len(links)):
        links[vertex].total, fit[vertex] = 0.0, 0.0
    for vertex in range(len(links)):
        root = _root(links, vertex)
        fit[root] -= links[vertex].side * links[vertex].offset / links[root].count
    for vertex in range(len(links)):
        links[vertex].count = 0
    for edge in range(len(u)):
        one, other = links[u[edge]], links[v[edge]]
        if one.side == other.side and low <= weight[edge] <= high:
            links[one.parent].total += one.side * (weight[edge] - one.offset - other.offset)
            links[one.parent].count += 2
    for vertex in range(len(links)):
        link = links[vertex]
        link.total = link.total / link.count if link.count else fit[vertex]
    for vertex in range(len(links)):
        link = links[vertex]
        fit[vertex] = link.offset + link.side * links[link.parent].total


@kernel
def _sweep(
    links: Records, u: Int32s, v: Int32s, weight: Int64s, limit: float, fit: Floats
) -> float:
    """Move each a by most of the mean residual of its edges. Returns their mean size, before.

    Both ends of an edge move at once, so what all the residuals share counts only half.
    """
    for vertex in range(len(links)):
        links[vertex].total, links[vertex].count = 0.0, 0
    size, common, kept = 0.0, 0.0, 1
    for edge in range(len(u)):
        one, other = np.uint32(u[edge]), np.uint32(v[edge])
        residual = weight[edge] - fit[one] - fit[other]
        if abs(residual) <= limit:
            size, common, kept = size + abs(residual), common + residual, kept + 1
            for link in (links[one], links[other]):
                link.total, link.count = link.total + residual, link.count + 1
    for vertex in range(len(links)):
        link = links[vertex]
        fit[vertex] += (link.total - link.count * common / (2 * kept)) / (link.count + 2)
    return size / kept
