"""What `compare` judges beside the times: missing runs, gaps, memory and how they were measured."""

import json
import random
import re
import statistics
from dataclasses import replace
from pathlib import Path

import pytest
from click.testing import CliRunner

from matchbench.bench.results.read import load_run
from matchbench.cli import main
from matchbench.report.compare.growths import gap_growths
from matchbench.report.compare.pairing import across_runs
from tests.imports import ROOT
from tests.report.synthetic import file_record, record, sampled, save_run, stored

MIB = 2**20
TEN = [record(seed=seed) for seed in range(10)]


@pytest.fixture
def compare(tmp_path_factory):
    """Compare runs, or lists of records."""

    def invoke(runs, *options):
        runs = [stored(run) if isinstance(run, list) else run for run in runs]
        folders = [save_run(run, tmp_path_factory.mktemp("gate") / "run") for run in runs]
        return CliRunner().invoke(main, ["compare", *folders, *options], env={"COLUMNS": "80"})

    return invoke


def last_line(result):
    return result.stdout.splitlines()[-1]


def planning(planned, records):
    run = stored(records, solvers=["a"])
    run.manifest["planned"] = {each.instance: "random" for each in planned}
    return run


def rough(*gaps, seed=0):
    answer = {"status": "approximate", "certified": False, "gap": statistics.fmean(gaps)}
    return replace(record(seed=seed), gaps=list(gaps) if len(gaps) > 1 else [], **answer)


@pytest.mark.parametrize("done", [0, 6])
def test_a_run_that_was_killed_fails_and_its_missing_runs_are_named(compare, done):
    result = compare([TEN, planning(TEN, TEN[:done])])
    assert result.exit_code == 1
    assert last_line(result) == (
        f"Regression: {10 - done} missing runs (threshold 10%). Compared {done} of 10 runs."
    )
    assert [each.instance in result.stdout for each in TEN] == [i >= done for i in range(10)]


def test_a_released_folder_that_was_killed_fails_by_its_grid(compare):
    whole = load_run(ROOT / "tests/bench/results/format-1")
    first = [each for each in whole.records if each.instance == whole.records[0].instance]
    found = json.loads(compare([whole, replace(whole, records=first)], "--json").stdout)
    lacking = {(each.instance, each.solver) for each in whole.records if each not in first}
    solved = {(each.instance, each.solver) for each in whole.records if each.seconds}
    assert found["regression"]
    assert {(each["instance"], each["solver"]) for each in found["missing"]} == lacking & solved


def test_missing_runs_may_be_allowed_and_are_still_told(compare):
    result = compare([TEN, planning(TEN, TEN[:6])], "--allow-missing")
    assert result.exit_code == 0
    assert "lacks or skips 4 planned runs" in result.stdout


def test_a_run_that_was_meant_to_be_smaller_passes_and_says_how_much_was_compared(compare):
    other_solver = [replace(each, solver="b") for each in TEN]
    result = compare([TEN + other_solver, planning(TEN[:6], TEN[:6])])
    assert result.exit_code == 0
    assert last_line(result).endswith("Compared 6 of 20 runs.")


@pytest.mark.parametrize(("base", "code"), [("optimal", 1), ("timeout", 0), ("skipped", 0)])
def test_a_skip_fails_only_where_the_base_solved(compare, base, code):
    records = [*TEN[1:], *(replace(each, solver="b") for each in TEN[1:])]
    records += [record("a", status=base), record("b", status="skipped")]
    assert compare([records], "--base=a", "--new=b").exit_code == code


@pytest.mark.parametrize("answers", [1, 5])
def test_an_empty_matching_shows_both_gaps_and_fails_a_threshold(compare, answers):
    runs = [[rough(*[0.02] * answers)], [rough(*[1.0] * answers)]]
    released, judged = compare(runs), compare(runs, "--gap-threshold=1%")
    assert (released.exit_code, judged.exit_code) == (0, 1)
    assert last_line(released).endswith("Mean gap: from 2.00% to 100%.")
    assert last_line(judged).startswith("Regression: a larger gap")


@pytest.mark.parametrize(("after", "code"), [(0.03, 0), (0.031, 1)])
def test_the_threshold_of_gaps_counts_points(compare, after, code):
    runs = [[rough(0.02, 0.02)], [rough(after, after)]]
    assert compare(runs, "--gap-threshold=1%").exit_code == code


def test_a_gap_that_chance_may_explain_gets_a_warning(compare):
    result = compare([[rough(0, 0.1, 0.2)], [rough(0.05, 0.1, 0.3)]], "--gap-threshold=1%")
    assert (result.exit_code, "perhaps by chance" in result.stdout) == (0, True)


@pytest.mark.parametrize(("instances", "answers"), [(1, 10), (5, 4), (20, 1)])
def test_a_randomised_solver_seldom_fails_against_itself_and_a_worse_one_does(instances, answers):
    rng = random.Random(0)

    def run(mean):
        draws = ([rng.gauss(mean, 0.02) for _ in range(answers)] for _ in range(instances))
        return stored([rough(*gaps, seed=seed) for seed, gaps in enumerate(draws)])

    def alarms(mean):
        pairings = (across_runs(run(0.1), run(mean)) for _ in range(100))
        return sum(any(each.beyond for each in gap_growths(p, 0)) for p in pairings)

    assert alarms(0.1) <= 5
    assert alarms(0.15) >= 95


