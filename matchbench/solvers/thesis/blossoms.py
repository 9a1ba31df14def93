"""Making a blossom (section 3.1) and undoing one (section 3.3), with no change to the graph."""

from matchbench.jit.compiled import kernel, routine
from matchbench.model import NONE
from matchbench.solvers.thesis.state import (
    BLOSSOMS,
    EVEN,
    EXPANSIONS,
    ODD,
    OUTSIDE,
    State,
    pop,
    prev,
    push,
    set_parity,
    set_phi,
)


@routine
def shrink(state: State, u: int, v: int, ancestor: int) -> None:
    """Make a blossom of the edge uv and the paths from its ends to their common ancestor."""
    nodes = state.nodes
    blossom = pop(state.unused)
    nodes.base[blossom], nodes.label[blossom] = nodes.base[ancestor], 0
    nodes.above[ancestor] = blossom
    nodes.first[blossom], nodes.last[blossom] = nodes.first[ancestor], nodes.last[ancestor]
    _absorb_path(state, blossom, u, v, ancestor)
    _absorb_path(state, blossom, v, u, ancestor)
    set_parity(state, blossom, blossom, EVEN)
    state.counters[BLOSSOMS] += 1


@routine
def _absorb_path(state: State, blossom: int, near: int, far: int, ancestor: int) -> None:
    """Odd nodes keep their phi. Even ones get theirs, which leads round the cycle the other way."""
    nodes, ex = state.nodes, state.vertices.ex
    while ex[near] != ancestor:
        even = ex[near]
        odd = ex[state.vertices.mu[nodes.base[even]]]
        set_phi(nodes, even, near, far)
        for node in (even, odd):
            nodes.above[node] = blossom
            state.vertices.following[nodes.last[blossom]] = nodes.first[node]
            nodes.last[blossom] = nodes.last[node]
        near, far = nodes.phi[odd], nodes.exit[odd]


@routine
def expand(state: State, blossom: int) -> None:
    """Undo an odd blossom. The even path from its exit to its base takes its place in the tree."""
    nodes, ex = state.nodes, state.vertices.ex
    _pop_from_stacks(state, blossom)
    near, far = nodes.exit[blossom], nodes.phi[blossom]
    while True:
        odd = ex[near]
        set_phi(nodes, odd, near, far)
        set_parity(state, odd, odd, ODD)
        if nodes.base[odd] == nodes.base[blossom]:
            break
        even = ex[state.vertices.mu[nodes.base[odd]]]
        set_parity(state, even, even, EVEN)
        near, far = nodes.phi[even], nodes.exit[even]
    nodes.base[blossom] = NONE
    push(state.unused, blossom)
    state.counters[EXPANSIONS] += 1


@kernel
def _pop_from_stacks(state: State, blossom: int) -> None:
    nodes = state.nodes
    vertex = nodes.first[blossom]
    while True:
        node = prev(nodes, vertex, blossom)
        nodes.above[node] = NONE
        set_parity(state, node, node, OUTSIDE)
        if nodes.last[node] == nodes.last[blossom]:
            return
        vertex = state.vertices.following[nodes.last[node]]
