"""A finding in words, and as a folder of files."""

import re
import tempfile
import textwrap
from dataclasses import replace
from pathlib import Path

import numpy as np

from matchbench.bench.measure import evidence
from matchbench.check.findings import Finding
from matchbench.check.graphs import digest
from matchbench.check.trials import Trait, Trial
from matchbench.model import Graph, Instance, Int32s, Objective, PointSet
from matchbench.outputs.certificate import write_certificate
from matchbench.outputs.instance import write_blossom_file, write_instance
from matchbench.outputs.solution import write_solution
from matchbench.report.files import save
from matchbench.solvers.outside.commands import placeholders
from matchbench.solvers.outside.programs import graph_for_programs
from matchbench.solvers.registry import Spec
from matchbench.support import counted, printable

MOST_SHOWN = 60
"""A counterexample with more edges, or more points, is saved but not printed."""

MOST_DRAWN = 300

_WORDS = {"wrong": "wrong answer", "error": "crash", "timeout": "hang", "memory": "out of memory"}


def headline(trial: Trial) -> str:
    """How it failed, on one line."""
    record = trial.result.record
    return printable(f"{_WORDS[record.status]}: {record.message}")


def size_of(instance: Instance) -> str:
    """`6 vertices and 7 edges`, or `6 points`."""
    if isinstance(instance, PointSet):
        return counted(instance.n, "point")
    return f"{counted(instance.n, 'vertex')} and {counted(instance.m, 'edge')}"


def describe(finding: Finding) -> list[str]:
    """The lines that tell of a finding: its reason, its origin, the instance and both answers."""
    trial, origin = finding.simplest, finding.origin.instance
    instance = trial.instance
    story = f"This is {printable(origin.name)}, with {size_of(origin)}"
    story += "." if instance is origin else f", shrunk to {size_of(instance)}."
    if finding.unsteady:
        story += " It does not fail every time in a new process, so the fault may depend on"
        story += " chance or on earlier instances."
    elif not finding.minimal:
        story += " More time to shrink may make it smaller."
    lines = [headline(trial), *textwrap.wrap(story, 100, break_on_hyphens=False)]
    for trait, option in (each.value for each in Trait if each in trial.traits):
        lines.append(f"It has {trait}. If the solver need not take that, add {option}.")
    if _rows(instance) <= MOST_SHOWN:
        lines += ["", *(f"    {line}" for line in _text_of(instance).splitlines())]
        answers = [(title, _listed(pairs)) for title, pairs in answers_of(trial)]
        lines += ["", *(f"{title}: {pairs}" if pairs else title for title, pairs in answers)]
    return lines


def answers_of(trial: Trial) -> list[tuple[str, Int32s]]:
    """A title and the pairs, for the solver's answer and then for the optimum."""
    record, solution, optimum = trial.result.record, trial.result.solution, trial.optimum
    name, none = printable(record.solver), np.empty((0, 2), np.int32)
    if solution is None:
        answers = [(f"{name} gave no answer", none)]
    elif solution.pairs is None:
        answers = [(f"{name} found no perfect matching", none)]
    else:
        pairs = solution.pairs
        sound = (
            isinstance(pairs, np.ndarray) and pairs.dtype.kind in "iu" and pairs.shape[1:] == (2,)
        )
        weight = trial.result.weight
        claim = "an invalid answer" if weight is None else f"weight {weight}"
        answers = [(f"{name} gave {claim}", pairs if sound else none)]
    if optimum and optimum.solution.pairs is None:
        answers.append((f"There is no perfect matching: {optimum.verdict.reason}", none))
    elif optimum and optimum.solution.pairs is not None:
        answers.append((f"The optimum has weight {optimum.verdict.weight}", optimum.solution.pairs))
    return answers


def place(trial: Trial, out: Path) -> Path:
    """Where its instance is saved. The name depends on the content, so no other is overwritten."""
    record = trial.result.record
    words = re.sub(r"[^A-Za-z0-9]+", "-", f"{record.solver[:40]} {_WORDS[record.status]}")
    code = digest(trial.instance, f"{record.objective} {trial.kind}")[:6]
    return out / f"{words.strip('-')}-{code}" / evidence.file_name(trial.instance)


def write(finding: Finding, spec: Spec, file: Path, replay: str) -> None:
    """Save the instance as `file`, and all else beside it. The drawing is slow, and comes last."""
    trial, folder = finding.simplest, file.parent
    instance, objective = trial.instance, Objective(trial.result.record.objective)
    save(file, _text_of(instance))
    save(folder / evidence.REASON, "\n".join([*describe(finding), ""]))
    save(
        folder / evidence.REPLAY, f"{evidence.from_here(replay)}\n".encode(errors="surrogateescape")
    )
    if "blossom" in placeholders(spec.words):
        write_blossom_file(graph_for_programs(instance, objective), folder / "instance.blossom")
    evidence.write_answer(instance, objective, trial.result, folder)
    if (optimum := trial.optimum) is not None:
        solution, weight = optimum.solution, optimum.verdict.weight
        write_solution(instance, solution, weight, folder / "optimum.txt", objective)
        if solution.certificate is not None:
            write_certificate(instance, objective, solution.certificate, folder / "optimum.json")
    if _rows(instance) <= MOST_DRAWN and instance.n <= MOST_DRAWN:
        from matchbench.check.drawing import drawing

        save(folder / "drawing.png", drawing(instance, answers_of(trial)))


def _rows(instance: Instance) -> int:
    return instance.m if isinstance(instance, Graph) else instance.n


def _text_of(instance: Instance) -> str:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "instance")
        write_instance(replace(instance, name=""), path)
        return path.read_text(encoding="utf-8").removeprefix("c \n")


def _listed(pairs: Int32s) -> str:
    listed = sorted(sorted(pair) for pair in pairs[: 2 * MOST_SHOWN].tolist())
    return " ".join(f"{u + 1}-{v + 1}" for u, v in listed)