def test_memory_that_doubles_is_told_and_fails_a_threshold(compare):
    runs = [[record(peak_bytes=5 * MIB)], [record(peak_bytes=305 * MIB)]]
    released, judged = compare(runs), compare(runs, "--memory-threshold=20%")
    assert (released.exit_code, judged.exit_code) == (0, 1)
    assert "memory more than doubled" in released.stdout
    assert last_line(released).endswith("Memory: from 5.00 MiB to 305 MiB.")
    assert last_line(judged).startswith("Regression: more memory")


@pytest.mark.parametrize(
    ("before", "after", "code"),
    [
        ({"peak_bytes": 100 * MIB}, {"peak_bytes": 120 * MIB}, 0),
        ({"peak_bytes": 100 * MIB}, {"peak_bytes": 121 * MIB}, 1),
        ({"peak_bytes": 0}, {"peak_bytes": MIB}, 0),
        ({"peak_bytes": MIB}, {"peak_bytes": MIB, "needed_bytes": 300 * MIB}, 0),
        ({"peak_bytes": 0, "needed_bytes": MIB}, {"peak_bytes": 0, "needed_bytes": 300 * MIB}, 1),
    ],
    ids=["at the threshold", "beyond it", "noise", "unlike figures", "a table in the warm-up"],
)
def test_memory_is_compared_like_with_like(compare, before, after, code):
    runs = [[record(**before)], [record(**after)]]
    assert compare(runs, "--memory-threshold=20%").exit_code == code


def test_one_cell_is_named_where_the_largest_hides_its_memory(compare):
    large = file_record("large", peak_bytes=900 * MIB)
    runs = [[large, file_record("small", peak_bytes=size * MIB)] for size in (5, 50)]
    result = compare(runs, "--memory-threshold=20%")
    assert last_line(result).endswith("Memory on small: from 5.00 MiB to 50.0 MiB.")


@pytest.mark.parametrize(
    ("before", "after", "code"),
    [
        (None, [], 0),
        (["coverage"], ["coverage"], 0),
        (None, ["coverage"], 2),
        (["a tracer"], [], 2),
    ],
)
def test_runs_with_other_distortions_are_not_mixed(compare, before, after, code):
    runs = [stored(TEN), stored(TEN)]
    for run, causes in zip(runs, (before, after), strict=True):
        run.manifest.update({} if causes is None else {"distortions": causes})
    result = compare(runs)
    assert result.exit_code == code
    assert all(cause in result.output for cause in (before or []) + after)


@pytest.mark.parametrize(("batch", "mode"), [(0, "interleaved"), (1, "stored")])
def test_a_solver_that_was_added_later_is_not_interleaved(compare, batch, mode):
    run = stored([sampled("a", [1] * 7), sampled("b", [1.3] * 7, batch=batch)], repeats=7)
    result = compare([run], "--base=a", "--new=b", "--json")
    found = json.loads(result.stdout)
    assert (found["mode"], found["regression"]) == (mode, mode == "interleaved")
    assert ("not interleaved" in result.stdout) == bool(batch)


def test_a_class_with_repeats_of_its_own_is_interleaved(compare):
    run = stored([sampled(solver, [1] * 7, instance_class="own") for solver in "ab"])
    run.manifest["classes"] = {"own": {"rules": {"repeats": 7}}}
    found = json.loads(compare([run], "--base=a", "--new=b", "--json").stdout)
    assert found["mode"] == "interleaved"


@pytest.mark.parametrize("seconds", [1e-320, 1e300])
def test_a_time_that_no_clock_gives_is_left_out(compare, seconds):
    odd = [record(seconds=seconds), *TEN[1:]]
    for runs in ([TEN, odd], [odd, TEN]):
        result = compare(runs, "--json")
        assert result.exit_code == 0
        assert json.loads(result.stdout)["overall"][0]["instances"] == 9


def test_the_manuals_workflow_judges_all_and_writes_its_summary_after_a_failure():
    page = Path(ROOT / "docs/ci.md").read_text()
    (step,) = [s for s in re.split(r"\n +- (?=run|if|uses)", page) if "GITHUB_STEP_SUMMARY" in s]
    assert step.startswith("if: ${{ !cancelled() }}")
    assert "--gap-threshold" in step and "--memory-threshold" in step


@pytest.mark.parametrize(("gap", "warned"), [(None, True), (0.1, False)])
def test_a_gap_threshold_that_had_no_optimum_to_judge_by_says_so(compare, gap, warned):
    answers = [replace(rough(0.1), gap=gap)]
    found = json.loads(compare([answers, answers], "--gap-threshold=1%", "--json").stdout)
    assert any("did not judge 1 approximate answer" in each for each in found["warnings"]) == warned
