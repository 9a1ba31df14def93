"""One selection and one measure, applied before any table."""

from dataclasses import replace

import pytest
from click.testing import CliRunner

from matchbench.bench.results.read import load_run
from matchbench.bench.results.report_options import KEYS, ReportOptions
from matchbench.cli import main
from matchbench.cli.commands.report import command
from matchbench.report.plots import all_plots
from matchbench.report.ranking import caveats, standings, summary
from matchbench.report.results import Results
from matchbench.report.selection import missing_runs, renamings
from matchbench.report.words import ABSENT
from matchbench.support import InputError
from tests.imports import ROOT
from tests.report.synthetic import (
    file_record,
    record,
    save_run,
    shown,
    stored,
    study_run,
    tables_of,
)

THREE = [record("a", 1), record("b", 2), record("c", 8)]


def test_the_flags_and_the_keys_are_one_list():
    assert {parameter.name for parameter in command.params} == {"folders", *KEYS}


def test_options_survive_their_table():
    table = {"format": ["html"], "rename": {"a": "b"}, "only": ["x"], "measure": "cpu"}
    assert ReportOptions.from_table(table).as_table() == table
    assert ReportOptions.from_table({"format": "csv"}).format == ("csv",)


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ({"renme": {}}, "did you mean 'rename'"),
        ({"format": ["htm"]}, "did you mean 'html'"),
        ({"only": [1]}, "only must be a list"),
        ({"rename": "a=b"}, "rename must be a table"),
        ({"measure": 3}, "measure must be a text"),
    ],
)
def test_a_bad_table_is_refused(table, cause):
    with pytest.raises(InputError, match=cause):
        ReportOptions.from_table(table)


def test_solvers_are_kept_in_the_order_given_and_the_first_is_the_reference():
    table = tables_of(stored(THREE), solver=("c,a",))["ratios-random-random"]
    assert ([column.group for column in table.columns[1:]], shown(table)) == (
        ["a"],
        [["100", "8.00"]],
    )


@pytest.mark.parametrize("options", [{"reference": "b"}, {"solver": ("b,c",)}])
def test_captions_state_the_limits_that_were_used_whatever_the_reference(options):
    table = tables_of(stored(THREE), rename={"a": "Ours"}, **options)["ratios-random-random"]
    assert shown(table)[0][-1] == "0.250"
    assert "The time of b over" in table.caption
    assert "60 times the time of Ours, but at least 30 s" in table.limits


def test_a_slow_run_is_judged_by_the_solver_that_set_the_limit():
    run = stored([record("a", 1), record("b", 50), record("c", 70)])
    table = tables_of(run, reference="b")["stopped-random-random"]
    assert shown(table) == [["100", "0", "0 stopped, 1 slow"]]


def test_captions_state_a_classs_own_limits_and_those_from_before_an_amendment():
    records = [file_record(name, s, instance_class=name) for name in ("x", "y") for s in "ab"]
    records[-1] = replace(records[-1], status="timeout", limit_seconds=5.0)
    run = stored(records, timeout_multiple=None, timeout_seconds=60)
    run.manifest["classes"] = {"x": {"rules": {"timeout_seconds": 9}}}
    tables = tables_of(run)
    assert "limits: 9 s for all but a; 600 s for any solver." in tables["times-x"].limits
    assert tables["times-y"].limits.endswith("1 run stopped under another limit, of 5 s.")
    assert "for x, 9 s for all but a" in tables["classes"].limits


def test_an_instance_that_one_solver_lacks_still_counts_for_the_others():
    run = stored([*THREE, record("a", 9, seed=1), record("b", 1, seed=1)])
    assert {s.solver: s.finished for s in standings(Results(run))} == {"a": 2, "b": 2, "c": 1}
    chosen = Results(run, ReportOptions(solver=("a,b",)))
    assert (caveats(chosen), summary(chosen)[:5]) == ("", "b won")


@pytest.mark.slow
def test_an_unfinished_run_says_what_it_covers_and_names_no_winner(tmp_path):
    run = study_run()
    run = replace(run, records=run.records[:40])
    folder = save_run(run, tmp_path / "run")
    opening = "This run is unfinished, so no winner is named: the report covers 40 of 144 runs, and"
    result = CliRunner().invoke(main, ["report", folder], env={"COLUMNS": "200"})
    assert result.stdout.startswith(f"{opening} 3 of 12 instances in full.")
    assert " won" not in result.stdout
    assert {row[1] for row in shown(tables_of(run)["ranking"])} == {ABSENT}
    result = CliRunner().invoke(main, ["report", folder, "--format=markdown"])
    assert opening in result.stderr
    assert (tmp_path / "run/report.md").read_text().split("\n\n")[1].startswith(opening)


