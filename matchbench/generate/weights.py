"""From a builder's edges to a graph with the recipe's kind of weights."""

from numpy.typing import NDArray

from matchbench.generate.recipe import Recipe
from matchbench.model.arrays import Bools, Int64s
from matchbench.model.instance import Graph

_LARGEST_EXPONENT = 21


def drawn(recipe: Recipe, count: int, *, tied: int, random: int = 0, low: int = 1) -> Int64s:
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
