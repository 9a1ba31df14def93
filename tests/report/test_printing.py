"""Tables that are fit to print, and reports that bear any stored run."""

import csv
import re
import subprocess
import sys
from dataclasses import replace

import pytest
from click.testing import CliRunner

from matchbench.bench.results.report_options import FORMATS
from matchbench.cli import main
from matchbench.report.printing import for_print
from matchbench.report.results import Results
from matchbench.report.tables import all_tables
from matchbench.report.writers.csv import table_csv
from matchbench.report.writers.latex import table_latex
from matchbench.report.writers.markdown import table_markdown, write_markdown
from tests.report.synthetic import (
    EXACT,
    file_record,
    mixed_run,
    record,
    save_run,
    shown,
    stored,
    study_run,
    tables_of,
)


def bold(records, name="times-files"):
    table = for_print(tables_of(stored(records))[name])
    return [entry.text for row in table.rows for entry in row if entry.best]


def test_a_table_has_one_unit_which_its_head_states():
    records = [file_record("f", "a", 4.5e-5), file_record("f", "b", 0.25), file_record("f", "c", 2)]
    records.append(file_record("f", "d", status="timeout", limit_seconds=30))
    table = tables_of(stored(records))["times-files"]
    assert shown(for_print(table)) == [["f", "100", "100", "0.0450", "250", "2,000", "> 30,000"]]
    assert table_markdown(table).startswith("## Table 6.1. Times on files (times in ms)")
    assert "| **0.0450** | 250 |" in table_markdown(table)
    head, body = table_latex(table).split(r"\midrule")
    assert ("times in ms" in head, r"\textbf{0.0450}" in body) == (True, True)


def test_the_best_is_never_a_heuristic_a_flattering_mean_or_slower_than_a_limit():
    heuristic = replace(file_record("f", "c", 1), status="approximate")
    assert bold([file_record("f", "a", 3), file_record("f", "b", 2), heuristic]) == ["2.00"]
    assert bold([file_record("f", "a", 2), file_record("f", "b", 2.001)]) == ["2.00", "2.00"]
    stopped = file_record("f", "b", status="timeout", limit_seconds=1)
    assert bold([file_record("f", "a", 3), stopped]) == []
    for reference, best in ((1, []), (8, ["4.00"])):
        trio = [record("a", reference), record("b", 2), record("c", 4)]
        assert bold(trio, "ratios-random-random") == best
    records = [record("a", 2), record("a", 4, seed=1), record("b", 1)]
    records.append(record("b", seed=1, status="timeout"))
    assert bold(records, "times-random-random") == ["3.00", "4.00"]


@pytest.mark.parametrize("name", ["classes", "times-roads", "times-meshes-planar-random"])
def test_eight_solvers_stand_side_by_side(name):
    text = table_latex(tables_of(study_run(), solver=tuple(EXACT))[name])
    assert text.count(r"\begin{table}") == 1
    assert "edmonds" in text and "lp:k=16" in text


@pytest.mark.parametrize("run", [study_run(), mixed_run(sizes=(100,), seeds=1, preset="thesis")])
def test_no_caption_has_more_than_two_sentences(run):
    for table in all_tables(Results(run)):
        assert len(re.findall(r"\.(?: [A-Z]|$)", f"{table.caption} {table.limits}".strip())) <= 2


@pytest.mark.parametrize("delimiter", ",;\t")
def test_no_name_is_a_formula_wherever_a_spreadsheet_splits(delimiter):
    names = ["x;=1+1.edge", "y; @SUM(1)", '";-1', " +1"]
    text = table_csv(tables_of(stored([file_record(n, n) for n in names]))["times-files"])
    cells = [cell for row in csv.reader(text.splitlines(), delimiter=delimiter) for cell in row]
    assert not [cell for cell in cells if cell.lstrip().startswith(("=", "+", "-", "@"))]
    assert "x;'=1+1.edge" in text


def test_the_files_checksums_and_the_studys_note_are_printed(tmp_path):
    run = stored([file_record("f")], files={"f": "ab12"})
    run.manifest.update(note="Public\ngraphs.", distortions=["coverage"])
    text = write_markdown(Results(run), tmp_path)[0].read_text()
    assert all(
        words in text for words in ("**f:** ab12", "Public graphs.", "distorted by coverage")
    )


@pytest.mark.slow
def test_a_time_that_no_clock_gives_crashes_no_format_and_wins_nothing(tmp_path):
    records = [record("a", 1), record("b", 1e-320), record("c", 1e300)]
    records.append(record("d", status="timeout", limit_seconds=6e-319))
    folder = save_run(stored(records), tmp_path / "run")
    formats = [f"--format={name}" for name in FORMATS if name != "html"]  # LaTeX has its plots
    result = CliRunner().invoke(main, ["report", folder, *formats])
    assert result.exit_code == 0
    assert "a won" in result.stdout and "1 unmeasured" in result.stdout


def test_report_and_compare_run_nothing_that_a_folder_names(tmp_path, monkeypatch):
    plugin = tmp_path / "plugin.py"
    plugin.write_text(f"open({str(tmp_path / 'ran')!r}, 'w')")
    command = [sys.executable, str(plugin)]
    parameters = {"external": {"a": command}, "resident": {"b": command}, "plugins": [str(plugin)]}
    run = stored([record("a"), record("b")], programs={"b": {str(plugin): "0"}}, **parameters)
    folder = save_run(run, tmp_path / "run")
    (tmp_path / "run/experiment.toml").write_text(f"[solvers.b]\nplugin = {str(plugin)!r}\n")
    monkeypatch.setattr(subprocess, "Popen", None)
    for arguments in (["report", folder, "--format=markdown"], ["compare", folder, folder]):
        assert CliRunner().invoke(main, arguments).exit_code == 0
    assert not (tmp_path / "ran").exists()


def lines_executed(instances, classes, tmp_path):
    """The lines of matchbench that run to report so many files."""
    records = [
        file_record(f"f{i}", solver, 1.0 + i, n=i + 1, instance_class=f"c{i % classes}")
        for i in range(instances)
        for solver in "ab"
    ]
    run, executed = stored(records), 0

    def trace(frame, event, argument):
        nonlocal executed
        executed += 1
        return trace if "matchbench" in frame.f_globals.get("__name__", "") else None

    usual = sys.gettrace()
    sys.settrace(trace)
    try:
        write_markdown(Results(run), tmp_path)
    finally:
        sys.settrace(usual)
    return executed


@pytest.mark.slow
@pytest.mark.parametrize("classes", [1, 10**6])
def test_the_work_of_a_report_is_linear_in_the_files(classes, tmp_path):
    assert lines_executed(200, classes, tmp_path) <= 10.5 * lines_executed(20, classes, tmp_path)
