"""The JSON for github-action-benchmark and Bencher."""

import json
from pathlib import Path

import pytest
from click.testing import CliRunner

from matchbench.cli import main
from tests.report.synthetic import HOSTILE, file_record, record, sampled, save_run, stored

NAME = "a/max-weight/random n=100 p=0.5"
CELL = [
    sampled("a", [1, 2, 6], seed=0, counters={"instructions": 10}),
    sampled("a", [3, 4, 6], seed=1, counters={"instructions": 5}),
]


def exported(tmp_path, format, records):
    run = stored(records)
    run.manifest["planned"] = (
        {each.instance: "random" for each in CELL} if CELL[0] in records else {}
    )
    folder = save_run(run, tmp_path / "run")
    result = CliRunner().invoke(main, ["report", folder, "--format", format])
    assert result.exit_code == 0
    return json.loads(Path(result.stdout.strip()).read_text()), result.stderr


def test_github_gets_a_time_and_each_counter_of_a_cell(tmp_path):
    assert exported(tmp_path, "github-benchmark", CELL)[0] == [
        {"name": NAME, "unit": "ms", "value": 3000, "range": "± 2000"},
        {"name": f"{NAME}/instructions", "unit": "instructions", "value": 15},
    ]


def test_bencher_gets_nanoseconds_with_their_bounds(tmp_path):
    latency = {"value": 3e9, "lower_value": 2e9, "upper_value": 6e9}
    measures = {"latency": latency, "instructions": {"value": 15}}
    assert exported(tmp_path, "bencher", CELL) == ({NAME: measures}, "")


@pytest.mark.parametrize("second", [[], [record("a", seed=1, status="timeout")]])
def test_a_cell_that_lacks_an_instance_is_left_out_and_named(tmp_path, second):
    found, said = exported(tmp_path, "bencher", [CELL[0], *second, file_record("f")])
    assert list(found) == ["a/max-weight/f"]
    assert NAME in said


def test_every_name_stays_text_of_its_own(tmp_path):
    found, _ = exported(tmp_path, "bencher", [file_record(name) for name in HOSTILE])
    assert len(found) == len(HOSTILE)
    assert all(name.isprintable() for name in found)
