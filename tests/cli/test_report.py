import pytest
from click.testing import CliRunner

from matchbench.cli import main
from tests.report.synthetic import record, save_run, stored


def report(*arguments):
    return CliRunner().invoke(main, ["report", *map(str, arguments)])


def test_the_default_prints_every_table_and_writes_nothing(tmp_path):
    result = report(save_run(stored([record("a"), record("b")]), tmp_path / "run"))
    assert result.exit_code == 0
    assert "Table 6.2" in result.stdout
    assert "95% interval" in result.stdout
    assert len(list((tmp_path / "run").iterdir())) == 2


@pytest.mark.slow
def test_each_format_writes_the_files_that_it_names(tmp_path):
    folder, out = save_run(stored([record()]), tmp_path / "run"), tmp_path / "paper"
    formats = [f"--format={name}" for name in ("markdown", "latex", "csv", "html")]
    result = report(folder, *formats, "--out", out)
    written = [path for path in out.rglob("*") if path.is_file()]
    assert sorted(result.stdout.splitlines()) == sorted(map(str, written))
    assert {path.suffix for path in written} == {".md", ".tex", ".csv", ".html", ".svg", ".pdf"}


def test_a_run_without_records_is_exit_4_and_another_folder_exit_2(tmp_path):
    assert report(save_run(stored([]), tmp_path / "run")).exit_code == 4
    assert report(tmp_path).exit_code == 2


def test_several_runs_make_one_report_in_a_folder_of_its_own(tmp_path):
    first = save_run(stored([record("a")]), tmp_path / "first")
    second = save_run(stored([record("b", 2)], {"cores": 8}), tmp_path / "second")
    assert "add --out" in report(first, second, "--format=markdown").stderr
    result = report(first, second, "--format=markdown", "--out", tmp_path / "both")
    text = (tmp_path / "both" / "report.md").read_text()
    assert "a won" in text and "the machines differ" in text
    assert "the machines differ" in result.stderr
