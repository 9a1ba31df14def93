"""The data of chapter 3. The graph is never contracted: blossoms are kept beside it.

A *node* is a vertex (below n) or a blossom (from n). The stack of blossoms around a vertex is
the chain of `above` from it, so the stacks of a blossom's vertices share their upper cells.
"""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np

from matchbench.jit.compiled import kernel, routine
from matchbench.model import NONE, Int8s, Int32s, Int64s
from matchbench.solvers.adjacency import Arcs

OUTSIDE, EVEN, ODD = 0, -1, 1
"""A place in the forest, which is also the direction of a vertex's label in a dual step."""

COUNTERS = ("augmentations", "blossoms", "expansions", "dual_steps", "edges_scanned")
AUGMENTATIONS, BLOSSOMS, EXPANSIONS, DUAL_STEPS, EDGES_SCANNED = range(len(COUNTERS))


class Edges(NamedTuple):
    """Every edge once."""

    u: Int32s
    v: Int32s
    gain: Int64s


class Nodes(NamedTuple):
    """Indexed by node.

    The edge from exit(x) in x to phi(x) is the unmatched one by which x hangs: in the cycle of the
    blossom above it, or else in the forest. It is valid only for a node of a cycle other than
    its base, and for an odd top-level node.
    """

    label: Int64s  # l, on twice the scale of the gains
    above: Int32s  # the next blossom on the stack, or NONE
    base: Int32s  # the vertex that is not matched inside the node; NONE for an unused blossom
    phi: Int32s
    exit: Int32s
    first: Int32s  # its vertices run from `first` to `last` along `Vertices.following`
    last: Int32s
    mark: Int64s  # the last search for a common ancestor that passed it


class Vertices(NamedTuple):
    """Indexed by vertex."""

    mu: Int32s  # the mate, or NONE
    ex: Int32s  # the top-level node that holds it
    parity: Int8s  # that of ex
    following: Int32s
    tight_after: Int64s  # during a dual step: the least delta that makes one of its edges tight


class Stack(NamedTuple):
    """Integers, with their count in a cell that kernels can change."""

    items: Int32s
    size: Int64s


class State(NamedTuple):
    """All that the algorithm works on."""

    edges: Edges
    arcs: Arcs
    nodes: Nodes
    vertices: Vertices
    to_scan: Stack  # even vertices whose edges are yet to be explored
    unused: Stack  # blossom numbers
    tasks: Stack  # in place of recursion
    counters: Int64s


PLANTED, GREW, SHRANK, AUGMENTED, CHANGED_LABELS, EXPANDED = range(6)
"""What has just happened. The forest is stale after AUGMENTED, until PLANTED follows."""

Watch: TypeAlias = Callable[..., None]
"""Is called with the state, one of those events, and what the event concerns: the two ends of the
tight edge, the change of the labels, or the blossom that is gone. Compiled code is given None in
its place, and so is compiled without the calls."""


def new_state(edges: Edges, arcs: Arcs, label: int) -> State:
    """An empty matching with no blossoms, and the same label on every vertex."""
    n = len(arcs.first) - 1
    count = n + n // 2

    def themselves() -> Int32s:
        return np.append(np.arange(n), np.full(count - n, NONE)).astype(np.int32)

    def unset(length: int) -> Int32s:
        return np.full(length, NONE, np.int32)

    nodes = Nodes(
        label=np.append(np.full(n, label, np.int64), np.zeros(count - n, np.int64)),
        above=unset(count),
        base=themselves(),
        phi=unset(count),
        exit=unset(count),
        first=themselves(),
        last=themselves(),
        mark=np.full(count, NONE, np.int64),
    )
    vertices = Vertices(
        mu=unset(n),
        ex=np.arange(n, dtype=np.int32),
        parity=np.zeros(n, np.int8),
        following=unset(n),
        tight_after=np.empty(n, np.int64),
    )
    return State(
        edges,
        arcs,
        nodes,
        vertices,
        to_scan=Stack(unset(n), np.zeros(1, np.int64)),
        unused=Stack(np.arange(n, count, dtype=np.int32), np.full(1, count - n, np.int64)),
        tasks=Stack(unset(3 * n), np.zeros(1, np.int64)),
        counters=np.zeros(len(COUNTERS), np.int64),
    )


def has_phi(state: State, node: int) -> bool:
    """For a watcher: whether a node that is in use has a valid phi, as `Nodes` defines that."""
    base, above = state.nodes.base, state.nodes.above[node]
    if above == NONE:
        return state.vertices.parity[base[node]] == ODD
    return base[node] != base[above]


@kernel
def push(stack: Stack, item: int) -> None:
    stack.items[stack.size[0]] = item
    stack.size[0] += 1


@kernel
def pop(stack: Stack) -> int:
    stack.size[0] -= 1
    return stack.items[stack.size[0]]


@kernel
def prev(nodes: Nodes, vertex: int, blossom: int) -> int:
    """The node just below a blossom on the stack of one of its vertices. O(depth)."""
    node = vertex
    while nodes.above[node] != blossom:
        node = nodes.above[node]
    return node


@kernel
def set_phi(nodes: Nodes, node: int, near: int, far: int) -> None:
    """Hang a node by the edge from its own vertex `near` to `far`."""
    nodes.exit[node], nodes.phi[node] = near, far


@routine
def set_parity(state: State, node: int, top_level: int, parity: int) -> None:
    """Give all the vertices of a node their ex and parity. Those that turn even await a scan."""
    vertices = state.vertices
    vertex = state.nodes.first[node]
    while True:
        if parity == EVEN and vertices.parity[vertex] != EVEN:
            push(state.to_scan, vertex)
        vertices.ex[vertex], vertices.parity[vertex] = top_level, parity
        if vertex == state.nodes.last[node]:
            return
        vertex = vertices.following[vertex]
