"""A graph as the searches read it: each vertex's arcs side by side in memory."""

from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from matchbench.jit.compiled import kernel, prefetch, shared
from matchbench.model import Int32s, Int64s

Words: TypeAlias = NDArray[np.uint32]


class Adjacency(NamedTuple):
    """The arcs out of vertex v are those from `start[v]` up to `start[v + 1]`.

    Unsigned indices spare the hot loops Numba's test for negative ones.
    """

    start: Words
    head: Words
    gain_2x: Int64s  # twice the edge's gain, which keeps every dual an integer


def room_for_arcs(n: int, m: int) -> Words:
    """One array for a whole `Adjacency`. Its last word is 0 until it is filled."""
    room = np.empty(6 * m + n + 1, np.uint32)
    room[-1] = 0
    return room


@shared
def adjacency_in(room: Words, u: Int32s, v: Int32s, weight: Int64s, sign: int) -> Adjacency:
    """Both directions of every edge, in linear time. With a sign of 0 the gains are left out."""
    m = len(u)
    graph = Adjacency(room[6 * m :], room[4 * m : 6 * m], room[: 4 * m].view(np.int64))
    if room[-1] == 0:
        _fill(graph, u, v, weight, sign)
    return graph


@kernel
def _fill(graph: Adjacency, u: Int32s, v: Int32s, weight: Int64s, sign: int) -> None:
    start = graph.start
    for vertex in range(len(start)):
        start[vertex] = 0
    for edge in range(len(u)):
        start[np.uint32(u[edge])] += 1
        start[np.uint32(v[edge])] += 1
    for vertex in range(1, len(start)):
        start[vertex] += start[vertex - 1]
    for edge in range(len(u) - 1, -1, -1):
        one, other = np.uint32(u[edge]), np.uint32(v[edge])
        out, back = np.uint32(start[one] - 1), np.uint32(start[other] - 1)
        start[one], start[other], graph.head[out], graph.head[back] = out, back, other, one
        if sign:
            graph.gain_2x[out] = graph.gain_2x[back] = 2 * sign * weight[edge]


@kernel
def prefetch_arcs(graph: Adjacency, vertex: int) -> None:
    """Start to load the first cache lines of a vertex's arcs."""
    first = graph.start[vertex]
    for arc in (first + 0, first + 8):
        prefetch(graph.head, arc)
        prefetch(graph.gain_2x, arc)
