"""Which vertices of a blossom have edges that leave it.

When a blossom's rate rises its edges must be scanned again, but most vertices of a large one have
no neighbour outside. Such a vertex goes to sleep on the member of highest rank among itself and
its neighbours. Opening a blossom splits off the highest ranks first, and so wakes it in time.
"""

from matchbench.jit.compiled import kernel
from matchbench.model import NONE
from matchbench.solvers.edmonds.adjacency import Adjacency
from matchbench.solvers.edmonds.events import enqueue
from matchbench.solvers.edmonds.state import State, leader_of

ASLEEP = NONE
"""The `previous_awake` of a sleeping vertex. The leader of a top-level node never sleeps."""


@kernel
def rescan(state: State, leader: int, former: int) -> None:
    """Queue the waking vertices of a top-level node whose parity has risen above what is assumed.

    No more than `former` is assumed of them from now on.
    """
    parity, vertex = state.vertex[leader].parity, leader
    is_single = state.top[leader].node == leader  # then its ring need not be fetched
    while True:
        own = state.vertex[vertex]
        own.assumed = min(own.assumed, former)
        if own.assumed < parity:
            enqueue(state.events, vertex)
        vertex = leader if is_single else state.member[vertex].next_awake
        if vertex == leader:
            return


@kernel
def join_rings(state: State, one: int, other: int) -> None:
    """Make one ring of the waking vertices out of two."""
    member = state.member
    after_one, after_other = member[one].next_awake, member[other].next_awake
    member[one].next_awake, member[after_other].previous_awake = after_other, one
    member[other].next_awake, member[after_one].previous_awake = after_one, other


@kernel
def leave_ring(state: State, vertex: int) -> None:
    """Put a waking vertex in a ring of its own."""
    member = state.member
    before, after = member[vertex].previous_awake, member[vertex].next_awake
    member[before].next_awake, member[after].previous_awake = after, before
    member[vertex].next_awake = member[vertex].previous_awake = vertex


@kernel
def put_to_sleep(state: State, graph: Adjacency, vertex: int) -> None:
    """Stop scanning a vertex whose neighbours all lie in its own top-level blossom."""
    member = state.member
    if member[vertex].previous_awake == ASLEEP or vertex == leader_of(state, vertex):
        return
    highest = vertex
    for arc in range(graph.start[vertex], graph.start[vertex + 1]):
        if member[graph.head[arc]].rank > member[highest].rank:
            highest = graph.head[arc]
    leave_ring(state, vertex)
    member[vertex].previous_awake = ASLEEP
    member[vertex].next_awake = member[highest].sleepers
    member[highest].sleepers = vertex


@kernel
def wake_sleepers(state: State, vertex: int) -> None:
    """Wake those that sleep on a vertex."""
    member = state.member
    while member[vertex].sleepers != NONE:
        sleeper = member[vertex].sleepers
        member[vertex].sleepers = member[sleeper].next_awake
        member[sleeper].next_awake = member[sleeper].previous_awake = sleeper
        join_rings(state, leader_of(state, sleeper), sleeper)
