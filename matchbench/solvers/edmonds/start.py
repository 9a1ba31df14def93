"""Feasible duals to start a search from: greedy ones, or the last search's, mended."""

import numpy as np

from matchbench.jit.compiled import kernel, routine, shared
from matchbench.model import NONE, Floats, Int32s, Int64s
from matchbench.solvers.edmonds.adjacency import Adjacency
from matchbench.solvers.edmonds.blossoms import node_of, open_blossom
from matchbench.solvers.edmonds.boundary import wake_sleepers
from matchbench.solvers.edmonds.state import State, blossom_dual, leader_of, set_mate, vertex_dual
from matchbench.solvers.pricing.fit import MOST_SWEEPS, fitted, usual_range

UNSETTLED, CORRELATED = 4, 0.35
"""A fit is worth a try if over one vertex in so many is unsettled, and gains are so correlated."""

SKEWED = 2
"""But not if a neighbour has over so many times the usual degree, on average. Around hubs the
search is short, even for a pure sum, and the fit would cost several times as much."""


@shared
def start_greedily(
    state: State, graph: Adjacency, u: Int32s, v: Int32s, weight: Int64s, sign: int, guess: Floats
) -> None:
    """Give a new state feasible duals near a guess, which may be empty, and a greedy matching.

    Without a guess, where the gains look like a sum a(u) + a(v), a fit of that sum is tried too,
    and kept if its duals give the better bound.
    """
    n, reach = len(state.vertex), 2.0 * state.search[0].largest_gain
    unsettled, bound = _match_greedily(state, graph, guess)
    if len(guess) or UNSETTLED * unsettled <= n or _has_hubs(graph):
        return
    low, high = usual_range(weight)
    if correlation(graph, sign * (low + high), high - low) > CORRELATED:
        fit, passes = fitted(n, u, v, weight, MOST_SWEEPS)
        for vertex in range(n):
            fit[vertex] = min(max(sign * fit[vertex], -reach), reach)
        state.work[0].edges_scanned += passes * len(u)
        if _match_greedily(state, graph, fit)[1] > bound:
            _match_greedily(state, graph, guess)


@kernel
def _has_hubs(graph: Adjacency) -> bool:
    squares, used, arcs = 0.0, 0, float(len(graph.head))
    for u in range(len(graph.start) - 1):
        degree = float(graph.start[u + 1] - graph.start[u])
        squares, used = squares + degree * degree, used + (degree > 0)
    return squares * used > SKEWED * arcs * arcs


