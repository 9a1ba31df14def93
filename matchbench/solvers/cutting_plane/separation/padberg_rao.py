"""Padberg and Rao's exact separation.

Join each vertex to a *slack vertex* by what its degree lacks of 1. An odd set is violated exactly
if the cut around it is below 1, and the least such cut is an edge of the Gomory-Hu tree. The
slack vertex is a terminal where that makes the number of terminals even.
"""

import numpy as np

from matchbench.jit.compiled import entry
from matchbench.model import NONE, Bools, Floats, Int32s, Int64s
from matchbench.solvers.cutting_plane.separation.gomory_hu import CutTree, gomory_hu, label_branches
from matchbench.solvers.cutting_plane.separation.support import (
    NOISE,
    VIOLATION,
    Support,
    components,
    find,
    grouped,
)

ONE = 2**40
"""The integer capacity of x = 1."""

SHRINK_ABOVE = 200
"""Smaller components keep all their vertices, and so yield more cuts."""


def padberg_rao(support: Support) -> list[Int64s]:
    """Violated odd sets: at least one from each component of the support that holds any."""
    component = components(support.n, support.u, support.v)
    local = np.empty(support.n, np.int32)
    sets = []
    vertex_groups = grouped(component, np.union1d(support.u, support.v).astype(np.int64))
    edge_groups = grouped(component[support.u], np.arange(len(support.u)))
    for vertices, edges in zip(vertex_groups, edge_groups, strict=True):
        n = len(vertices)
        local[vertices] = np.arange(n)
        u, v, x = local[support.u[edges]], local[support.v[edges]], support.x[edges]
        node = _shrink_paths(n, u, v, x)
        tree = _cut_tree(node, int(node.max()) + 1, u, v, x)
        sets += [vertices[side[node]] for side in _odd_cuts(tree)]
    return sets


@entry
def _shrink_paths(n: int, u: Int32s, v: Int32s, x: Floats) -> Int32s:
    """Number the vertices anew, merging each one that two edges fill with both its neighbours.

    The three form an odd set whose cut is at most 1, so if any set is violated, then one is that
    does not split them. Little is left of a basic solution, which is mostly long paths.
    """
    leader, node = np.empty(n, np.int32), np.empty(n, np.int32)
    neighbours = np.empty((n, 2), np.int32)
    edges, filled = np.zeros(n, np.int32), np.zeros(n, np.float64)
    for edge in range(len(u)):
        for end, other in ((u[edge], v[edge]), (v[edge], u[edge])):
            leader[end] = end
            neighbours[end, edges[end] % 2] = other
            edges[end] += 1
            filled[end] += x[edge]
    for middle in range(n):
        if n > SHRINK_ABOVE and edges[middle] == 2 and filled[middle] > 1 - NOISE:
            left, right = find(leader, neighbours[middle, 0]), find(leader, neighbours[middle, 1])
            if left != right:
                leader[left] = leader[right] = middle
                edges[left] = edges[right] = 0  # merged vertices are no middles
    count = 0
    for vertex in range(n):
        if leader[vertex] == vertex:
            node[vertex] = count
            count += 1
    for vertex in range(n):
        node[vertex] = node[find(leader, vertex)]
    return node


@entry
def _cut_tree(node: Int32s, nodes: int, u: Int32s, v: Int32s, x: Floats) -> CutTree:
    """The cut tree of the support between the nodes, with the slack vertex as one more node."""
    room = len(u) + len(node)
    tail, head = np.empty(room, np.int32), np.empty(room, np.int32)
    capacity, filled = np.empty(room, np.int64), np.zeros(len(node), np.float64)
    m = 0
    for edge in range(len(u)):
        filled[u[edge]] += x[edge]
        filled[v[edge]] += x[edge]
        if node[u[edge]] != node[v[edge]]:
            tail[m], head[m], capacity[m] = node[u[edge]], node[v[edge]], int(x[edge] * ONE)
            m += 1
    for vertex in range(len(node)):
        if filled[vertex] < 1 - NOISE:
            tail[m], head[m], capacity[m] = node[vertex], nodes, int((1 - filled[vertex]) * ONE)
            m += 1
    terminal = np.empty(nodes + 1, np.bool_)
    terminal[:] = True
    terminal[nodes] = nodes % 2 == 1
    return gomory_hu(terminal, tail[:m], head[:m], capacity[:m])


@entry
def _odd_cuts(tree: CutTree) -> Bools:
    """One row for each odd cut below 1, marking the side that lacks the last, slack, node."""
    slack_node = len(tree.supernode) - 1
    light = [
        below
        for below in range(slack_node + 1)
        if tree.parent[below] != NONE and tree.capacity[below] < (1 - 2 * VIOLATION) * ONE
    ]
    sides = np.empty((len(light), slack_node), np.bool_)
    branch = np.empty(slack_node + 1, np.int32)
    found = 0
    for below in light:
        label_branches(tree, below, branch)
        slack_is_above = branch[tree.supernode[slack_node]] == tree.parent[below]
        size = 0
        for node in range(slack_node):
            sides[found, node] = (branch[node] == tree.parent[below]) != slack_is_above
            size += sides[found, node]
        found += size % 2
    return sides[:found]
