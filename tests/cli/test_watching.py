"""`solve` while it runs: the answer first, Ctrl-C, the trace and the line of progress."""

import json
import os
import pty
import select
import signal
from decimal import Decimal
from pathlib import Path

import pytest

from tests.bench.rig import PATIENCE, wait_for

TRIANGLES = "p edge 6 7\ne 1 2 1\ne 2 3 1\ne 1 3 1\ne 4 5 1\ne 5 6 1\ne 4 6 1\ne 3 4 9.25\n"
STALLING = (
    "import time, matchbench.cli\n"
    "from matchbench.solvers.cutting_plane.relaxation import Relaxation\n"
    "drop = Relaxation.drop_cuts\n"
    "Relaxation.drop_cuts = lambda lp, sets: time.sleep(600) if lp._n == 6 else drop(lp, sets)\n"
    "matchbench.cli.main()\n"
)
"""A matchbench whose cutting planes hang after their first LP of the two triangles."""


def lines_of(path):
    return [json.loads(line, parse_float=Decimal) for line in Path(path).read_text().splitlines()]


def with_ctrl_c():
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def test_of_a_repeated_solve_one_is_traced(rig):
    file = rig.write("t.edge", TRIANGLES)
    result = rig.call("solve", file, "--objective=min-perfect", "--trace=t.jsonl", "--json")
    lines, counters = lines_of("t.jsonl"), json.loads(result.stdout)["results"][1]["counters"]
    assert len(lines) == counters["lps"]
    assert 0 < lines[0].pop("seconds") <= lines[1]["seconds"]
    assert lines[0] == {
        "solver": "cutting-plane",
        "round": 1,
        "edges": 7,
        "bound": 3,
        "added_edges": 0,
        "cuts": {"heuristic_1": 2},
    }
    assert lines[-1]["bound"] == Decimal("11.25")
    assert "the trace has no line of edmonds" in result.stderr


@pytest.mark.slow
def test_a_solve_that_times_out_leaves_its_trace(rig):
    rig.write("stalling.py", STALLING)
    terms = ("--solver=cutting-plane", "--objective=min-perfect", "--max-time=2", "--trace=t")
    process = rig.start("solve", rig.write("t.edge", TRIANGLES), *terms, module="stalling")
    assert process.wait(PATIENCE) == 4
    assert [line["bound"] for line in lines_of("t")] == [3]


@pytest.mark.slow
def test_a_terminal_shows_the_round_and_ctrl_c_there_keeps_the_answer(rig):
    rig.write("stalling.py", STALLING)
    ours, theirs = pty.openpty()
    terms = ("--objective=min-perfect", "--timeout=600s", "--csv=p.csv", "--trace=t")
    process = rig.start(
        *("solve", rig.write("t.edge", TRIANGLES), *terms),
        module="stalling",
        stderr=theirs,
        preexec_fn=with_ctrl_c,
        env=os.environ | {"TERM": "xterm"},
    )
    shown = bytearray()

    def has_progress():
        if select.select([ours], [], [], 0)[0]:
            shown.extend(os.read(ours, 4096))
        return b"cutting-plane: round 1, bound 3.00, " in shown

    wait_for(has_progress, during=process)
    assert b"edmonds: optimal, weight 11.25, 3 pairs, certified" in shown
    assert (len(Path("p.csv").read_text().splitlines()), len(lines_of("t"))) == (4, 1)
    process.send_signal(signal.SIGINT)
    assert process.wait(PATIENCE) == 130
    assert "3  4  9.25" in process.stdout.read()
    wait_for(rig.is_clean, 20)
    os.close(ours)
    os.close(theirs)


@pytest.mark.slow
def test_the_files_come_first_and_json_stays_one_document_after_ctrl_c(rig):
    terms = ("--solver=edmonds,hanger", "--timeout=600s", "--output=m", "--certificate=c", "--json")
    process = rig.start("solve", "path.edge", *terms, preexec_fn=with_ctrl_c)
    wait_for(rig.logged, during=process)
    assert rig.call("verify", "path.edge", "m", "--certificate=c").exit_code == 0
    process.send_signal(signal.SIGINT)
    assert process.wait(PATIENCE) == 130
    document = json.loads(process.stdout.read())
    assert [(each["solver"], each["weight"]) for each in document["results"]] == [("edmonds", 10)]
    assert document["notes"][-1] == "there is no result of hanger."


def test_a_pipe_gets_the_answer_once_and_a_device_may_take_several_files(rig):
    ours, theirs = os.pipe()
    nowhere = ("--csv", os.devnull, "--certificate", os.devnull, "--trace", os.devnull)
    result = rig.call("solve", "path.edge", "--output", f"/dev/fd/{theirs}", *nowhere)
    os.close(theirs)
    with os.fdopen(ours) as pipe:
        assert (result.exit_code, pipe.read()) == (0, "s 10\nm 2 3\n")


@pytest.mark.slow
@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
@pytest.mark.parametrize("option", ["--output", "--trace"])
def test_a_file_that_fails_costs_neither_the_others_nor_the_results(rig, option):
    result = rig.call("solve", "path.edge", option, "/dev/full", "--csv=p.csv", "--json")
    assert (result.exit_code, len(json.loads(result.stdout)["results"])) == (2, 2)
    assert result.stderr.count("No space left") == 1
    assert Path("p.csv").exists()


@pytest.mark.slow
def test_duals_are_drawn_even_for_a_solver_that_has_none(rig):
    file = rig.write("a.geom", "p geom 4 2\nv 0 0\nv 0 9\nv 7 0\nv 7 9\n")
    rig.call(
        "solve", file, "--solver=unproved", "--objective=min-perfect", "--plot=a.svg", "--duals"
    )
    assert "disc: the dual of a point" in Path("a.svg").read_text()
