"""Points that are joined to their nearest neighbours, and in pairs for a perfect matching."""

import itertools

import numpy as np
from scipy.spatial import KDTree

from matchbench.generate.edges import distinct_edges
from matchbench.generate.graphs import graph
from matchbench.generate.recipe import Recipe
from matchbench.model import Floats, Graph, Int64s

_ODD_SITES = 571  # in 10,000, where one edge in a hundred is flipped
_JITTER = 1 / 8  # decides among equally near sites, and is too small to decide anything else


def nearest(recipe: Recipe) -> Graph:
    """Normally distributed points, weighted by their squared distances."""
    points = recipe.stream("points").normal_points(recipe.n)
    u, v = _joined(points, 8, np.argsort(points[:, 0], kind="stable"))
    return graph(recipe, u, v, np.rint(10**6 * _distances(points, u, v)).astype(np.int64))


def syndromes(recipe: Recipe) -> Graph:
    """The sites of a torus that have an odd number of flipped edges, weighted by distance."""
    sites, side = odd_sites(recipe)
    jitter = _JITTER * recipe.stream("ties").fractions(sites.size).reshape(sites.shape)
    u, v = _joined(sites + jitter, 12, np.arange(recipe.n), side)
    return graph(recipe, u, v, _distances(sites, u, v, side).astype(np.int64))


def odd_sites(recipe: Recipe) -> tuple[Int64s, int]:
    """Flip random edges until n sites are odd, on a torus where that takes one edge in a hundred.

    Returns their coordinates in order, and the side of the torus.
    """
    n, stream = recipe.n, recipe.stream("edges")
    side = next(s for s in itertools.count(3) if _ODD_SITES * (2 * s + 1) ** 3 >= 80_000 * n)
    shape, flips = (side,) * 3, n + 100  # about twice as many as it takes
    one = stream.below(side**3, flips)
    other = np.array(np.unravel_index(one, shape))
    other[stream.below(3, flips), np.arange(flips)] += 1
    ends = np.column_stack([one, np.ravel_multi_index(tuple(other), shape, mode="wrap")]).ravel()
    order, change = np.argsort(ends, kind="stable"), np.empty_like(ends)
    earlier_flips = np.arange(len(ends)) - np.searchsorted(ends[order], ends[order])
    change[order] = 1 - 2 * (earlier_flips % 2)
    odd_after = np.append(0, change.cumsum()[1::2])
    site, count = np.unique(ends[: 2 * np.argmax(odd_after == n)], return_counts=True)
    return np.column_stack(np.unravel_index(site[count % 2 == 1], shape)), side


def _joined(points: Floats, k: int, order: Int64s, side: int = 0) -> tuple[Int64s, Int64s]:
    """The edges to each point's k nearest, and between consecutive points of an order."""
    n = len(points)
    if n <= k + 1:
        u, v = np.triu_indices(n, 1)
        return u, v
    # The tree only proposes neighbours, so that its rounding decides nothing.
    tree, own = KDTree(points, boxsize=side or None), np.arange(n)[:, None]
    near = np.sort(tree.query(points, min(n, k + 3), p=1 if side else 2)[1], axis=1)
    ranks = np.argsort(_distances(points, own, near, side), axis=1, kind="stable")[:, 1 : k + 1]
    chosen = np.column_stack([own.repeat(k), np.take_along_axis(near, ranks, 1).ravel()])
    return distinct_edges(n, chosen, order[: n - n % 2].reshape(-1, 2))


def _distances(points: Floats | Int64s, u: Int64s, v: Int64s, side: int = 0) -> Floats:
    """Squared distances in the plane, or L1 distances on a torus with this side."""
    total = np.zeros(v.shape)
    for axis in points.T:
        gap = np.abs(axis[u] - axis[v])
        total += np.minimum(gap, side - gap) if side else gap * gap
    return total
