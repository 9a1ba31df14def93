"""The start of the cardinality search, by Karp and Sipser's rule.

A free vertex with one free neighbour loses nothing by taking it, so such vertices go first. Only
when there is none is a pair chosen by guess. On many sparse graphs that leaves nothing to search.
"""

from matchbench.jit.compiled import kernel
from matchbench.model import NONE, Int32s
from matchbench.solvers.edmonds.adjacency import Adjacency


@kernel
def match_greedily(mate: Int32s, graph: Adjacency, degree: Int32s, forced: Int32s) -> int:
    """Extend a matching until no edge joins two free vertices. Returns the arcs read. O(n + m).

    `degree` is room for each free vertex's number of free neighbours; it is 0 or less for a
    matched one. `forced` is room for a stack of the vertices whose degree has reached 1.
    """
    n = len(mate)
    scanned, waiting, following = _count_degrees(mate, graph, degree), 0, 0
    for u in range(n):
        forced[waiting] = u
        waiting += degree[u] == 1
    while waiting or following < n:
        if waiting:
            waiting -= 1
            u = forced[waiting]
        else:
            u, following = following, following + 1
        if degree[u] <= 0:
            continue
        v = _loneliest_neighbour(graph, degree, u)
        mate[u], mate[v], degree[u], degree[v] = v, u, 0, 0
        for end in (u + 0, v + 0):
            scanned += graph.start[end + 1] - graph.start[end]
            for arc in range(graph.start[end], graph.start[end + 1]):
                neighbour = forced[waiting] = graph.head[arc]
                degree[neighbour] -= 1
                waiting += degree[neighbour] == 1
    return scanned


@kernel
def _count_degrees(mate: Int32s, graph: Adjacency, degree: Int32s) -> int:
    """Returns the arcs read: none if all vertices are free."""
    is_fresh, scanned = True, 0
    for u in range(len(mate)):
        is_fresh &= mate[u] == NONE
    for u in range(len(mate)):
        first, last = graph.start[u], graph.start[u + 1]
        degree[u] = last - first if is_fresh else 0
        if not is_fresh and mate[u] == NONE:
            scanned += last - first
            for arc in range(first, last):
                degree[u] += mate[graph.head[arc]] == NONE
    return scanned


@kernel
def _loneliest_neighbour(graph: Adjacency, degree: Int32s, u: int) -> int:
    """The free neighbour that has the fewest others."""
    best, fewest = NONE, len(degree)
    for arc in range(graph.start[u], graph.start[u + 1]):
        v = graph.head[arc]
        is_better = (degree[v] > 0) & (degree[v] < fewest)
        best, fewest = (v + 0, degree[v] + 0) if is_better else (best, fewest)
    return best