@kernel
def correlation(graph: Adjacency, middle: float, radius: float) -> float:
    """That of the gains of two edges that meet, from a sample. Under a pure sum it is a half.

    Only those count whose `gain_2x` is within a radius of the middle.
    """
    n = len(graph.start) - 1
    pairs = total = squares = gaps = 0.0
    for u in range(0, n, 4 + n // 500):
        first, last = graph.start[u], graph.start[u + 1]
        half = (last - first) // 2
        for arc in range(first, first + min(half, 4)):
            one, other = graph.gain_2x[arc] - middle, graph.gain_2x[arc + half] - middle
            if max(abs(one), abs(other)) <= radius:
                pairs, total = pairs + 1, total + one + other
                squares += one * one + other * other
                gaps += (one - other) * (one - other)
    return 1 - gaps / (squares - total * total / (2 * pairs)) if pairs >= 30 and gaps else 0.0


@routine
def _match_greedily(state: State, graph: Adjacency, guess: Floats) -> tuple[int, float]:
    """Cover every edge from both ends, then lower each dual until an edge is tight and take it.

    In the first pass each end adds to its guess, if there are any, at least half of what the two
    guesses lack. The second lowers no y further than its edges and the floor allow. Returns the
    number of unsettled vertices, and the sum of all y. O(n + m).
    """
    vertex, top, floor = state.vertex, state.top, state.search[0].floor
    unsettled, bound = 0, 0.0
    for u in range(len(vertex)):
        most = 2 * floor - 1
        for arc in range(graph.start[u], graph.start[u + 1]):
            lead = _doubled(guess[u]) - _doubled(guess[graph.head[arc]]) if len(guess) else 0
            most = max(most, graph.gain_2x[arc] + lead)
        vertex[u].dual, top[u].mate = (most + 1) >> 1, NONE
    for u in range(len(vertex)):
        if top[u].mate == NONE:
            best, mate = 2 * floor, NONE  # twice the y that is needed, and 1 for a free neighbour
            for arc in range(graph.start[u], graph.start[u + 1]):
                v = graph.head[arc]
                claim = 2 * (graph.gain_2x[arc] - vertex[v].dual) + (top[v].mate == NONE)
                best, mate = max(best, claim), v if claim > best else mate
            vertex[u].dual = best >> 1
            if best & 1:
                top[u].mate, top[mate].mate = mate, u
                unsettled -= mate < u and vertex[mate].dual > floor
            else:
                unsettled += best > 2 * floor
        bound += vertex[u].dual
    state.work[0].edges_scanned += 2 * len(graph.head)
    return unsettled, bound


@kernel
def _doubled(dual: float) -> int:
    return int(np.rint(2 * dual))


@kernel
def admit_edges(state: State, u: Int32s, v: Int32s, gain: Int64s, first: int) -> None:
    """Raise duals until the edges from `first` on are covered. There must be no tree.

    Raising a y only adds slack, so its matched edge must go: each edge unsettles at most two
    vertices. Slack inside the remaining blossoms stays as it is, so an edge whose ends share one is
    covered only once that is open. O(n), plus the cost of opening the blossoms.
    """
    for vertex in range(len(state.vertex)):
        wake_sleepers(state, vertex)
    for edge in range(first, len(u)):
        end, other = u[edge], v[edge]
        if _is_unmatched(state, other) and not _is_unmatched(state, end):
            end, other = other, end
        while leader_of(state, end) == leader_of(state, other):
            _unmatch(state, end)
            _spend_blossom(state, leader_of(state, end))
        shortfall = 2 * gain[edge] - vertex_dual(state, end) - vertex_dual(state, other)
        if shortfall > 0:
            _unmatch(state, end)
            raise_dual(state, end, shortfall)


@kernel
def lift_to_floor(state: State) -> None:
    """Lift every y that is below the floor, which unmatches its vertex. There must be no tree."""
    floor = state.search[0].floor
    for vertex in range(len(state.vertex)):
        if vertex_dual(state, vertex) < floor:
            _unmatch(state, vertex)
            raise_dual(state, vertex, floor - vertex_dual(state, vertex))


@kernel
def _is_unmatched(state: State, vertex: int) -> bool:
    return state.top[leader_of(state, vertex)].mate == NONE


@kernel
def _unmatch(state: State, vertex: int) -> None:
    """Make a vertex the unmatched base of its top-level node."""
    mate = state.top[leader_of(state, vertex)].mate
    if mate != NONE:
        set_mate(state, mate, NONE)
    set_mate(state, vertex, NONE)


@kernel
def _spend_blossom(state: State, leader: int) -> None:
    """Move all of an unmatched blossom's z to its vertices, and open it.

    The slack of the edges inside stays the same, and that of the others rises.
    """
    state.vertex[leader].offset += blossom_dual(state, leader) // 2
    open_blossom(state, leader)


@routine
def raise_dual(state: State, vertex: int, amount: int) -> None:
    """Raise the y of an unmatched base, at the expense of the blossoms around it."""
    while node_of(state, vertex) != vertex:
        leader = leader_of(state, vertex)
        available = blossom_dual(state, leader) // 2
        if available >= amount:
            break
        amount -= available
        _spend_blossom(state, leader)
    state.vertex[leader_of(state, vertex)].offset += amount
