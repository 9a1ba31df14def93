"""A user's edges as they are, with their loops and parallel edges, for routes along them."""

import warnings
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.sparse import coo_array, issparse
from scipy.sparse.csgraph import connected_components

from matchbench.inputs.building.from_networkx import Weight, edges_of_networkx, numeric_attributes
from matchbench.inputs.building.graphs import EdgeList
from matchbench.inputs.building.symmetry import Entries, Halves
from matchbench.inputs.numbers.decimals import Decimals, Locate
from matchbench.inputs.objects import arrays, check_weight, frames, is_a
from matchbench.inputs.read import for_object
from matchbench.model import Bools, Int32s, Int64s
from matchbench.support import InputError
from matchbench.support.errors import spelled


@dataclass(frozen=True)
class Streets:
    """An undirected multigraph with no negative length."""

    labels: Sequence[Hashable]
    u: Int32s
    v: Int32s
    lengths: Decimals
    locate: Locate  # by edge
    keys: list[Hashable] | None  # by edge, of a networkx multigraph

    def marked(self, chosen: Iterable[Hashable], noun: str = "terminal") -> Bools:
        """A mark for each vertex that has one of these labels."""
        if isinstance(chosen, str) or not isinstance(chosen, Iterable):
            raise InputError(f"the {noun}s must be a list or a set of vertices")
        number = {label: vertex for vertex, label in enumerate(self.labels)}
        marks = np.zeros(len(number), np.bool_)
        for label in chosen.tolist() if isinstance(chosen, np.ndarray) else chosen:
            vertex = number.get(label) if isinstance(label, Hashable) else None
            if vertex is None:
                raise InputError(f"the {noun} {label!r} is not a vertex of the graph")
            if marks[vertex]:
                raise InputError(f"the {noun} {label!r} is listed twice: list each once")
            marks[vertex] = True
        return marks

    def components(self) -> Int32s:
        """The number of each vertex's connected component."""
        shape = len(self.labels), len(self.labels)
        links = coo_array((np.ones(len(self.u), np.bool_), (self.u, self.v)), shape)
        component: Int32s = connected_components(links, directed=False)[1]
        return component

    def named(self, edges: Int64s, tails: Any, heads: Any) -> list[tuple[Any, ...]]:
        """Some edges by the labels of their ends, and by their keys if they have any."""
        columns = [[self.labels[end] for end in ends.tolist()] for ends in (tails, heads)]
        if self.keys is not None:
            columns.append([self.keys[edge] for edge in edges.tolist()])
        return list(zip(*columns, strict=True))


def as_streets(graph: Any, weight: Weight, takes_all: bool = False) -> Streets:
    """The edges that `graph` lists. A repeat matters only to a route that `takes_all`."""
    check_weight(graph, weight)
    keys, text = None, arrays.no_text()
    if is_a(graph, "networkx", "Graph"):
        edges, keys = _from_networkx(graph, weight)
    elif is_a(graph, "pandas", "DataFrame"):
        edges = arrays.edge_list(
            text, frames.edges_in(text, graph, weight, needs_evidence=True).cells
        )
        for doubt in text.warnings:
            warnings.warn(spelled(doubt, for_object), RuntimeWarning, stacklevel=3)
        if takes_all:
            _warn_of_two_ways(edges)
    else:
        edges = arrays.edge_list(text, _columns(graph))
    if (negative := edges.weights.mantissa < 0).any():
        edge = int(negative.argmax())
        raise InputError(
            f"{edges.locate(edge)}: the length {edges.weights.text(edge)} is negative, so no "
            "route is the shortest: give every edge a length of 0 or more"
        )
    return Streets(edges.labels, edges.u, edges.v, edges.weights, edges.locate, keys)


def _from_networkx(graph: Any, weight: Weight) -> tuple[EdgeList, list[Hashable] | None]:
    if graph.is_directed():
        raise InputError(
            "a route needs an undirected graph, and this one is directed: convert it with "
            "`to_undirected()`, or for a street map with `osmnx.convert.to_undirected(G)`"
        )
    edges, keys, bare = edges_of_networkx(graph, weight, arrays.NAME)
    if bare:
        _check_lengths(graph, weight)
    return edges, keys


def _check_lengths(graph: Any, weight: Hashable) -> None:
    """Some edges lack the attribute. A tour of the fewest edges must not pass for the shortest."""
    edges = [data for *_, data in graph.edges(data=True)]
    names = list(dict.fromkeys(name for data in edges for name in data))
    is_misnamed = weight not in names and "length" in names
    mend = "pass weight='length'" if is_misnamed else "name the lengths with weight="
    mend += ", or pass weight=None to count every edge as 1"
    if weight != "weight" or is_misnamed:
        raise InputError(f"{weight!r} is missing on some edges, which have {names}: {mend}")
    if names := numeric_attributes(edges):
        doubt = f"an edge without 'weight' counts 1, though edges have the numbers {names}"
        warnings.warn(f"{doubt}: {mend}", RuntimeWarning, stacklevel=5)


def _warn_of_two_ways(edges: EdgeList) -> None:
    """A table of a directed street map has a row for each direction of a two-way street."""
    lengths = np.round(edges.weights.floats(), 6).tolist()  # the two may differ by rounding
    rows = Counter(zip(edges.u.tolist(), edges.v.tolist(), lengths, strict=True))
    twice = sum(min(count, rows[v, u, length]) for (u, v, length), count in rows.items() if u < v)
    if 10 * twice >= len(lengths) > 0:
        doubt = f"streets seem to be listed twice: {twice:,} rows are others reversed. Pass "
        mend = "osmnx.convert.to_undirected(G), or table.query('u < v') if no street is one-way"
        warnings.warn(doubt + mend, RuntimeWarning, stacklevel=4)


def _columns(data: Any) -> Iterable[Any]:
    if arrays.are_columns(data):
        columns: Iterable[Any] = data
        return columns
    if isinstance(data, str | bytes | Mapping) or issparse(data) or not isinstance(data, Iterable):
        raise InputError(
            f"cannot take edges from a {type(data).__name__}: pass a networkx graph, edge arrays "
            "(u, v, lengths), rows of edges, or a DataFrame of edges"
        )
    table = arrays.as_table(data)
    if len(table) == table.shape[1] > 0 and not table.diagonal().any() and _is_symmetric(table):
        raise InputError(
            "this looks like a matrix, and not like rows of edges: pass "
            "networkx.from_numpy_array(matrix), or edge arrays (u, v, lengths)"
        )
    return table.T


def _is_symmetric(table: arrays.Array) -> bool:
    cells = Entries(np.asarray(table).ravel(), np.ones(table.shape, np.bool_), str)
    return len(Halves.of_square(cells).unequal) == 0
