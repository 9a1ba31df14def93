"""The state of the weighted search, its invariants, and how its lazy duals are read.

The search finds a matching of greatest gain. It keeps a dual y for each vertex and z for each
blossom, on a doubled scale. The slack of an edge uv is

    y(u) + y(v) + z(blossoms that hold both) - 2 * gain(uv).

From the greedy start on, and between any two steps:

1. No slack is negative, no y is below the *floor*, and no z is negative.
2. Matched edges, the edges of trees and those of every blossom's cycle have no slack.
3. In a blossom, all vertices but the base are matched to each other.

An unmatched vertex whose y is above the floor is *unsettled*, and the root of a tree is one. The
search ends when none is left. Together with 1 to 3 that is complementary slackness, so the
matching is then optimal.

Dual steps are the passing of time. In one unit, y falls by 1 in even nodes and rises by 1 in odd
ones, and the z of a top-level blossom moves twice as far the other way. Nothing is written when
this happens: each top-level node has one *shift*, a linear function of time.

A *node* is a vertex (below n) or a blossom (from n on). A top-level node goes by the name of its
*leader*, the vertex reached by always entering the largest child. Shrinking and expanding thus
rename only the vertices of the smaller children.
"""

from typing import NamedTuple

import numpy as np

from matchbench.jit.compiled import CACHE_LINE, in_cache_line, kernel, record, shared
from matchbench.model import NONE, Bytes, Records
from matchbench.solvers.edmonds.events import EVENT, SIZES, Events

EVEN, UNLABELLED, ODD = 1, 0, -1
"""Parities in the alternating forest. Each is the rate at which y falls."""

NEVER = 2**63 - 1

CACHED_VERTICES = 30_000
"""Up to this size a search stays in the cache, with no renumbering or prefetching."""

VERTEX = record(
    dual=np.int64,  # y minus the leader's shift
    offset=np.int64,  # of a leader: its shift at time 0
    leader=np.uint32,  # of the top-level node that holds this vertex
    parity=np.int16,  # of a leader
    assumed=np.int16,  # the highest parity for which its edges are known to have their events
)
"""All that scanning an arc reads."""

TOP = record(
    node=np.int32,
    base=np.int32,  # the one vertex that is not matched within the node
    mate=np.int32,  # the vertex that the base is matched to, or NONE
    entry=np.int32,  # if odd: its own end of the edge towards the root
    parent=np.int32,  # if odd: the other end
    tree=np.int32,  # if labelled: a name for its tree
    next=np.int32,  # if labelled: a ring of the tree's leaders
    previous=np.int32,
)
"""A top-level node, by leader. The matching inside a blossom follows from its base, and is only
worked out when the blossom is opened, so an augmentation never looks inside."""

_VERTEX_PART, _TOP_PART = in_cache_line(VERTEX, 0), in_cache_line(TOP, VERTEX.itemsize)
"""The two share a cache line, so a scan has loaded what the step after it needs."""

NODE = record(
    dual=np.int64,  # z; at top level, z plus twice the shift
    parent=np.int32,  # the blossom around it, or NONE
    next=np.int32,  # a ring of the parent's children; of a blossom given up, the next unused one
    previous=np.int32,
    tail=np.int32,  # its own end of the cycle's edge to `next`
    head=np.int32,  # the other end
    largest=np.int32,  # of a blossom: its largest child
    size=np.int32,  # its number of vertices; 0 for an unused blossom
    leader=np.int32,  # the first of its vertices along `MEMBER.next`
    last=np.int32,  # the last of them
    lowest=np.int32,  # the one with the least y
)

MEMBER = record(
    next=np.int32,  # the next vertex of its top-level node; each node is a stretch
    rank=np.int32,  # its position in that list
    next_awake=np.int32,  # a ring through the leader; if asleep, a chain of sleepers
    previous_awake=np.int32,
    sleepers=np.int32,  # the first vertex that sleeps until this one leaves, or NONE
    marked=np.int32,  # of a leader: 1 while a search for a common ancestor has passed
)
"""A vertex as a member of its top-level node."""

SEARCH = record(
    now=np.int64,  # the sum of the dual steps since there was last no tree
    floor=np.int64,
    first_floor=np.int64,  # the objective's own, which only a cap raises
    largest_gain=np.int64,  # in magnitude
    edges=np.int64,  # how many the duals cover; 0 in a new state
    most_augmentations=np.int64,  # the search halts at this count of `WORK`; usually NEVER
    most_scans=np.int64,  # it is given up at this count; usually NEVER
    trees=np.int64,
    unused=np.int64,  # the first unused blossom
    untouched=np.int64,  # the first of those that have never been used
)

