"""How often `compare` cries wolf, and how often it catches more work, on a busy machine.

A row rests on a series of real runs. In each, `base` and `twin` do the same work, and in every
other one `heavier` does more. Rows that share a series measure it once.
"""

import contextlib
import functools
import math
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from benchmarks.process import MATCHBENCH, environment_with
from benchmarks.table import Failed, Skipped, chosen, outcome, print_table
from benchmarks.warm import built_loop
from matchbench.bench.results.read import load_run
from matchbench.bench.results.record import StoredRun
from matchbench.model.instance import Instance
from matchbench.model.objective import Objective
from matchbench.model.solution import Solution
from matchbench.report.compare.pairing import across_runs, within_run
from matchbench.report.compare.verdicts import Comparison, compare_counters, compare_times
from matchbench.solvers.interface import Option, Options, Solver
from matchbench.solvers.outside.supply import compiler
from matchbench.solvers.registry import parse_spec

MOST_FALSE_ALARMS, FEWEST_DETECTIONS = 1 / 40, 19 / 20

_BUSY = """
import os, sys
block = bytearray(2**24)
while os.getppid() == int(sys.argv[1]):
    bytes(block), sum(range(100_000))
"""


@dataclass(frozen=True)
class Series:
    """Identical runs, in which `base` and `twin` solve `usual` times, and `heavier` `more`."""

    options: str  # of `matchbench run`
    usual: int
    more: int
    lemon: bool = False  # the solvers are LEMON in a loop as a program, and not `edmonds`
    runs: int = 40

    def label(self, solver: str) -> str:
        """A solver's name in the records."""
        return solver if self.lemon else f"{solver}:solves={self.solves(solver)}"

    def solves(self, solver: str) -> int:
        """How often a solver solves the instance for one sample."""
        return self.more if solver == "heavier" else self.usual


@dataclass(frozen=True)
class Row:
    """One way to judge a series."""

    name: str
    series: Series
    threshold: float
    mode: str = "interleaved"  # or, between two runs, `stored` or `counters`
    repeats: int | None = None  # judge only the first so many


_GRID, _FILE = "--preset ci --sizes 400", "graph.edge --repeats 21"
_MAKE_FILE = "generate --size 400 --density 0.3 --output graph.edge"
_QUARTER, _ONE_WORKER = Series(_GRID, 4, 5), Series(_FILE, 20, 23)
_COUNTED = Series("--instructions --sizes 100 --density 0.3 --instances 1", 33, 34, lemon=True)
ROWS = [
    Row("25%/grid", _QUARTER, 0.1),
    Row("25%/grid-stored", _QUARTER, 0.1, "stored"),
    Row("15%/grid", Series(_GRID, 20, 23), 0.05),
    Row("15%/file", _ONE_WORKER, 0.05),
    Row("15%/file-7-repeats", _ONE_WORKER, 0.05, repeats=7),
    Row("15%/file-fresh-workers", Series(f"{_FILE} --fresh-workers", 20, 23), 0.05),
    Row("3%/instructions", _COUNTED, 0.02, "counters"),
]
COLUMNS = [
    *("Threshold", "False alarms", "Detections", "Median ratio of `heavier`"),
    *("Spread of `twin`", "Intervals of `twin` that miss 1", "Target"),
]


def _solve_repeatedly(instance: Instance, objective: Objective, options: Options) -> Solution:
    edmonds = parse_spec("edmonds")
    for _ in range(options["solves"]):
        solution = edmonds.solver.solve(instance, objective, edmonds.options)
    return solution


BASE, TWIN, HEAVIER = (
    Solver(
        name, "edmonds, repeated", _solve_repeatedly, options=(Option("solves", 1, "how often"),)
    )
    for name in ("base", "twin", "heavier")
)


