"""The files that `solve` writes: checked before solving, and written with the first proof."""

import contextlib
import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any, BinaryIO

from matchbench.bench.measure.records import Result
from matchbench.cli import reading
from matchbench.cli.output import say
from matchbench.inputs.problem import Problem
from matchbench.model import Certificate
from matchbench.outputs.atomic import in_place, is_stream
from matchbench.outputs.certificate import write_certificate
from matchbench.outputs.pairs import write_pairs
from matchbench.outputs.solution import write_solution
from matchbench.solving.outcomes import Outcome
from matchbench.support import InputError

_OF_THE_ANSWER = ("output", "csv", "certificate", "plot")
_PACKED = (".gz", ".bz2", ".xz")
_NOT_TEXT = (
    *(".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".numbers", ".doc", ".docx", ".pdf", ".png"),
    *(".parquet", ".feather", ".arrow", ".h5", ".npy", ".npz", ".pkl", ".db", ".sqlite"),
    *(".rds", ".rdata", ".dta", ".sav", ".mat", ".jpg", ".jpeg", ".zip", ".tar", ".7z", ".zst"),
)
"""No program that goes by the name could open CSV text under one of these."""


def check(file: str, given: dict[str, Any]) -> None:
    """Refuse a path that cannot be written, would overwrite another, or names another format."""
    taken = {Path(file).resolve(): "the input"}
    for name in (*_OF_THE_ANSWER, "trace"):
        if (path := given[name]) is None:
            continue
        if str(path) == "-":
            raise InputError(f"--{name} needs a file: standard output carries the results")
        _check_suffix(name, path)
        overwritten = taken.get(path.resolve())
        taken[path.resolve()] = f"--{name}"
        if is_stream(path) and not (overwritten == "the input" and path.is_file()):
            continue
        if overwritten:
            raise InputError(f"--{name} {path} would overwrite {overwritten}")
        if not path.parent.is_dir():
            raise InputError(f"--{name} {path}: there is no folder {path.parent}")
        if not os.access(path if path.exists() else path.parent, os.W_OK):
            raise InputError(f"--{name} {path}: no permission to write there")


def _check_suffix(name: str, path: Path) -> None:
    is_packed = path.suffix.lower() in _PACKED
    inner = path.with_suffix("") if is_packed else path
    if name == "trace" and is_packed:
        raise InputError(f"--trace {path}: a trace is not packed as it grows: name it {inner}")
    if name == "csv" and inner.suffix.lower() in _NOT_TEXT:
        raise InputError(
            f"--csv {path}: it writes comma-separated text, not {inner.suffix}: "
            f"name it {inner.with_suffix('.csv')}, which spreadsheets open too"
        )


class Files:
    """Writes one answer to all its files. One that fails costs neither another nor a solver."""

    def __init__(self, problem: Problem, given: dict[str, Any]) -> None:
        self.has_failed = False
        self._problem, self._given = problem, given
        self._answer: Result | None = None
        self._unwritten = [name for name in _OF_THE_ANSWER if given[name]]

    @contextlib.contextmanager
    def trace(self) -> Iterator[BinaryIO | None]:
        """The file of `--trace`, if there is to be one."""
        path = self._given["trace"]
        with in_place(path) if path else contextlib.nullcontext() as file:
            yield file

    def write(self, answer: Result, outcome: Outcome) -> list[Path]:
        """Write what is not written of this answer yet, and return those paths."""
        if answer is not self._answer:
            self._answer = answer
            self._unwritten = [name for name in _OF_THE_ANSWER if self._given[name]]
        written = []
        for name in list(self._unwritten):
            try:
                if not self._write(name, answer, outcome):
                    continue
                written.append(self._given[name])
            except InputError as error:
                self.fail(str(error))
            self._unwritten.remove(name)
        return written

    def fail(self, cause: str) -> None:
        """Say that a file could not be written."""
        self.has_failed = True
        say(f"Error: {cause}")

    def warnings(self) -> list[str]:
        """One for each file that is left unwritten."""
        return [
            f"there is nothing for --{name}, so {self._given[name]} is not written."
            for name in sorted(self._unwritten)
        ]

    def _write(self, name: str, answer: Result, outcome: Outcome) -> bool:
        """False if the answer has nothing for this file."""
        given, instance, solution = self._given, outcome.instance, answer.solution
        path, objective = given[name], given["objective"]
        assert solution is not None
        proof = None  # duals prove every optimal matching alike
        if outcome.optimum:
            proof = outcome.optimum.solution.certificate or Certificate()
        if name == "output":
            stored = reading.to_store(self._problem, given, as_comment=True)
            write_solution(instance, solution, answer.weight, path, objective, stored)
        elif name == "certificate" and proof:
            stored = reading.to_store(self._problem, given, as_comment=False)
            write_certificate(instance, objective, proof, path, given["max_pairs"], stored)
        elif name == "csv" and solution.pairs is not None:
            write_pairs(instance, solution.pairs, path)
        elif name == "plot" and solution.pairs is not None:
            from matchbench.report.drawing import Proof, draw_matching

            is_shown = given["duals"] and answer.record.status == "optimal"
            duals = proof and (proof.gain or proof.size)
            shown = Proof(duals, objective) if is_shown and duals else None
            draw_matching(instance, solution.pairs, path, shown)
        else:
            return False
        return True
