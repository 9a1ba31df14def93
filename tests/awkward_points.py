"""Point sets on which floating-point filters go wrong, for pricing and the verifier."""

import numpy as np

from matchbench.model.distance import ATT, DOWN, EUCLIDEAN, MANHATTAN, MAXIMUM, NEAREST, UP, Metric
from matchbench.model.instance import PointSet

KINDS = {
    # From uniform coordinates in [0, 1) to the points and their stretch.
    "plain": lambda x: (1000 * x, 1),
    "wide": lambda x: (1e11 * x, 1),
    "far from the origin": lambda x: (1e15 + 1000 * x, 1),
    "tiny": lambda x: (1e-140 * x, 1e149),
    "underflowing": lambda x: (1e-161 * x, 1e166),
    "huge": lambda x: (1e140 * x, 1e-131),
    "duplicates": lambda x: (1e8 * x[np.arange(len(x)) % 7], 1),
    "binary": lambda x: (np.rint(x), 1),
    "halves": lambda x: (np.rint(8 * x) / 2 * (np.arange(x.shape[1]) == 0), 1),
    "tight clusters": lambda x: (1e11 * x[np.arange(len(x)) % 3] + 50 * x, 1),
    "outliers": lambda x: (np.minimum(x**-5, 1e11), 1),
}


def awkward_points(kind, seed):
    """Seeds 0 to 11 take every norm with every rounding."""
    rng = np.random.default_rng(seed)
    shape = rng.choice([129, 192, 200, 257]), rng.choice([1, 2, 5, 12, 33])
    coords, stretch = KINDS[kind](rng.random(shape))
    norm, rounding = (EUCLIDEAN, MANHATTAN, MAXIMUM, ATT)[seed % 4], (NEAREST, UP, DOWN)[seed % 3]
    return PointSet(kind, coords, Metric(norm, rounding, stretch))


def awkward_plane(kind, seed):
    """In two dimensions. Seeds 0 to 5 take both Euclidean norms with every rounding."""
    rng = np.random.default_rng(seed)
    coords, stretch = KINDS[kind](rng.random((rng.choice([2, 3, 129, 200]), 2)))
    metric = Metric((EUCLIDEAN, ATT)[seed % 2], (NEAREST, UP, DOWN)[seed % 3], stretch)
    return PointSet(kind, coords, metric)


def gain_table(points, sign, scale):
    """The scaled gain of each pair. That of a point with itself is too low to matter."""
    graph = points.as_graph()
    table = np.full((points.n, points.n), -(2**60))
    table[graph.u, graph.v] = table[graph.v, graph.u] = sign * scale * graph.weight
    return table


def minimal_duals(needed):
    """A y with y(u) + y(v) >= needed[u, v], in which every point has a tight pair."""
    y = needed.max(axis=1) // 2 + 1
    for v in range(len(y)):
        y[v] = (needed[v] - y).max()
    return y
