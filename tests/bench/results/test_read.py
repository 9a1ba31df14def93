"""Stored results stay readable, and damage is named."""

import json
import shutil
from pathlib import Path

import pytest

from matchbench.bench.results.read import load_run
from matchbench.support.errors import InputError

FORMAT_1 = Path(__file__).with_name("format-1")
"""Written by release 1.0.0. Never remake it: every later release must open it as it is."""


@pytest.fixture
def folder(tmp_path):
    return Path(shutil.copytree(FORMAT_1, tmp_path / "run"))


def append(folder, text):
    with (folder / "records.jsonl").open("a") as file:
        file.write(text)


def first_record():
    return json.loads((FORMAT_1 / "records.jsonl").read_text().splitlines()[0])


def test_format_1_opens_with_every_field_as_it_was_written():
    written = [json.loads(line) for line in (FORMAT_1 / "records.jsonl").read_text().splitlines()]
    run = load_run(FORMAT_1)
    assert run.manifest["format"] == 1
    assert len(written) == 12
    for fields, record in zip(written, run.records, strict=True):
        assert {name: getattr(record, name) for name in fields} == fields


def test_format_1_can_be_reported_and_compared(rig, folder):
    assert "cutting-plane" in rig.call("report", folder).stdout
    assert rig.call("compare", folder, folder).exit_code == 0


def test_a_last_line_torn_anywhere_is_left_out(folder):
    whole = (folder / "records.jsonl").read_bytes()
    start = whole.rindex(b"\n", 0, -1) + 1
    for end in range(start, len(whole) - 1, 37):
        (folder / "records.jsonl").write_bytes(whole[:end])
        assert len(load_run(folder).records) == 11


def test_fields_of_a_later_release_are_passed_over(folder):
    append(folder, json.dumps(first_record() | {"instance": "new", "joules": 3}) + "\n")
    assert load_run(folder).records[-1].instance == "new"


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ('{"instance": "cut', "not JSON"),
        ("[]", "not an object"),
        ('{"instance": "x"}', "no solver"),
        ({"seconds": "fast"}, "bad value for seconds"),
        ({"samples": [float("nan")]}, "bad value for samples"),
        ({}, "a second record"),
    ],
)
def test_a_damaged_record_is_named(folder, line, cause):
    append(folder, (line if isinstance(line, str) else json.dumps(first_record() | line)) + "\n")
    with pytest.raises(InputError, match=rf"records\.jsonl:13: .*{cause}"):
        load_run(folder)


@pytest.mark.parametrize(
    ("manifest", "cause"),
    [('{"format": 2}', "format 2"), ("{", "damaged"), ('{"format": 1}', "no parameters")],
)
def test_a_newer_or_damaged_folder_is_refused_and_left_alone(rig, folder, manifest, cause):
    (folder / "run.json").write_text(manifest)
    with pytest.raises(InputError, match=cause):
        load_run(folder)
    result = rig.call("run", "--sizes", "4", "--out", folder)
    assert (result.exit_code, (folder / "run.json").read_text()) == (2, manifest)
    assert cause in result.stderr


def test_records_without_a_manifest_are_not_overwritten(rig, folder):
    (folder / "run.json").unlink()
    with pytest.raises(InputError, match="not a results folder"):
        load_run(folder)
    assert rig.call("run", "--sizes", "4", "--out", folder).exit_code == 2
