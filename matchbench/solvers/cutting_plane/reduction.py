"""The reduction of maximum weight to a perfect matching in a complete graph.

An odd number of vertices gets one more, and every pair without a positive gain has a gain of 0.
Those pairs are never listed: they are priced like any other edges.
"""

import dataclasses

import numpy as np

from matchbench.model import NONE, Duals, Int64s, PointSet
from matchbench.solvers.cutting_plane.duals.forest import sets_of
from matchbench.solvers.cutting_plane.loop import Method, Oracle, Outcome, Problem, optimise
from matchbench.solvers.cutting_plane.relaxation import joined
from matchbench.solvers.pricing import Edges, pricer_for


def optimise_as_perfect(problem: Problem, method: Method) -> Outcome | None:
    """Solve a problem that leaves any number of vertices uncovered.

    The reduction's duals prove nothing of the original if one is negative or belongs to the extra
    vertex. Then the original LP supplies the proof, from the edges and odd sets found here.
    """
    n, even = problem.n, problem.n + problem.n % 2
    lower = np.arange(0, even, 2, dtype=np.int32)
    start = joined(problem.edges, Edges(lower, lower + 1, np.zeros(len(lower), np.int64)))
    oracle = _Completed(problem.oracle, n, even)
    found = optimise(Problem(even, oracle, 0, start, settled=problem.settled), method)
    assert found is not None  # the start holds a perfect matching
    if even == n and found.duals.vertex.min() >= 0:
        return found._replace(matching=_real(found.matching))
    sides = (s if s[-1] < n else np.setdiff1d(np.arange(n), s) for s in sets_of(found.duals))
    sets = (*problem.sets, *(members for members in sides if len(members) > 1))
    return optimise(dataclasses.replace(problem, edges=_real(found.columns), sets=sets), method)


def _real(edges: Edges) -> Edges:
    return edges.take(edges.gain > 0)


class _Completed:
    """An `Oracle` for a graph's positive edges, with one of gain 0 beside them for every pair."""

    def __init__(self, graph: Oracle, n: int, even: int) -> None:
        self._graph, self._n = graph, n
        self._zeros = pricer_for(PointSet("all in one place", np.zeros((even, 1))), -1)
        self.largest_gain = graph.largest_gain

    def violated(self, duals: Duals, k: int) -> tuple[Edges, Int64s]:
        edges, by = self._graph.violated(self._without_extra_vertex(duals), k)
        zeros, zeros_by = self._zeros.violated(duals, k)
        both = zeros.merged(_between_neighbours(duals))
        more = both.take(np.arange(len(zeros.u), len(both.u)))
        more_by = -duals.vertex[more.u] - duals.vertex[more.v]
        return joined(_real(edges), both), np.concatenate((by[edges.gain > 0], zeros_by, more_by))

    def spread(self, duals: Duals, k: int, tolerance: int) -> Edges:
        edges = _real(self._graph.spread(self._without_extra_vertex(duals), k, tolerance))
        zeros = _between_neighbours(duals)
        violation = -duals.vertex[zeros.u] - duals.vertex[zeros.v]
        return joined(edges, zeros.take(violation > tolerance))

    def _without_extra_vertex(self, duals: Duals) -> Duals:
        y, innermost = duals.vertex[: self._n], duals.innermost[: self._n]
        return dataclasses.replace(duals, vertex=y, innermost=innermost)


def _between_neighbours(duals: Duals) -> Edges:
    """The violated edges of gain 0 that join vertices next to each other in the order of y.

    Every vertex's worst such edges lead to the same few vertices, so a matching can use only a few
    of those in each round. These lie in no odd set, and it can use half of them.
    """
    order = np.argsort(duals.vertex, kind="stable").astype(np.int32)
    u, v = np.minimum(order[:-1], order[1:]), np.maximum(order[:-1], order[1:])
    in_no_set = (duals.innermost[u] == NONE) | (duals.innermost[v] == NONE)
    violated = in_no_set & (duals.vertex[u] + duals.vertex[v] < 0)
    return Edges(u, v, np.zeros(len(u), np.int64)).take(violated)
