"""Graphs that are built to be slow. Each has a perfect matching if n is even.

The three parts of `traps` mislead a search for a largest matching. Each is a function from its
number of vertices to its edges, one per row.

The two *relays* follow Joris van Rantwijk. The textbook's search needs a quadratic number of dual
steps on them, because one tree after another must pull the same matched pairs tight, one by one.
Their weights come from that schedule. A free vertex has y = top - t at time t, and an edge that is
to become tight at time t weighs the sum of its ends' y at that time.

The two bipartite graphs follow the problem "Matching on Bipartite Graph" of Library Checker. Each
hides a perfect matching among edges that a greedy start takes in its place.
"""

import math

import numpy as np

from matchbench.generate.edges import distinct_edges
from matchbench.generate.graphs import graph
from matchbench.generate.recipe import Recipe
from matchbench.model import Graph, Int64s

_PATH = 8  # vertices
_BACK_EDGES = 2  # of each row of `unique_matching`, beside the one to its neighbour's mate


def traps(recipe: Recipe) -> Graph:
    """The three traps side by side, shuffled. The cliques are small enough to keep it sparse."""
    n = recipe.n
    pendant = min(n, 3 * math.isqrt(n) // 2) // 6 * 6
    chain = (n - pendant) // 12 * 6
    parts = (
        clique_with_pendants(pendant),
        pendant + triangle_chain(chain),
        pendant + chain + clique_with_paths(n - pendant - chain),
    )
    return shuffled(recipe, np.concatenate(parts))


def shuffled(recipe: Recipe, edges: Int64s) -> Graph:
    """A graph of unit weights, numbered at random so that the order gives no matching away."""
    u, v = distinct_edges(recipe.n, recipe.stream("edges").permutation(recipe.n)[edges])
    return graph(recipe, u, v, np.ones(len(u), np.int64))


def triangle_chain(n: int) -> Int64s:
    """Triangles in a row, with one edge from each to the next. Augmenting paths are long."""
    vertex = np.arange(n)
    path = np.column_stack([vertex[:-1], vertex[1:]])
    return np.concatenate([path, np.column_stack([vertex[2::3] - 2, vertex[2::3]])])


def clique_with_pendants(n: int) -> Int64s:
    """A third of the vertices hang on a clique. A greedy start matches their only neighbours."""
    pendants = np.arange(n // 3)
    size = n - len(pendants)
    return np.concatenate([_clique(size), np.column_stack([2 * pendants, size + pendants])])


def clique_with_paths(n: int) -> Int64s:
    """Short paths, each tied to vertex 0 of a clique. A search from any path can stray into it."""
    size = n - max(0, n - 5 * math.isqrt(n) // 2) // _PATH * _PATH
    on_path = np.arange(size, n)
    before = np.where((on_path - size) % _PATH == 0, 0, on_path - 1)
    return np.concatenate([_clique(size), np.column_stack([before, on_path])])


def _clique(n: int) -> Int64s:
    return np.column_stack(np.triu_indices(n, 1))


def dense_relay(recipe: Recipe) -> Graph:
    """Half of the pairs are matched first. Each of the others then meets all of those in turn."""
    count = recipe.n // 4
    early, turn = np.arange(count), np.arange(recipe.n // 2 - count)[:, None]
    lap, first, own = count + 1, 2 * recipe.stream("edges").permutation(count), 2 * (count + turn)
    top, start, risen = (len(turn) + 1) * lap, count + turn * lap, turn * (count - early)
    return _graph(
        recipe,
        (first, first + 1, 2 * (top - early)),
        (first, own, (top - start - early) + (top - early + risen)),
        (own, own + 1, 2 * (top - start - count)),
    )


def sparse_relay(recipe: Recipe) -> Graph:
    """Two hubs meet the pairs that are matched first. Later pairs use the two hubs in turn.

    Each lap leaves the other hub's edges with slacks that all differ.
    """
    count = recipe.n // 4
    early, turn = np.arange(count), np.arange(recipe.n // 2 - count)  # the hubs' turns come first
    lap, first = 2 * count + 2, 2 * recipe.stream("edges").permutation(count)
    top, start, later = (len(turn) + 1) * lap, count + turn * lap, turn[2:]
    own = 2 * (count + turn // 2 + turn % 2 * ((len(turn) + 1) // 2))  # one hub's, then the other's
    hub_mate_dual = top - start[later % 2] - lap + (lap - 1) * (later // 2 - 1)
    return _graph(
        recipe,
        (first, first + 1, 2 * (top - early)),
        (first, own[0], (top - start[0] - (lap - 1 - early)) + (top - early)),
        (first, own[1], (top - start[1] - (2 * early + 2)) + (top + 1)),
        (own[later % 2] + 1, own[later], (top - start[later] - 1) + hub_mate_dual),
        (own, own + 1, 2 * (top - start - lap)),
    )


def _graph(recipe: Recipe, *groups: tuple[Int64s, Int64s, Int64s]) -> Graph:
    """From groups of lower ends, higher ends and weights. Shuffled further, they would be easy."""
    u, v, weight = np.hstack([np.reshape(np.broadcast_arrays(*g), (3, -1)) for g in groups])
    order = np.lexsort((v, u))
    return Graph(recipe.name, recipe.n, u[order], v[order], weight[order])


def unique_matching(recipe: Recipe) -> Graph:
    """Row i meets column i and only earlier ones, so there is one perfect matching."""
    row = np.arange(recipe.n // 2)
    return _bipartite(recipe, row, np.maximum(row - 1, 0), *_earlier(recipe, _BACK_EDGES))


def augmented_cycle(recipe: Recipe) -> Graph:
    """A cycle through all the rows and columns, and an edge from each row to an earlier column."""
    row = np.arange(recipe.n // 2)
    return _bipartite(recipe, row, np.roll(row, -1), *_earlier(recipe, 1))


def _earlier(recipe: Recipe, count: int) -> Int64s:
    """[draw, row]: a column from 0 up to the row's own."""
    rows = recipe.n // 2
    fractions = recipe.stream("columns").fractions(count * rows).reshape(count, rows)
    return (fractions * np.arange(1, rows + 1)).astype(np.int64)


def _bipartite(recipe: Recipe, *columns: Int64s) -> Graph:
    rows = recipe.n // 2
    ends = np.tile(np.arange(rows), len(columns)), rows + np.concatenate(columns)
    return shuffled(recipe, np.column_stack(ends))
