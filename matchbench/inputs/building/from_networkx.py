"""networkx graphs as instances. networkx itself is not imported."""

import itertools
from collections.abc import Callable, Hashable, Iterable
from numbers import Number
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from matchbench.inputs.building.graphs import EdgeList, listed_edges, simplify
from matchbench.inputs.numbers.parsing import NUMBER
from matchbench.inputs.problem import Problem
from matchbench.model import Int32s, Objective
from matchbench.support import InputError, counted, listed, printable, shown

Weight: TypeAlias = Hashable | Callable[[Any, Any, Any], Any] | None
"""An attribute; or a function of an edge's ends and attributes, whose None hides the edge."""

_NO_WEIGHTS = ("id", "key", "label")
_NAME_IT = "name the weights with weight=, or pass weight=None to count every edge as 1"


class Edges(NamedTuple):
    """Each edge of a graph once, loops included."""

    listed: EdgeList
    keys: list[Hashable] | None  # by edge, of a multigraph
    bare: list[Any]  # the attributes of the edges that lack the weight, and so count 1


def graph_from_networkx(
    graph: Any, objective: Objective, weight: Weight = "weight", name: str = "graph"
) -> Problem:
    """An undirected graph or multigraph, with its nodes as labels.

    As in networkx, an edge without the attribute `weight` counts 1, and so does every edge if
    that is None. A doubt says so where the user may have meant another attribute.
    """
    if graph.is_directed():
        raise InputError(
            f"{printable(name)}: a matching needs an undirected graph, and this one is directed: "
            "convert it with `to_undirected()`"
        )
    edges, _, bare = edges_of_networkx(graph, weight, place := printable(name))
    problem = simplify(name, place, edges, objective)
    if not bare:
        return problem
    count = counted(len(bare), "edge")
    note = f"took the weight 1 for {count} without the attribute {shown(weight)}"
    if Objective(objective).sign:
        if others := numeric_attributes(bare):
            found = f"they have the numbers {listed(list(map(shown, others)))}"
            return problem.doubting(f"{note}, though {found}: {_NAME_IT}")
        if weight != "weight" and len(bare) == len(edges.u):
            return problem.doubting(f"{note}, which no edge has: {_NAME_IT}")
    return problem.noting(note)


def edges_of_networkx(graph: Any, weight: Weight, place: str) -> Edges:
    """The edges that `weight` does not hide. A function is given each parallel edge by itself."""
    index = {node: vertex for vertex, node in enumerate(graph)}
    u, v, attributes = _edges(graph, index)
    nodes, keys = list(index), None
    if graph.is_multigraph():
        copies = [len(bundle) for bundle in attributes]
        u, v = np.repeat(u, copies), np.repeat(v, copies)
        keys = [key for bundle in attributes for key in bundle]
        attributes = [edge for bundle in attributes for edge in bundle.values()]
    weights, bare = None, list[Any]()
    if callable(weight):
        tails, heads = (map(nodes.__getitem__, ends.tolist()) for ends in (u, v))
        weights = list(map(weight, tails, heads, attributes))
        is_kept = np.array([value is not None for value in weights], np.bool_)
        u, v, weights = u[is_kept], v[is_kept], list(itertools.compress(weights, is_kept))
        keys = keys and list(itertools.compress(keys, is_kept))
    elif weight is not None:
        weights, bare = _weights(attributes, weight)
    return Edges(listed_edges(place, len(nodes), u, v, weights, nodes), keys, bare)


def numeric_attributes(edges: Iterable[Any]) -> list[Hashable]:
    """The attributes that could be a weight. A reader of files may have left numbers as text."""
    found: dict[Hashable, object] = {}
    for edge in filter(None, edges):
        for name, value in edge.items():
            if name not in found and name not in _NO_WEIGHTS and _is_number(value):
                found[name] = value
    return list(found)


def _is_number(value: object) -> bool:
    if isinstance(value, str):
        return bool(NUMBER.fullmatch(value))
    return isinstance(value, Number) and not isinstance(value, bool)


def _weights(edges: list[Any], key: Hashable) -> tuple[list[Any], list[Any]]:
    try:
        return [edge[key] for edge in edges], []
    except KeyError:
        return [edge.get(key, 1) for edge in edges], [edge for edge in edges if key not in edge]


def _edges(graph: Any, index: dict[Hashable, int]) -> tuple[Int32s, Int32s, list[Any]]:
    """Each pair of neighbours once, with its attributes. No Python code runs for an edge."""
    adjacency = dict(graph.adjacency())
    around = [adjacency[node] for node in index]
    u = np.arange(len(index), dtype=np.int32).repeat(list(map(len, around)))
    v = np.fromiter(map(index.__getitem__, itertools.chain.from_iterable(around)), np.int32, len(u))
    forward = u <= v
    both_ways = itertools.chain.from_iterable([each.values() for each in around])
    return u[forward], v[forward], list(itertools.compress(both_ways, forward.tolist()))
