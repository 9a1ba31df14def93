"""The four steps on alternating trees: grow, shrink, expand and augment.

None changes a dual, so invariant 1 holds throughout, and all put only tight edges into the
matching, a tree or a cycle. Each has the nodes rescanned whose rate it raises, since their edges
may now become tight sooner. The costs below leave out those scans.
"""

from matchbench.jit.compiled import kernel, routine
from matchbench.model import NONE
from matchbench.solvers.edmonds.blossoms import (
    close_blossom,
    flatten,
    link_cycle,
    node_of,
    open_blossom,
)
from matchbench.solvers.edmonds.boundary import rescan
from matchbench.solvers.edmonds.events import enqueue, schedule
from matchbench.solvers.edmonds.state import (
    EVEN,
    ODD,
    UNLABELLED,
    State,
    blossom_dual,
    is_blossom,
    leader_of,
    set_mate,
    set_parity,
)


@kernel
def plant(state: State, leader: int) -> None:
    """Make an unmatched, unlabelled node the root of a new tree."""
    top = state.top[leader]
    top.tree = top.next = top.previous = leader
    set_parity(state, leader, EVEN)
    rescan(state, leader, UNLABELLED)
    state.search[0].trees += 1


@kernel
def _join_tree(state: State, leader: int, parity: int, beside: int) -> None:
    top = state.top
    after = top[beside].next
    top[leader].tree = top[beside].tree
    top[leader].previous, top[leader].next = beside, after
    top[beside].next = top[after].previous = leader
    set_parity(state, leader, parity)


@kernel
def _leave_tree(state: State, leader: int) -> None:
    top = state.top
    before, after = top[leader].previous, top[leader].next
    top[before].next, top[after].previous = after, before


@kernel
def _hang_odd(state: State, parent: int, entry: int) -> None:
    """Hang the node of vertex `entry` from the even vertex `parent`."""
    leader = leader_of(state, entry)
    top = state.top[leader]
    top.entry, top.parent = entry, parent
    _join_tree(state, leader, ODD, leader_of(state, parent))
    if is_blossom(state, top.node):
        wait = blossom_dual(state, leader) // 2
        if wait == 0:
            enqueue(state.events, top.node)
        else:
            schedule(state.events, top.node, state.search[0].now + wait)


@kernel
def _hang_even(state: State, odd: int) -> int:
    """Hang its mate from an odd node, and return the mate's leader."""
    leader = leader_of(state, state.top[odd].mate)
    _join_tree(state, leader, EVEN, odd)
    return leader


@kernel
def grow(state: State, even: int, reached: int) -> None:
    """Take a matched, unlabelled node into a tree as odd, by a tight edge from an even vertex.

    Its mate is unlabelled too, as trees hold whole pairs, and becomes even. Every tree edge then
    joins an odd and an even node, and stays tight while time passes. O(log n).
    """
    _hang_odd(state, even, reached)
    rescan(state, _hang_even(state, leader_of(state, reached)), UNLABELLED)


@kernel
def _grandparent(state: State, even: int) -> int:
    """The leader of the even node above an even one, or NONE at the root."""
    mate = state.top[even].mate
    return NONE if mate == NONE else leader_of(state, state.top[leader_of(state, mate)].parent)


@kernel
def _common_ancestor(state: State, one: int, other: int) -> int:
    """Climb from two even leaders in turn, so that the cost is that of the cycle."""
    member = state.member
    climber, waiting = one, other
    while climber == NONE or not member[climber].marked:
        if climber != NONE:
            member[climber].marked = 1
            climber = _grandparent(state, climber)
        climber, waiting = waiting, climber
    for leader in (one, other):
        while leader != NONE and member[leader].marked:
            member[leader].marked = 0
            leader = _grandparent(state, leader)
    return climber


