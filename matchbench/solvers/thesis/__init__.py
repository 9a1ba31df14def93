"""Edmonds' algorithm as chapter 3 of the thesis implements it, under every objective."""

import inspect

import numpy as np

from matchbench.jit import tiers
from matchbench.model import Certificate, Duals, Instance, Objective, Solution, pairs_of
from matchbench.model.arrays import NONE, Int32s, Int64s
from matchbench.solvers.adjacency import arcs_from
from matchbench.solvers.gains import gains
from matchbench.solvers.interface import Options
from matchbench.solvers.thesis.forest import run
from matchbench.solvers.thesis.state import COUNTERS, EVEN, Edges, State, Watch, new_state


def solve(
    instance: Instance, objective: Objective, options: Options, watch: Watch | None = None
) -> Solution:
    """Solve on the whole graph. A point set is expanded to all its pairs.

    A search that is watched runs as plain Python, since compiled code cannot call the watcher.
    """
    if objective.perfect and instance.n % 2:
        return Solution(None, Certificate())
    graph = instance.as_graph()
    tiers.expect(tiers.SECONDS_PER_PAIR * graph.n * graph.m, run)
    edges = Edges(graph.u, graph.v, gains(graph.weight, objective.sign))
    most_edges = objective is not Objective.MAX_WEIGHT
    largest = int(edges.gain.max()) if graph.m else 0
    arcs = arcs_from(np.ones(graph.n, np.bool_), *edges)
    state = new_state(edges, arcs, largest if most_edges else max(largest, 0))
    search = run if watch is None else inspect.unwrap(run)
    search(state, most_edges, watch)
    counters = dict(zip(COUNTERS, state.counters.tolist(), strict=True))
    pairs = pairs_of(state.vertices.mu)
    if objective.perfect and 2 * len(pairs) < graph.n:
        return Solution(None, Certificate(size=_cover(state, len(pairs))), counters)
    needs_cover = objective.size_first or objective is Objective.CARDINALITY
    certificate = Certificate(
        gain=_labels(state) if objective.sign else None,
        size=_cover(state, len(pairs)) if needs_cover else None,
    )
    return Solution(pairs, certificate, counters)


def _labels(state: State) -> Duals:
    """The labels as duals (Theorem 4), with each blossom numbered after those that it holds."""
    nodes, n = state.nodes, len(state.vertices.mu)
    blossoms = _inner_first(nodes.above, n + np.flatnonzero(nodes.base[n:] != NONE))
    number = _numbering(blossoms, len(nodes.above))
    above = number[nodes.above]
    return Duals(2, nodes.label[:n], above[:n], nodes.label[blossoms], above[blossoms])


def _inner_first(above: Int32s, blossoms: Int64s) -> Int64s:
    """Sort by falling depth, which is found by doubling the steps up the stacks."""
    jump = np.append(above, NONE)
    depth = (jump != NONE).astype(np.int64)
    while (jump != NONE).any():
        depth, jump = depth + depth[jump], jump[jump]
    return blossoms[np.argsort(-depth[blossoms], kind="stable")]


def _numbering(blossoms: Int64s, nodes: int) -> Int32s:
    """Each node's position among `blossoms`, or NONE. A spare last cell maps NONE to NONE."""
    number = np.full(nodes + 1, NONE, np.int32)
    number[blossoms] = np.arange(len(blossoms))
    return number


def _cover(state: State, size: int) -> Duals:
    """The odd-set cover of section 2.2.2, from a forest that no dual step can extend.

    Odd vertices and even blossoms count in full, and vertices outside the forest by half.
    """
    ex, parity = state.vertices.ex, state.vertices.parity
    n = len(ex)
    if size == n // 2:
        return Duals.without_sets(2, np.ones(n, np.int64))
    blossoms = np.unique(ex[(parity == EVEN) & (ex >= n)]).astype(np.int64)
    innermost = _numbering(blossoms, len(state.nodes.above))[ex]
    z, parent = np.full(len(blossoms), 2, np.int64), np.full(len(blossoms), NONE, np.int32)
    return Duals(2, parity.astype(np.int64) - EVEN, innermost, z, parent)
