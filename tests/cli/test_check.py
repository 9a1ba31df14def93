"""`check`, end to end, against solvers with planted faults."""

import os
import signal
import sys
from pathlib import Path

import pytest

from tests.bench.clock import stop_only_hangs
from tests.bench.rig import PATIENCE, wait_for

FEW = ("--family=random,nested,geometric", "--instances=30", "--time=1h", "--shrink-time=1h")
CLAW = "p edge 4 3"
CLAW_AND_MORE = "p edge 6 5\ne 1 2 30\ne 2 3 9\ne 2 4 11\ne 4 5 70\ne 5 6 2\n"


@pytest.fixture(autouse=True)
def limits_that_only_hangs_reach(monkeypatch):
    stop_only_hangs(monkeypatch)


def saved(rig):
    return sorted((rig.folder / "counterexamples").glob("*"))


def weights(folder):
    lines = (folder / "instance.edge").read_text().splitlines()
    return sorted(int(line.split()[3]) for line in lines[1:])


@pytest.mark.parametrize("objective", ["max-weight", "min-perfect"])
def test_a_right_solver_passes_and_leaves_nothing_behind(rig, objective):
    result = rig.call("check", "--solver=unproved", f"--objective={objective}", *FEW)
    assert (result.exit_code, result.stdout) == (0, "unproved: 30 instances: 30 right, 0 failed\n")
    assert not (rig.folder / "counterexamples").exists()
    assert rig.is_clean()


@pytest.mark.slow
def test_a_wrong_answer_is_shrunk_shown_and_saved_with_its_proof(rig):
    result = rig.call("check", "--solver=greedy", "--min-weight=1", *FEW)
    (folder,) = saved(rig)
    assert (result.exit_code, weights(folder)) == (1, [1, 1, 1])
    assert "greedy gave weight 1: " in result.stdout
    assert "The optimum has weight 2: " in result.stdout
    assert (folder / "reason.txt").read_text() in result.stdout
    assert result.stderr.count("Found on") == 1
    assert (folder / "drawing.png").read_bytes().startswith(b"\x89PNG")
    instance, proof = folder / "instance.edge", f"--certificate={folder / 'optimum.json'}"
    assert rig.call("verify", instance, folder / "solution.txt").exit_code == 1
    assert rig.call("verify", instance, folder / "optimum.txt", proof).exit_code == 0


@pytest.mark.slow
def test_a_fault_on_a_negative_edge_hides_no_other(rig):
    result = rig.call("check", "--solver=greedy_for_losses", *FEW)
    assert sorted(map(weights, saved(rig))) == [[-1], [1, 1, 1]]
    assert result.stdout.count("add --min-weight 1") == 1


@pytest.mark.slow
def test_a_crash_is_shrunk_among_the_feasible_instances(rig):
    terms = "--objective=min-perfect", "--only=feasible", "--first"
    result = rig.call("check", "--solver=dies_on_claws", *terms, *FEW)
    (folder,) = saved(rig)
    assert (result.exit_code, weights(folder)) == (1, [1] * 4)  # a triangle with a tail
    assert "crash: its process exited with code 9" in result.stdout
    assert "--objective min-perfect" in (folder / "replay.txt").read_text()


@pytest.mark.slow
def test_a_hang_in_a_file_is_shrunk_and_replays(rig):
    file = rig.write("big.edge", CLAW_AND_MORE)
    result = rig.call("check", file, "--solver=hangs_on_claws", "--timeout=0.2s", *FEW[2:])
    (folder,) = saved(rig)
    assert (result.exit_code, weights(folder)) == (1, [1, 1, 1])
    assert CLAW in result.stdout
    replay = rig.call(*result.stdout.split("    matchbench ")[1].splitlines()[0].split())
    assert (replay.exit_code, saved(rig)) == (1, [folder])
    assert "hang: stopped at its limit of 0.2 s" in replay.stdout
    assert rig.is_clean()


