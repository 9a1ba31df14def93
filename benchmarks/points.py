"""Whole `matchbench.solve` calls, proofs included, on points in many dimensions."""

import math
import statistics
import sys
import time
import tracemalloc
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.spatial.distance import pdist

import matchbench
from benchmarks.instances import SEED
from benchmarks.table import Failed, chosen, duration, figure, megabytes, outcome, print_table
from matchbench.model.arrays import Floats
from matchbench.model.objective import Objective

SIDE = 1e6
TURNS = 3
TARGET = 0.5

Shape = Callable[[np.random.Generator, int], Floats]


def _cube(axes: int) -> Shape:
    return lambda rng, n: SIDE * rng.random((n, axes))


def _clusters(places: int, spread: float) -> Shape:
    def shape(rng: np.random.Generator, n: int) -> Floats:
        return _cube(2)(rng, places)[np.arange(n) % places] + rng.normal(0, spread, (n, 2))

    return shape


def _lattice(_: np.random.Generator, n: int) -> Floats:
    side = math.isqrt(n)
    return SIDE / side * np.column_stack(np.divmod(np.arange(n), side))


SKEWED: dict[str, Shape] = {
    "repeated": _clusters(100, 0),
    "log-normal": lambda rng, n: SIDE / 100 * rng.lognormal(size=(n, 2)),
    "cauchy": lambda rng, n: SIDE / 100 * rng.standard_cauchy((n, 2)),
    "clusters": _clusters(5, SIDE / 1000),
    "collinear": lambda rng, n: _cube(1)(rng, n) * [0.6, 0.8],
    "lattice": _lattice,
}
"""Shapes in the plane on which long edges are hard to guess."""


@dataclass(frozen=True)
class Row:
    """A lightest perfect matching of uniform points, set against that of their distance matrix."""

    axes: int
    n: int = 6000

    @property
    def name(self) -> str:
        return f"{self.axes}-axes/{self.n}"


ROWS = [Row(axes) for axes in (5, 10, 20, 50, 100)]


def _as_points(coords: Floats) -> matchbench.Matching:
    return matchbench.solve(coords, Objective.MIN_PERFECT, kind="points", rounding="nearest")


def _as_matrix(coords: Floats) -> matchbench.Matching:
    """The same weights, as the condensed matrix that `pdist` returns."""
    weights = (pdist(coords) + 0.5).astype(np.int64)
    return matchbench.solve(weights, Objective.MIN_PERFECT, kind="distances")


def _seconds(solve: Callable[[], object]) -> float:
    start = time.perf_counter()
    solve()
    return time.perf_counter() - start


def measure(row: Row) -> list[str]:
    """A row's line of the table."""
    coords = np.rint(_cube(row.axes)(np.random.default_rng(SEED), row.n))
    sides = [lambda: _as_points(coords), lambda: _as_matrix(coords)]
    ours, theirs = (side() for side in sides)  # these also compile
    if not (ours.certified and theirs.certified):
        raise Failed("an answer is not certified")
    if ours.weight != theirs.weight:
        raise Failed(f"the values differ: {ours.weight} and {theirs.weight}")
    turns = [[_seconds(side) for side in sides] for _ in range(TURNS)]
    own, base = (statistics.median(samples) for samples in zip(*turns, strict=True))
    tracemalloc.start()
    try:
        sides[0]()
        memory = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    return [
        duration(own),
        megabytes(memory),
        duration(base),
        figure(own / base),
        f"at most {TARGET}",
        outcome(own <= TARGET * base),
    ]


if __name__ == "__main__":
    COLUMNS = ["Time", "Memory", "As a matrix", "Ratio", "Target", "Result"]
    sys.exit(print_table(COLUMNS, chosen(ROWS, __doc__), measure))
