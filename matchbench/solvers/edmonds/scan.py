"""Scanning a vertex: the one place where the search reads edges.

The slack of an edge between two top-level nodes falls at the sum of their parities: δ2 at rate 1,
and δ3 at rate 2. The textbook reads all edges before each dual step. Here two facts stand in:

A. A vertex whose parity is above its `assumed` is in the scan queue. `boundary.rescan` sees to it.
   A vertex that becomes even is always queued, and so is one that an expansion frees. When an
   event is due, `assumed` drops to odd: the vertex is scanned now, or as soon as it is not odd.
B. While neither end of an edge is queued, one of them has an event before the slack is negative.

Time moves only when the queue is empty, and only up to the first event, so no slack gets negative.
A scan takes u off the queue, and must therefore set up B for each edge uv. By A, it need not
foresee that u or v becomes even, or that v comes out of a blossom in a tree: that end will be
scanned. So only one change can speed the edge up unseen: an odd v becomes unlabelled, when its
tree is dissolved. The comments in `scan` go through the cases.
"""

from matchbench.jit.compiled import kernel, prefetch
from matchbench.model import NONE
from matchbench.solvers.edmonds.adjacency import Adjacency
from matchbench.solvers.edmonds.boundary import put_to_sleep
from matchbench.solvers.edmonds.events import enqueue, schedule
from matchbench.solvers.edmonds.forest import augment, floor_time, grow, shrink
from matchbench.solvers.edmonds.state import (
    CACHED_VERTICES,
    EVEN,
    NEVER,
    ODD,
    UNLABELLED,
    State,
    leader_of,
    vertex_dual,
)

HUB = 64
"""A vertex with more arcs than this leaves the events to neighbours with far fewer. Otherwise
each of its arcs could cost a scan of all the others."""


@kernel
def scan(state: State, graph: Adjacency, u: int) -> None:
    """Act on a vertex's tight edges, and set its event to the time when the next one is tight.

    O(degree + log n), without the steps.
    """
    vertex, now, own = state.vertex, state.search[0].now, leader_of(state, u)
    parity = vertex[own].parity
    if parity <= vertex[u].assumed:  # it has fallen since u was queued, and B holds as it is
        return
    first, last = graph.start[u], graph.start[u + 1]
    state.work[0].edges_scanned += last - first
    if len(vertex) > CACHED_VERTICES:  # the branches below would stall these loads
        for arc in range(first, min(last, first + HUB)):
            prefetch(vertex, graph.head[arc])
    dual, soonest, enclosed = vertex_dual(state, u), NEVER, True
    for arc in range(first, last):
        v = graph.head[arc]
        theirs = vertex[v].leader
        their_parity = vertex[theirs].parity
        slack = dual + vertex[v].dual + vertex[theirs].offset - their_parity * now
        slack -= graph.gain_2x[arc]
        # The wait is for the worst unseen change, so an odd v counts as unlabelled. It has no end
        # within a blossom, where z makes up for y, or unless one end is even.
        rate = parity + max(their_parity, UNLABELLED)
        wait = slack >> (rate == 2) if (rate > 0) & (theirs != own) else NEVER
        enclosed &= theirs == own
        if wait >= soonest:  # u's own event is in time, and `soonest` only falls
            continue
        if their_parity == ODD:
            # The slack stands still. An event could be due at once, again and again, so v is made
            # to rescan when its tree goes. If that is u's tree too, no end is even afterwards.
            if state.top[theirs].tree != state.top[own].tree:
                vertex[v].assumed = ODD
        elif wait == 0:
            # After a grow or a shrink, this edge is in a tree or a blossom. The edges before it
            # are no faster, unless their far end has become even. If u is no longer what it was,
            # its `assumed` stays low, and by A its other edges get their scan when they need it.
            if not _on_tight_edge(state, u, v):
                return
            own = leader_of(state, u)
        elif last - first > HUB and _is_much_smaller(graph, v, last - first):
            schedule(state.events, v, now + wait)  # B asks for an event at either end
        else:
            soonest = wait
    vertex[u].assumed = parity  # B now holds for all its edges
    if parity == EVEN:
        _watch_floor(state, u, soonest)
    elif soonest != NEVER:
        schedule(state.events, u, now + soonest)
    if enclosed:
        put_to_sleep(state, graph, u)


@kernel
def _is_much_smaller(graph: Adjacency, vertex: int, degree: int) -> bool:
    return 4 * (graph.start[vertex + 1] - graph.start[vertex]) < degree


@kernel
def _watch_floor(state: State, u: int, wait: int) -> None:
    """Set an even vertex's event after `wait`, and that of its node for δ1."""
    now, leader = state.search[0].now, leader_of(state, u)
    node = state.top[leader].node
    if node == u:
        room = vertex_dual(state, u) - state.search[0].floor
        if room == 0:
            augment(state, u, NONE)
        else:
            wait = min(wait, room)
    elif u == leader:
        schedule(state.events, node, floor_time(state, leader))
    if wait != NEVER:
        schedule(state.events, u, now + wait)


@kernel
def _on_tight_edge(state: State, u: int, v: int) -> bool:
    """Act on a tight edge with an even end and no odd one. Returns whether u kept its parity."""
    u_is_even = state.vertex[leader_of(state, u)].parity == EVEN
    even, other = (u, v) if u_is_even else (v, u)
    ours, theirs = leader_of(state, even), leader_of(state, other)
    if state.vertex[theirs].parity == UNLABELLED:
        if state.top[theirs].mate != NONE:
            grow(state, even, other)
            return u_is_even
    elif state.top[ours].tree == state.top[theirs].tree:
        shrink(state, u, v)
        return True
    augment(state, even, other)
    augment(state, other, even)
    state.work[0].augmentations += 1
    enqueue(state.events, u)  # its other edges have no event yet
    return False
