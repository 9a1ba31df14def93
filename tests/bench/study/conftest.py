"""A project folder, in which `run` is real but for its solvers: they answer at once."""

import dataclasses
import json
import socket
from pathlib import Path

import pytest
from click.testing import CliRunner

from matchbench.bench import system
from matchbench.bench.events import Origin
from matchbench.bench.executors import local
from matchbench.bench.results import machine
from matchbench.bench.results.read import load_run
from matchbench.cli import main
from tests.bench.rig import PATH_OF_FOUR


class Project:
    def __init__(self, monkeypatch):
        self.measured = []  # the instance and solver of each run, over all starts
        self.statuses = {}  # by solver, where it is not "optimal"
        self.stop_after = None  # so many runs in all, as if by Ctrl-C
        monkeypatch.setattr(local, "run_locally", self._run)
        monkeypatch.setattr(system, "busy_cores", lambda: 0)
        monkeypatch.setattr("matchbench.report.writers.write_files", lambda *_: [None])
        for name in ("print_run", "print_summary"):
            monkeypatch.setattr(f"matchbench.report.terminal.{name}", lambda *_: None)
        self.write("path.edge")
        self.write("mine", "#!/bin/sh\n").chmod(0o755)

    def _run(self, jobs, width):
        """Each record's message is its number, so that no two are alike."""
        for job in jobs:
            yield Origin(machine.describe(), [])
            for record in job.abandoned((), "", ""):
                if len(self.measured) == self.stop_after:
                    raise KeyboardInterrupt
                self.measured.append((record.instance, record.solver))
                status = self.statuses.get(record.solver, "optimal")
                yield dataclasses.replace(
                    record,
                    status=status,
                    seconds=1.0 if status == "optimal" else None,
                    peak_bytes=2**20,
                    message=str(len(self.measured)),
                )

    def write(self, name, text=PATH_OF_FOUR):
        path = Path(name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
        return path

    def run(self, *arguments, code=0):
        """The result, with the runs that it made as `measured`."""
        before = len(self.measured)
        result = CliRunner().invoke(main, ["run", *map(str, arguments)], catch_exceptions=False)
        assert result.exit_code == code, result.stderr
        result.measured = self.measured[before:]
        return result

    def refused(self, *arguments):
        """The message of a start that must leave every file as it was."""
        before = self.files()
        message = self.run(*arguments, code=2).stderr
        assert self.files() == before
        return message

    def files(self):
        return {path: path.is_file() and path.read_bytes() for path in Path().rglob("*")}

    def records(self, folder="out"):
        return load_run(folder).records

    def manifest(self, folder="out"):
        return load_run(folder).manifest

    def superseded(self, folder="out"):
        path = Path(folder, "superseded.jsonl")
        return list(map(json.loads, path.read_text().splitlines())) if path.exists() else []


@pytest.fixture
def project(tmp_path, monkeypatch):
    (tmp_path / "project").mkdir()
    monkeypatch.chdir(tmp_path / "project")
    return Project(monkeypatch)


@pytest.fixture
def move_to_host(monkeypatch):
    return lambda name: monkeypatch.setattr(socket, "gethostname", lambda: name)
