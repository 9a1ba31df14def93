"""Parts of instances, and their other forms."""

import hashlib
from dataclasses import replace
from typing import Any

import numpy as np

from matchbench.model import WHOLE, Bools, Graph, Instance, PointSet

MOST_LISTED_POINTS = 2000


def anonymous(instance: Instance) -> Instance:
    """The instance as a solver sees it: with integer weights, and vertices known by number."""
    if isinstance(instance, PointSet):
        return replace(instance, labels=())
    return replace(instance, units=WHOLE, labels=())


def as_edges(instance: Instance) -> Graph | None:
    """The anonymous graph, unless it is that of more points than we can afford to list."""
    if isinstance(instance, PointSet) and instance.n > MOST_LISTED_POINTS:
        return None
    return replace(instance.as_graph(), units=WHOLE, labels=())


def with_edges(graph: Graph, keep: Bools) -> Graph:
    """The same vertices, and some of the edges."""
    return replace(graph, u=graph.u[keep], v=graph.v[keep], weight=graph.weight[keep])


def with_vertices(instance: Instance, keep: Bools) -> Instance:
    """Some of the vertices, numbered afresh in the same order, and the edges among them."""
    if isinstance(instance, PointSet):
        return replace(instance, coords=instance.coords[keep], labels=())
    graph = with_edges(instance, keep[instance.u] & keep[instance.v])
    number = np.cumsum(keep, dtype=np.int32) - 1
    left = None if graph.left is None else graph.left[keep]
    u, v = number[graph.u], number[graph.v]
    return replace(graph, n=int(keep.sum()), u=u, v=v, labels=(), left=left)


def digest(instance: Instance, context: str = "") -> str:
    """Differs for different instances, whatever their names, and for different contexts."""
    if isinstance(instance, PointSet):
        arrays: list[Any] = [instance.coords]
    else:
        arrays = [instance.u, instance.v, instance.weight]
    head = ascii((context, instance.n)).encode()
    return hashlib.sha256(b"".join([head, *(array.tobytes() for array in arrays)])).hexdigest()


def to_networkx(graph: Graph) -> Any:
    """The vertices and edges, without weights."""
    import networkx as nx  # slow to import, and many checks never need it

    shape = nx.empty_graph(graph.n)
    shape.add_edges_from(zip(graph.u.tolist(), graph.v.tolist(), strict=True))
    return shape
