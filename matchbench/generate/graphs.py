"""Random graphs, and the kinds of weights that any family's edges can get."""

import numpy as np
from numpy.typing import NDArray

from matchbench.generate.edges import independent_edges, sparse_edges
from matchbench.generate.recipe import Recipe
from matchbench.generate.variants import Variant
from matchbench.model import Bools, Graph, Int32s, Int64s

_LARGEST_EXPONENT = 21


def random(recipe: Recipe) -> Graph:
    """G(n, p)."""
    return _weighted(recipe, *independent_edges(recipe.stream("edges"), recipe.n, recipe.level))


def bipartite(recipe: Recipe) -> Graph:
    """G(n, p) between the first n // 2 vertices and the others."""
    n = recipe.n
    u, v = independent_edges(recipe.stream("edges"), n, recipe.level, left=n // 2)
    return _weighted(recipe, u, v, left=np.repeat([True, False], [n // 2, n - n // 2]))


def sparse(recipe: Recipe) -> Graph:
    """A random matching of n // 2 edges, and G(n, p) over it."""
    return _weighted(recipe, *sparse_edges(recipe.stream("edges"), recipe.n, recipe.expected_edges))


def _weighted(recipe: Recipe, u: Int32s, v: Int32s, left: Bools | None = None) -> Graph:
    return graph(recipe, u, v, drawn(recipe, len(u), tied=3), left)


def drawn(
    recipe: Recipe | Variant, count: int, *, tied: int, random: int = 0, low: int = 1
) -> Int64s:
    """Uniform integers from `low` to `tied` or to `random`, which defaults to `max_weight`.

    Spread weights are powers of two instead, with a uniform exponent.
    """
    if recipe.weights == "spread":
        return 1 << recipe.stream("weights").below(_LARGEST_EXPONENT + 1, count)
    high = tied if recipe.weights == "tied" else random or recipe.max_weight
    values = recipe.stream("weights").below(high - low + 1, count)
    values += low
    return values


def graph(
    recipe: Recipe, u: NDArray, v: NDArray, weight: Int64s, left: Bools | None = None
) -> Graph:
    """The instance, given u < v. If the recipe asks for unit weights, they overwrite `weight`."""
    if recipe.weights == "unit":
        weight[:] = 1
    return Graph(recipe.name, recipe.n, u, v, weight, left=left)
