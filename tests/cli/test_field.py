"""Plug-in files, approximate solvers and the preset `field`. None of it needs a rival."""

import json

import pytest

from matchbench.bench.study import description
from tests.bench.clock import stop_only_hangs
from tests.bench.rig import TINY_GRID

PLUG_IN = """
import os, time
from matchbench import Solution, Solver, solve

def slow(instance, objective, options):
    if instance.n == 14 and instance.m < 91:
        with open(os.environ["RIG_LOG"], "a") as log:
            log.write("hanging")
        time.sleep(600)
    return Solution(None if instance.n % 2 else [])

FIRST = Solver("first", "The first edge", lambda g, *_: Solution([(g.u[0], g.v[0])]))
LOOP = Solver("loop", "No matching", lambda *_: Solution([(0, 0)]))
NONE = Solver("none", "Gives up", lambda *_: Solution(None))
SLOW = Solver("slow", "Hangs on a sparse graph of 14 vertices", slow)
"""


@pytest.fixture
def plugin(rig):
    return f"--plugin={rig.write('my solvers.py', PLUG_IN)}"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("solver", "objective", "status", "gap"),
    [
        ("first", "max-weight", "approximate", 0.7),
        ("first", "cardinality", "approximate", 0.5),
        ("first", "cardinality-min-weight", "approximate", 0.5),
        ("first", "min-perfect", "wrong", None),
        ("loop", "max-weight", "wrong", None),
        ("none", "min-perfect", "wrong", None),
        ("edmonds", "max-weight", "approximate", 0),
    ],
)
def test_an_approximate_answer_has_a_gap_unless_it_is_invalid(
    rig, plugin, solver, objective, status, gap
):
    flags = f"--solver={solver}", f"--approximate={solver}", f"--objective={objective}"
    result = rig.call("solve", "path.edge", *flags, *[plugin] * (solver != "edmonds"), "--json")
    (answer,) = json.loads(result.stdout)["results"]
    assert (answer["status"], answer.get("gap")) == (status, gap)
    assert result.exit_code == (status == "wrong") == (answer["seconds"] is None)


def test_an_exact_answer_is_written_before_an_approximate_one(rig, plugin):
    flags = "--solver=first,networkx", "--approximate=first", "--output=m.txt"
    assert "70.0%" in rig.call("solve", "path.edge", plugin, *flags).stdout
    assert "s 10" in (rig.folder / "m.txt").read_text()


@pytest.mark.slow
@pytest.mark.parametrize(("solver", "code"), [("slow", 0), ("loop", 1)])
def test_check_asks_only_for_a_valid_matching_of_an_approximate_solver(rig, plugin, solver, code):
    flags = "--instances=5", "--min-size=4", "--max-size=4", "--shrink-time=0", "--family=random"
    result = rig.call("check", plugin, f"--solver={solver}", f"--approximate={solver}", *flags)
    assert result.exit_code == code
    assert ("--plugin 'my solvers.py' --approximate loop" in result.stdout) == bool(code)


@pytest.mark.parametrize(
    ("source", "flag", "words"),
    [
        (None, "", "there is no such file"),
        ("x = 1", "", "it defines no solver"),
        ("\n1 / 0", "", "p.py:2: ZeroDivisionError"),
        ("def (", "", "SyntaxError"),
        (PLUG_IN.replace('"first"', '"edmonds"'), "", "a built-in solver has this name"),
        (PLUG_IN.replace('"first"', '"loop"'), "", "needs its own name"),
        (PLUG_IN, "--approximate=frist", "did you mean first?"),
    ],
)
def test_a_bad_plug_in_is_explained(rig, source, flag, words):
    file = rig.write("p.py", source) if source else "p.py"
    result = rig.call("solve", "path.edge", "--plugin", file, *flag.split())
    assert result.exit_code == 2 and words in result.stderr


@pytest.mark.slow
def test_the_field_gives_up_on_a_stopped_solver_in_that_series_also_after_resuming(
    rig, plugin, monkeypatch
):
    stop_only_hangs(monkeypatch)
    grid = "--family=random", "--weights=random", "--density=0.5,1", "--sizes=12,14,16"
    solvers = "--solver=edmonds,slow", "--approximate=slow", "--objective=max-weight"
    command = "run", "--preset=field", *grid, plugin, *solvers, "--timeout=600s", "--out", rig.out

    def outcomes():
        return [(r["status"], r["untried"]) for r in rig.records() if r["solver"] == "slow"]

    done = ("approximate", False)
    expected = [done, done, ("timeout", False), done, ("skipped", True), done]
    assert "not tried" in rig.call(*command).stdout and outcomes() == expected
    (rig.out / "records.jsonl").write_bytes(b"\n".join([*rig.lines()[:8], b""]))
    assert rig.call(*command).exit_code == 0 and outcomes() == expected


def test_the_field_names_what_is_absent_and_records_a_busy_machine(rig, monkeypatch):
    monkeypatch.setenv("PATH", "")
    monkeypatch.setenv("CXX", "absent")
    monkeypatch.setattr("psutil.cpu_percent", lambda *_, **__: [100, 50])
    monkeypatch.setattr("matchbench.bench.executors.local.run_locally", lambda *_: (_ for _ in ()))
    result = rig.call("run", "--preset=field", "--out", rig.out)
    assert "left out: lemon, boost, blossom-vi, blossom-v, jgrapht" in result.stderr
    assert "the machine is busy" in result.stderr and rig.manifest()["busy_cores"] == 1.5
    assert {"edmonds", "scipy", "networkx"} <= set(rig.manifest()["parameters"]["solvers"])


@pytest.mark.slow
def test_a_run_resumes_as_it_was_planned_after_its_preset_has_grown(rig, monkeypatch):
    command = "run", "--preset=hard", "--solver=edmonds", *TINY_GRID, "--out", rig.out
    with monkeypatch.context() as earlier:
        rig.write("hard.toml", 'family = "random"\nobjective = "min-perfect"\ntimeout = "8s"')
        earlier.setattr(description, "PRESET_FOLDER", rig.folder)
        rig.call(*command)
    records = rig.lines()
    assert rig.call(*command).exit_code == 0 and rig.lines() == records != []
    rig.call(*command, "--family=sparse")
    assert {record["family"] for record in rig.records()} == {"random", "sparse"}
