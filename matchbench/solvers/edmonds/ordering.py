"""A numbering of the vertices under which neighbours share cache lines, where there is one.

The search reads the duals of a vertex's neighbours. In a large graph that is numbered at random,
nearly each of those reads waits for main memory.
"""

import numpy as np

from matchbench.jit.compiled import entry, kernel, prefetch, shared
from matchbench.model import NONE, Int32s, Int64s
from matchbench.solvers.edmonds.adjacency import Adjacency, Words, adjacency_in, prefetch_arcs
from matchbench.solvers.edmonds.state import CACHED_VERTICES

BALL = 512
"""Vertices in one ball of the order."""


def is_local(u: Int32s, v: Int32s) -> bool:
    """Whether nine in ten of a sample of the edges have ends with nearby numbers already."""
    step = 1 + len(u) // 1000
    gaps = np.abs(u[::step] - v[::step])
    return bool(10 * np.count_nonzero(gaps > CACHED_VERTICES // 2) < len(gaps))


@entry
def locally_numbered(
    arcs: Words, u: Int32s, v: Int32s, weight: Int64s, sign: int
) -> tuple[Int32s, tuple[Int32s, Int32s, Int64s]]:
    """The old number of each new one, and the renumbered edges with their gains; or nothing."""
    graph = adjacency_in(arcs, u, v, weight, sign)
    n = len(graph.start) - 1
    order, number = np.empty(n, np.int32), np.full(n, NONE, np.int32)
    if not _grow_balls(graph, order, number):
        return order[:0], (u, v, weight)
    tail, head, gain, edge = np.empty_like(u), np.empty_like(v), np.empty_like(weight), 0
    for new in range(n):
        prefetch(graph.start, order[min(new + 16, n - 1)])
        prefetch_arcs(graph, order[min(new + 8, n - 1)])
        for arc in range(graph.start[order[new]], graph.start[order[new] + 1]):
            if new < number[graph.head[arc]]:
                tail[edge], head[edge] = new, number[graph.head[arc]]
                gain[edge], edge = graph.gain_2x[arc] >> 1, edge + 1
    return order, (tail, head, gain)


@shared
def _grow_balls(graph: Adjacency, order: Int32s, number: Int32s) -> bool:
    """Number breadth-first balls, each from the rim of an earlier one. O(n + m).

    Gives up if the first balls grow like trees, as in a random graph, where no order helps.
    """
    on_rim = np.ones(len(order), np.bool_)  # by new number: its neighbours may still have none
    count = rim = unseen = scanned = 0
    while count < len(order):
        begin = count
        while count == begin and rim < begin:
            if on_rim[rim]:
                count = _take_neighbours(graph, order, number, rim, count)
            rim += 1
        while count == begin:
            if number[unseen] == NONE:
                order[count], number[unseen] = unseen, count
                count += 1
            unseen += 1
        done = begin
        while done < count < begin + BALL:
            count = _take_neighbours(graph, order, number, done, count)
            on_rim[done] = False
            done += 1
        scanned += done - begin
        if begin < BALL <= count and 2 * scanned < count:
            return False
    return True


@kernel
def _take_neighbours(graph: Adjacency, order: Int32s, number: Int32s, new: int, count: int) -> int:
    """Number the neighbours of the vertex with this new number, and return the count of numbers.

    An edge far worse than the vertex's others is left out: the search will hardly follow it, and
    a few long edges would scatter the balls.
    """
    if new + 3 < count:
        prefetch_arcs(graph, order[new + 3])
    first, last = graph.start[order[new]], graph.start[order[new] + 1]
    best, total = -np.inf, 0.0
    for arc in range(first, last):
        prefetch(number, graph.head[arc])
        best, total = max(best, graph.gain_2x[arc]), total + graph.gain_2x[arc]
    mean = total / max(1, last - first)
    for arc in range(first, last):
        v = graph.head[arc]
        if best - graph.gain_2x[arc] <= 3 * (best - mean) and number[v] == NONE:
            prefetch(graph.start, v)
            order[count], number[v] = v, count
            count += 1
    return count
