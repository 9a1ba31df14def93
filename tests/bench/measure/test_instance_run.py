"""Solvers that crash, hang, flood, lie or hog each cost one record, and leave nothing behind."""

import statistics
from collections import Counter
from types import SimpleNamespace

import pytest

from matchbench.bench.events import Compiling
from matchbench.bench.measure import attempt, instance_run
from matchbench.bench.measure.instance_run import standalone_run
from matchbench.bench.process import worker, worker_main
from matchbench.bench.protocol import Limits, Protocol
from matchbench.model.objective import Objective
from matchbench.solvers.registry import parse_spec
from tests.bench.clock import LEAP, stop_only_hangs
from tests.bench.plugins import MIB, log
from tests.bench.rig import has_ended, wait_for
from tests.oracles import graph_of
from tests.solving import parse_external

PATH = [(0, 1, 3), (1, 2, 10), (2, 3, 3)]
pytestmark = pytest.mark.usefixtures("rig")


def records(*solvers, edges=PATH, n=4, objective=Objective.MAX_WEIGHT, repeats=None, **limits):
    specs = tuple(parse_external(s) if "{file}" in s else parse_spec(s) for s in solvers)
    protocol = Protocol(specs, objective, Limits(**limits), repeats)
    with standalone_run(graph_of(n, edges), protocol, lambda event: None) as held:
        found = {result.record.solver: result.record for result in held.results()}
    return [found[label] for label in protocol.labels]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("solver", "status", "message"),
    [
        ("raiser", "error", "ValueError"),
        ("quitter", "error", "exited with code 7"),
        ("segfaulter", "error", "SIGSEGV"),
        ("mute", "error", "not a Solution"),
        ("greedy_for_memory", "memory", "out of memory"),
        ("picky", "skipped", "not my kind"),
        ("lazy", "wrong", "found weight 0 and size 0; edmonds found weight 10"),
        ("stranger", "wrong", "vert"),
        ("forger", "wrong", "duals"),
        ("pessimist", "wrong", "always has a solution"),
        ("vandal", "wrong", "duals"),
    ],
)
def test_a_fault_costs_one_record_and_the_next_solver_runs(rig, solver, status, message):
    bad, good = records(solver, "edmonds")
    assert (bad.status, bad.seconds, bad.samples, bad.certified) == (status, None, [], False)
    assert message in bad.message
    assert (good.status, good.weight, good.certified) == ("optimal", 10, True)
    assert rig.is_clean()


def test_a_lie_in_a_later_repeat_is_caught():
    assert records("fickle", repeats=3)[0].status == "wrong"


def test_a_solver_that_prints_disturbs_nothing(capfd):
    assert records("chatty")[0].status == "optimal"
    assert capfd.readouterr() == ("", "")


def test_a_program_that_floods_its_output_is_an_error(rig):
    flood = rig.program("flood", "while True: print('c', 'x' * 99999)")
    assert records(flood)[0].status == "error"
    assert rig.is_clean()


@pytest.mark.slow
def test_a_hung_solver_is_killed_with_its_children_and_files(rig, monkeypatch):
    stop_only_hangs(monkeypatch)
    hung, good = records("hanger", "slow")
    assert (hung.status, hung.seconds, hung.limit_seconds) == ("timeout", None, 600)
    assert good.status == "optimal"
    _, *pids = rig.logged()[0].split()
    wait_for(lambda: all(map(has_ended, pids)))
    assert rig.is_clean()


@pytest.mark.slow
def test_a_child_that_leaves_the_process_group_is_killed_too(rig, monkeypatch):
    stop_only_hangs(monkeypatch)
    source = """import os, time
if os.fork() == 0:
    os.setsid()
    print("hanging", file=open("log", "a"), flush=True)
time.sleep(6000)"""
    assert records(rig.program("stray", source))[0].status == "timeout"
    wait_for(rig.is_clean)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("solver", "step"), [("stuck_warming", "warm-up"), ("stuck_converter", "converting")]
)
def test_steps_off_the_clock_end_too(monkeypatch, solver, step):
    stop_only_hangs(monkeypatch)
    (record,) = records(solver)
    assert record.status == "timeout"
    assert step in record.message


def test_the_limit_is_a_multiple_of_the_reference_time():
    reference, other = records("slow", "edmonds", timeout_multiple=7, timeout_floor=0, max_time=1e6)
    assert reference.limit_seconds == 1e6
    assert other.limit_seconds == pytest.approx(7 * reference.seconds)


def test_an_answer_that_comes_after_the_limit_is_a_timeout(monkeypatch):
    stop_only_hangs(monkeypatch)
    _, late = records("edmonds", "slow", timeout_seconds=0.1)
    assert (late.status, late.seconds, late.weight) == ("timeout", None, None)


