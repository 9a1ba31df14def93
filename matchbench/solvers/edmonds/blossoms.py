"""Making a blossom of a cycle of top-level nodes, and opening it again.

Both take time linear in the vertices outside its largest child, and leave every dual as it is. A
vertex outside that child is in a node of at most half the size. So it is touched O(log n) times
on the way up any nest, and as often on the way down.
"""

from matchbench.jit.compiled import kernel, routine
from matchbench.model import NONE
from matchbench.solvers.edmonds.boundary import join_rings, leave_ring, wake_sleepers
from matchbench.solvers.edmonds.state import (
    UNLABELLED,
    State,
    blossom_dual,
    is_blossom,
    leader_of,
    set_mate,
    set_parity,
    shift_of,
    vertex_dual,
)


@kernel
def node_of(state: State, vertex: int) -> int:
    """The top-level node that holds a vertex."""
    return state.top[leader_of(state, vertex)].node


@kernel
def link_cycle(state: State, tail: int, head: int) -> None:
    """Record an edge between two top-level nodes as one step of a new cycle."""
    one, other = node_of(state, tail), node_of(state, head)
    state.node[one].next, state.node[other].previous = other, one
    state.node[one].tail, state.node[one].head = tail, head


@kernel
def close_blossom(state: State, first: int) -> int:
    """Make a blossom with z = 0 of the linked cycle through a node, and return its leader."""
    node, search = state.node, state.search[0]
    largest, child = first, node[first].next
    while child != first:
        if node[child].size > node[largest].size:
            largest = child
        child = node[child].next
    blossom, leader = search.unused, node[largest].leader
    made = node[blossom]
    search.untouched += blossom == search.untouched
    search.unused = made.next or search.untouched  # a new record holds zeros
    made.parent, made.largest, made.leader = NONE, largest, leader
    made.size, made.last, made.lowest = node[largest].size, node[largest].last, node[largest].lowest
    made.dual = 2 * shift_of(state, leader)
    node[largest].parent, node[largest].dual = blossom, blossom_dual(state, leader)
    child = node[largest].next
    while child != largest:
        _absorb(state, blossom, child)
        child = node[child].next
    state.top[leader].node = blossom
    return leader


@kernel
def _absorb(state: State, blossom: int, child: int) -> None:
    """Append a smaller child's vertices to the blossom's."""
    made, taken = state.node[blossom], state.node[child]
    taken.parent, taken.dual = blossom, blossom_dual(state, taken.leader)
    difference = shift_of(state, taken.leader) - shift_of(state, made.leader)
    vertex = taken.leader
    for _ in range(taken.size):
        state.vertex[vertex].dual += difference
        state.vertex[vertex].leader = made.leader
        state.member[vertex].rank += made.size
        vertex = state.member[vertex].next
    join_rings(state, made.leader, taken.leader)
    state.member[made.last].next = taken.leader
    made.size, made.last = made.size + taken.size, taken.last
    if vertex_dual(state, taken.lowest) < vertex_dual(state, made.lowest):
        made.lowest = taken.lowest


@routine
def open_blossom(state: State, leader: int) -> None:
    """Replace a top-level blossom with z = 0 by its children, matched and unlabelled.

    The child with the base keeps the blossom's mate. Without it the cycle is a path with an even
    number of nodes, and every other edge of that path is matched.
    """
    node, search = state.node, state.search[0]
    top = state.top[leader]
    blossom, base, mate = top.node, top.base, top.mate
    largest = node[blossom].largest
    set_parity(state, leader, UNLABELLED)
    vertex = node[largest].last
    for _ in range(node[blossom].size - node[largest].size):
        vertex = state.member[vertex].next
        wake_sleepers(state, vertex)
    child = node[largest].next
    while child != largest:
        _release(state, child, shift_of(state, leader))
        child = node[child].next
    top.node = largest
    node[largest].parent = NONE
    node[largest].dual += 2 * shift_of(state, leader)
    node[blossom].size, node[blossom].next = 0, search.unused
    search.unused = blossom
    state.work[0].expansions += 1

    set_mate(state, base, mate)
    base_child = node_of(state, base)
    child = node[base_child].next
    while child != base_child:
        set_mate(state, node[child].tail, node[child].head)
        set_mate(state, node[child].head, node[child].tail)
        child = node[node[child].next].next


@routine
def flatten(state: State, leader: int) -> None:
    """Open an unlabelled node, and then its children, until every blossom left has z > 0.

    A blossom with z = 0 bounds nothing. If it stayed, a tree would take it as odd and peel it one
    layer at a time, with a scan of the whole boundary for each layer.
    """
    last = state.node[state.top[leader].node].last
    while True:
        while is_blossom(state, state.top[leader].node) and blossom_dual(state, leader) == 0:
            open_blossom(state, leader)
        end = state.node[state.top[leader].node].last
        if end == last:
            return
        leader = state.member[end].next  # each node's stretch starts with its leader


@kernel
def _release(state: State, child: int, shift: int) -> None:
    """Make a smaller child top-level, with no shift of its own."""
    freed = state.node[child]
    vertex = leader = freed.leader
    for rank in range(freed.size):
        state.vertex[vertex].dual += shift
        state.vertex[vertex].leader = leader
        state.member[vertex].rank = rank
        leave_ring(state, vertex)
        if vertex != leader:
            join_rings(state, leader, vertex)
        vertex = state.member[vertex].next
    state.vertex[leader].offset, state.vertex[leader].parity = 0, UNLABELLED
    state.top[leader].node = child
    freed.parent = NONE
