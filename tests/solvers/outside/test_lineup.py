"""Sweeps, a study's named solvers, dry line-ups, and what makes a solver the same."""

import dataclasses
import json
import shlex
import shutil
import sys

import pytest

from matchbench.model import Objective
from matchbench.solvers.outside import supply
from matchbench.solvers.outside.entrants import Entrant
from matchbench.solvers.outside.identity import Identity
from matchbench.solvers.outside.lineup import command_of, flags_of, line_up, specs_for
from matchbench.support import InputError
from tests.oracles import graph_of
from tests.solving import run

PYTHON = shlex.quote(sys.executable)
PLUG_IN = """
from pathlib import Path
from matchbench import Option, Solver
Path(__file__).with_name("imported").touch()
OPTIONS = Option("share", "1/2", "", ("1/2", "1/3")), Option("k", 1, "")
MINE = Solver("mine", "", print, options=OPTIONS)
"""


def labels(specs):
    return [spec.label for spec in specs]


@pytest.fixture
def study(tmp_path):
    folder = tmp_path / "study"
    folder.mkdir()
    (folder / "plug.py").write_text(PLUG_IN)
    (folder / "total.txt").write_text("7")
    (folder / "mine").write_text('#!/bin/sh\necho "s $(cat total.txt)"\n')
    (folder / "mine").chmod(0o755)
    return folder


def test_a_sweep_gives_every_combination_in_order():
    specs = line_up(solver=["hungarian,edmonds:k=4/8:pricing=on/off"], approximate=["edmonds"])
    assert labels(specs)[1:] == [
        f"edmonds:k={k}:pricing={pricing}" for k in (4, 8) for pricing in ("on", "off")
    ]
    assert specs[-1].options == {"k": 8, "pricing": "off"}
    assert [spec.approximate for spec in specs] == [False, True, True, True, True]


def test_a_choice_with_a_slash_is_no_sweep(study):
    specs = line_up(solver=["mine:share=1/3:k=1/2"], plugin=["plug.py"], folder=study)
    assert [spec.options for spec in specs] == [{"share": "1/3", "k": k} for k in (1, 2)]


def test_a_programs_options_fill_its_command_and_other_braces_stay():
    specs = line_up(
        solver=["a:b:effort=1/x y,edmonds"], external=[f"a:b={PYTHON} -e{{effort}} {{k}} <{{file}}"]
    )
    assert labels(specs) == ["a:b:effort=1", "a:b:effort=x y", "edmonds"]
    assert command_of(specs[1]) == f"{PYTHON} '-ex y' '{{k}}' < {{file}}"


@pytest.mark.parametrize(
    ("solver", "message"),
    [
        ("edmonds:k=4/", "k must be a whole number"),
        ("edmonds:k=4/8,edmonds:k=8", "edmonds:k=8 is given twice"),
        ("mine:efort=1", r"put \{efort\} in its command"),
        ("mine:effort=", "must be a word or a number"),
        ("mine:effort={pairs}", "must be a word or a number"),
        ("mine:effort=1:effort=2", "set twice"),
        ("mine:file=1", "matchbench fills in"),
        ("edmonds" + ":k=1/2/3/4" * 20, "combinations"),
    ],
)
def test_a_bad_sweep_is_explained(solver, message):
    with pytest.raises(InputError, match=message):
        line_up(solver=[solver], external=[f"mine={PYTHON} {{effort}} {{file}}"])


def test_a_study_may_call_a_solver_by_another_name(study):
    entrants = [
        Entrant("plain", solver="edmonds:pricing=off", options={"k": (4, 8)}),
        Entrant("ours", plugin="plug.py", folder=study),
    ]
    four, _, ours = specs = specs_for(entrants)
    assert labels(specs) == ["plain:k=4", "plain:k=8", "ours"]
    assert flags_of(four) == ["--solver=edmonds:pricing=off:k=4"]
    assert flags_of(ours) == ["--solver=mine", f"--plugin={study / 'plug.py'}"]


@pytest.mark.parametrize(
    ("entrant", "message"),
    [
        (Entrant("edmonds", solver="hungarian"), "a built-in solver has this name"),
        (Entrant("a", solver="edmonds", external="cat {file}"), "only one of"),
        (Entrant("edmonds", reported_time="(.)"), "is for a program"),
        (Entrant("edmonds", options={"k": ()}), "has no value"),
        (Entrant("", solver="edmonds"), "no name for a solver"),
    ],
)
def test_a_bad_table_is_explained(entrant, message):
    with pytest.raises(InputError, match=message):
        specs_for([entrant])


def test_a_program_is_found_in_its_folder_and_runs_there(study):
    (spec,) = line_up(external=["a=./mine {file}"], folder=study)
    assert run(spec, graph_of(2, []), Objective.MAX_WEIGHT).claimed_weight == 7


def test_a_dry_line_up_imports_no_plug_in_and_builds_no_driver(study, monkeypatch):
    monkeypatch.setattr(supply.CppDriver, "version", lambda _: "1")
    monkeypatch.setattr(supply.CppDriver, "build", lambda _: pytest.fail("it was built"))
    specs = line_up(solver=["lemon"], plugin=["plug.py"], folder=study, dry=True)
    assert labels(specs) == ["lemon", "mine"]
    assert Identity.of(specs[1]).files and not (study / "imported").exists()


def test_a_dry_line_up_allows_names_that_a_plug_in_computes(study):
    (study / "plug.py").write_text(PLUG_IN.replace('"mine"', '"mi" + "ne"'))
    specs = line_up(solver=["edmonds,mine:k=1/2"], plugin=["plug.py"], folder=study, dry=True)
    assert labels(specs) == ["edmonds", "mine:k=1", "mine:k=2"]


def identities(folder, arguments="1 --in=total.txt log"):
    flags = {"external": [f"a={folder}/mine {arguments} {{file}}"], "plugin": ["plug.py"]}
    found = [Identity.of(spec) for spec in line_up(**flags, folder=folder, dry=True)]
    return [Identity(**json.loads(json.dumps(dataclasses.asdict(each)))) for each in found]


def changes(stored, now):
    return [new.change_since(old) for old, new in zip(stored, now, strict=True)]


def test_a_solver_is_known_by_its_content_and_not_its_place(study, tmp_path):
    stored, moved = identities(study), shutil.move(study, tmp_path / "moved")
    (moved / "log").write_text("written since")
    assert changes(stored, identities(moved)) == [None, None]
    assert (
        "'2' in the place of '1'" in changes(stored, identities(moved, "2 --in=total.txt log"))[0]
    )
    for name in ("total.txt", "plug.py"):
        (moved / name).write_text(f"{(moved / name).read_text()}\n")
    assert changes(stored, identities(moved)) == [
        "--in=total.txt has changed",
        f"{moved / 'plug.py'} has changed",
    ]


def test_a_file_that_the_program_writes_is_no_part_of_it(study):
    (study / "log").write_text("earlier")
    (spec,) = line_up(external=["a=./mine total.txt log {file}"], folder=study)
    stored = Identity.of(spec)
    (study / "log").write_text("later")
    assert Identity.of(spec).change_since(stored.without_outputs(spec)) is None
    (study / "total.txt").write_text("8")
    assert Identity.of(spec).change_since(stored.without_outputs(spec)) == "total.txt has changed"
