import math
import random
from dataclasses import replace

import pytest

from matchbench.report.compare.pairing import across_runs, within_run
from matchbench.report.compare.verdicts import compare_counters, compare_times, judge
from matchbench.report.estimates import Estimate
from tests.report.synthetic import file_record, noisy_records, record, sampled, stored


def interleaved(records, threshold=0.1):
    return compare_times(within_run(stored(records, repeats=7), "a", "b"), threshold)


def two_runs(before, after, compare=compare_times, threshold=0.1):
    return compare(across_runs(stored(before), stored(after)), threshold)


def simulated(mode, seed, cost, threshold=0.1, **shape):
    rng = random.Random(seed)
    if mode == "interleaved":
        return interleaved(noisy_records(rng, {"a": 1, "b": cost}, **shape), threshold)
    before = noisy_records(rng, {"a": 1}, **shape)
    after = noisy_records(rng, {"a": cost}, speed=rng.uniform(0.75, 1.3), **shape)
    return two_runs(before, after, threshold=threshold)


@pytest.mark.parametrize(
    ("estimate", "verdict"),
    [
        ((1.2, 1.05, 1.4), "slower"),
        ((1.2, 0.95, 1.5), "inconclusive"),
        ((1.05, 1.02, 1.08), "unchanged"),
        ((1.08, 1.02, 1.14), "inconclusive"),
        ((0.8, 0.7, 0.95), "faster"),
        ((1.1, 1.1, 1.1), "unchanged"),
        ((5.0, None, None), "inconclusive"),
    ],
)
def test_a_change_must_be_significant_and_beyond_the_threshold(estimate, verdict):
    assert judge(Estimate(*estimate), 0.1) == verdict


@pytest.mark.parametrize("mode", ["interleaved", "stored"])
@pytest.mark.slow
def test_noise_and_drift_seldom_raise_an_alarm_and_a_quarter_more_work_does(mode):
    assert sum(simulated(mode, seed, 1).regression for seed in range(200)) <= 5
    assert sum(simulated(mode, seed, 1.25).regression for seed in range(100)) >= 95


def test_the_verdicts_tell_no_change_from_a_gain():
    assert simulated("interleaved", 0, 1).verdict == "unchanged"
    assert simulated("interleaved", 0, 0.7).verdict == "faster"


@pytest.mark.slow
def test_many_cells_do_not_multiply_false_alarms():
    # With no threshold only significance decides; uncorrected, 30 cells would fail half the time.
    assert sum(simulated("interleaved", s, 1, 0, cells=30).regression for s in range(60)) <= 5


def test_one_slow_cell_is_a_regression_though_the_whole_is_not_slower():
    records = noisy_records(random.Random(0), {"a": 1, "b": 1}, cells=12)
    for i, r in enumerate(records):
        if r.solver == "b" and r.vertices == 300:
            records[i] = replace(r, samples=[2 * sample for sample in r.samples])
    comparison = interleaved(records)
    assert [f.cell for f in comparison.findings if f.verdict == "slower"] == ["random n=300 p=0.5"]
    assert comparison.regression


def test_a_single_instance_is_judged_by_its_repeats_pair_by_pair():
    paces = [1, 5, 2, 9, 3]
    records = [sampled("a", paces), sampled("b", [1.3 * pace for pace in paces])]
    assert interleaved(records).findings[0].estimate == pytest.approx((1.3, 1.3, 1.3))
    assert two_runs([record("a", 1)], [record("a", 3)]).verdict == "inconclusive"


def test_a_stalled_repeat_neither_hides_a_slowdown_nor_makes_one():
    stalled = [1, 1, 1, 3, 1, 1, 1]
    slower = interleaved([sampled("a", stalled), sampled("b", [1.5] * 7)])
    assert (slower.verdict, slower.findings[0].estimate.ratio) == ("slower", pytest.approx(1.5))
    assert interleaved([sampled("a", [1] * 7), sampled("b", stalled)]).verdict == "unchanged"


ONE_FILE = {"cells": 1, "instances": 1}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("cost", "threshold", "shape"),
    [
        (1.25, 0.1, ONE_FILE),
        (1.25, 0.1, {"cells": 1, "instances": 3}),
        (1.15, 0.05, ONE_FILE | {"repeats": 21}),
        (1.15, 0.05, {}),
    ],
)
def test_few_instances_and_a_low_threshold_keep_both_rates(cost, threshold, shape):
    def alarms(cost):
        return sum(
            simulated("interleaved", seed, cost, threshold, **shape).regression
            for seed in range(200)
        )

    assert alarms(1) <= 5
    assert alarms(cost) >= 190


