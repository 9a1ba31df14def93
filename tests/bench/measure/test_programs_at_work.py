"""Programs and plug-ins under the harness: memory, clock, gaps and output."""

import contextlib
import errno
import shutil
import signal
import statistics
import sys
import tempfile

import pytest

from matchbench.bench.measure.factory import WorkerFactory
from matchbench.bench.measure.instance_run import InstanceRun
from matchbench.bench.process.janitor import Janitor
from matchbench.bench.protocol import Limits, Protocol
from matchbench.solvers.outside import programs
from matchbench.solvers.outside.lineup import line_up
from matchbench.support.errors import MachineFault
from tests.bench.clock import stop_only_hangs
from tests.bench.plugins import MIB
from tests.bench.rig import PATIENCE, wait_for
from tests.oracles import graph_of

pytestmark = pytest.mark.usefixtures("rig")
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="/proc, and coreutils")

PATH = graph_of(4, [(0, 1, 3), (1, 2, 10), (2, 3, 3)])
TABLE = """
import numpy as np
from matchbench import Solution, Solver
kept = []
{at_import}
def solve(instance, objective, options):
    if instance.name == "warm-up":
        {at_first_call}
    return Solution([(1, 2)])
TABLE = Solver("table", "", solve)
"""
HOARDER = """
import sys
kept = []
for request in sys.stdin:
    if "p edge 3" in open(request.rstrip().split(" ", 1)[1]).read() and not kept:
        kept.append(b"x" * 2**26)
    print("s 0\\nend", flush=True)
"""


def results(*instances, repeats=None, memory_limit=None, keep_output=False, **flags):
    protocol = Protocol(line_up(**flags), limits=Limits(memory_limit=memory_limit), repeats=repeats)
    with contextlib.closing(Janitor()) as janitor:
        factory = WorkerFactory(protocol.objective, janitor, print, False, keep_output)
        with contextlib.closing(factory):
            runs = [InstanceRun(factory, protocol, i, {"instance": "i"}) for i in instances]
            return [result for run in runs for result in run.results()]


def shell(rig, script, arguments="{file}"):
    return [f"mine=sh {rig.write('mine.sh', script)} {arguments}"]


@pytest.mark.slow
@on_linux
@pytest.mark.parametrize(
    ("at_import", "at_first_call"),
    [
        ("", "kept.append(np.ones(2**26, np.int8))"),
        ("", "np.ones(2**26, np.int8)"),
        ("kept.append(np.ones(2**26, np.int8))", "pass"),
    ],
)
def test_what_a_plug_in_takes_before_its_first_solve_counts(rig, at_import, at_first_call):
    source = TABLE.format(at_import=at_import, at_first_call=at_first_call)
    plugin = [rig.write("table.py", source)]
    record = results(PATH, plugin=plugin)[0].record
    assert record.peak_bytes < 10 * MIB and 64 * MIB < record.needed_bytes < 90 * MIB
    assert results(PATH, plugin=plugin, memory_limit=50 * MIB)[0].record.status == "memory"


@pytest.mark.slow
def test_a_solver_without_a_copy_of_its_own_needs_the_instance():
    large = graph_of(800, [(u, v, 0) for v in range(800) for u in range(v)])
    (result,) = results(large, solver=["lazy"])
    assert result.record.needed_bytes >= result.record.peak_bytes + 16 * large.m


@pytest.mark.slow
def test_a_warm_up_that_was_done_for_a_worker_is_still_charged():
    first, _, third = (r.record.needed_bytes for r in results(*[PATH] * 3, solver=["edmonds"]))
    assert third > 0.9 * first


@pytest.mark.slow
@on_linux
def test_a_resident_programs_memory_does_not_depend_on_what_ran_before(rig):
    resident = [f"mine='{sys.executable}' -S {rig.write('mine.py', HOARDER)}"]
    graphs = [graph_of(n, []) for n in (2, 3, 2)]
    before, large, after = (result.record for result in results(*graphs, resident=resident))
    assert large.needed_bytes > 64 * MIB
    assert after.needed_bytes == pytest.approx(before.needed_bytes, abs=2 * MIB)
    assert after.peak_bytes < 32 * MIB


