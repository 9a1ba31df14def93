"""A sandbox for the harness: its own working, temporary and plug-in folders."""

import contextlib
import functools
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil
import pytest
from click.testing import CliRunner

from matchbench.bench.process.warmup import Shape, warm_up
from matchbench.cli import main
from matchbench.model.objective import Objective
from matchbench.solvers.registry import parse_spec
from tests.bench import plugins
from tests.bench.forked_host import forked_hosts

ROOT = Path(__file__).parents[2]
PATIENCE = 600  # seconds: a first start compiles, perhaps on a busy machine
PATH_OF_FOUR = "p edge 4 3\ne 1 2 3\ne 2 3 10\ne 3 4 3\n"
TINY_GRID = ("--sizes", "12", "--density", "0.5", "--instances", "2")


class Rig:
    def __init__(self, folder, monkeypatch):
        self.folder = folder
        self.temp = folder / "temp with space"
        self.out = folder / "out"
        self._started = []
        package = folder / "site" / "rig-1.dist-info"
        package.mkdir(parents=True)
        self.temp.mkdir()
        (package / "METADATA").write_text("Metadata-Version: 2.1\nName: rig\nVersion: 1\n")
        points = [f"{name} = tests.bench.plugins:{name}" for name in plugins.NAMES]
        (package / "entry_points.txt").write_text("\n".join(["[matchbench.solvers]", *points]))
        monkeypatch.syspath_prepend(package.parent)
        monkeypatch.setenv("PYTHONPATH", os.pathsep.join([str(package.parent), str(ROOT)]))
        monkeypatch.setenv("RIG_LOG", str(folder / "log"))
        monkeypatch.setenv("TMPDIR", str(self.temp))
        monkeypatch.setattr(tempfile, "tempdir", None)
        monkeypatch.chdir(folder)
        self.write("log", "")
        self.write("path.edge", PATH_OF_FOUR)

    def write(self, name, text):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
        return name

    def program(self, name, source):
        """An --external value for a Python program."""
        self.write(f"{name}.py", source)
        return f"{name}='{sys.executable}' -S '{self.folder / name}.py' {{file}}"

    def call(self, *arguments, **settings):
        """Run a command in this process."""
        words = list(map(str, arguments))
        with forked_hosts(words):
            return CliRunner().invoke(main, words, catch_exceptions=False, **settings)

    def start(self, *arguments, module="matchbench", **settings):
        """Start a command in a process of its own."""
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        command = [sys.executable, "-m", module, *map(str, arguments)]
        self._started.append(subprocess.Popen(command, **streams | settings))
        return self._started[-1]

    def shell(self, command, folder):
        """Run a line as a user would paste it into a shell."""
        script = f'matchbench() {{ "$0" -m matchbench "$@"; }}\n{command}'
        return subprocess.run(
            ["sh", "-c", script, sys.executable], cwd=folder, capture_output=True, text=True
        )

    def logged(self):
        return (self.folder / "log").read_text().splitlines()

    def lines(self):
        """The whole lines of records.jsonl."""
        path = self.out / "records.jsonl"
        return path.read_bytes().split(b"\n")[:-1] if path.exists() else []

    def records(self):
        return [json.loads(line) for line in self.lines()]

    def manifest(self):
        return json.loads((self.out / "run.json").read_text())

    def processes(self):
        """The other live processes that have this rig's environment, or its working folder.

        A fork has only the second: the system shows the environment that its program began with.
        """
        found = []
        for process in psutil.process_iter():
            with contextlib.suppress(psutil.Error):
                started = process.environ().get("RIG_LOG") == str(self.folder / "log")
                if process.pid != os.getpid() and (started or process.cwd() == str(self.folder)):
                    found.append(process)
        return found

    def is_clean(self):
        return not self.processes() and not list(self.temp.iterdir())

    def close(self):
        for process in self._started:
            with process:
                if process.poll() is None:
                    for child in psutil.Process(process.pid).children():
                        with contextlib.suppress(psutil.Error):
                            child.terminate()
                process.kill()


@functools.cache
def _load_solvers():
    """Once for all the forks of this process, each of which would otherwise load them again."""
    for name in ("edmonds", "cutting-plane"):
        warm_up(parse_spec(name), Objective.MAX_WEIGHT, Shape.WEIGHTED, thorough=True)


@pytest.fixture
def rig(tmp_path, monkeypatch):
    _load_solvers()
    with contextlib.closing(Rig(tmp_path, monkeypatch)) as made:
        yield made


def wait_for(condition, seconds=PATIENCE, during=None):
    """Wait until a condition holds, which must be before the process `during` ends."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert during is None or during.poll() is None, during.stderr.read()
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.05)
    return value


def has_ended(pid):
    try:
        return psutil.Process(int(pid)).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
