"""Graphs that mislead a search for a largest matching. Each has a perfect one if n is even.

A trap is a function from its number of vertices to its edges, one per row.
"""

import math

import numpy as np

from matchbench.generate.edges import distinct_edges
from matchbench.generate.graphs import graph
from matchbench.generate.recipe import Recipe
from matchbench.model import Graph, Int64s

_PATH = 8  # vertices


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