@pytest.mark.slow
def test_a_programs_replay_works_from_any_folder_until_it_is_mended(rig):
    script = rig.write("my solver.sh", 'grep -q "^1 2 " "$1" && kill -SEGV $$; echo 0 1 >"$2"')
    program = f"--external=a $b=sh '{script}' {{blossom}} {{pairs}}"
    file = rig.write("two.edge", "p edge 3 2\ne 1 2 5\ne 2 3 4\n")
    result = rig.call("check", file, program, "--out=it's here", "--shrink-time=0")
    assert "crash: the program was ended by signal 11" in result.stdout
    (folder,) = (rig.folder / "it's here").iterdir()
    assert (folder / "instance.blossom").read_text() == "3 2\n0 1 5\n1 2 4\n"
    replay = (folder / "replay.txt").read_text()
    assert "signal 11" in rig.shell(replay, rig.temp).stdout
    rig.write(script, 'echo 0 1 >"$2"')
    assert rig.shell(replay, rig.temp).returncode == 0


@pytest.mark.slow
def test_a_fault_that_needs_points_is_saved_as_points(rig):
    assert rig.call("check", "--solver=forgets_points", "--first", *FEW).exit_code == 1
    (folder,) = saved(rig)
    assert (folder / "instance.geom").read_text().startswith("p geom 2 2\n")


@pytest.mark.slow
def test_a_fault_that_needs_earlier_instances_is_said_not_to_replay(rig):
    result = rig.call("check", "--solver=fickle", "--first", *FEW)
    assert result.exit_code == 1
    assert "on earlier instances" in " ".join(result.stdout.split())
    assert "shrunk" not in result.stdout


def test_an_approximate_solvers_answers_are_called_valid_with_the_worst_gap(rig):
    trap = rig.write("trap.edge", "p edge 4 3\ne 1 2 4\ne 2 3 5\ne 3 4 4\n")
    result = rig.call("check", trap, "path.edge", "--solver=greedy", "--approximate=greedy")
    assert result.stdout == "greedy: 2 instances: 2 valid, 0 failed; the worst gap is 37.5%\n"
    assert result.exit_code == 0


def test_a_huge_gap_is_written_out(rig):
    loss = rig.write("loss.edge", "p edge 3 2\ne 1 2 1\ne 2 3 -4999\n")
    program = rig.program("mine", "print('s -4999\\nm 2 3')")
    result = rig.call("check", loss, "--external", program, "--approximate=mine")
    assert "the worst gap is 500,000%" in result.stdout


def test_a_crash_in_the_warm_up_is_not_blamed_on_an_instance(rig):
    assert rig.call("check", "path.edge", "--solver=dies_warming").exit_code == 0


def test_a_solver_that_declines_everything_has_not_passed(rig):
    result = rig.call("check", "path.edge", "--solver=picky")
    assert (result.exit_code, "1 skipped" in result.stdout) == (4, True)
    assert "not my kind" in result.stderr


@pytest.mark.skipif(sys.platform == "win32", reason="signals")
@pytest.mark.slow
def test_ctrl_c_keeps_what_was_found(rig):
    files = [rig.write("big.edge", CLAW_AND_MORE)] * 200
    process = rig.start(
        *("check", *files, "--solver=hangs_on_claws", "--timeout=0.5s"),
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    wait_for(lambda: len(rig.logged()) > 1, during=process)
    os.killpg(process.pid, signal.SIGINT)
    output, errors = process.communicate(timeout=PATIENCE)
    assert (process.returncode, "Traceback" in errors) == (130, False)
    assert Path(output.split("--replay ")[1].split()[0]).read_text() == CLAW_AND_MORE
    assert rig.is_clean()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "tests one solver"),
        (["--solver=edmonds,hungarian"], "tests one solver"),
        (["--solver=edmonds", "--replay"], "needs the file"),
        (["--solver=edmonds", "--out=path.edge/x"], "is no folder that can be written"),
        (["--solver=edmonds", "absent.edge"], "absent.edge"),
    ],
)
def test_bad_usage_is_refused_before_any_search(rig, arguments, message):
    result = rig.call("check", *arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr
