"""A presolve for the LP with free slacks, which the LP solvers' own ones leave undone.

The row of a vertex with one edge only bounds that edge by the slack at its other end. So the row
and the edge go, and the edge's gain, if positive, becomes a *reserve*: the gain of the other end's
slack. Repeating this removes every pendant tree, on which the simplex method would spend a pivot
for each vertex.
"""

import dataclasses
from collections.abc import Callable

import numpy as np

from matchbench.jit.compiled import entry
from matchbench.model import NONE, Bools, Duals, Graph, Int32s, Int64s
from matchbench.solvers.cutting_plane.duals.exact import gap
from matchbench.solvers.cutting_plane.loop import Outcome, Problem
from matchbench.solvers.pricing import Edges, pricer_for


def without_pendant_trees(problem: Problem, run: Callable[[Problem], Outcome]) -> Outcome:
    """Solve a complete problem with free slacks, by running only what the presolve leaves."""
    n, edges = problem.n, problem.edges
    reserve, removed, raisers = _remove_leaves(n, edges.u, edges.v, edges.gain)
    net = edges.gain - reserve[edges.u] - reserve[edges.v]
    kept = np.flatnonzero(~removed & (net > 0))
    core = np.union1d(edges.u[kept], edges.v[kept])
    u, v = (np.searchsorted(core, ends[kept]).astype(np.int32) for ends in (edges.u, edges.v))
    chosen, duals = np.zeros(len(net), np.bool_), Duals.without_sets(1, np.empty(0, np.int64))
    if len(core):
        oracle = _Core(Graph("core", len(core), u, v, net[kept]), problem.oracle.largest_gain)
        settled = None if problem.settled is None else sum(reserve.tolist())
        rest = Edges(u, v, net[kept])
        found = run(Problem(len(core), oracle, None, rest, complete=True, settled=settled))
        mate = np.full(len(core), NONE, np.int32)
        mate[found.matching.u] = found.matching.v
        chosen[kept], duals = mate[u] == v, found.duals
    _postsolve(n, edges.u, edges.v, raisers, chosen)
    matching, duals = edges.take(chosen), _restored(duals, core, reserve)
    return Outcome(matching, duals, gap(duals, matching, None), edges)


def load_presolve() -> None:
    """Presolve one edge, so that no large solve pays to load the kernels."""
    u, v = np.zeros(1, np.int32), np.ones(1, np.int32)
    _, _, raisers = _remove_leaves(2, u, v, np.ones(1, np.int64))
    _postsolve(2, u, v, raisers, np.zeros(1, np.bool_))


class _Core:
    """An `Oracle` for what is left. Its bound on the gains keeps room for the reserves."""

    def __init__(self, graph: Graph, largest_gain: int) -> None:
        self._pricer, self.largest_gain = pricer_for(graph, 1), largest_gain

    def violated(self, duals: Duals, k: int) -> tuple[Edges, Int64s]:
        return self._pricer.violated(duals, k)

    def spread(self, duals: Duals, k: int, tolerance: int) -> Edges:
        return self._pricer.spread(duals, k, tolerance)


def _restored(duals: Duals, core: Int32s, reserve: Int64s) -> Duals:
    y, innermost = duals.scale * reserve, np.full(len(reserve), NONE, np.int32)
    y[core] += duals.vertex
    innermost[core] = duals.innermost
    return dataclasses.replace(duals, vertex=y, innermost=innermost)


@entry
def _remove_leaves(n: int, u: Int32s, v: Int32s, gain: Int64s) -> tuple[Int64s, Bools, Int64s]:
    """Each vertex's reserve, which edges went, and in order those of them that raised a reserve."""
    degree, reserve = np.zeros(n, np.int64), np.zeros(n, np.int64)
    last = np.zeros(n, np.int64)  # the exclusive or of a vertex's edges, so in the end its only one
    for edge in range(len(u)):
        for end in (u[edge], v[edge]):
            degree[end] += 1
            last[end] ^= edge
    removed, raisers, count = np.zeros(len(u), np.bool_), np.empty(n, np.int64), 0
    for start in range(n):
        leaf = start
        while degree[leaf] == 1:
            edge = last[leaf]
            other = u[edge] + v[edge] - leaf
            removed[edge], degree[leaf] = True, 0
            degree[other] -= 1
            last[other] ^= edge
            if gain[edge] - reserve[leaf] > reserve[other]:
                reserve[other] = gain[edge] - reserve[leaf]
                raisers[count] = edge
                count += 1
            leaf = other
    return reserve, removed, raisers[:count]


@entry
def _postsolve(n: int, u: Int32s, v: Int32s, raisers: Int64s, chosen: Bools) -> None:
    """Add to the chosen edges, for each vertex that they leave free, the one behind its reserve."""
    covered = np.zeros(n, np.bool_)
    for edge in range(len(u)):
        if chosen[edge]:
            covered[u[edge]] = covered[v[edge]] = True
    for edge in raisers[::-1]:
        if not (covered[u[edge]] or covered[v[edge]]):
            chosen[edge] = covered[u[edge]] = covered[v[edge]] = True
