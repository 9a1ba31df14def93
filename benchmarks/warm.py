"""LEMON's time on 200 vertices through `--solver lemon`, beside its time in a C++ loop.

One `matchbench run` takes both, in turns on each instance, and checks the answers. The target is
for a loop of as many solves as `run` takes. A longer loop is faster still, for every solver, since
the processor learns the branches of the one instance.
"""

import shlex
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from benchmarks.process import run_python
from benchmarks.table import Skipped, chosen, duration, figure, outcome, print_table
from matchbench.bench.measure.attempt import MOST_SAMPLES
from matchbench.bench.results.read import load_run
from matchbench.solvers.outside.rivals import RIVALS
from matchbench.solvers.outside.supply import compiler

LOOPS = {"loop": MOST_SAMPLES, "long-loop": 300}
INSTANCES = 10
MOST_RATIO = 1.3


@dataclass(frozen=True)
class Row:
    """A family and an objective."""

    name: str


ROWS = [
    Row(f"{family}/{objective}")
    for family in ("sparse", "delaunay")
    for objective in ("max-weight", "min-perfect")
]


def built_loop(folder: Path, compile_with: Sequence[str]) -> str:
    """`lemon_loop.cpp` as the first word of a command."""
    if RIVALS["lemon"].supply.version() is None:
        raise Skipped(f"LEMON is not installed: {RIVALS['lemon'].supply.mend}")
    program, source = folder / "lemon_loop", Path(__file__).with_name("lemon_loop.cpp")
    subprocess.run([*compile_with, "-o", program, source], check=True)
    return shlex.quote(str(program))


def measure(row: Row) -> list[str]:
    """Geometric means over the instances. The loop is built with the driver's own options."""
    family, objective = row.name.split("/")
    with tempfile.TemporaryDirectory() as scratch:
        loop = f"{built_loop(Path(scratch), compiler())} {{file}} {{objective}}"
        grid = f"--family={family} --objective={objective} --sizes=200 --instances={INSTANCES}"
        solvers = [
            "--solver=edmonds,lemon",
            *(f"--external={k}={loop} {n}" for k, n in LOOPS.items()),
        ]
        run_python(["-m", "matchbench", "run", *grid.split(), *solvers, f"--out={scratch}/run"])
        records = load_run(f"{scratch}/run").records
    named, *loops = (
        statistics.geometric_mean(r.seconds or 0 for r in records if r.solver == solver)
        for solver in ("lemon", *LOOPS)
    )
    cells = [cell for looped in loops for cell in (duration(looped), figure(named / looped))]
    return [duration(named), *cells, f"{MOST_RATIO:g}", outcome(named <= MOST_RATIO * loops[0])]


if __name__ == "__main__":
    HEADINGS = [word for n in LOOPS.values() for word in (f"C++ loop of {n}", "Ratio")]
    COLUMNS = ["`--solver lemon`", *HEADINGS, "Target", "Result"]
    sys.exit(print_table(COLUMNS, chosen(ROWS, __doc__), measure))
