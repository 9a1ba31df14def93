"""The main loop (section 3.4): grow a forest on the tight edges, or else change the labels."""

import numpy as np

from matchbench.jit.compiled import entry, kernel, routine
from matchbench.model import NONE
from matchbench.solvers.thesis.augment import augment
from matchbench.solvers.thesis.blossoms import expand, shrink
from matchbench.solvers.thesis.state import (
    AUGMENTATIONS,
    AUGMENTED,
    BLOSSOMS,
    CHANGED_LABELS,
    DUAL_STEPS,
    EDGES_SCANNED,
    EVEN,
    EXPANDED,
    GREW,
    ODD,
    OUTSIDE,
    PLANTED,
    SHRANK,
    State,
    Watch,
    pop,
    push,
    set_parity,
    set_phi,
)

UNBOUNDED = int(np.iinfo(np.int64).max)


@entry
def run(state: State, most_edges: bool, watch: Watch | None) -> None:
    """Go on until the free vertices' labels are 0; or, with `most_edges`, until no path is left.

    The free vertices always share the lowest label, so each matching on the way has the most
    gain for its size. O(n) augmentations, with O(n) dual steps of O(n^2) between two of them.
    """
    free, root = _new_forest(state, watch)
    while free > (1 if most_edges else 0):
        delta_2 = UNBOUNDED if most_edges else state.nodes.label[root]
        if delta_2 == 0:
            return
        if state.to_scan.size[0]:
            if _scan(state, pop(state.to_scan), watch):
                free, root = _new_forest(state, watch)
        else:
            delta = min(delta_2, largest_step(state))
            if delta == UNBOUNDED:
                return
            dual_step(state, delta, watch)


@kernel
def _new_forest(state: State, watch: Watch | None) -> tuple[int, int]:
    """Drop the forest, and make each free vertex a root. Returns their number, and one of them."""
    vertices = state.vertices
    state.to_scan.size[0] = 0
    for vertex in range(len(vertices.mu)):
        vertices.parity[vertex] = OUTSIDE
    free, root = 0, NONE
    for vertex in range(len(vertices.mu) - 1, -1, -1):
        if vertices.mu[vertex] == NONE:
            set_parity(state, vertices.ex[vertex], vertices.ex[vertex], EVEN)
            free, root = free + 1, vertex
    if watch is not None:
        watch(state, PLANTED)
    return free, root


@kernel
def _scan(state: State, u: int, watch: Watch | None) -> bool:
    """EXPANDE-FLORESTA: act on the tight edges of an even vertex. True if the matching grew."""
    arcs, label, vertices = state.arcs, state.nodes.label, state.vertices
    for arc in range(arcs.first[u], arcs.first[u + 1]):
        v = arcs.head[arc]
        if label[u] + label[v] != 2 * arcs.gain[arc] or vertices.ex[u] == vertices.ex[v]:
            continue
        if vertices.parity[v] == OUTSIDE:
            _grow(state, u, v)
            if watch is not None:
                watch(state, GREW, u, v)
        elif vertices.parity[v] == EVEN:
            ancestor = _common_ancestor(state, vertices.ex[u], vertices.ex[v])
            if ancestor == NONE:
                augment(state, u, v)
                if watch is not None:
                    watch(state, AUGMENTED, u, v)
                state.counters[EDGES_SCANNED] += arc + 1 - arcs.first[u]
                return True
            shrink(state, u, v, ancestor)
            if watch is not None:
                watch(state, SHRANK, u, v)
    state.counters[EDGES_SCANNED] += arcs.first[u + 1] - arcs.first[u]
    return False


@kernel
def _grow(state: State, u: int, v: int) -> None:
    odd = state.vertices.ex[v]
    even = state.vertices.ex[state.vertices.mu[state.nodes.base[odd]]]
    set_phi(state.nodes, odd, v, u)
    set_parity(state, odd, odd, ODD)
    set_parity(state, even, even, EVEN)


@kernel
def _common_ancestor(state: State, a: int, b: int) -> int:
    """The lowest even node above both, or NONE across trees. The two paths are climbed in turn."""
    nodes, vertices = state.nodes, state.vertices
    stamp = state.counters[AUGMENTATIONS] + state.counters[BLOSSOMS]  # each call adds to one
    while a != NONE or b != NONE:
        if a != NONE:
            if nodes.mark[a] == stamp:
                return a
            nodes.mark[a] = stamp
            mate = vertices.mu[nodes.base[a]]
            a = NONE if mate == NONE else vertices.ex[nodes.phi[vertices.ex[mate]]]
        a, b = b, a
    return NONE


@routine
def largest_step(state: State) -> int:
    """The least of the thesis's delta 1, 3 and 4, or UNBOUNDED if the matching is a largest one."""
    _scan_edges(state)
    delta, n = UNBOUNDED, len(state.vertices.mu)
    for vertex in range(n):
        delta = min(delta, state.vertices.tight_after[vertex])
    for blossom in range(n, len(state.nodes.base)):
        if _is_top_level(state, blossom, ODD):
            delta = min(delta, state.nodes.label[blossom] // 2)
    return delta


@kernel
def _scan_edges(state: State) -> None:
    """All labels in the forest have one parity, so the slack between even vertices halves."""
    edges, label, vertices = state.edges, state.nodes.label, state.vertices
    for vertex in range(len(vertices.mu)):
        vertices.tight_after[vertex] = UNBOUNDED
    for edge in range(len(edges.u)):
        u, v = edges.u[edge], edges.v[edge]
        rate = vertices.parity[u] + vertices.parity[v]
        if rate < 0 and vertices.ex[u] != vertices.ex[v]:
            slack = label[u] + label[v] - 2 * edges.gain[edge]
            delta = slack // 2 if rate == 2 * EVEN else slack
            even = u if vertices.parity[u] == EVEN else v
            vertices.tight_after[even] = min(vertices.tight_after[even], delta)
    state.counters[EDGES_SCANNED] += len(edges.u)


@kernel
def _is_top_level(state: State, blossom: int, parity: int) -> bool:
    base = state.nodes.base[blossom]
    return (
        base != NONE
        and state.nodes.above[blossom] == NONE
        and state.vertices.parity[base] == parity
    )


@routine
def dual_step(state: State, delta: int, watch: Watch | None) -> None:
    """Change the labels, and open what that allows: new tight edges, and odd blossoms at 0."""
    label, vertices = state.nodes.label, state.vertices
    n = len(vertices.mu)
    for vertex in range(n):
        label[vertex] += vertices.parity[vertex] * delta
        if vertices.tight_after[vertex] == delta:
            push(state.to_scan, vertex)
    for blossom in range(n, len(label)):
        if _is_top_level(state, blossom, EVEN):
            label[blossom] += 2 * delta
        elif _is_top_level(state, blossom, ODD):
            label[blossom] -= 2 * delta
    if watch is not None:
        watch(state, CHANGED_LABELS, delta)
    for vertex in range(n):
        while vertices.parity[vertex] == ODD and _is_blossom_at_zero(state, vertices.ex[vertex]):
            opened = vertices.ex[vertex]
            expand(state, opened)
            if watch is not None:
                watch(state, EXPANDED, opened)
    state.counters[DUAL_STEPS] += 1


@kernel
def _is_blossom_at_zero(state: State, node: int) -> bool:
    return node >= len(state.vertices.mu) and state.nodes.label[node] == 0
