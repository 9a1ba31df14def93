"""Arcs grouped by their tails, for the solvers that work on the whole graph."""

from typing import NamedTuple

import numpy as np

from matchbench.jit.compiled import entry
from matchbench.model import Bools, Int32s, Int64s


class Arcs(NamedTuple):
    """The arcs that leave vertex v are numbered from first[v] up to first[v + 1]."""

    first: Int64s
    head: Int32s
    gain: Int64s


@entry
def arcs_from(tails: Bools, u: Int32s, v: Int32s, gain: Int64s) -> Arcs:
    """An arc along each edge from each of its ends that is among the `tails`. O(n + m)."""
    first = np.zeros(len(tails) + 1, np.int64)
    for edge in range(len(u)):
        first[u[edge]] += tails[u[edge]]
        first[v[edge]] += tails[v[edge]]
    for vertex in range(len(tails)):
        first[vertex + 1] += first[vertex]
    arcs = Arcs(first, np.empty(first[-1], np.int32), np.empty(first[-1], np.int64))
    for edge in range(len(u) - 1, -1, -1):
        for tail, head in ((u[edge], v[edge]), (v[edge], u[edge])):
            if tails[tail]:
                first[tail] -= 1
                arcs.head[first[tail]], arcs.gain[first[tail]] = head, gain[edge]
    return arcs
