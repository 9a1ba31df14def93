"""Edmonds and Karp's maximum flow, on an undirected network with integer capacities."""

from typing import NamedTuple

from matchbench.jit.compiled import kernel
from matchbench.model import NONE, Int32s, Int64s

SOURCE = -2
"""The `entered_by` of the node where a search starts."""


class Network(NamedTuple):
    """Arcs 2i and 2i + 1 are the two directions of an edge."""

    first: Int32s  # by node: an arc that leaves it, or NONE
    following: Int32s  # by arc: the next arc with the same tail, or NONE
    head: Int32s  # by arc
    residual: Int64s  # by arc
    entered_by: Int32s  # by node: its arc in the last search; NONE if that did not reach it
    queue: Int32s  # room for every node


@kernel
def set_arc(network: Network, arc: int, tail: int, head: int, capacity: int) -> None:
    """Put an arc that carries no flow into its tail's list."""
    network.head[arc] = head
    network.residual[arc] = capacity
    network.following[arc] = network.first[tail]
    network.first[tail] = arc


@kernel
def _find_shortest_path(network: Network, source: int, sink: int) -> bool:
    network.entered_by[:] = NONE
    network.entered_by[source] = SOURCE
    network.queue[0] = source
    done, found = 0, 1
    while done < found:
        arc = network.first[network.queue[done]]
        done += 1
        while arc != NONE:
            head = network.head[arc]
            if network.residual[arc] > 0 and network.entered_by[head] == NONE:
                network.entered_by[head] = arc
                if head == sink:
                    return True
                network.queue[found] = head
                found += 1
            arc = network.following[arc]
    return False


@kernel
def _saturate_path(network: Network, sink: int) -> int:
    arc = network.entered_by[sink]
    amount = network.residual[arc]
    while arc != SOURCE:
        amount = min(amount, network.residual[arc])
        arc = network.entered_by[network.head[arc ^ 1]]
    arc = network.entered_by[sink]
    while arc != SOURCE:
        network.residual[arc] -= amount
        network.residual[arc ^ 1] += amount
        arc = network.entered_by[network.head[arc ^ 1]]
    return amount


@kernel
def maximum_flow(network: Network, source: int, sink: int) -> int:
    """The flow's value, in O(nm^2). The nodes reached last are the source's side of a least cut."""
    value = 0
    while _find_shortest_path(network, source, sink):
        value += _saturate_path(network, sink)
    return value
