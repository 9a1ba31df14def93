"""The lightest T-join as a lightest perfect matching, in a graph of linear size.

A *T-join* is a set of edges that meets the terminals T an odd number of times, and every other
vertex an even number. Each edge becomes two *ports*, one at each end, and a *link* between them
that carries its length. The ports of a vertex form a *gadget* of zero edges, which can match any
even number of them among themselves. One spare port, with no link, is added where it takes that
to make the gadget's size odd at a terminal and even elsewhere. A set of links then extends to a
perfect matching exactly if it is a T-join.

A gadget is a row of small cliques, each joined to the next by one zero edge between two extra
vertices. A clique that is left with an odd number passes one on, so a hub costs linear space.
"""

from typing import NamedTuple

import numpy as np

from matchbench.model.arrays import Bools, Int32s, Int64s

PORTS = 4
"""The most in one clique. A crossing of two streets then needs no extra vertex."""


class Reduction(NamedTuple):
    """A graph whose first edges are the links, in the order of the edges that they stand for."""

    n: int
    u: Int64s
    v: Int64s


def reduction(u: Int32s | Int64s, v: Int32s | Int64s, terminal: Bools) -> Reduction:
    """For edges that are no loops, and a mark for each vertex. O(n + m log m)."""
    ends = np.concatenate((u, v))
    spare = np.flatnonzero(np.bincount(ends, minlength=len(terminal)) % 2 != terminal)
    owner = np.concatenate((ends, spare))
    ports = np.bincount(owner, minlength=len(terminal))
    cliques = -(-ports // PORTS)
    # The vertices are numbered clique by clique: its ports, then those that join its neighbours.
    junction = np.repeat(np.arange(len(terminal)), cliques)
    place = _ranks(cliques)
    own = np.minimum(PORTS, ports[junction] - PORTS * place)
    has_next = place < cliques[junction] - 1
    size = own + (place > 0) + has_next
    first = np.cumsum(size) - size
    port = np.empty(len(owner), np.int64)
    port[np.argsort(owner, kind="stable")] = np.repeat(first, own) + _ranks(own)
    joined = np.flatnonzero(has_next)
    tails = [port[: len(u)], first[joined] + size[joined] - 1]
    heads = [port[len(u) : len(ends)], first[joined + 1] + own[joined + 1]]
    for later in range(1, PORTS + 2):
        large = first[size > later]
        tails += [large + earlier for earlier in range(later)]
        heads += [large + later] * later
    return Reduction(int(size.sum()), np.concatenate(tails), np.concatenate(heads))


def _ranks(counts: Int64s) -> Int64s:
    """0 up to the first count, then 0 up to the second, and so on."""
    return np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
