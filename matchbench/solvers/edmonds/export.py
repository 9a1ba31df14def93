"""Reading the matching and the duals out of a state, in linear time."""

import numpy as np

from matchbench.jit.compiled import kernel, shared
from matchbench.model import NONE, Int32s, Int64s
from matchbench.solvers.edmonds.state import State, blossom_dual, is_blossom, leader_of, vertex_dual

DualArrays = tuple[Int64s, Int32s, Int64s, Int32s]
"""Those of a `Duals`."""


@shared
def mates(state: State) -> Int32s:
    """Each vertex's mate, or NONE."""
    node, n = state.node, len(state.vertex)
    mate = np.empty(n, np.int32)
    # Each entry is a node whose base is known and whose inside is yet to be matched.
    pending_node, pending_base = np.empty(n, np.int32), np.empty(n, np.int32)
    count = 0
    for leader in range(n):
        if leader_of(state, leader) == leader:
            top = state.top[leader]
            mate[top.base] = top.mate
            pending_node[count], pending_base[count] = top.node, top.base
            count += is_blossom(state, top.node)
    while count:
        count -= 1
        whole, base_child = pending_node[count], pending_base[count]
        while base_child != whole:
            child = node[base_child].next
            while child != base_child:
                tail, head, partner = node[child].tail, node[child].head, node[child].next
                mate[tail], mate[head] = head, tail
                pending_node[count], pending_base[count] = child, tail
                pending_node[count + 1], pending_base[count + 1] = partner, head
                count += 2
                child = node[partner].next
            base_child = node[base_child].parent
    return mate


@shared
def collect_duals(state: State) -> DualArrays:
    """The duals, with only the blossoms whose z is positive as odd sets."""
    node, n = state.node, len(state.vertex)
    vertex, innermost = np.empty(n, np.int64), np.empty(n, np.int32)
    pending_node, pending_set = np.empty(n, np.int32), np.empty(n, np.int32)
    count = sets = 0
    # The sets are found from the outside in, and a certificate lists them from the inside out.
    for blossom in range(n, state.search[0].untouched):
        sets += node[blossom].size > 0 and _own_dual(state, blossom) > 0
    odd_set, parent = np.empty(sets, np.int64), np.empty(sets, np.int32)
    for leader in range(n):
        vertex[leader], innermost[leader] = vertex_dual(state, leader), NONE
        if leader_of(state, leader) == leader and is_blossom(state, state.top[leader].node):
            pending_node[count], pending_set[count] = state.top[leader].node, NONE
            count += 1
    while count:
        count -= 1
        current, around = pending_node[count], pending_set[count]
        if not is_blossom(state, current):
            innermost[current] = around
            continue
        record = node[current]
        if _own_dual(state, current) > 0:
            sets -= 1
            odd_set[sets], parent[sets] = _own_dual(state, current), around
            around = sets
        child = record.largest
        while True:
            pending_node[count], pending_set[count] = child, around
            count += 1
            child = node[child].next
            if child == record.largest:
                break
    return vertex, innermost, odd_set, parent


@kernel
def _own_dual(state: State, blossom: int) -> int:
    node = state.node[blossom]
    return blossom_dual(state, node.leader) if node.parent == NONE else node.dual
