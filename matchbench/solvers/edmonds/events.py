"""The event queue, a heap of nodes by time, and the scan queue of the nodes that are due now.

An event may come early, since a scan works out afresh what is due. So none is ever withdrawn when
a tree dissolves or a rate drops.
"""

from typing import NamedTuple

import numpy as np

from matchbench.jit.compiled import kernel, record
from matchbench.model import NONE, Bytes, Int32s, Records

ARITY = 4
"""Children of a heap slot. Four fill one cache line."""

EVENT = record(time=np.int64, node=np.int64)
SIZES = record(heap=np.int64, front=np.int64, back=np.int64)


class Events(NamedTuple):
    """Each holds a node at most once."""

    heap: Records  # EVENT
    slot: Int32s  # by node: where it is in the heap, or NONE
    queue: Int32s  # a ring buffer of nodes, whose length is a power of two
    queued: Bytes  # by node: 1 while it is in the queue
    sizes: Records  # one SIZES


@kernel
def enqueue(events: Events, node: int) -> None:
    """Have a node scanned before time moves on. O(1)."""
    if not events.queued[node]:
        sizes = events.sizes[0]
        events.queued[node] = 1
        events.queue[sizes.back & (len(events.queue) - 1)] = node
        sizes.back += 1


@kernel
def dequeue(events: Events) -> int:
    """The node that has waited longest, or NONE."""
    sizes = events.sizes[0]
    if sizes.front == sizes.back:
        return NONE
    node = events.queue[sizes.front & (len(events.queue) - 1)]
    sizes.front += 1
    events.queued[node] = 0
    return node


@kernel
def upcoming(events: Events, ahead: int) -> int:
    """The node that so many others will be dequeued before, or NONE."""
    place = events.sizes[0].front + ahead
    return events.queue[place & (len(events.queue) - 1)] if place < events.sizes[0].back else NONE


@kernel
def _put(events: Events, slot: int, time: int, node: int) -> None:
    event = events.heap[np.uint32(slot)]
    event.time, event.node = time, node
    events.slot[np.uint32(node)] = slot


@kernel
def _raise_from(events: Events, slot: int, time: int, node: int) -> None:
    while slot > 0:
        above = (slot - 1) // ARITY
        if events.heap[above].time <= time:
            break
        _put(events, slot, events.heap[above].time, events.heap[above].node)
        slot = above
    _put(events, slot, time, node)


@kernel
def schedule(events: Events, node: int, time: int) -> None:
    """Give a node an event no later than `time`. O(log n)."""
    slot = events.slot[node]
    if slot == NONE:
        slot = events.sizes[0].heap
        events.sizes[0].heap += 1
    elif events.heap[slot].time <= time:
        return
    _raise_from(events, slot, time, node)


@kernel
def pop_earliest(events: Events) -> int:
    """Remove the earliest node from a heap that is not empty. O(log n)."""
    heap = events.heap
    node = heap[0].node
    events.sizes[0].heap -= 1
    size = events.sizes[0].heap
    # The last event belongs near the bottom, so sink the hole all the way without asking.
    slot = 0
    while ARITY * slot + 1 < size:
        first = least = ARITY * slot + 1
        least_time = heap[np.uint32(first)].time
        for step in range(1, ARITY):
            child = min(first + step, size - 1)
            child_time = heap[np.uint32(child)].time
            least = child if child_time < least_time else least
            least_time = min(least_time, child_time)
        _put(events, slot, least_time, heap[np.uint32(least)].node)
        slot = least
    _raise_from(events, slot, heap[size].time, heap[size].node)
    events.slot[node] = NONE
    return node


@kernel
def is_due(events: Events, time: int) -> bool:
    """Whether the heap has an event at this time."""
    return events.sizes[0].heap > 0 and events.heap[0].time == time


@kernel
def clear(events: Events) -> None:
    """Forget everything, in time linear in what there is."""
    while dequeue(events) != NONE:
        pass
    for slot in range(events.sizes[0].heap):
        events.slot[events.heap[slot].node] = NONE
    events.sizes[0].heap = 0
