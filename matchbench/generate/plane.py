"""Sparse graphs on uniform points in a square.

The points are doubles in the unit square, and only the lengths are scaled and rounded. Points on a
grid would leave the choice among equal triangulations to the triangulator.
"""

import math

import numpy as np
from scipy.spatial import KDTree

from matchbench.generate.edges import distinct_edges
from matchbench.generate.graphs import drawn, graph
from matchbench.generate.recipe import Recipe
from matchbench.generate.triangulation import delaunay_triangles
from matchbench.model import Floats, Graph, Int64s

_NEIGHBOURS = 10  # the mean number of points in a disc, away from the border


def delaunay(recipe: Recipe) -> Graph:
    """Delaunay edges, weighted by length. A Delaunay triangulation has a perfect matching."""
    points = points_of(recipe)
    return _by_length(recipe, points, *_delaunay_edges(points))


def planar(recipe: Recipe) -> Graph:
    """The edges of `delaunay` for the same seed, with drawn weights."""
    u, v = _delaunay_edges(points_of(Recipe("delaunay", recipe.n, recipe.seed)))
    return graph(recipe, u, v, drawn(recipe, len(u), tied=2))


def disc(recipe: Recipe) -> Graph:
    """The close pairs and a random matching of n // 2 edges, all weighted by length."""
    n, points = recipe.n, points_of(recipe)
    squared_radius = _NEIGHBOURS / (math.pi * max(1, n))
    # The tree only proposes pairs, so that its rounding decides nothing.
    close = KDTree(points).query_pairs(1.001 * math.sqrt(squared_radius), output_type="ndarray")
    close = close[_squared_lengths(points, *close.T) < squared_radius]
    partners = recipe.stream("edges").permutation(n)[: n - n % 2].reshape(-1, 2)
    return _by_length(recipe, points, *distinct_edges(n, close, partners))


def points_of(recipe: Recipe) -> Floats:
    """The points of a `delaunay` or a `disc` graph, in the unit square."""
    return recipe.stream("points").fractions(2 * recipe.n).reshape(-1, 2)


def _delaunay_edges(points: Floats) -> tuple[Int64s, Int64s]:
    if len(points) <= 3:
        u, v = np.triu_indices(len(points), 1)
        return u, v
    triangles = delaunay_triangles(points)
    return distinct_edges(len(points), triangles[:, :2], triangles[:, 1:], triangles[:, ::2])


def _squared_lengths(points: Floats, u: Int64s, v: Int64s) -> Floats:
    across, up = (axis[u] - axis[v] for axis in points.T)
    return across * across + up * up


def _by_length(recipe: Recipe, points: Floats, u: Int64s, v: Int64s) -> Graph:
    """For tied weights the square has one point per unit of area, so most lengths are 0 to 2."""
    if recipe.weights == "spread":
        return graph(recipe, u, v, drawn(recipe, len(u), tied=0))
    side = math.sqrt(recipe.n) if recipe.weights == "tied" else recipe.max_weight
    lengths = side * np.sqrt(_squared_lengths(points, u, v))
    return graph(recipe, u, v, np.rint(lengths).astype(np.int64))
