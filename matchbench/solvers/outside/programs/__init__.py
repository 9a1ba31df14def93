"""A user's program as a solver. `docs/adding-a-solver.md` states what it reads and answers."""

import contextlib
import os
import shutil
import tempfile
import weakref
from dataclasses import replace
from pathlib import Path

from matchbench.model import Graph, Instance, Objective, Solution
from matchbench.outputs.instance import write_blossom_file, write_edge_file
from matchbench.solvers.gains import gains
from matchbench.solvers.interface import Options
from matchbench.solvers.outside import commands
from matchbench.solvers.outside.programs.answers import (
    read_answer,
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

_WRITERS = {"file": write_edge_file, "blossom": write_blossom_file}
_NAMES = {"file": "graph.edge", "blossom": "graph.blossom", "pairs": "pairs.txt"}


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
    """Have the program solve once, and read its answer."""
    pattern = spec.time_pattern
    if spec.resident:
        with resident(spec.resident, files.output_limit, spec.folder) as program:
            printed = program.ask(f"{objective} {files.paths['file']}")
            return _solution(printed, pattern, files, objective)
    words, source = commands.redirection(spec.command or ())
    values = {"objective": objective, "seed": options.get("seed", 1), **files.paths}
    arguments = [words[0], *commands.filled(words[1:], values)]
    with (files.paths[source] if source else Path(os.devnull)).open("rb") as stdin:
        program = Process(arguments, files.output_limit, stdin.fileno(), spec.folder)
    with contextlib.closing(program):
        printed = program.finish("pairs" in files.paths, wait_for_errors=bool(pattern))
    return _solution(printed, pattern, files, objective)


def _solution(
    printed: Printed, time_pattern: str | None, files: Files, objective: Objective
) -> Solution:
    if pairs := files.paths.get("pairs"):
        solution = read_pairs(_take(pairs, files.output_limit, printed), files.n, objective.perfect)
    else:
        output = without_time(time_pattern, printed.output) if time_pattern else printed.output
        solution = read_answer(output, files.n)
    if time_pattern is None:
        return solution
    seconds = read_time(time_pattern, printed)
    if seconds is None and solution.pairs is not None:
        raise ProgramError(f"--reported-time matches nothing it printed{printed.last_words(True)}")
    return replace(solution, own_seconds=seconds or None)


def _take(pairs: Path, limit: int, printed: Printed) -> str:
    """Read the file of pairs and remove it, so that no later solve can pass it off as its own."""
    if not pairs.is_file():
        raise ProgramError(f"the program wrote no file for {{pairs}}{printed.last_words(True)}")
    if pairs.stat().st_size > limit:
        raise ProgramError(f"the program wrote more than {limit:,} bytes for {{pairs}}")
    content = pairs.read_bytes()
    pairs.unlink()
    return content.decode("utf-8-sig", "replace")
