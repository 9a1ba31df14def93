"""Studies with real solvers: the manual's page, limits, kept output, distortions and faults."""

import errno
import os
import re
import shlex
import shutil
import subprocess
import sys
import tracemalloc
from pathlib import Path

import pytest

from matchbench.bench.results.machine import distortions
from tests.bench.rig import ROOT, TINY_GRID

ANSWER = r"print('s 10\nm 2 3')"


@pytest.mark.slow
def test_the_manuals_study_does_what_the_page_shows(rig, monkeypatch):
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    for folder in ("instances", "examples"):
        shutil.copytree(ROOT / folder, folder)
    page = (ROOT / "docs" / "experiments.md").read_text()
    rig.write("paper/study.toml", *re.findall(r"```toml\n(.*?)```", page, re.S))
    steps = "".join(re.findall(r"```console\n(.*?)```", page, re.S))
    for command, *shown in map(str.splitlines, re.split(r"^\$ ", steps, flags=re.M)[1:]):
        if not command.startswith("matchbench"):
            subprocess.run(command, shell=True, check=True)
            continue
        result = rig.call(*shlex.split(command)[1:])
        assert result.exit_code == (2 if "Error" in "".join(shown) else 0), result.output
        assert set(shown) - {"..."} <= set(result.output.splitlines()), result.output
    rig.out = rig.folder / "moved" / "results"
    statuses = [record["status"] for record in rig.records()]
    assert sorted(statuses) == ["approximate"] * 4 + ["optimal"] * 16
    report = (rig.out / "report.md").read_text()
    assert "Ours" in report and "Drilling boards" in report
    chosen = "".join(path.read_text() for path in rig.out.rglob("*.tex"))
    assert "board422" in chosen and "planar-n" not in chosen and "priced" not in chosen


@pytest.mark.slow
def test_a_relative_limit_keeps_the_reference_time_that_it_was_set_from(rig):
    command = ("run", "path.edge", "--repeats=2", "--timeout=100000x", "--timeout-floor=0")
    command += ("--max-time=1000h", "--out=out", "--solver=edmonds,edmonds:k=2")
    rig.call(*command)
    rig.call(*command, "--redo=edmonds:k=2")
    rig.call(*command[:-1], "--solver=edmonds", "--redo=edmonds")
    rig.call(*command, "--solver=edmonds:k=3")
    records = rig.records()
    assert [(r["solver"], r["batch"]) for r in records] == [
        ("edmonds:k=2", 1),
        ("edmonds", 2),
        ("edmonds:k=3", 3),
    ]
    (base,) = {record["reference_seconds"] for record in records}
    assert records[0]["limit_seconds"] == records[2]["limit_seconds"] == 100_000 * base


@pytest.mark.slow
def test_each_class_runs_under_its_own_objective_and_output_is_kept(rig):
    rig.write("other.edge", Path("path.edge").read_text())
    rig.write("mine.py", "import sys; print('c', sys.argv[1], file=sys.stderr); " + ANSWER)
    study = f"""
        solver = "edmonds"
        external = "mine='{sys.executable}' -S mine.py {{objective}} {{file}}"
        classes.heavy = {{ files = "path.edge", keep-output = true }}
        classes.whole = {{ files = "other.edge", objective = "min-perfect", weights = "unit" }}
        report.only = "light"
    """
    result = rig.call("run", rig.write("s.toml", study), "--out=out")
    assert result.exit_code == 1 and "[report] is passed over" in result.stderr
    outcomes = [(r["instance"], r["status"]) for r in rig.records()]
    assert outcomes[1::2] == [("path.edge", "optimal"), ("other.edge+unit", "wrong")]
    assert [record["weight"] for record in rig.records()[::2]] == [10, 2]
    (kept,) = (rig.out / "output").iterdir()
    assert {path.read_text() for path in kept.iterdir()} == {"s 10\nm 2 3\n", "c max-weight\n"}
    (saved,) = (rig.out / "wrong").iterdir()
    assert "e 2 3 1\n" in (saved / "instance.edge").read_text()


@pytest.mark.slow
@pytest.mark.parametrize(
    "place",
    [
        "matchbench.bench.executors.host_main.calibrate",
        "matchbench.bench.process.worker.tempfile.mkdtemp",
        "matchbench.outputs.atomic._write",
    ],
)
def test_a_fault_of_the_machine_stops_the_run_and_the_same_command_resumes(rig, monkeypatch, place):
    def full(*_, **__):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    command = ("run", "path.edge", "--solver=mine", "--external", rig.program("mine", ANSWER))
    with monkeypatch.context() as broken:
        broken.setattr(place, full)
        stopped = rig.call(*command, "--out=out")
    assert (stopped.exit_code, rig.lines()) == (2, [])
    assert "No space left" in stopped.stderr and "resume with --out out" in stopped.stderr
    assert rig.is_clean()
    assert rig.call(*command, "--out=out").exit_code == 0


@pytest.mark.slow
def test_a_distorted_run_says_so_and_is_not_mixed_with_another(rig, monkeypatch):
    command = ("run", *TINY_GRID[:-1], "1", "--solver=edmonds", "--out=out")
    assert re.search("Warning: these times .*NUMBA_BOUNDSCHECK=1", rig.call(*command).stderr)
    assert "NUMBA_BOUNDSCHECK=1" in rig.manifest()["distortions"]
    monkeypatch.setenv("NUMBA_OPT", "0")
    assert rig.call(*command).exit_code == 0  # it has nothing to measure
    refused = rig.call(*command, "--instances=2")
    assert (refused.exit_code, len(rig.lines())) == (2, 1)
    assert "NUMBA_OPT=0" in refused.stderr and "--redo all" in refused.stderr


def test_each_distortion_is_named(monkeypatch):
    monkeypatch.setenv("NUMBA_BOUNDSCHECK", "0")
    monkeypatch.setenv("NUMBA_OPT", "3")
    usual = set(distortions())  # the tests themselves may be under coverage
    assert not any(name.startswith("NUMBA") for name in usual)
    monkeypatch.setenv("NUMBA_DISABLE_JIT", "1")
    tracemalloc.start()
    sys.setprofile(lambda *_: None)
    found = set(distortions())
    sys.setprofile(None)
    tracemalloc.stop()
    tracer = {"coverage"} & usual or {"a tracer or profiler"}
    assert found == {"NUMBA_DISABLE_JIT=1", "tracemalloc", *tracer}
