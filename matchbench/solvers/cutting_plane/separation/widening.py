"""Heuristic 1 ahead of the LP: violated sets widened by what lies nearest to them.

An odd component of the support stays violated when even, fully covered components join it. Once
it is cut, the next LP tends to draw in the nearest of those, and to need a cut around both. So
each such component goes to the violated one that the least reduced cost parts it from.
"""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

from matchbench.model import Bools, Duals, Floats, Int32s, Int64s
from matchbench.solvers.cutting_plane.separation.shrinking import shrunk
from matchbench.solvers.cutting_plane.separation.support import (
    NOISE,
    VIOLATION,
    Support,
    components,
    grouped,
    not_among,
)

STEP = 1e-6
"""The least length of an edge, so that among tied ways the one with the fewest edges is nearest."""


class Widening:
    """Finds each violated component's whole *region*, and the first *rings* on the way to it.

    There are twice as many rings after an LP that gave most of them a dual, and else there is one.
    Blossoms that are nested ring by ring then take a number of LPs logarithmic in their depth.
    """

    def __init__(self) -> None:
        self._depth = 1
        self._rings: list[Int64s] = []

    def sets(
        self, columns: Support, reduced_cost: Floats, duals: Duals, binding: list[Int64s]
    ) -> list[Int64s]:
        """Violated odd sets, given all of an LP's edges, and its cuts that have a dual."""
        used = len(self._rings) - len(not_among(self._rings, binding))
        self._depth = 2 * self._depth if 2 * used > len(self._rings) else 1
        self._rings, regions = [], []
        piece = _pieces(columns, duals)
        for region in _regions(columns, reduced_cost, piece):
            ends = np.flatnonzero(np.diff(piece[region])) + 1
            self._rings += [np.sort(region[:end]) for end in ends[1 : self._depth + 1]]
            if len(ends):
                regions.append(np.sort(region))
        return regions + self._rings


def _pieces(columns: Support, duals: Duals) -> Int32s:
    """The components of the support, joined where they share one of the dual's tight sets."""
    used, (_, node) = columns.only(columns.x > NOISE), shrunk(columns, duals)
    vertices = np.arange(columns.n, dtype=np.int32)
    return components(columns.n, np.concatenate((used.u, vertices)), np.concatenate((used.v, node)))


def _regions(columns: Support, reduced_cost: Floats, piece: Int32s) -> list[Int64s]:
    """The vertices of each violated piece, followed by the pieces nearest to it, in that order."""
    size = np.bincount(piece, minlength=columns.n)
    covered = size - 2 * np.bincount(piece[columns.u], columns.x, columns.n) < VIOLATION
    violated = np.flatnonzero(covered & (size % 2 == 1))
    if len(violated) == 0:
        return []
    links = _links(piece[columns.u], piece[columns.v], reduced_cost, covered)
    distance, _, owner = dijkstra(
        links, directed=False, indices=violated, return_predecessors=True, min_only=True
    )
    distance, owner = distance[piece], owner[piece]
    reached = np.flatnonzero(owner >= 0)
    return grouped(owner, reached[np.lexsort((piece[reached], distance[reached]))])


def _links(u: Int32s, v: Int32s, reduced_cost: Floats, covered: Bools) -> sparse.csr_array:
    """The cheapest edge from each covered piece to each other one."""
    n = len(covered)
    edges = np.flatnonzero(covered[u] & covered[v] & (u != v))
    edges = edges[np.argsort(reduced_cost[edges], kind="stable")]
    edges = edges[np.unique(u[edges].astype(np.int64) * n + v[edges], return_index=True)[1]]
    length = np.maximum(reduced_cost[edges], 0) + STEP
    return sparse.csr_array((length, (u[edges], v[edges])), (n, n))
