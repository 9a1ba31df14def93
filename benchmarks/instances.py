"""The instances of the benchmarks beside the grid: generated ones, and the public files."""

import math
import os
from collections.abc import Callable
from pathlib import Path

import numpy as np
from scipy.spatial import KDTree

from benchmarks.public import OPTIMA
from benchmarks.table import Skipped
from matchbench.generate import Recipe
from matchbench.generate import traps as parts
from matchbench.inputs.read import read_instance
from matchbench.model.arrays import Int64s
from matchbench.model.instance import Graph, Instance, PointSet
from matchbench.model.objective import Objective

SEED = 0
MAX_WEIGHT = 1_000_000
DEGREE = 11  # 5n random edges over a perfect matching


def public_path(name: str) -> Path:
    """A file of the public test data, such as `tsplib/pr2392.tsp`."""
    folder = os.environ.get("MATCHBENCH_DATA")
    if not folder or not (Path(folder) / name).is_file():
        raise Skipped(f"set MATCHBENCH_DATA to a folder that holds {name}")
    return (Path(folder) / name).resolve()


def public(name: str) -> Instance:
    """The instance in a file of the public test data."""
    return read_instance(public_path(name)).instance


def known_optimum(name: str, objective: Objective) -> int | None:
    """A public file's optimum, where it is known."""
    value = OPTIMA.get(name, {}).get(objective)
    return value if isinstance(value, int) else None


def shared_favourites(n: int) -> Graph:
    """A complete graph with weights a(u) + a(v) + noise: every vertex prefers the same few."""
    rng = np.random.default_rng(SEED)
    appeal = rng.integers(1, MAX_WEIGHT // 2, n)
    u, v = (ends.astype(np.int32) for ends in np.triu_indices(n, 1))
    noise = rng.integers(0, MAX_WEIGHT // 1000, len(u))
    return Graph("favourites", n, u, v, appeal[u] + appeal[v] + noise)


def sparse(n: int, degree: int = DEGREE) -> Instance:
    """About n * degree / 2 random edges, which hold a perfect matching."""
    return Recipe("sparse", n, SEED, degree=degree).build()


def traps(n: int) -> dict[str, Callable[[], Instance]]:
    """Each of the three graphs of the `traps` family alone, with a few times n edges."""

    def alone(trap: Callable[[int], Int64s], size: int) -> Callable[[], Instance]:
        return lambda: parts.shuffled(Recipe("traps", size, SEED), trap(size))

    dense = 5 * math.isqrt(n) // 6 * 6
    return {
        f"trap-triangles-{n}": alone(parts.triangle_chain, n),
        f"trap-pendants-{dense}": alone(parts.clique_with_pendants, dense),
        f"trap-paths-{n}": alone(parts.clique_with_paths, n),
    }


def nearest_neighbours(points: Instance, k: int) -> Graph:
    """The edges from each point to its k nearest."""
    if not isinstance(points, PointSet):
        raise TypeError(f"{points.name} is not a point set")
    _, nearest = KDTree(points.coords).query(points.coords, k + 1)  # itself among them
    pairs = np.column_stack((np.repeat(np.arange(points.n), k + 1), nearest.ravel()))
    pairs = np.unique(np.sort(pairs, axis=1), axis=0).astype(np.int32)
    u, v = pairs[pairs[:, 0] < pairs[:, 1]].T
    return Graph(points.name, points.n, u, v, points.weights(u, v))
