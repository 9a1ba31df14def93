"""The resident protocol, with a stand-in whose behaviour depends on the number of vertices."""

import signal
import sys

import pytest

from tests.bench.clock import stop_only_hangs
from tests.bench.rig import PATIENCE, wait_for

STAND_IN = """
import os, subprocess, sys, time
for request in sys.stdin:
    objective, path = request.rstrip("\\n").split(" ", 1)
    n = int(open(path).read().split("p edge ")[1].split()[0])
    with open(os.environ["RIG_LOG"], "a") as log:
        print(os.getpid(), objective, n, "hanging" if n == 22 else "", file=log)
    if n == 21:
        print("last words", file=sys.stderr, flush=True)
        os.abort()
    if n == 22:
        subprocess.run(["sleep", "600"])
    if n == 23:
        print("rubbish \\x1b[2J")
    if n == 24:
        sys.exit()
    while n == 25:
        print("c flood" * 1000)
    if n == 26:
        held = b"x" * 2**28
        time.sleep(600)
    if n == 27:
        print("m 1 1")
    print("c seconds 0.25\\ns 0\\nend", flush=True)
"""


def arguments(rig, sizes):
    """A run on graphs without edges, in this order."""
    files = [rig.write(f"{i:02}.edge", f"p edge {n} 0\n") for i, n in enumerate(sizes)]
    program = f"--resident=mine='{sys.executable}' -S {rig.write('mine.py', STAND_IN)}"
    return ["run", *files, "--solver=edmonds", program, f"--out={rig.out}"]


@pytest.mark.slow
def test_one_process_is_warmed_up_and_repeated_on_every_instance(rig):
    assert rig.call(*arguments(rig, [2, 3])).exit_code == 0
    pids, objectives, sizes = zip(*map(str.split, rig.logged()), strict=True)
    records = [record for record in rig.records() if record["solver"] == "mine"]
    assert len(set(pids)) == 1 and set(objectives) == {"max-weight"}
    assert sizes[0] == "10"  # the warm-up
    assert [sizes.count(n) for n in "23"] == [len(record["samples"]) for record in records]
    for record in records:
        assert record["confirmed"] and record["self_reported"] and record["seconds"] == 0.25
    assert rig.is_clean()


@pytest.mark.slow
def test_each_fault_costs_one_record_and_the_next_instance_is_answered(rig, monkeypatch):
    stop_only_hangs(monkeypatch)
    faults = {
        21: ("error", "ended by signal 6 (Aborted): 'last words'"),
        22: ("timeout", "stopped at its limit"),
        23: ("error", r"found 'rubbish \x1b[2J'"),
        24: ("error", "ended before it printed `end`"),
        25: ("error", "printed more than"),
        26: ("memory", "stopped at its limit of 150 MiB"),
        27: ("wrong", "1"),
    }
    sizes = [size for n in faults for size in (n, 2)]
    result = rig.call(*arguments(rig, sizes), "--timeout=600s", "--memory-limit=150M")
    records = [record for record in rig.records() if record["solver"] == "mine"]
    assert result.exit_code == 1 and [record["vertices"] for record in records] == sizes
    for record in records:
        status, words = faults.get(record["vertices"], ("optimal", ""))
        assert record["status"] == status and words in record["message"], record
    assert all("--resident=mine=" in p.read_text() for p in rig.out.glob("errors/*/replay.txt"))
    assert rig.is_clean()


@pytest.mark.slow
def test_nothing_outlives_a_killed_run(rig):
    process = rig.start(*arguments(rig, [2, 22]))
    wait_for(lambda: any(line.endswith("hanging") for line in rig.logged()), during=process)
    process.send_signal(signal.SIGKILL)
    assert wait_for(rig.is_clean, PATIENCE / 2)  # before the program ends by itself


@pytest.mark.parametrize(
    ("value", "words"),
    [
        ("mine", "expected NAME=COMMAND"),
        ("mine=", "without placeholders"),
        ("mine=cat {file}", "use --external"),
        ("edmonds=cat", "a built-in solver has this name"),
        ("mine=./absent", "is not found"),
    ],
)
def test_a_bad_command_is_explained(rig, value, words):
    result = rig.call("solve", "path.edge", "--resident", value)
    assert result.exit_code == 2 and words in result.stderr
