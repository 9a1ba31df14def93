"""Graphs whose weights follow from a score at each vertex."""

import numpy as np

from matchbench.generate.edges import sparse_edges
from matchbench.generate.graphs import drawn, graph
from matchbench.generate.recipe import Recipe
from matchbench.model import Graph

_ROUNDS = 7  # that a tournament has played so far
_SCORE_FIRST = 10**6  # more than any gap in rank


def vertex_weighted(recipe: Recipe) -> Graph:
    """A sparse graph in which an edge weighs the sum of its ends' scores."""
    u, v = sparse_edges(recipe.stream("edges"), recipe.n, recipe.expected_edges)
    score = drawn(recipe, recipe.n, tied=10, random=1000)
    return graph(recipe, u, v, score[u] + score[v])


def product(recipe: Recipe) -> Graph:
    """A complete graph in which an edge weighs the product of its ends' scores."""
    u, v = np.triu_indices(recipe.n, 1)
    score = drawn(recipe, recipe.n, tied=10, random=10_000)
    return graph(recipe, u, v, score[u] * score[v])


def swiss(recipe: Recipe) -> Graph:
    """The cost of each pairing of players, who are numbered by rank.

    Each earlier game gave 0, 1 or 2 points. Equal scores should meet, and the top half of a score
    group should play its bottom half. So a player prefers a gap in rank of half that group.
    """
    games = recipe.stream("weights").below(3, _ROUNDS * recipe.n).reshape(-1, _ROUNDS)
    score = np.sort(games.sum(axis=1))[::-1]
    preferred_gap = np.bincount(score)[score] // 2
    u, v = np.triu_indices(recipe.n, 1)
    cost = _SCORE_FIRST * (score[u] - score[v]) ** 2 + np.abs(v - u - preferred_gap[u])
    return graph(recipe, u, v, cost)
