"""Why a graph has no perfect matching: vertices whose removal leaves too many odd components."""

import numpy as np

from matchbench.jit.compiled import entry, kernel
from matchbench.model import Graph, Int32s, Int64s

_NAMED = 10


def explain(graph: Graph, y: Int64s) -> str | None:
    """Name the smallest Tutte set that a threshold on a cover's vertex duals gives, if any does."""
    order = np.argsort(y, kind="stable")
    rank = np.empty(graph.n, np.int32)
    rank[order] = np.arange(graph.n)
    ends = rank[graph.u], rank[graph.v]
    earlier, later = np.minimum(*ends), np.maximum(*ends)
    by_later = np.argsort(later)
    odd = _odd_components(graph.n, earlier[by_later], later[by_later])
    enough = np.flatnonzero(odd > graph.n - np.arange(graph.n + 1))
    if len(enough) == 0:
        return None
    kept = enough[-1]
    removed = np.sort(order[kept:])
    if len(removed) == 0:
        return f"the graph has {odd[kept]} components with an odd number of vertices"
    names = ", ".join(str(graph.labels[v]) for v in removed[:_NAMED])
    if len(removed) > _NAMED:
        names += f" and {len(removed) - _NAMED} more"
    return (
        f"removing the Tutte set {{{names}}} leaves {odd[kept]} components with an odd number of "
        f"vertices, and it can serve only {len(removed)}"
    )


@entry
def _odd_components(n: int, earlier: Int32s, later: Int32s) -> Int64s:
    """For each k to n, the odd components among the first k vertices. `later` is sorted."""
    link = np.full(n, -1, np.int32)  # towards the component's root; minus its size there
    odd = np.zeros(n + 1, np.int64)
    edge = 0
    for vertex in range(n):
        odd[vertex + 1] = odd[vertex] + 1
        while edge < len(later) and later[edge] == vertex:
            a, b = _root(link, earlier[edge]), _root(link, vertex)
            if a != b:
                odd[vertex + 1] -= 2 * (link[a] & link[b] & 1)
                if link[a] > link[b]:
                    a, b = b, a
                link[a] += link[b]
                link[b] = a
            edge += 1
    return odd


@kernel
def _root(link: Int32s, vertex: int) -> int:
    while link[vertex] >= 0:
        vertex = link[vertex]
    return vertex
