"""Gomory and Hu's tree of minimum cuts between terminals.

The tree's nodes are *supernodes*: sets of vertices, each named after one terminal in it. One with
a second terminal is split by a minimum cut, in the network where each branch of the tree around
that supernode is contracted to one node.
"""

from typing import NamedTuple

import numpy as np

from matchbench.jit.compiled import kernel, shared
from matchbench.model import NONE, Bools, Int32s, Int64s
from matchbench.solvers.cutting_plane.separation.flow import Network, maximum_flow, set_arc


class CutTree(NamedTuple):
    """A rooted tree of supernodes. All arrays are indexed by vertex."""

    supernode: Int32s  # the terminal that names the vertex's supernode
    parent: Int32s  # NONE at the root, and for a vertex that names no supernode
    capacity: Int64s  # of the cut that the edge to the parent stands for


@kernel
def label_branches(tree: CutTree, centre: int, branch: Int32s) -> None:
    """For each supernode, the neighbour of `centre` on the way to it; `centre` for itself. O(n)."""
    branch[:] = NONE
    branch[centre] = centre
    for vertex in range(len(branch)):
        top = tree.supernode[vertex]
        while branch[top] == NONE and tree.parent[top] != centre and tree.parent[top] != NONE:
            top = tree.parent[top]
        if branch[top] == NONE:
            branch[top] = top if tree.parent[top] == centre else tree.parent[centre]
        below = tree.supernode[vertex]
        while below != top:
            branch[below] = branch[top]
            below = tree.parent[below]


@kernel
def _contracted(tree: CutTree, centre: int, branch: Int32s, vertex: int) -> int:
    supernode = tree.supernode[vertex]
    return vertex if supernode == centre else branch[supernode]


@kernel
def _split(tree: CutTree, old: int, new: int, entered_by: Int32s, capacity: int) -> None:
    """Give the new supernode the vertices and branches that the search from it reached."""
    for vertex in range(len(entered_by)):
        if entered_by[vertex] != NONE:
            if tree.supernode[vertex] == old:
                tree.supernode[vertex] = new
            elif tree.parent[vertex] == old:
                tree.parent[vertex] = new
    above = tree.parent[old]
    if above != NONE and entered_by[above] != NONE:
        tree.parent[new], tree.capacity[new] = above, tree.capacity[old]
        tree.parent[old], tree.capacity[old] = new, capacity
    else:
        tree.parent[new], tree.capacity[new] = old, capacity


@shared
def gomory_hu(terminal: Bools, u: Int32s, v: Int32s, capacity: Int64s) -> CutTree:
    """The tree for a network with at least one terminal: one flow for each further terminal."""
    n, arcs = len(terminal), 2 * len(u)
    tree = CutTree(np.empty(n, np.int32), np.empty(n, np.int32), np.empty(n, np.int64))
    network = Network(
        first=np.empty(n, np.int32),
        following=np.empty(arcs, np.int32),
        head=np.empty(arcs, np.int32),
        residual=np.empty(arcs, np.int64),
        entered_by=np.empty(n, np.int32),
        queue=np.empty(n, np.int32),
    )
    branch = np.empty(n, np.int32)
    root = 0
    while not terminal[root]:
        root += 1
    tree.supernode[:], tree.parent[:], tree.capacity[:] = root, NONE, 0
    for new in range(root + 1, n):
        if not terminal[new]:
            continue
        old = tree.supernode[new]
        label_branches(tree, old, branch)
        network.first[:] = NONE
        for edge in range(len(u)):
            tail = _contracted(tree, old, branch, u[edge])
            head = _contracted(tree, old, branch, v[edge])
            if tail != head:
                set_arc(network, 2 * edge, tail, head, capacity[edge])
                set_arc(network, 2 * edge + 1, head, tail, capacity[edge])
        _split(tree, old, new, network.entered_by, maximum_flow(network, new, old))
    return tree