@pytest.mark.parametrize("slowed", [1, 4])
@pytest.mark.parametrize("files", [True, False])
def test_a_gross_slowdown_of_any_instance_fails_a_stored_run(slowed, files):
    def run(slowed):
        times = [50 if i < slowed else 1 for i in range(10)]
        return [
            file_record(f"f{i}", "a", seconds) if files else record("a", seconds, seed=i)
            for i, seconds in enumerate(times)
        ]

    comparison = two_runs(run(0), run(slowed))
    assert (comparison.regression, comparison.verdict) == (True, "slower")
    assert [ratio for f in comparison.findings for ratio in f.gross.values()] == [50] * slowed
    assert not two_runs(run(0), run(slowed), threshold=20).regression


def test_in_repeats_one_instance_of_a_cell_needs_a_smaller_factor():
    records = [sampled(solver, [1] * 7, seed=seed) for solver in "ab" for seed in range(5)]
    assert interleaved([*records[:-1], sampled("b", [2.5] * 7, seed=4)]).regression


@pytest.mark.parametrize(
    "after",
    [
        sampled("a", [9, 9, 1], calibration_seconds=1),
        sampled("a", [9, 9, 9], calibration_seconds=9),
        sampled("a", [1, 1, 1], calibration_seconds=0.1),
    ],
    ids=["stalls", "a slower machine", "a stall in the base's calibration"],
)
def test_noise_is_no_gross_slowdown(after):
    assert not two_runs([record("a", 1, calibration_seconds=1)], [after]).regression


def test_files_without_intervals_do_not_widen_that_of_the_whole():
    before = [file_record(f"f{i}") for i in range(10)]
    after = [file_record(f"f{i}", seconds=3 if i < 4 else 1) for i in range(10)]
    assert two_runs(before, after).regression


@pytest.mark.parametrize(
    ("parameters", "warned"),
    [({}, True), ({"fresh_workers": True}, False), ({"external": {"a": [], "b": []}}, False)],
)
def test_a_change_that_rests_on_one_pair_of_workers_gets_a_warning(parameters, warned):
    run = stored([sampled("a", [1] * 7), sampled("b", [1.2] * 7)], repeats=7, **parameters)
    comparison = compare_times(within_run(run, "a", "b"), 0.1)
    assert comparison.regression
    assert ["--fresh-workers" in warning for warning in comparison.warnings] == [True] * warned


def test_the_calibration_cancels_a_slower_machine_and_leaves_some_doubt():
    def run(pace):
        return [record("a", pace, seed, calibration_seconds=pace) for seed in range(5)]

    comparison = two_runs(run(1), run(1.44))
    assert comparison.findings[0].estimate == pytest.approx((1, 1 / 1.2, 1.2))
    assert comparison.verdict == "inconclusive"
    assert "+44%" in comparison.warnings[0]


@pytest.mark.parametrize(
    ("before", "after", "fails"),
    [
        *(("optimal", status, True) for status in ("timeout", "memory", "error", "wrong")),
        ("timeout", "wrong", True),
        ("timeout", "timeout", False),
        ("error", "error", False),
        ("error", "optimal", False),
    ],
)
def test_only_a_new_failure_is_a_regression(before, after, fails):
    comparison = two_runs([record(status=before)], [record(status=after)])
    assert comparison.regression == fails
    assert comparison.empty != fails


def test_an_unproved_answer_that_differs_is_a_failure():
    comparison = two_runs([record()], [record(weight=6, certified=False)])
    assert [cause for _, cause in comparison.failures] == ["different answer"]


@pytest.mark.parametrize("change", [{"objective": "min-perfect"}, {"edges": 1}, {"weight": 8}])
def test_different_problems_of_one_name_are_not_compared(change):
    comparison = two_runs([record()], [record(**change)])
    assert comparison.empty
    assert "the graph or the objective differs" in comparison.warnings[0]


def test_other_machines_parameters_and_files_are_named():
    a = stored([file_record("f")], machine={"processor": "x"}, files={"f": "1"})
    b = stored([file_record("f")], machine={"processor": "y"}, files={"f": "2"}, jobs=2)
    pairing = across_runs(a, b)
    assert not pairing.pairs
    assert pairing.warnings[:3] == [
        "the machines differ: processor x -> y",
        "the parameters differ: jobs 1 -> 2",
        "f is not the same file in both runs",
    ]


@pytest.mark.parametrize(
    ("before", "after", "ratio", "verdict"),
    [
        (1000, 1001, 1.001, "slower"),
        (1000, 1000, 1, "unchanged"),
        (1000, 500, 0.5, "faster"),
        (0, 1, math.inf, "slower"),
        (0, 0, 1, "unchanged"),
    ],
)
def test_counters_are_judged_exactly_whatever_the_times(before, after, ratio, verdict):
    runs = [record(counters={"lps": before})], [record(seconds=99, counters={"lps": after})]
    comparison = two_runs(*runs, compare_counters, threshold=0)
    assert (comparison.findings[0].estimate.ratio, comparison.verdict) == (ratio, verdict)


def test_without_a_common_counter_there_is_nothing_to_compare():
    runs = [record(counters={"a": 1})], [record(counters={"b": 1})]
    assert two_runs(*runs, compare_counters).empty
