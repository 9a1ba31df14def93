import json
import random

import pytest
from click.testing import CliRunner

from matchbench.cli import main
from tests.report.synthetic import HOSTILE, file_record, noisy_records, record, save_run, stored


def compare(*arguments):
    return CliRunner().invoke(main, ["compare", *arguments], env={"COLUMNS": "80"})


@pytest.fixture
def run(tmp_path):
    records = noisy_records(random.Random(0), {"a": 1, "twin": 1, "slow": 1.5})
    return save_run(stored(records, repeats=7), tmp_path / "run")


@pytest.mark.parametrize(
    ("options", "code", "last_line"),
    [
        (["--new=twin"], 0, "No regression found: unchanged (threshold 10%)."),
        (["--new=slow"], 1, "Regression: slower overall, slower in 4 cells (threshold 10%)."),
        (["--new=slow", "--threshold=90%"], 0, "No regression found: unchanged (threshold 90%)."),
        (["--new=slow", "--counters"], 4, "Nothing to compare."),
    ],
)
def test_the_exit_code_follows_the_last_line(run, options, code, last_line):
    result = compare(run, "--base=a", *options)
    extent = "" if code == 4 else " Compared 20 of 20 runs."
    assert (result.exit_code, result.stdout.splitlines()[-1]) == (code, last_line + extent)


def test_json_is_one_object_with_every_finding(run):
    found = json.loads(compare(run, "--base=a", "--new=slow", "--json").stdout)
    assert (found["mode"], found["verdict"], found["regression"]) == ("interleaved", "slower", True)
    assert len(found["cells"]) == 4
    assert found["overall"][0]["low"] < 1.5 < found["overall"][0]["high"]


def test_a_counter_that_grew_from_nothing_is_valid_json(tmp_path):
    runs = [save_run(stored([record(counters={"lps": n})]), tmp_path / str(n)) for n in (0, 1)]
    result = compare(*runs, "--counters", "--json")
    assert result.exit_code == 1
    assert json.loads(result.stdout)["overall"][0]["ratio"] is None


def test_every_output_names_a_grossly_slower_instance(tmp_path):
    runs = [save_run(stored([record(seconds=n)]), tmp_path / str(n)) for n in (1, 50)]
    name = record().instance
    (cell,) = json.loads(compare(*runs, "--json").stdout)["cells"]
    assert (cell["verdict"], cell["gross"]) == ("slower", [{"instance": name, "ratio": 50}])
    for result in compare(*runs), compare(*runs, "--markdown"):
        assert (result.exit_code, name in result.stdout) == (1, True)


def test_markdown_names_a_new_failure_as_text(tmp_path):
    runs = [
        save_run(stored([file_record(HOSTILE[0], "x|y", status=status)]), tmp_path / status)
        for status in ("optimal", "timeout")
    ]
    result = compare(*runs, "--markdown")
    assert result.exit_code == 1
    assert result.stdout.startswith("**Regression: 1 new failure")
    assert r"| &lt;script&gt;alert(1)&lt;/script&gt; | x\|y | timeout |" in result.stdout


def test_runs_with_nothing_in_common_never_pass(run, tmp_path):
    assert compare(run, save_run(stored([record(n=7)]), tmp_path / "other")).exit_code == 4


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ([], "name a second run"),
        (["--base=a"], "go together"),
        (["--base=a", "--new=a"], "the same solver"),
        (["--base=a", "--new=b"], "it has a, twin, slow"),
        (["--threshold=0.1"], "such as 10%"),
        (["--json", "--markdown"], "choose one"),
    ],
)
def test_bad_usage_is_exit_2_with_the_cause(run, options, cause):
    result = compare(run, *options)
    assert result.exit_code == 2
    assert cause in result.stderr