WORK = record(
    edges_scanned=np.int64,
    dual_steps=np.int64,
    augmentations=np.int64,
    shrinks=np.int64,
    expansions=np.int64,
)


class State(NamedTuple):
    """Matching, blossoms and duals. They outlive a search, and so carry over to more edges."""

    vertex: Records  # VERTEX
    top: Records  # TOP
    node: Records  # NODE
    member: Records  # MEMBER
    search: Records  # one SEARCH
    work: Records  # one WORK
    events: Events


_NODE, _MEMBER, _EVENT = NODE.itemsize, MEMBER.itemsize, EVENT.itemsize
_SINGLE = SEARCH.itemsize, WORK.itemsize, SIZES.itemsize
_PER_VERTEX = CACHE_LINE + _MEMBER + 3 * (_NODE + _EVENT + 4 + 2 * 4 + 1) // 2 + 1


def room_for_state(n: int) -> Bytes:
    """One array for a whole `State`, which `isolate` must set up."""
    return np.zeros(_PER_VERTEX * (n + 2), np.uint8)


@shared
def state_in(room: Bytes, n: int) -> State:
    """The arrays of a state, as views. Those with wider fields come first, and so are aligned."""
    nodes, ring = n + n // 2 + 1, 1
    while ring <= nodes:
        ring *= 2
    _, room = _split(room, int(-np.int64(room.ctypes.data) % CACHE_LINE))
    lines, room = _split(room, CACHE_LINE * n)
    heap, room = _split(room, _EVENT * nodes)
    node, room = _split(room, _NODE * nodes)
    search, room = _split(room, _SINGLE[0])
    work, room = _split(room, _SINGLE[1])
    sizes, room = _split(room, _SINGLE[2])
    member, room = _split(room, _MEMBER * n)
    slot, room = _split(room, 4 * nodes)
    queue, room = _split(room, 4 * ring)
    events = Events(
        heap.view(EVENT), slot.view(np.int32), queue.view(np.int32), room[:nodes], sizes.view(SIZES)
    )
    vertex, top = lines.view(_VERTEX_PART), lines.view(_TOP_PART)
    return State(
        vertex,
        top,
        node.view(NODE),
        member.view(MEMBER),
        search.view(SEARCH),
        work.view(WORK),
        events,
    )


@shared
def _split(room: Bytes, size: int) -> tuple[Bytes, Bytes]:
    return room[:size], room[size:]


@kernel
def isolate(state: State, floor: int, largest_gain: int) -> None:
    """Give a new state no matching, no blossom and no event."""
    n = len(state.vertex)
    for v in range(n):
        state.vertex[v].leader = v
        top, node, member = state.top[v], state.node[v], state.member[v]
        top.node = top.base = v
        top.mate = node.parent = member.sleepers = NONE
        node.size = 1
        node.leader = node.last = node.lowest = v
        member.next_awake = member.previous_awake = v
    for each in range(len(state.node)):
        state.events.slot[each] = NONE
    search = state.search[0]
    search.most_augmentations, search.largest_gain = NEVER, largest_gain
    search.most_scans = NEVER
    search.unused = search.untouched = n
    search.floor = search.first_floor = floor


@kernel
def leader_of(state: State, vertex: int) -> int:
    return state.vertex[vertex].leader


@kernel
def is_blossom(state: State, node: int) -> bool:
    return node >= len(state.vertex)


@kernel
def shift_of(state: State, leader: int) -> int:
    vertex = state.vertex[leader]
    return vertex.offset - vertex.parity * state.search[0].now


@kernel
def vertex_dual(state: State, vertex: int) -> int:
    return state.vertex[vertex].dual + shift_of(state, leader_of(state, vertex))


@kernel
def blossom_dual(state: State, leader: int) -> int:
    """The z of a top-level blossom."""
    return state.node[state.top[leader].node].dual - 2 * shift_of(state, leader)


@kernel
def set_parity(state: State, leader: int, parity: int) -> None:
    """Change the rate of a node's duals from now on."""
    vertex = state.vertex[leader]
    vertex.offset += (parity - vertex.parity) * state.search[0].now
    vertex.parity = parity


@kernel
def set_mate(state: State, vertex: int, mate: int) -> None:
    """Make a vertex the base of its top-level node, matched to `mate` or to NONE."""
    top = state.top[leader_of(state, vertex)]
    top.base, top.mate = vertex, mate
