"""`matchbench compile`."""

import tempfile
import time
from pathlib import Path

import click

from matchbench.cli import exits
from matchbench.cli.output import say
from matchbench.support import InputError


@click.command()
def command() -> None:
    """Compile everything now, for a container image or a CI cache.

    The code goes to the folder that MATCHBENCH_CACHE names, or to the user's cache directory. It
    serves this version of matchbench, installed at this path, on this kind of processor.

    \b
    Example:
      matchbench compile
    """
    from matchbench.bench.process.compiling import everything, in_background
    from matchbench.jit import cache

    if not cache.is_writable():
        raise InputError("the cache cannot be written: set MATCHBENCH_CACHE to a folder that can")
    start = time.monotonic()
    with in_background([*everything(), _read_and_generate], _tell) as processes:
        pass
    if any(process.exitcode for process in processes):
        say("Error: not everything was compiled. What is missing will be compiled when it is used.")
        click.get_current_context().exit(exits.FAILED)
    say(f"All is compiled, in {cache.cache_root()} ({time.monotonic() - start:.0f} s).")


def _read_and_generate() -> None:
    import matchbench
    from matchbench.bench.measure.calibration import calibrate
    from matchbench.bench.process.warmup import solve_trial
    from matchbench.generate import Recipe
    from matchbench.generate.variants import Variant
    from matchbench.solvers.registry import parse_spec

    calibrate()
    graph = Recipe("random", 10, 0, density=0.5).build()
    Variant(weights="jaccard").build(graph)
    solve_trial(parse_spec("greedy"), graph, matchbench.Objective.MAX_WEIGHT)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "wide.csv")  # with a parallel edge, and weights that need two rounds
        path.write_text("u,v,weight\n4,3,1e40\n1,2,0.5\n2,1,1\n2,3,2\n1,4,3\n")
        matchbench.solve(matchbench.read(path, "min-perfect"), "min-perfect")


def _tell(entry: str) -> None:
    say(f"Compiling {entry.strip('_')}")
