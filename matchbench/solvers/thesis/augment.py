"""Using an augmenting path (section 3.2): mu flips along it, and phi in each blossom it crosses.

A task (node, vertex, mate) asks that the vertex become the node's base, matched to `mate`. Tasks
that wait are for disjoint nodes, and mu changes only when a task has come down to one vertex, so
a blossom's cycle is still read through the old matching, as the thesis requires.
"""

from matchbench.jit.compiled import kernel, routine
from matchbench.model import NONE
from matchbench.solvers.thesis.state import AUGMENTATIONS, State, pop, prev, push, set_phi


@routine
def augment(state: State, u: int, v: int) -> None:
    """Flip the path through the edge uv between the roots of two trees. O(n^2)."""
    _climb(state, u, v)
    _climb(state, v, u)
    while state.tasks.size[0]:
        mate, vertex, node = pop(state.tasks), pop(state.tasks), pop(state.tasks)
        if node == vertex:
            state.vertices.mu[vertex] = mate
        else:
            _move_base(state, node, vertex, mate)
    state.counters[AUGMENTATIONS] += 1


@kernel
def _add_task(state: State, node: int, vertex: int, mate: int) -> None:
    push(state.tasks, node)
    push(state.tasks, vertex)
    push(state.tasks, mate)


@routine
def _climb(state: State, vertex: int, mate: int) -> None:
    """Leave a task for each top-level node from an even vertex to its root."""
    nodes, ex = state.nodes, state.vertices.ex
    while True:
        _add_task(state, ex[vertex], vertex, mate)
        old_mate = state.vertices.mu[nodes.base[ex[vertex]]]
        if old_mate == NONE:
            return
        odd = ex[old_mate]
        vertex, mate = nodes.phi[odd], nodes.exit[odd]
        _add_task(state, odd, mate, vertex)


@kernel
def _move_base(state: State, blossom: int, vertex: int, mate: int) -> None:
    """ATUALIZA-BLOSSOM: on the even path to the old base, the matched edges become the phi."""
    nodes = state.nodes
    node = prev(nodes, vertex, blossom)
    _add_task(state, node, vertex, mate)
    if nodes.base[node] != nodes.base[blossom]:
        _set_phi_of_old_base(state, blossom, node)
    while nodes.base[node] != nodes.base[blossom]:
        base = nodes.base[node]
        old_mate = state.vertices.mu[base]
        partner = prev(nodes, old_mate, blossom)
        near, far = nodes.exit[partner], nodes.phi[partner]
        set_phi(nodes, node, base, old_mate)
        set_phi(nodes, partner, old_mate, base)
        node = prev(nodes, far, blossom)
        _add_task(state, partner, near, far)
        _add_task(state, node, far, near)
    nodes.base[blossom] = vertex


@kernel
def _set_phi_of_old_base(state: State, blossom: int, node: int) -> None:
    """NOVO-PHI: the old base hangs by the last edge of the odd path to it from the new one."""
    nodes = state.nodes
    while True:
        neighbour = prev(nodes, nodes.phi[node], blossom)
        if nodes.base[neighbour] == nodes.base[blossom]:
            set_phi(nodes, neighbour, nodes.phi[node], nodes.exit[node])
            return
        node = prev(nodes, state.vertices.mu[nodes.base[neighbour]], blossom)
