"""A user's program as a solver. `docs/adding-a-solver.md` states what it reads and answers."""

import contextlib
import os
import shutil
import tempfile
import time
import weakref
from dataclasses import dataclass, replace
from pathlib import Path

from matchbench.model import Graph, Instance, Objective, Solution
from matchbench.outputs.instance import write_blossom_file, write_edge_file
from matchbench.solvers.gains import gains
from matchbench.solvers.interface import COPIES, SEED, Options, believable
from matchbench.solvers.outside import commands
from matchbench.solvers.outside.programs.answers import (
    read_answer,
    read_counters,
    read_pairs,
    read_time,
    without_time,
)
from matchbench.solvers.outside.programs.process import Printed, Process, ProgramError, resident
from matchbench.solvers.registry import Spec
from matchbench.support.errors import temporary_files

OUTPUT_BYTES = 2**24
OUTPUT_BYTES_PER_VERTEX = 32
"""A program may send this much to each of its two streams, and to its pairs. More is a flood."""

LATE_SECONDS = 1.0
"""How long after its `end` a resident program's time is waited for, off the clock."""

_GLANCE_SECONDS = 0.0005
_WRITERS = {"file": write_edge_file, "blossom": write_blossom_file}
_NAMES = {"file": "graph.edge", "blossom": "graph.blossom", "pairs": "pairs.txt"}


@dataclass(frozen=True, eq=False)
class ProgramSolution(Solution):
    """The clock stops when a program has answered, and not when we have read its answer."""

    answered_at: float = 0.0  # by `perf_counter`


def graph_for_programs(instance: Instance, objective: Objective) -> Graph:
    """The edges and weights that a program is given."""
    graph = instance.as_graph()
    if objective is Objective.CARDINALITY:
        return replace(graph, weight=gains(graph.weight, objective.sign))
    return graph


class Files:
    """The files that a command names, in a folder that is removed with this object."""

    def __init__(self, command: tuple[str, ...], instance: Instance, objective: Objective) -> None:
        self.n = instance.n
        self.output_limit = OUTPUT_BYTES + OUTPUT_BYTES_PER_VERTEX * instance.n
        named = commands.placeholders(command) & _NAMES.keys() or {"file"}
        graph = graph_for_programs(instance, objective)
        with temporary_files():
            folder = tempfile.mkdtemp(prefix="matchbench-")
            weakref.finalize(self, shutil.rmtree, folder, ignore_errors=True)
            self.paths = {name: Path(folder, _NAMES[name]) for name in named}
            for name in named & _WRITERS.keys():
                _WRITERS[name](graph, self.paths[name])


def solve(spec: Spec, files: Files, objective: Objective, options: Options) -> Solution:
    """Have the program solve once, and read its answer. `options` may hold `SEED` and `COPIES`."""
    pattern = spec.time_pattern
    if spec.resident:
        with resident(spec.resident, spec.folder) as program:
            program.begin(files.output_limit, options.get(COPIES))
            printed = program.ask(f"{objective} {files.paths['file']}")
            solution = _solution(printed, pattern, files, objective)
            if pattern and solution.pairs is not None:
                printed = _with_late_time(printed, pattern, program)
            return _timed(solution, printed, pattern, program.answered_at)
    words, source = commands.redirection(spec.command or ())
    values = {"objective": objective, "seed": options.get(SEED, 1), **files.paths}
    arguments = [words[0], *commands.filled(words[1:], values)]
    with (files.paths[source] if source else Path(os.devnull)).open("rb") as stdin:
        program = Process(arguments, stdin.fileno(), spec.folder)
    with contextlib.closing(program):
        program.begin(files.output_limit, options.get(COPIES))
        printed = program.finish()
    solution = _solution(printed, pattern, files, objective)
    return _timed(solution, printed, pattern, program.answered_at)


def _solution(
    printed: Printed, time_pattern: str | None, files: Files, objective: Objective
) -> Solution:
    if pairs := files.paths.get("pairs"):
        return read_pairs(_take(pairs, files.output_limit, printed), files.n, objective.perfect)
    output = without_time(time_pattern, printed.output) if time_pattern else printed.output
    return read_answer(output, files.n)


def _with_late_time(printed: Printed, pattern: str, program: Process) -> Printed:
    """A resident program may print its time to standard error just after its `end`."""
    deadline = time.monotonic() + LATE_SECONDS
    while read_time(pattern, printed) is None and time.monotonic() < deadline:
        time.sleep(_GLANCE_SECONDS)
        printed = printed._replace(errors=printed.errors + program.new_errors())
    return printed


def _timed(solution: Solution, printed: Printed, pattern: str | None, at: float) -> Solution:
    seconds = read_time(pattern, printed) if pattern else solution.own_seconds
    if pattern and seconds is None and solution.pairs is not None:
        raise ProgramError(f"--reported-time matches nothing it printed{printed.all_last_words()}")
    return ProgramSolution(
        solution.pairs,
        counters=read_counters(printed.output),
        own_seconds=believable(seconds),
        claimed_weight=solution.claimed_weight,
        answered_at=at,
    )


def _take(pairs: Path, limit: int, printed: Printed) -> str:
    """Read the file of pairs and remove it, so that no later solve can pass it off as its own."""
    if not pairs.is_file():
        raise ProgramError(f"the program wrote no file for {{pairs}}{printed.last_words()}")
    if pairs.stat().st_size > limit:
        raise ProgramError(f"the program wrote more than {limit:,} bytes for {{pairs}}")
    content = pairs.read_bytes()
    pairs.unlink()
    return content.decode("utf-8-sig", "replace")
