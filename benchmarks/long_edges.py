"""Whole `solve` commands for the longest matching of points, against the release 6b2ff5b."""

import json
import os
import statistics
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from benchmarks import instances
from benchmarks.points import SKEWED
from benchmarks.process import ROOT, run_python
from benchmarks.regress import OLD_PACKAGE, unpack
from benchmarks.table import Failed, chosen, duration, figure, outcome, print_table
from matchbench.generate import Recipe
from matchbench.model import Instance, PointSet
from matchbench.outputs.instance import write_instance

RELEASE = "6b2ff5b"
TURNS = 3
LONG_SECONDS = 5
"""A command that takes longer is timed once."""

Source = Callable[[Path], Path]
"""Gives a file, which it may write into a folder."""


@dataclass(frozen=True)
class Row:
    """The release's time over ours, at least `target`; or ours over that for `fewer` points."""

    name: str
    source: Source
    target: float
    fewer: Source | None = None


def _written(build: Callable[[], Instance]) -> Source:
    def write(folder: Path) -> Path:
        instance = build()
        write_instance(instance, path := folder / f"{instance.n}.geom")
        return path

    return write


def _family(family: str, n: int) -> Source:
    return _written(Recipe(family, n, instances.SEED).build)


def _skewed(name: str, n: int) -> Source:
    rng = np.random.default_rng(instances.SEED)
    return _written(lambda: PointSet(name, np.rint(SKEWED[name](rng, n))))


def _tsplib(name: str) -> Source:
    return lambda _: instances.public_path(f"tsplib/{name}.tsp")


ROWS = [
    Row("geometric/50000", _family("geometric", 50_000), 4),
    Row("clustered/50000", _family("clustered", 50_000), 3),
    *(
        Row(f"tsplib/{name}", _tsplib(name), 1.5)
        for name in ("rl11849", "usa13509", "brd14051", "d15112", "d18512", "pla33810")
    ),
    *(
        Row(f"growth/{family}", _family(family, 100_000), 8, _family(family, 25_000))
        for family in ("geometric", "clustered")
    ),
    *(Row(f"skewed/{name}", _skewed(name, 20_000), 1) for name in SKEWED),
]


def _timed(package: str, path: Path) -> tuple[float, float, int]:
    """The command's seconds, those of the solver alone, and the certified weight."""
    samples: list[tuple[float, float]] = []
    while len(samples) < TURNS and not (samples and samples[-1][0] > LONG_SECONDS):
        usage = run_python(["-m", package, "solve", str(path), "--solver", "edmonds", "--json"])
        [result] = json.loads(usage.output)["results"]
        if not result["certified"]:
            raise Failed(f"not certified: {result}")
        samples.append((usage.seconds, result["seconds"]))
    whole, solver = map(statistics.median, zip(*samples, strict=True))
    return whole, solver, result["weight"]


def measure(row: Row) -> list[str]:
    """A row's line of the table."""
    with tempfile.TemporaryDirectory() as folder:
        path = row.source(Path(folder))
        whole, solver, weight = _timed("matchbench", path)
        if row.fewer:
            other, other_solver, _ = _timed("matchbench", row.fewer(Path(folder)))
            ratios = whole / other, solver / other_solver
            target, is_met = f"at most {row.target:g}", max(ratios) <= row.target
        else:
            other, other_solver, other_weight = _timed(OLD_PACKAGE, path)
            if weight != other_weight:
                raise Failed(f"the values differ: {weight} and {other_weight}")
            ratios = other / whole, other_solver / solver
            target, is_met = f"at least {row.target:g}", ratios[0] >= row.target
    return [duration(whole), duration(other), *map(figure, ratios), target, outcome(is_met)]


if __name__ == "__main__":
    rows = chosen(ROWS, __doc__)
    os.environ["PYTHONPATH"] = str(unpack(ROOT, RELEASE, ROOT / "build" / "regress"))
    for each in ("matchbench", OLD_PACKAGE):
        run_python(["-m", each, "compile"])
    COLUMNS = ["Ours", "The other", "Ratio", "Solvers alone", "Target", "Result"]
    sys.exit(print_table(COLUMNS, rows, measure))
