"""The edges that an LP's solution uses, and their components."""

from typing import NamedTuple

import numpy as np

from matchbench.jit.compiled import entry, kernel
from matchbench.model import Bools, Floats, Int32s, Int64s

NOISE = 1e-7
"""A value this near to an integer is that integer."""

VIOLATION = 1e-5
"""The least excess that makes an odd set a cut: well above what an LP solver tolerates."""


class Support(NamedTuple):
    """Edges with their x, on vertices 0 to n - 1."""

    n: int
    u: Int32s
    v: Int32s
    x: Floats

    def only(self, chosen: Bools) -> "Support":
        """The chosen edges, on the same vertices."""
        return Support(self.n, self.u[chosen], self.v[chosen], self.x[chosen])

    def fractional(self) -> "Support":
        """The edges with 0 < x < 1. If any set is violated, so is one that these connect."""
        return self.only((self.x > NOISE) & (self.x < 1 - NOISE))


@kernel
def find(leader: Int32s, vertex: int) -> int:
    """The root of a vertex in a union-find forest."""
    while leader[vertex] != vertex:
        leader[vertex] = leader[leader[vertex]]
        vertex = leader[vertex]
    return vertex


@entry
def components(n: int, u: Int32s, v: Int32s) -> Int32s:
    """For each vertex, the one vertex that names its connected component."""
    leader = np.empty(n, np.int32)
    for vertex in range(n):
        leader[vertex] = vertex
    for edge in range(len(u)):
        leader[find(leader, u[edge])] = find(leader, v[edge])
    for vertex in range(n):
        leader[vertex] = find(leader, vertex)
    return leader


def grouped(label: Int32s, chosen: Int64s) -> list[Int64s]:
    """The chosen indices, split by their labels. Each group keeps its order."""
    ordered = chosen[np.argsort(label[chosen], kind="stable")]
    ends = [*(np.flatnonzero(np.diff(label[ordered])) + 1).tolist(), len(ordered)]
    return [ordered[start:end] for start, end in zip([0, *ends], ends, strict=False) if end]


def not_among(sets: list[Int64s], known: list[Int64s]) -> list[Int64s]:
    """Those sets that are not among the known ones. All are sorted."""
    sizes = set(map(len, sets))
    keys = {members.tobytes() for members in known if len(members) in sizes}
    return [members for members in sets if members.tobytes() not in keys]