@on_linux
def test_a_program_is_done_when_it_exits_and_what_it_left_is_ended(rig):
    script = """
    for pid in $(cat "$RIG_LOG"); do kill -0 $pid && exit 3; done
    setsid sleep 600 &
    echo $! >> "$RIG_LOG"
    echo s 10; echo m 2 3
    """
    (result,) = results(PATH, external=shell(rig, script), repeats=2)
    assert (result.record.status, len(rig.logged())) == ("optimal", 3)
    assert rig.is_clean()


@pytest.mark.slow
def test_reading_a_programs_answer_is_off_its_clock(rig, monkeypatch):
    read, clock, offset = programs.read_answer, programs.time.perf_counter, [0]

    def read_for_a_day(*arguments):
        offset[0] += 86_400
        return read(*arguments)

    monkeypatch.setattr(programs, "read_answer", read_for_a_day)
    monkeypatch.setattr("time.perf_counter", lambda: clock() + offset[0])
    (result,) = results(PATH, external=shell(rig, "echo s 10; echo m 2 3"))
    assert result.record.status == "optimal"


@on_linux
@pytest.mark.slow
@pytest.mark.parametrize(
    ("wrapper", "sign"), [("env -i timeout 600", signal.SIGINT), ("setsid", signal.SIGKILL)]
)
def test_a_program_in_a_group_of_its_own_does_not_outlive_a_run(rig, wrapper, sign):
    script = rig.write("mine.sh", "echo started >> log; sleep 600")
    program = f"--external=mine={wrapper} {shutil.which('sh')} {script} {{file}}"
    process = rig.start(
        *("run", "path.edge", "--solver=mine", program, "--out", rig.out),
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    wait_for(rig.logged, during=process)
    process.send_signal(sign)
    assert wait_for(rig.is_clean, PATIENCE / 2)  # before the program ends by itself


@pytest.mark.slow
def test_each_round_has_its_seed_and_keeps_its_gap_and_its_output(rig):
    script = 'echo "round $1" >&2; case $1 in 2) echo s 10; echo m 2 3;; 3) echo s 0;; *)'
    script += " echo s 3; echo m 1 2;; esac"
    flags = {"external": shell(rig, script, "{seed} {file}"), "approximate": ["mine"]}
    (result,) = results(PATH, repeats=4, keep_output=True, **flags)
    assert result.record.gaps == [0.7, 0, 1, 0.7]
    assert result.record.gap == statistics.mean(result.record.gaps)
    assert result.output["repeat-3.stdout.txt"] == b"s 0\n"
    assert result.output["repeat-4.stderr.txt"] == b"round 4\n"


def test_an_invalid_answer_in_one_round_makes_a_heuristic_wrong(rig):
    script = 'echo s 0; if [ "$1" = 2 ]; then echo m 1 4; fi'
    flags = {"external": shell(rig, script, "{seed} {file}"), "approximate": ["mine"]}
    (result,) = results(PATH, repeats=3, **flags)
    assert (result.record.status, result.output) == ("wrong", {})


def test_the_output_of_a_crash_is_kept(rig):
    (result,) = results(PATH, external=shell(rig, "echo so far; exit 3"), keep_output=True)
    assert (result.record.status, result.output["solve-1.stdout.txt"]) == ("error", b"so far\n")


def test_the_output_of_a_hang_is_kept(rig, monkeypatch):
    stop_only_hangs(monkeypatch)
    script = """echo so far
    until grep -qs "so far" "$TMPDIR/output/stdout.txt"; do sleep 0.01; done
    echo hanging >> "$RIG_LOG"; sleep 600"""
    (result,) = results(PATH, external=shell(rig, script), keep_output=True)
    assert (result.record.status, result.output["solve-1.stdout.txt"]) == ("timeout", b"so far\n")


def no_room(*_, **__):
    raise OSError(errno.ENOSPC, "No space left on device")


def test_a_graph_that_cannot_be_written_is_not_the_programs_error(rig, monkeypatch):
    monkeypatch.setitem(programs._WRITERS, "file", no_room)
    with pytest.raises(MachineFault, match=r"No space left.*TMPDIR"):
        results(PATH, external=shell(rig, "echo s 0"))


def test_a_solver_that_fails_on_a_full_disk_is_not_blamed(monkeypatch):
    monkeypatch.setattr(tempfile, "TemporaryFile", no_room)
    with pytest.raises(MachineFault):
        results(PATH, solver=["raiser"])