@contextlib.contextmanager
def busy_cores() -> Iterator[int]:
    """Keep all cores but one computing and copying memory. Gives their number."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    count = max(1, (cores or 1) - 1)
    with contextlib.ExitStack() as stack:
        for _ in range(count):
            command = [sys.executable, "-c", _BUSY, str(os.getpid())]
            stack.callback(stack.enter_context(subprocess.Popen(command)).kill)
        yield count


@functools.cache
def measured_runs(series: Series) -> list[StoredRun]:
    """The runs of a series, made one after another."""
    runs, solvers = [], ["base", "twin", "heavier"]
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        driver = _built_driver(scratch) if series.lemon else None
        environment = environment_with()
        if "graph.edge" in series.options:
            _matchbench(_MAKE_FILE.split(), scratch, environment)
        for index in range(series.runs):
            out = scratch / str(index)
            # With `edmonds` itself in the run, the harness loads its code once for all workers.
            command = ["run", *series.options.split(), "--solver=edmonds"]
            command += [] if driver else ["--plugin", __file__]
            for solver in solvers[: 2 if index % 2 else 3]:
                program = f"{solver}={driver} {{file}} {{objective}} {series.solves(solver)}"
                command += ["--external", program] if driver else ["--solver", series.label(solver)]
            _matchbench([*command, "--out", str(out)], scratch, environment)
            print(f"run {index + 1} of {series.runs}", file=sys.stderr)
            runs.append(load_run(out))
    return runs


def _matchbench(arguments: list[str], folder: Path, environment: dict[str, str]) -> None:
    command = [*MATCHBENCH, *arguments]
    ran = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    if ran.returncode:
        raise Failed(f"`{arguments[0]}` ended with exit code {ran.returncode}: {ran.stderr[-500:]}")


def _built_driver(folder: Path) -> str:
    """LEMON's loop as a word of a command, built without instructions that Valgrind lacks."""
    if not shutil.which("valgrind"):
        raise Skipped("it needs valgrind")
    return built_loop(folder, [word for word in compiler() if word != "-march=native"])


def comparisons(row: Row, runs: list[StoredRun], solver: str) -> list[Comparison]:
    """One for each run that has the solver. A stored base is a quarter of the series away."""
    base, new = row.series.label("base"), row.series.label(solver)
    runs = [_first_repeats(run, row.repeats) for run in runs]
    lag = max(1, len(runs) // 4)
    pairings = [
        within_run(run, base, new)
        if row.mode == "interleaved"
        else across_runs(runs[index - lag], run, (base, new))
        for index, run in enumerate(runs)
        if new in run.manifest["parameters"]["solvers"]
    ]
    compare = compare_counters if row.mode == "counters" else compare_times
    return [compare(pairing, row.threshold) for pairing in pairings]


def _first_repeats(run: StoredRun, repeats: int | None) -> StoredRun:
    return replace(run, records=[replace(r, samples=r.samples[:repeats]) for r in run.records])


def rates(row: Row, runs: list[StoredRun]) -> list[str]:
    """A row's cells.

    A sound interval of `twin` misses 1 in at most one run of twenty. More misses, with a spread
    that fresh workers remove, are what a lucky process looks like.
    """
    same, heavier = comparisons(row, runs, "twin"), comparisons(row, runs, "heavier")
    if any(comparison.empty or comparison.failures for comparison in same + heavier):
        raise Failed("a solver gave nothing to compare")
    alarms, found = (sum(c.regression for c in group) for group in (same, heavier))
    twins = [comparison.findings[-1].estimate for comparison in same]
    spread = math.sqrt(statistics.fmean(math.log(twin.ratio) ** 2 for twin in twins))
    misses = sum(not (twin.low or 0) <= 1 <= (twin.high or math.inf) for twin in twins)
    exact = row.mode == "counters"
    most, fewest = (0, 1) if exact else (MOST_FALSE_ALARMS, FEWEST_DETECTIONS)
    met = alarms / len(same) <= most and found / len(heavier) >= fewest
    return [
        f"{row.threshold:.0%}",
        f"{alarms} of {len(same)}",
        f"{found} of {len(heavier)}",
        f"{statistics.median(c.findings[-1].estimate.ratio for c in heavier):.3f}",
        f"{100 * spread:.2g}%",
        "" if exact else f"{misses} of {len(twins)}",
        "none" if row.mode == "stored" or row.repeats else outcome(met),
    ]


def main() -> int:
    """Print the chosen rows."""
    rows = chosen(ROWS, __doc__)
    with busy_cores():
        return print_table(COLUMNS, rows, lambda row: rates(row, measured_runs(row.series)))


if __name__ == "__main__":
    sys.exit(main())
