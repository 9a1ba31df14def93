"""The edges of a subgraph."""

from typing import NamedTuple

import numpy as np

from matchbench.jit.compiled import entry
from matchbench.model import NONE, Bools, Int32s, Int64s

NO_GUESS = np.empty(0)

CROWD = 16
"""If more violated edges than this meet at one vertex, spread ones serve better."""


class Edges(NamedTuple):
    """Parallel arrays, with u < v."""

    u: Int32s
    v: Int32s
    gain: Int64s

    def take(self, chosen: Bools | Int64s) -> "Edges":
        """The edges at a mask or at some indices."""
        return Edges(self.u[chosen], self.v[chosen], self.gain[chosen])

    def is_crowded(self) -> bool:
        """Whether so many meet at one vertex that a matching could use few of them."""
        return bool(np.bincount(np.concatenate((self.u, self.v))).max(initial=0) > CROWD)

    def merged(self, other: "Edges") -> "Edges":
        """These edges in their order, then those of `other` that are new."""
        both = Edges(
            np.concatenate((self.u, other.u)),
            np.concatenate((self.v, other.v)),
            np.concatenate((self.gain, other.gain)),
        )
        return both.take(first_occurrences(both.u, both.v))


NO_EDGES = Edges(np.empty(0, np.int32), np.empty(0, np.int32), np.empty(0, np.int64))


@entry
def first_occurrences(u: Int32s, v: Int32s) -> Bools:
    """Mark each pair (u[i], v[i]) that no earlier one repeats, in linear time."""
    n = 0
    for i in range(len(u)):
        n = max(n, u[i] + 1, v[i] + 1)
    first = np.full(n, NONE, np.int32)  # by vertex: the start of a chain of its pairs
    following = np.empty(len(u), np.int32)
    for i in range(len(u) - 1, -1, -1):
        following[i] = first[u[i]]
        first[u[i]] = i
    seen_from = np.full(n, NONE, np.int32)
    fresh = np.empty(len(u), np.bool_)
    for tail in range(n):
        i = first[tail]
        while i != NONE:
            fresh[i] = seen_from[v[i]] != tail
            seen_from[v[i]] = tail
            i = following[i]
    return fresh
