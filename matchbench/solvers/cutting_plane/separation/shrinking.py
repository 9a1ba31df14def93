"""The support with the dual's odd sets shrunk to supernodes.

A violated set that runs through a set with a positive dual makes a poor cut: the next LP only
takes another way through that set. The union of the two cuts off every such way at once.
"""

import numpy as np

from matchbench.jit.compiled import entry, kernel
from matchbench.model import NONE, Duals, Int32s, Int64s
from matchbench.solvers.cutting_plane.separation.support import NOISE, Support, components


def shrunk(support: Support, duals: Duals) -> tuple[Support, Int32s]:
    """The smaller support, and the vertex in it that each vertex has become.

    Only tight sets shrink, so an odd set is violated by as much before as after.
    """
    fractional = support.fractional()
    component = components(support.n, fractional.u, fractional.v)
    node = _shrink(support, component, duals.innermost, duals.parent)
    u, v = node[fractional.u], node[fractional.v]
    key = np.minimum(u, v).astype(np.int64) * support.n + np.maximum(u, v)
    pairs, pair = np.unique(key[u != v], return_inverse=True)
    lower, higher = (ends.astype(np.int32) for ends in np.divmod(pairs, support.n))
    x = np.bincount(pair, fractional.x[u != v]).astype(np.float64)
    return Support(support.n, lower, higher, x), node


def expanded(nodes: Int64s, node: Int32s) -> Int64s:
    """The vertices that became these nodes."""
    chosen = np.zeros(len(node), np.bool_)
    chosen[nodes] = True
    return np.flatnonzero(chosen[node])


@kernel
def _common_set(parent: Int32s, one: int, other: int) -> int:
    """The smallest set that holds two sets, or NONE."""
    while one != other and one != NONE and other != NONE:
        if one < other:
            one = parent[one]
        else:
            other = parent[other]
    return one if one == other else NONE


@entry
def _shrink(support: Support, component: Int32s, innermost: Int32s, parent: Int32s) -> Int32s:
    """Name each of the largest sets that may shrink after one of its vertices.

    A set stays open if it is not tight, or holds a whole fractional component, or an open set.
    """
    n, sets = support.n, len(parent)
    # These have one more slot, which NONE indexes: the whole graph.
    is_open, surplus = np.zeros(sets + 1, np.bool_), np.zeros(sets + 1, np.float64)
    top, name = np.empty(sets + 1, np.int32), np.empty(sets + 1, np.int32)
    node, around = np.empty(n, np.int32), innermost.copy()  # `around` is by component
    for vertex in range(n):
        surplus[innermost[vertex]] += 0.5
        first = component[vertex]
        around[first] = _common_set(parent, around[first], innermost[vertex])
    for vertex in range(n):
        if component[vertex] != vertex:
            is_open[around[component[vertex]]] = True
    for edge in range(len(support.u)):
        holder = _common_set(parent, innermost[support.u[edge]], innermost[support.v[edge]])
        surplus[holder] -= support.x[edge]
    for inner in range(sets):
        is_open[inner] |= surplus[inner] > 0.5 + NOISE
        is_open[parent[inner]] |= is_open[inner]
        surplus[parent[inner]] += surplus[inner]
    is_open[NONE], name[:] = True, NONE
    for inner in range(sets - 1, -1, -1):
        top[inner] = inner if is_open[parent[inner]] else top[parent[inner]]
    for vertex in range(n):
        node[vertex] = vertex
        if not is_open[innermost[vertex]]:
            outer = top[innermost[vertex]]
            if name[outer] == NONE:
                name[outer] = vertex
            node[vertex] = name[outer]
    return node
