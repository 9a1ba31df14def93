"""networkx graphs as instances. networkx itself is not imported."""

import itertools
from collections.abc import Hashable
from typing import Any

import numpy as np

from matchbench.inputs.building.graphs import EdgeList, Loaded, listed_edges, simplify
from matchbench.model import Int32s, Objective
from matchbench.support import InputError, counted, printable, shown


def graph_from_networkx(
    graph: Any, objective: Objective, weight: Any = "weight", name: str = "graph"
) -> Loaded:
    """An undirected graph or multigraph, with its nodes as labels.

    As in networkx, an edge without the attribute `weight` counts 1, and so does every edge if
    that is None.
    """
    if graph.is_directed():
        raise InputError(
            f"{printable(name)}: a matching needs an undirected graph, and this one is directed: "
            "convert it with `to_undirected()`"
        )
    edges, _, notes = edges_of_networkx(graph, weight, place := printable(name))
    loaded = simplify(name, place, edges, objective)
    return loaded._replace(notes=notes + loaded.notes) if notes else loaded


def edges_of_networkx(
    graph: Any, weight: Any, place: str
) -> tuple[EdgeList, list[Hashable] | None, list[str]]:
    """Each edge once, loops included; the keys of a multigraph's edges; and notes."""
    index = {node: vertex for vertex, node in enumerate(graph)}
    u, v, attributes = _edges(graph, index)
    keys = None
    if graph.is_multigraph():
        copies = [len(bundle) for bundle in attributes]
        u, v = np.repeat(u, copies), np.repeat(v, copies)
        keys = [key for bundle in attributes for key in bundle]
        attributes = [edge for bundle in attributes for edge in bundle.values()]
    weights, notes = (None, []) if weight is None else _weights(attributes, weight)
    return listed_edges(place, len(index), u, v, weights, list(index)), keys, notes


def _weights(edges: list[Any], key: Any) -> tuple[list[Any], list[str]]:
    try:
        return [edge[key] for edge in edges], []
    except KeyError:
        bare = counted(sum(key not in edge for edge in edges), "edge")
        note = f"took the weight 1 for {bare} without the attribute {shown(key)}"
        return [edge.get(key, 1) for edge in edges], [note]


def _edges(graph: Any, index: dict[Hashable, int]) -> tuple[Int32s, Int32s, list[Any]]:
    """Each pair of neighbours once, with its attributes. No Python code runs for an edge."""
    adjacency = dict(graph.adjacency())
    around = [adjacency[node] for node in index]
    u = np.arange(len(index), dtype=np.int32).repeat(list(map(len, around)))
    v = np.fromiter(map(index.__getitem__, itertools.chain.from_iterable(around)), np.int32, len(u))
    forward = u <= v
    both_ways = itertools.chain.from_iterable([each.values() for each in around])
    return u[forward], v[forward], list(itertools.compress(both_ways, forward.tolist()))