def test_a_released_folder_is_whole_until_it_loses_an_instance():
    run = load_run(ROOT / "tests/bench/results/format-1")
    assert missing_runs(run) == []
    last = run.records[-1].instance
    part = replace(run, records=[each for each in run.records if each.instance != last])
    assert {each.instance for each in missing_runs(part)} == {last}


def test_a_class_that_is_whole_gets_its_verdict_in_an_unfinished_run():
    run = study_run()
    results = Results(replace(run, records=run.records[:40]), ReportOptions(only=("social",)))
    assert (caveats(results), " won: " in summary(results)) == ("", True)


@pytest.mark.parametrize(
    ("only", "instances"), [(("roads",), 3), (("*.txt",), 2), (("r*ds", "planar-n1000-*"), 5)]
)
def test_only_keeps_classes_or_instances(only, instances):
    assert len(Results(study_run(), ReportOptions(only=only)).trials) == instances


def test_a_renaming_may_hold_equals_signs_on_both_sides():
    found = renamings(["lp:k=4=LP (k=4)", "roads=a=b"], study_run())
    assert found == {"lp:k=4": "LP (k=4)", "roads": "a=b"}


def test_a_new_name_replaces_the_old_one_in_every_table():
    rename = {"mine:effort=2": "Ours", "social": "People", "karate.csv": "Karate"}
    tables = tables_of(study_run(), rename=rename).values()
    text = " ".join(f"{t.title} {t.notes()} {t.columns} {shown(t)}" for t in tables)
    assert [old in text for old in rename] == [False] * 3
    assert all(new in text for new in ("Ours (approx.)", "People: From a public", "Karate"))


@pytest.mark.parametrize(
    ("option", "cause"),
    [
        ("--solver=lemno", "did you mean 'lemon'"),
        ("--reference=nobody", "there is no solver 'nobody'"),
        ("--rename=lemon", "takes OLD=NEW"),
        ("--rename=lemno=x", "did you mean 'lemon'"),
        ("--rename=lemon=edmonds", "'edmonds' twice"),
        ("--rename=lemon=", "is empty"),
        ("--only=road", "did you mean 'roads'"),
        ("--measure=lp", "did you mean 'lps'"),
    ],
)
def test_a_name_that_the_run_lacks_is_exit_2_with_the_mend(tmp_path, option, cause):
    result = CliRunner().invoke(main, ["report", save_run(study_run(), tmp_path / "run"), option])
    assert (result.exit_code, cause in result.stderr) == (2, True)


def measured_run():
    figures = {"cpu_seconds": 4.0, "peak_bytes": 2**30, "needed_bytes": 2**31}
    first = record("a", 1, counters={"lps": 0}, **figures)
    figures = {"cpu_seconds": 0.5, "peak_bytes": 2**20, "needed_bytes": 2**21}
    second = record("b", 2, counters={"lps": 7}, **figures)
    return stored([first, second, replace(second, solver="c", status="approximate", gap=0.25)])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("measure", "means", "verdict"),
    [
        ("seconds", ["1.00 s", "2.00 s", "2.00 s"], "a won: it was the fastest"),
        ("cpu", ["4.00 s", "500 ms", "500 ms"], "b won: it had the lowest CPU time"),
        ("memory", ["2.00 GiB", "2.00 MiB", "2.00 MiB"], "b won: it had the lowest memory"),
        ("lps", ["0", "7", "7"], "a won: it had the lowest count of lps"),
        ("gap", ["25.0%"], "Of 1 instance"),
    ],
)
def test_the_measure_takes_the_place_of_the_time(measure, means, verdict):
    tables = tables_of(measured_run(), measure=measure)
    assert shown(tables["times-random-random"])[0][2::2] == means
    assert shown(tables["classes"])[0][3::3] == means
    results = Results(measured_run(), ReportOptions(measure=measure))
    assert summary(results).startswith(verdict)
    plots = {plot.name: plot for plot in all_plots(results)}
    assert plots["time-random-random"].figure.axes[0].get_ylabel() == results.measure.title


def test_memory_is_the_peak_unless_every_run_has_what_it_needed():
    run = measured_run()
    run.records[1] = replace(run.records[1], needed_bytes=None)
    table = tables_of(run, measure="memory")["times-random-random"]
    assert (shown(table)[0][2], "peak memory" in table.title) == ("1.00 GiB", True)


def test_a_measure_that_no_record_has_is_refused():
    with pytest.raises(InputError, match="figure for the gap"):
        tables_of(stored(THREE), measure="gap")
