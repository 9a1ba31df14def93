"""Whole `matchbench.solve` calls on tables of costs, proofs included, against SciPy's assignment.

A table holds the distances in eight dimensions from treated subjects to a pool of controls.
"""

import math
import statistics
import sys
import timeit
import tracemalloc
from dataclasses import dataclass

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist

import matchbench
from benchmarks.instances import SEED
from benchmarks.table import Failed, chosen, duration, figure, outcome, print_table

TURNS = 5


@dataclass(frozen=True)
class Row:
    """A shape, with the most that time may be over SciPy's and memory over the table's."""

    rows: int
    columns: int
    time: float = math.inf
    memory: float = math.inf

    @property
    def name(self) -> str:
        return f"{self.rows}x{self.columns}"


ROWS = [Row(200, 16_000, 6), Row(1000, 4000, 6), Row(2500, 10_000, memory=3), Row(1500, 1500)]


def measure(row: Row) -> list[str]:
    """A row's line of the table. The memory counts the table itself."""
    rng = np.random.default_rng(SEED)
    table = cdist(rng.normal(size=(row.rows, 8)), rng.normal(size=(row.columns, 8)))

    def ours() -> matchbench.Matching:
        return matchbench.solve(table, "cardinality-min-weight", kind="costs")

    found, optimum = ours(), table[linear_sum_assignment(table)].sum()  # this also compiles
    if not (found.certified and math.isclose(found.weight, optimum, rel_tol=1e-9)):
        raise Failed(f"expected {optimum}, certified; found {found.weight}")
    sides = ours, lambda: linear_sum_assignment(table)
    turns = [[timeit.timeit(side, number=1) for side in sides] for _ in range(TURNS)]
    own, scipy = map(statistics.median, zip(*turns, strict=True))
    tracemalloc.start()
    try:
        ours()
        memory = 1 + tracemalloc.get_traced_memory()[1] / table.nbytes
    finally:
        tracemalloc.stop()
    is_met = own <= row.time * scipy and memory <= row.memory
    return [duration(own), duration(scipy), figure(own / scipy), figure(memory), outcome(is_met)]


if __name__ == "__main__":
    COLUMNS = ["Ours", "SciPy", "Ours / SciPy", "Memory / table", "Result"]
    sys.exit(print_table(COLUMNS, chosen(ROWS, __doc__), measure))
