"""Whole commands against their limits: large solves, reading, and the default grid."""

import json
import sys
import tempfile
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks import instances
from benchmarks.process import Usage, run_python
from benchmarks.table import Failed, chosen, duration, megabytes, outcome, print_table
from matchbench.bench.results.read import load_run
from matchbench.generate import Recipe
from matchbench.model.objective import Objective
from matchbench.outputs.instance import write_instance

GB = 10**9
MAX_WEIGHT, MIN_PERFECT = Objective.MAX_WEIGHT, Objective.MIN_PERFECT
SMALL = Recipe("geometric", 100, instances.SEED)
GRID = ["--sizes", "50..3200", "--density", "0.1,0.3,0.8,1.0"]
GRID_INSTANCES = 280

Measured = tuple[Usage, str]
"""What a command took, and a word on the answer that was checked."""


@dataclass(frozen=True)
class Row:
    """A command, run with a scratch folder, and its limits."""

    name: str
    run: Callable[[Path], Measured]
    seconds: float | None = None
    peak_bytes: float | None = None


def _matchbench(*arguments: str) -> Usage:
    return run_python(["-m", "matchbench", *arguments])


def _median(run: Callable[[], Measured]) -> Measured:
    """The middle one of five runs, after one that fills the caches."""
    run()
    return sorted((run() for _ in range(5)), key=lambda measured: measured[0].seconds)[2]


def _written(recipe: Recipe, folder: Path) -> Path:
    path = folder / recipe.name
    write_instance(recipe.build(), path)
    return path


def _solve(
    path: Path,
    objective: Objective,
    optimum: int | None = None,
) -> Measured:
    options = ["--solver", "edmonds", "--objective", objective, "--json"]
    usage = _matchbench("solve", str(path), *options)
    [result] = json.loads(usage.output)["results"]
    if not result["certified"] or optimum not in (None, result["weight"]):
        raise Failed(f"expected {optimum or 'an optimum'}, certified; found {result}")
    return usage, f"{result['weight']}, certified" + (", as expected" if optimum else "")


def _solve_warm(
    path: Path, objective: Objective, folder: Path, optimum: int | None = None
) -> Measured:
    _solve(_written(SMALL, folder), objective)  # compiles, if nothing has yet
    return _solve(path, objective, optimum)


def _solve_public(name: str, objective: Objective, folder: Path) -> Measured:
    path = instances.public_path(name)
    return _solve_warm(path, objective, folder, instances.known_optimum(name, objective))


def _solve_uniform(n: int, objective: Objective, folder: Path) -> Measured:
    return _solve_warm(_written(Recipe("geometric", n, instances.SEED), folder), objective, folder)


def _read(path: Path, m: int) -> Measured:
    """A process that starts, imports the reader, reads a file of `m` edges and ends."""
    script = "import sys, matchbench; print(matchbench.read(sys.argv[1]).instance.m)"

    def run() -> Measured:
        usage = run_python(["-c", script, str(path)])
        if int(usage.output) != m:
            raise Failed(f"read {usage.output} of {m} edges")
        return usage, f"{m:,} edges"

    return _median(run)


def _read_dimacs(n: int, degree: int, folder: Path) -> Measured:
    graph = instances.sparse(n, degree)
    write_instance(graph, folder / "graph.edge")
    return _read(folder / "graph.edge", graph.m)


def _read_sheet(n: int, folder: Path) -> Measured:
    """Costs with two decimals, of `n` named workers against `n` named jobs."""
    import openpyxl

    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    sheet.append([None, *(f"job {job}" for job in range(n))])
    cents = np.random.default_rng(instances.SEED).integers(1, 100_000, (n, n))
    for worker, costs in enumerate(cents / 100):
        sheet.append([f"worker {worker}", *costs.tolist()])
    book.save(folder / "costs.xlsx")
    return _read(folder / "costs.xlsx", n * n)


def _grid(weights: str, folder: Path) -> Measured:
    options = ["run", "--weights", weights, "--out"]
    _matchbench(*options, str(folder / "warm"), "--sizes", "50", "--instances", "1")
    usage = _matchbench(*options, str(folder / "grid"), *GRID)
    records = load_run(folder / "grid").records
    values = defaultdict(set)
    for record in records:
        if record.certified:
            values[record.instance].add(record.weight)
        elif (weights, record.status) != ("unit", "timeout"):
            raise Failed(f"{record.solver} on {record.instance}: {record.status}, not certified")
    agreed = sum(len(found) == 1 for found in values.values())
    if agreed != GRID_INSTANCES:
        raise Failed(f"the solvers agree on {agreed} of {GRID_INSTANCES} instances")
    return usage, f"{sum(record.certified for record in records)} of {len(records)} certified"


def _public_row(name: str, objective: Objective, seconds: float) -> Row:
    run = partial(_solve_public, f"tsplib/{name}.tsp", objective)
    return Row(f"large/{name}/{objective}", run, seconds, GB)


def _uniform_row(n: int, objective: Objective, seconds: float, peak_bytes: float) -> Row:
    run = partial(_solve_uniform, n, objective)
    return Row(f"large/uniform-{n}/{objective}", run, seconds, peak_bytes)


ROWS = [
    _public_row("d18512", MAX_WEIGHT, 60),
    _uniform_row(20_726, MAX_WEIGHT, 60, GB),
    _public_row("d18512", MIN_PERFECT, 5),
    _public_row("pla85900", MIN_PERFECT, 60),
    _uniform_row(1_000_000, MIN_PERFECT, 300, 4 * GB),
    Row("reading/dimacs-5000000", partial(_read_dimacs, 1_002_000, 10), 3, 0.6 * GB),
    Row("reading/sheet-1000x1000", partial(_read_sheet, 1000), 3),
    Row("grid/random", partial(_grid, "random"), 300, 1.5 * GB),
    Row("grid/unit", partial(_grid, "unit")),
]


def measure(row: Row) -> list[str]:
    """A row's line of the table."""
    with tempfile.TemporaryDirectory() as folder:
        usage, answer = row.run(Path(folder))
    limits, met = [], True
    if row.seconds:
        limits.append(duration(row.seconds))
        met &= usage.seconds <= row.seconds
    if row.peak_bytes:
        limits.append(megabytes(row.peak_bytes))
        met &= usage.peak_bytes <= row.peak_bytes
    target = ", ".join(limits) or "finishes"
    return [answer, duration(usage.seconds), megabytes(usage.peak_bytes), target, outcome(met)]


if __name__ == "__main__":
    COLUMNS = ["Answer", "Time", "Peak memory", "Target", "Result"]
    sys.exit(print_table(COLUMNS, chosen(ROWS, __doc__), measure))
