"""`run` under kills, signals, a full disk and rivals: no record is lost or doubled."""

import ctypes
import os
import random
import resource
import shutil
import signal
import sys
import time

import psutil
import pytest

from tests.bench.rig import PATIENCE, ROOT, TINY_GRID, wait_for

GATED = ("run", *TINY_GRID, "--solver", "edmonds,gated", "--out", "out")
KILLS = int(os.environ.get("MATCHBENCH_KILLS", "3"))
pytestmark = pytest.mark.slow


def keys(rig):
    return [(record["instance"], record["solver"]) for record in rig.records()]


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupt_keeps_the_records_and_the_same_command_resumes(rig, number):
    process = rig.start(
        *GATED,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    wait_for(lambda: rig.logged() and len(rig.lines()) == 3, during=process)
    os.killpg(process.pid, number)  # as a terminal does
    assert process.wait(PATIENCE) == 130
    assert rig.is_clean()
    errors = process.stderr.read()
    assert "--out out" in errors
    assert "Traceback" not in errors

    kept = rig.lines()
    rig.write("gate", "")
    assert rig.call(*GATED).exit_code == 0
    assert rig.lines()[:3] == kept
    assert len(set(keys(rig))) == len(keys(rig)) == 4


def test_a_second_run_is_refused_and_kill_9_leaves_nothing_running(rig):
    command = ("run", "path.edge", "--solver", "hanger", "--out", "out")
    process = rig.start(*command)
    wait_for(rig.logged, during=process)
    second = rig.call(*command)
    assert second.exit_code == 2
    assert "another run" in second.stderr
    process.kill()
    wait_for(rig.is_clean)


def test_kills_at_random_moments_lose_and_double_nothing(rig):
    instances = 4 * KILLS
    command = ("run", "--sizes", "30", "--density", "0.5", "--instances", instances, "--out", "out")
    moments = random.Random(0)
    kept = []
    for _ in range(KILLS):
        process = rig.start(*command)
        if moments.random() < 0.8:  # the others fall in the start-up
            wait_for(lambda: len(rig.lines()) > len(kept) or process.poll() is not None)  # noqa: B023
        time.sleep(moments.uniform(0, 0.5))
        process.kill()
        wait_for(rig.is_clean)
        assert rig.lines()[: len(kept)] == kept
        kept = rig.lines()
    with (rig.out / "records.jsonl").open("ab") as file:
        file.write(b'{"instance": "random-n30')
    assert rig.call(*command).exit_code == 0
    assert rig.lines()[: len(kept)] == kept
    assert len(set(keys(rig))) == len(keys(rig)) == 2 * instances
    assert all(record["certified"] for record in rig.records())


def test_a_full_disk_stops_the_run_and_loses_nothing(rig):
    command = ("run", *TINY_GRID[:-1], "6", "--solver", "edmonds", "--out", "out")
    assert rig.call(*command[:-1], "warm").exit_code == 0  # so that the cache is not cut short
    room = (rig.folder / "warm" / "records.jsonl").stat().st_size // 2
    process = rig.start(
        *command, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))
    )
    errors = process.communicate(timeout=PATIENCE)[1]
    assert process.returncode == 2
    assert "records.jsonl: cannot write here" in errors
    assert rig.is_clean()
    kept = rig.lines()
    assert rig.call(*command).exit_code == 0
    assert kept == rig.lines()[: len(kept)] != []
    assert len(set(keys(rig))) == len(keys(rig)) == 6


def obey_permissions():
    """Take from root, in the next program that this process starts, its right to write anywhere."""
    pr_capbset_drop, cap_dac_override = 24, 1
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(pr_capbset_drop, cap_dac_override, 0, 0, 0)


def test_a_read_only_installation_and_home_cost_only_a_compilation(rig):
    """An odd point set has no perfect matching, so there is little to compile."""
    home = rig.folder / "home"
    shutil.copytree(ROOT / "matchbench", home / "matchbench", ignore=lambda *_: ["__pycache__"])
    rig.write("home/probe.py", "import matchbench; open(matchbench.__file__, 'a')")
    installed = [home, *home.rglob("*")]
    for path in installed:
        path.chmod(0o555)
    environment = {name: value for name, value in os.environ.items() if "CACHE" not in name}
    environment |= {"HOME": str(home), "PYTHONPATH": str(home)}

    def call(*arguments, **settings):
        process = rig.start(*arguments, env=environment, preexec_fn=obey_permissions, **settings)
        errors = process.communicate(timeout=PATIENCE)[1]
        return process.returncode, errors

    code, errors = call(module="probe")
    if code == 0:
        pytest.skip("this user can write anywhere")
    assert f"Permission denied: '{home}" in errors

    file = rig.write("odd.geom", "p geom 1 2\nv 0 0\n")
    mine = rig.program("mine", "print('s infeasible')")
    run = ("run", file, "--objective=min-perfect", "--solver=mine", "--external", mine, "--out")
    code, errors = call(*run, "out")
    assert (code, errors.count("Compiling")) == (0, 1), errors
    assert [(r["status"], r["certified"]) for r in rig.records()] == [("infeasible", True)]
    code, errors = call("run", *TINY_GRID, "--out", home / "out")
    assert code == 2
    assert "cannot write here: Permission denied" in errors
    assert {home, *home.rglob("*")} == set(installed)


def test_losing_the_host_costs_one_instance(rig):
    result = rig.call("run", *TINY_GRID, "--solver", "edmonds,host_killer,proved", "--out", "out")
    assert result.exit_code == 1
    assert [r["status"] for r in rig.records()] == ["optimal", "error", "error", *["optimal"] * 3]
    assert "SIGKILL" in rig.records()[1]["message"]
    assert rig.is_clean()


def test_a_host_that_is_told_to_end_stops_the_run_and_blames_no_solver(rig):
    process = rig.start(*GATED)
    wait_for(lambda: rig.logged() and len(rig.lines()) == 3, during=process)
    psutil.Process(int(rig.logged()[0].split()[1])).parent().terminate()
    assert process.wait(PATIENCE) == 2
    assert "SIGTERM" in process.stderr.read()
    assert [record["status"] for record in rig.records()] == ["optimal"] * 3
    assert rig.is_clean()


def test_a_file_that_changes_in_mid_run_stops_it_and_blames_no_solver(rig):
    rig.write("later.edge", "p edge 2 1\ne 1 2 5\n")
    source = r"open('later.edge', 'a').write('c edited\n'); print('s 10\nm 2 3')"
    arguments = ("--solver", "editor", "--external", rig.program("editor", source), "--out", "out")
    result = rig.call("run", "path.edge", "later.edge", *arguments)
    assert result.exit_code == 2
    assert "later.edge: the file changed during the run" in result.stderr
    assert [record["status"] for record in rig.records()] == ["optimal"]
    resumed = rig.call("run", "path.edge", "later.edge", *arguments, "--dry-run")
    assert (resumed.exit_code, resumed.stdout.splitlines()[-1]) == (
        0,
        "In all: 1 record kept, 1 to do.",
    )


def test_a_run_goes_on_when_nobody_reads_its_output(rig):
    process = rig.start("run", *TINY_GRID, "--solver", "edmonds", "--out", "out")
    process.stdout.close()
    process.stderr.close()
    assert process.wait(PATIENCE) == 141
    assert len(rig.lines()) == 2
    assert (rig.out / "report.md").exists()