@routine
def shrink(state: State, u: int, v: int) -> None:
    """Make a blossom of the cycle that a tight edge closes between two even nodes of one tree.

    The two paths to their common ancestor have even length, so the cycle is odd, and only the
    ancestor is not matched along it. The blossom takes that node's base and place in the tree. Its
    z starts at 0, and then makes up for the falling y inside. The cost is that of `close_blossom`.
    """
    top = state.top
    apex = _common_ancestor(state, leader_of(state, u), leader_of(state, v))
    base, mate = top[apex].base, top[apex].mate
    link_cycle(state, u, v)
    for end in (u, v):
        even = leader_of(state, end)
        while even != apex:
            odd = leader_of(state, top[even].mate)
            for below, above in (
                (top[even].base, top[even].mate),
                (top[odd].entry, top[odd].parent),
            ):
                link_cycle(state, below if end == v else above, above if end == v else below)
            set_parity(state, odd, EVEN)
            rescan(state, odd, ODD)
            _leave_tree(state, even)
            _leave_tree(state, odd)
            even = leader_of(state, top[odd].parent)
    leader = close_blossom(state, top[apex].node)
    if leader != apex:
        _join_tree(state, leader, EVEN, apex)
        _leave_tree(state, apex)
    set_mate(state, base, mate)
    schedule(state.events, top[leader].node, floor_time(state, leader))
    state.work[0].shrinks += 1


@kernel
def floor_time(state: State, leader: int) -> int:
    """When the first vertex of an even node reaches the floor: δ1."""
    lowest = state.node[state.top[leader].node].lowest
    return state.vertex[lowest].dual + state.vertex[leader].offset - state.search[0].floor


@routine
def expand(state: State, leader: int) -> None:
    """Open an odd blossom whose z is 0, and keep its tree connected.

    One of the two ways round the odd cycle, from the child where the tree enters to the child with
    the base, has even length. It starts with a matched edge, so it alternates and takes the
    blossom's place. The other children are matched in pairs, and leave the tree. The cost is that
    of `open_blossom`, and O(log n) for each odd child.
    """
    node, top = state.node, state.top
    parent, entry, base = top[leader].parent, top[leader].entry, top[leader].base
    _leave_tree(state, leader)
    open_blossom(state, leader)
    first = node_of(state, entry)
    forward = node_of(state, top[leader_of(state, entry)].mate) == node[first].next
    _hang_odd(state, parent, entry)
    while leader_of(state, entry) != leader_of(state, base):
        even = node[top[_hang_even(state, leader_of(state, entry))].node]
        if forward:
            parent, entry = even.tail, even.head
        else:
            parent, entry = node[even.previous].head, node[even.previous].tail
        _hang_odd(state, parent, entry)
    child = node[first].next
    while child != first:
        freed, child = node[child].leader, node[child].next
        if state.vertex[freed].parity != ODD:
            rescan(state, freed, ODD)
        if state.vertex[freed].parity == UNLABELLED:
            flatten(state, freed)


@routine
def augment(state: State, vertex: int, mate: int) -> None:
    """Give a vertex a new mate, or NONE; flip the path to its root, and dissolve its tree.

    The vertex is even, or in an unmatched node outside the forest. The path alternates, so flipping
    it matches the root and keeps all others matched. A blossom on it only gets a new base, which
    any of its vertices can be. An augmenting path is two such calls. With no mate, the vertex must
    be at the floor, and is settled in the root's place. Linear in the nodes of the tree.
    """
    start = leader_of(state, vertex)
    while True:
        old_mate = state.top[leader_of(state, vertex)].mate
        set_mate(state, vertex, mate)
        if old_mate == NONE:
            break
        odd = state.top[leader_of(state, old_mate)]
        vertex, mate = odd.parent, odd.entry
        set_mate(state, mate, vertex)
    if state.vertex[start].parity == EVEN:
        dissolve(state, start)


@routine
def dissolve(state: State, start: int) -> None:
    """Unlabel all nodes of a leader's tree. The other trees stay, and so do blossoms with z > 0.

    An odd vertex is scanned again only if another tree has counted on its being odd.
    """
    search = state.search[0]
    search.trees -= 1
    following = start
    while True:
        leader, following = following, state.top[following].next
        was_odd = state.vertex[leader].parity == ODD
        set_parity(state, leader, UNLABELLED)
        if search.trees and was_odd:
            rescan(state, leader, UNLABELLED)
        if search.trees and is_blossom(state, state.top[leader].node):
            flatten(state, leader)
        if following == start:
            return
