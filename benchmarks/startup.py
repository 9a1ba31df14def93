"""How long a user waits for a first and for a later answer. Whole processes, taken in turns."""

import compileall
import os
import statistics
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from benchmarks import instances
from benchmarks.process import ROOT, run_python
from benchmarks.regress import OLD_PACKAGE, unpack
from benchmarks.table import Failed, chosen, duration, figure, outcome, print_table

RELEASE = "426a1a9"
SCRIPT = """
import random, networkx as nx
graph, draw = nx.complete_graph({n}), random.Random(0)
nx.set_edge_attributes(graph, {{edge: draw.randint(1, 10**6) for edge in graph.edges}}, "weight")
pairs = nx.max_weight_matching(graph, backend={backend!r})
print(sum(graph.edges[pair]["weight"] for pair in pairs))
"""

Sides = tuple[list[str], list[str], str | None]
"""Python's arguments for us and for the other; and what we must print, or None for the same."""


@dataclass(frozen=True)
class Row:
    """Two commands, and the most that ours may take as a multiple of the other."""

    name: str
    sides: Callable[[Path], Sides]
    ratio: float
    cold: bool = True  # each start has an empty cache
    turns: int = 7


def _backend(n: int) -> Sides:
    ours, theirs = (["-c", SCRIPT.format(n=n, backend=each)] for each in ("matchbench", None))
    return ours, theirs, None


def _three_edges(folder: Path) -> Sides:
    (folder / "path.csv").write_text("source,target,weight\na,b,3\nb,c,10\nc,d,3\n")
    solve = ["-m", "matchbench", "solve", str(folder / "path.csv"), "--solver", "edmonds"]
    return solve, ["-c", "import networkx"], "b  c  10"


def _against_release(folder: Path) -> Sides:
    solve = ["solve", str(instances.public_path("dimacs/r422.geom"))]
    old = unpack(ROOT, RELEASE, ROOT / "build" / "regress")
    compileall.compile_dir(old, quiet=1)
    os.environ["PYTHONPATH"] = str(old)
    return ["-m", "matchbench", *solve], ["-m", OLD_PACKAGE, *solve], "certified"


ROWS = [
    Row("backend/K10", lambda folder: _backend(10), 2.5),
    Row("backend/K150", lambda folder: _backend(150), 1),
    Row("solve/three-edges", _three_edges, 4),
    Row("solve/r422-first", _against_release, 0.45, turns=1),
    Row("solve/r422-later", _against_release, 0.75, cold=False),
]


def measure(row: Row) -> list[str]:
    """A row's line of the table."""
    compileall.compile_dir(ROOT / "matchbench", quiet=1)  # as an installation does
    with tempfile.TemporaryDirectory() as folder:
        *commands, expected = row.sides(Path(folder))
        times: tuple[list[float], list[float]] = [], []
        for _ in range(row.turns + (not row.cold)):
            cache = {"MATCHBENCH_CACHE": tempfile.mkdtemp(dir=folder)} if row.cold else {}
            ours, theirs = (run_python(command, cache) for command in commands)
            if (expected or theirs.output) not in ours.output:
                raise Failed(f"expected {expected or theirs.output}, found {ours.output}")
            times[0].append(ours.seconds)
            times[1].append(theirs.seconds)
    our, their = (statistics.median(each[-row.turns :]) for each in times)
    verdict = [figure(our / their), f"{row.ratio:g}", outcome(our <= row.ratio * their)]
    return [duration(our), duration(their), *verdict]


if __name__ == "__main__":
    COLUMNS = ["Ours", "The other", "Ratio", "Target", "Result"]
    sys.exit(print_table(COLUMNS, chosen(ROWS, __doc__), measure))