@pytest.mark.parametrize(
    ("limits", "reference", "unit", "expected"),
    [
        (Limits(), 1.0, False, 60),
        (Limits(), 0.001, False, 30),
        (Limits(), 100.0, False, 600),
        (Limits(), None, False, 600),
        (Limits(unit_timeout_floor=0), 0.01, True, 0.6),
        (Limits(unit_timeout_floor=0), 0.01, False, 30),
        (Limits(None, 2.0), 100.0, False, 2),
        (Limits(None, 900.0), 1.0, False, 600),
    ],
)
def test_limit_rules(limits, reference, unit, expected):
    assert limits.after(reference, unit) == pytest.approx(expected)


@pytest.mark.parametrize("solver", ["hog", "hog_by_proxy"])
@pytest.mark.slow
def test_memory_counts_the_solver_and_its_children_and_not_the_harness(solver):
    big, small = records(solver, "lazy", edges=[])
    assert 290 * MIB < big.peak_bytes < 360 * MIB
    assert small.peak_bytes < 20 * MIB
    big, small = records(solver, "lazy", edges=[], memory_limit=100 * MIB)
    assert (big.status, small.status) == ("memory", "optimal")


@pytest.mark.slow
def test_compiling_on_the_clock_is_neither_timed_nor_stopped(rig, monkeypatch):
    """The compiler takes a leap of both clocks, which is longer than the limit."""
    stop_only_hangs(monkeypatch)
    monkeypatch.setattr(worker, "COMPILER_SECONDS", 10 * LEAP)
    monkeypatch.setattr(worker_main, "time", SimpleNamespace(perf_counter=worker.time.monotonic))

    def leap_once(event):
        if isinstance(event, Compiling) and rig.logged() == ["compiling"]:
            log("hanging")

    protocol = Protocol((parse_spec("late_compiler"),))
    with standalone_run(graph_of(2, []), protocol, leap_once) as run:
        (result,) = run.results()
    assert rig.logged() == ["compiling", "hanging"]
    assert result.record.status == "optimal"
    assert max(result.record.samples) < LEAP


@pytest.mark.slow
def test_short_solves_are_repeated_and_long_ones_are_not(monkeypatch):
    assert len(records("slow")[0].samples) == 1
    monkeypatch.setattr(attempt, "SHORT_SECONDS", 60)
    (record,) = records("edmonds")
    assert len(record.samples) == attempt.MOST_SAMPLES
    assert record.seconds == statistics.median(record.samples)


def test_repeats_take_one_sample_each_in_shuffled_order(rig):
    both = records("proved", "unproved", repeats=12)
    assert [len(record.samples) for record in both] == [12, 12]
    calls = rig.logged()[-24:]
    assert set(zip(calls[::2], calls[1::2], strict=True)) == {
        ("proved", "unproved"),
        ("unproved", "proved"),
    }


@pytest.mark.slow
@pytest.mark.parametrize(("fresh", "solves"), [(False, [4]), (True, [2, 2, 2])])
def test_fresh_workers_each_take_one_sample_after_a_first_solve(rig, fresh, solves):
    protocol = Protocol((parse_spec("introducer"),), repeats=3, fresh_workers=fresh)
    with standalone_run(graph_of(2, []), protocol, lambda event: None) as run:
        (result,) = run.results()
    assert (result.record.status, len(result.record.samples)) == ("optimal", 3)
    assert list(Counter(rig.logged()).values()) == solves
    assert rig.is_clean()


@pytest.mark.slow
def test_unproved_answers_are_held_against_an_optimum_found_off_the_clock():
    right, wrong = records("unproved", "lazy")
    assert (right.status, right.certified, right.confirmed) == ("optimal", False, True)
    assert wrong.status == "wrong"
    assert records("lazy")[0].status == "wrong"


def test_without_an_optimum_answers_are_held_against_each_other(monkeypatch):
    monkeypatch.setattr(instance_run, "REFEREE", "raiser")
    worse, better = records("lazy", "unproved")
    assert worse.status == "wrong"
    assert (better.status, better.certified, better.confirmed) == ("optimal", False, False)
    assert "no certified optimum" in better.message


def test_a_claim_of_infeasibility_is_checked():
    assert records("pessimist", objective=Objective.MIN_PERFECT)[0].status == "wrong"
    star = [(0, leaf, 1) for leaf in (1, 2, 3)]
    (record,) = records("pessimist", edges=star, objective=Objective.MIN_PERFECT)
    assert (record.status, record.confirmed) == ("infeasible", True)


def test_the_right_weight_with_too_few_edges_is_wrong():
    objective = Objective.CARDINALITY_MAX_WEIGHT
    assert records("lazy", edges=[(0, 1, 0)], objective=objective)[0].status == "wrong"


def test_a_program_may_report_its_own_time(rig):
    (record,) = records(rig.program("mine", r"print('c seconds 0.25\ns 10\nm 2 3')"))
    assert (record.seconds, record.self_reported, record.confirmed) == (0.25, True, True)


@pytest.mark.slow
def test_workers_also_start_without_fork(rig, monkeypatch):
    monkeypatch.setattr("matchbench.bench.system.START_METHOD", "spawn")
    good, bad = records("edmonds", "quitter")
    assert (good.weight, good.certified, bad.status) == (10, True, "error")
