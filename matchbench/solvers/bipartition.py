"""The two sides of a bipartite graph, for the solvers that need them."""

import numpy as np

from matchbench.jit.compiled import entry, kernel
from matchbench.model import NONE, Bools, Graph, Instance, Int32s, PointSet
from matchbench.support import NotApplicable


def split(instance: Instance) -> tuple[Graph, Bools]:
    """The graph, and which vertices are its *rows*: the side with no more than half of them."""
    if isinstance(instance, PointSet) and instance.n > 2:
        raise NotApplicable("the graph is not bipartite: any three points form a triangle")
    graph = instance.as_graph()
    side = graph.left
    if side is None or (side[graph.u] == side[graph.v]).any():
        side = np.zeros(graph.n, np.bool_)
        if (edge := _colour(graph.u, graph.v, side)) != NONE:
            u, v = graph.labels[graph.u[edge]], graph.labels[graph.v[edge]]
            raise NotApplicable(f"the graph is not bipartite: {u} and {v} lie on an odd cycle")
    return graph, ~side if 2 * side.sum() > graph.n else side.copy()


@entry
def _colour(u: Int32s, v: Int32s, side: Bools) -> int:
    """Fill in `side` by union-find, or return an edge that closes an odd cycle."""
    link = np.full(len(side), -1, np.int32)  # towards the component's root; minus its size there
    crosses = np.zeros(len(side), np.bool_)  # whether the link leads to the other side
    for edge in range(len(u)):
        a, side_a = _root(link, crosses, u[edge])
        b, side_b = _root(link, crosses, v[edge])
        if a != b:
            if link[a] > link[b]:
                a, b = b, a
            link[a] += link[b]
            link[b], crosses[b] = a, side_a == side_b
        elif side_a == side_b:
            return edge
    for vertex in range(len(side)):
        side[vertex] = _root(link, crosses, vertex)[1]
    return NONE


@kernel
def _root(link: Int32s, crosses: Bools, vertex: int) -> tuple[int, bool]:
    opposite = False
    while link[vertex] >= 0:
        opposite ^= crosses[vertex]
        vertex = link[vertex]
    return vertex, opposite
