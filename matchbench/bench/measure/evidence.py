"""The files that let a user replay a wrong answer or a crash."""

import contextlib
import json
import shlex
import tempfile
from pathlib import Path

import numpy as np

from matchbench.bench.measure.records import Result
from matchbench.bench.results.record import Record, kind_of
from matchbench.bench.sources import File, Source
from matchbench.inputs.layout import as_flags
from matchbench.model import Instance, Objective, PointSet, Status
from matchbench.outputs.certificate import write_certificate
from matchbench.outputs.instance import write_instance
from matchbench.outputs.solution import write_solution
from matchbench.solvers.outside.lineup import flags_of
from matchbench.solvers.registry import Spec
from matchbench.support.errors import temporary_files

REASON, REPLAY = "reason.txt", "replay.txt"
_SOLUTION, _CERTIFICATE = "solution.txt", "certificate.json"

LARGE = 100_000
"""Edges. A program that fails on every instance must not fill the disk with large ones."""


def is_wanted(record: Record, seen: set[tuple[str, str, str]]) -> bool:
    """Every wrong answer is, and every error but a large one of a kind in `seen`, which grows."""
    if record.status != Status.ERROR:
        return record.status == Status.WRONG
    wanted = record.edges <= LARGE or kind_of(record) not in seen
    seen.add(kind_of(record))
    return wanted


def collect(
    source: Source, instance: Instance, spec: Spec, result: Result, scratch: Path
) -> dict[str, bytes]:
    """File names and contents: the instance, any answer and proof, the reason and the command."""
    objective = Objective(result.record.objective)
    with temporary_files(), tempfile.TemporaryDirectory(dir=scratch) as name:
        folder = Path(name)
        flags: dict[str, str | None] = {"objective": objective.value}
        if isinstance(source, File) and not source.variant.suffix:  # the answer is in its names
            content = source.path.read_bytes() if source.content is None else source.content
            file = folder / f"instance{''.join(source.path.suffixes[-2:])}"
            file.write_bytes(content)
            flags |= source.reading
        else:
            file = folder / file_name(instance)
            write_instance(instance, file)
        write_answer(instance, objective, result, folder)
        files = {path.name: path.read_bytes() for path in folder.iterdir()}
    flags["certificate"] = _CERTIFICATE if _CERTIFICATE in files else None
    options = as_flags(flags)
    if result.record.status == Status.WRONG:
        command = shlex.join(["matchbench", "verify", file.name, _SOLUTION, *options])
    else:
        command = _solve_again(spec, file.name, options, result.record.limit_seconds or 0)
    texts = {REASON: result.record.message, REPLAY: command}
    return files | {name: f"{text}\n".encode(errors="replace") for name, text in texts.items()}


def file_name(instance: Instance) -> str:
    """What an instance is saved as."""
    return f"instance.{'geom' if isinstance(instance, PointSet) else 'edge'}"


def from_here(command: str, folder: str | None = None) -> str:
    """A shell command that first goes where a program's paths start: by default, here."""
    return f"cd {shlex.quote(folder or str(Path.cwd()))} && {command}"


def _solve_again(spec: Spec, file: str, options: list[str], limit: float) -> str:
    if not (spec.command or spec.resident):
        return shlex.join(["matchbench", "solve", file, *flags_of(spec), *options])
    words = ["--solver=edmonds", *flags_of(spec), *options, f"--timeout={limit:g}s"]
    return from_here(f'matchbench solve "$OLDPWD"/{shlex.join([file, *words])}', spec.folder)


def _unwritable(instance: Instance, pairs: object) -> str:
    """The answer as a comment, and as `m` lines too if its only fault of form is a stray vertex."""

    def name(vertex: int) -> str:
        known = 0 <= vertex < instance.n
        return json.dumps(str(instance.labels[vertex]) if known else f"stray vertex {vertex}")

    lines = []
    if isinstance(pairs, np.ndarray):
        if pairs.dtype.kind in "iu" and pairs.shape[1:] == (2,):
            lines = [f"m {name(u)} {name(v)}\n" for u, v in pairs.tolist()]
        pairs = pairs.tolist()
    return "".join([f"c as returned, with vertices from 0: {pairs!a}\n", *lines])


def write_answer(instance: Instance, objective: Objective, result: Result, folder: Path) -> None:
    """Write a solver's answer and its proof, whichever it gave, and however wrong."""
    solution = result.solution
    if solution is None:
        return
    stated = result.weight if solution.claimed_weight is None else solution.claimed_weight
    try:
        write_solution(instance, solution, stated or 0, folder / _SOLUTION, objective)
    except Exception:  # a wrong answer can hold anything, such as vertices that have no name
        (folder / _SOLUTION).write_text(_unwritable(instance, solution.pairs))
    if solution.certificate is not None:
        with contextlib.suppress(Exception):
            write_certificate(instance, objective, solution.certificate, folder / _CERTIFICATE)
