"""A folder that grows, is amended, moves and is killed: no record is lost or measured twice."""

import collections
import itertools
import json
import os
import shutil
from pathlib import Path

import pytest

from matchbench.bench import sources
from matchbench.bench.results.read import read_records
from matchbench.bench.results.write import _file_name
from matchbench.bench.study import files
from tests.bench.rig import PATH_OF_FOUR, ROOT

GRID = ("--sizes=8", "--density=1", "--instances=2", "--out=out")
FIRST, SECOND = "random-n8-p1-s0", "random-n8-p1-s1"
MINE = ("--solver=edmonds", "--external=mine=./mine {file}")
RELEASED = Path(__file__).parents[1] / "results"


@pytest.mark.parametrize("repeats", [(), ("--repeats=3",)])
def test_an_added_solver_runs_alone_and_in_a_batch_of_its_own(project, repeats):
    project.run(*GRID, *repeats, "--solver=edmonds,scipy")
    before = project.records()
    result = project.run(*GRID, *repeats, "--solver=networkx,edmonds,scipy")
    assert result.measured == [(FIRST, "networkx"), (SECOND, "networkx")]
    assert "the reference of this folder stays edmonds" in result.stderr
    assert project.records()[:4] == before
    assert [(r.batch, r.reference_seconds) for r in project.records()[4:]] == [(1, 1.0)] * 2


def test_what_a_start_does_not_name_stays_in_the_study(project):
    project.run(*GRID, *MINE, "--note=first")
    result = project.run("path.edge", "--solver=edmonds,scipy", "--out=out")
    assert len(result.measured) == 2 and "lacks 3 runs" in result.stderr
    rest = project.run("out/experiment.toml").measured
    assert sorted(rest) == [("path.edge", "mine"), (FIRST, "scipy"), (SECOND, "scipy")]
    assert project.manifest()["note"] == "first"
    assert "name that solver too" in project.refused(*GRID, "--sizes=9", "--solver=scipy")


@pytest.mark.slow
def test_more_sizes_and_seeds_are_added_and_overlapping_grids_repeat_nothing(project):
    project.run(*GRID, "--solver=edmonds", "--sizes=8,9")
    grown = project.run(*GRID, "--solver=edmonds", "--sizes=9,10", "--instances=3")
    assert len(grown.measured) == 4
    assert project.manifest()["parameters"]["sizes"] == [8, 9, 10]
    assert len(project.run("out/experiment.toml", "--out=again").measured) == 8


def test_a_stored_name_wins(project):
    project.write("set/a/g.edge")
    project.run("set", "--solver=edmonds", "--out=out")
    project.write("set/b/g.edge")
    assert project.run("set", "--solver=edmonds", "--out=out").measured == [("b/g.edge", "edmonds")]
    again = project.run("out/experiment.toml", "--out=again")
    assert [name for name, _ in again.measured] == ["g.edge", "b/g.edge"]
    Path("set").rename("moved")
    assert project.run("moved", "--solver=edmonds", "--out=out").measured == []
    assert project.manifest()["planned"] == {"g.edge": "a", "b/g.edge": "b"}


def test_the_records_and_the_study_name_no_absolute_path(project):
    here = Path.cwd()
    study = project.write("s.toml", f"[report]\nout = '{here}/paper'")
    project.run(here / study, here / "path.edge", *MINE, "--out", here / "out")
    for name in ("records.jsonl", "experiment.toml"):
        text = Path("out", name).read_text()
        assert "path.edge" in text and str(here) not in text


def test_a_namesake_of_a_stored_file_is_another_instance(project):
    project.run("path.edge", "--solver=edmonds", "--out=out")
    other = project.write("b/path.edge", PATH_OF_FOUR.replace("10", "11"))
    assert project.run(other, "--solver=edmonds", "--out=out").measured[0][0] == "b/path.edge"


def test_a_renamed_class_keeps_its_records(project):
    for name in ("old", "new"):
        project.run(project.write("s.toml", f"[classes.{name}]\nfiles = 'path.edge'"), "--out=out")
    assert len(project.measured) == 2
    assert {record.instance_class for record in project.records()} == {"new"}


def test_a_program_is_known_by_its_label_and_content(project):
    project.run(*GRID, *MINE)
    Path("mine").rename("ours")
    moved = (*GRID, "--solver=edmonds", "--external=mine=./ours {file}")
    assert project.run(*moved).measured == []
    assert "--redo mine" in project.refused(*GRID, "--external=mine=./ours --fast {file}")
    project.write("ours", "#!/bin/sh\n# mended\n")
    assert "ours has changed); add --redo mine," in project.refused(*moved)
    assert project.run(*moved, "--redo=mine").measured == [(FIRST, "mine"), (SECOND, "mine")]
    assert [line["message"] for line in project.superseded()] == ["2", "4"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("flags", "cause", "redo", "count"),
    [
        ("--objective=cardinality", "objective was max-weight, now cardinality", "all", 9),
        ("--repeats=2", "repeats was off, now 2", "all", 9),
        ("--jobs=2", "jobs was 1, now 2", "all", 9),
        ("--format=dimacs", "format was None, now dimacs", "all", 9),
        ("--timeout=100x", "now have more time", "timeout", 3),
        ("--memory-limit=2G", "now have more memory", "memory", 3),
        ("--max-time=0.5s", "edmonds took longer than it now may", "edmonds", 3),
        ("--memory-limit=9K", "edmonds took more memory than it now may", "edmonds", 3),
    ],
)
def test_a_change_is_refused_with_the_redo_that_mends_it(project, flags, cause, redo, count):
    project.statuses = {"scipy": "timeout", "networkx": "memory"}
    command = ("path.edge", *GRID, "--solver=edmonds,scipy,networkx", "--memory-limit=1G")
    project.run(*command)
    message = project.refused(*command, flags)
    assert cause in message and f"add --redo {redo}," in message
    assert len(project.run(*command, flags, "--redo", redo).measured) == count
    assert (len(project.records()), len(project.superseded())) == (9, count)
    assert project.manifest()["earlier"][0]["parameters"]["objective"] == "max-weight"


def test_a_limit_that_changes_no_outcome_is_taken_on(project):
    project.run(*GRID)
    assert project.run(*GRID, "--timeout=9s", "--memory-limit=1G").measured == []
    assert project.manifest()["parameters"]["timeout_seconds"] == 9


def test_a_changed_file_or_class_is_redone_alone(project):
    text = "out = 'out'\nsolver = 'edmonds'\nfiles = 'path.edge'\n[classes.a]\nfiles = 'b.edge'\n"
    project.write("b.edge")
    study = project.write("s.toml", text)
    project.run(study)
    project.write("path.edge", PATH_OF_FOUR.replace("10", "11"))
    project.write("s.toml", text + "objective = 'cardinality'")
    assert "add --redo path.edge --redo a," in project.refused(study)
    assert "add --redo a," in project.refused(study, "--redo=path.edge")
    assert len(project.run(study, "--redo=path.edge,a").measured) == 2


@pytest.mark.parametrize("flags", [(), ("--dry-run",)])
def test_a_file_that_is_gone_has_not_changed(project, flags):
    project.run("path.edge", "--out=out")
    Path("path.edge").unlink()
    message = project.refused("path.edge", "--out=out", *flags)
    assert "path.edge" in message and "--redo" not in message


def test_another_objective_is_refused_also_for_other_instances(project):
    project.run(*GRID)
    assert "objective was" in project.refused("path.edge", "--objective=cardinality", "--out=out")


def test_another_host_adds_instances_but_not_to_an_instances_times(project, move_to_host):
    move_to_host("first")
    project.run(*GRID, "--solver=edmonds")
    move_to_host("second")
    result = project.run(*GRID, "--solver=edmonds", "--instances=3")
    assert len(result.measured) == 1 and "host was first, now second" in result.stderr
    message = project.refused(*GRID, "--solver=edmonds,scipy")
    assert "some are from first); add --redo random," in message
    project.run(*GRID, "--solver=edmonds,scipy", "--redo=random")
    assert {record.host for record in project.records()} == {"second"}


def test_growing_that_was_killed_does_not_empty_the_folder_on_resuming(project, move_to_host):
    move_to_host("first")
    project.run(*GRID, "--repeats=2", "--solver=edmonds")
    grow = (*GRID, "--repeats=2", "--solver=edmonds,scipy,networkx")
    project.stop_after = 3
    project.run(*grow, code=130)
    project.stop_after = None
    move_to_host("second")
    assert "one host" in project.refused(*grow)
    move_to_host("first")
    assert {solver for _, solver in project.run(*grow).measured} == {"scipy", "networkx"}
    assert [(line["solver"], line["message"]) for line in project.superseded()] == [("scipy", "3")]
    assert [record.batch for record in project.records()] == [0, 0, 1, 1, 1, 1]


@pytest.mark.slow
def test_a_redo_that_is_given_again_spares_what_it_has_measured(project):
    project.statuses = {"scipy": "timeout"}
    command = (*GRID, "--solver=edmonds,scipy")
    project.run(*command)
    project.stop_after = 5
    project.run(*command, "--redo=timeout", code=130)
    project.stop_after = None
    assert project.run(*command, "--redo=timeout").measured == [(SECOND, "scipy")]
    assert len(project.run(*command, "--redo=timeout").measured) == 2  # that one had finished


def test_the_saved_files_of_a_superseded_record_move_with_it(project):
    project.run("path.edge", *MINE, "--out=out")
    saved = project.write(f"out/wrong/{_file_name('path.edge--mine')}/reason.txt", "why")
    project.run("path.edge", *MINE, "--out=out", "--redo=mine")
    (moved,) = Path("out/superseded").rglob("reason.txt")
    assert moved.read_text() == "why" and not saved.exists()


class Killed(BaseException):
    pass


@pytest.mark.slow
def test_a_kill_at_every_write_loses_and_repeats_no_record(project, monkeypatch):
    """Every write ends in a call of `fsync`, and a whole file's then in one of `replace`."""
    project.statuses = {"scipy": "timeout"}
    grown = (*GRID, "--solver=edmonds,scipy", "--external=mine=./mine {file}")
    starts = [(*GRID, "--solver=edmonds,scipy"), grown, (*grown, "--timeout=99x", "--redo=timeout")]
    countdown = [-1]

    def deadly(function):
        def call(*arguments):
            countdown[0] -= 1
            if countdown[0] == 0:
                shutil.copytree("out", "at-death")  # a kill would let nothing be tidied up
                raise Killed
            return function(*arguments)

        return call

    monkeypatch.setattr(os, "fsync", deadly(lambda descriptor: None))
    monkeypatch.setattr(os, "replace", deadly(os.replace))
    Path("out").mkdir()
    kills = 0
    for start, (live, moved) in zip(starts, [(4, 0), (6, 0), (6, 2)], strict=True):
        shutil.copytree("out", "before")
        measured = list(project.measured)
        for moment in itertools.count(1):
            restore("before", keep=True)
            project.measured, countdown[0] = list(measured), moment
            try:
                project.run(*start)
                break
            except Killed:
                kills += 1
            restore("at-death")
            project.run(*start)
            numbers = [record.message for record, _ in read_records(Path("out"))]
            numbers += [line["message"] for line in project.superseded()]
            assert sorted(map(int, numbers)) == list(range(1, live + moved + 1))
            assert len(project.measured) == live + moved and len(project.records()) == live
        shutil.rmtree("before")
    assert kills >= 30


def restore(name, keep=False):
    shutil.rmtree("out")
    shutil.copytree(name, "out")
    if not keep:
        shutil.rmtree(name)


@pytest.mark.slow
def test_resuming_looks_at_each_file_once_and_reads_only_new_ones(project, monkeypatch):
    for number in range(20):
        project.write(f"set/{number}/g.edge", PATH_OF_FOUR.replace("10", str(number)))
    project.run("set", "--solver=edmonds", "--out=out")
    project.write("set/new.edge")
    calls = collections.Counter()

    def counted(module, name):
        function = getattr(module, name)
        counting = lambda *given, **more: calls.update([name]) or function(*given, **more)  # noqa: E731
        monkeypatch.setattr(module, name, counting)

    counted(sources, "read_instance")
    counted(files, "digest_of")
    project.run("set", "--solver=edmonds", "--out=out")
    assert calls == {"read_instance": 1, "digest_of": 21}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "flags"),
    [
        ("format-1", "path.edge --sizes=20 --instances=3 --repeats=3"),
        ("release-1.1", "--preset=thesis --sizes=12 --instances=2"),
        ("release-1.2", "--preset=thesis --sizes=12 --instances=2"),
    ],
)
def test_a_releases_folder_resumes_and_grows(project, move_to_host, name, flags):
    move_to_host("vm")
    shutil.copytree(RELEASED / name, "out")
    lines = Path("out/records.jsonl").read_text().splitlines(keepends=True)
    project.write("out/records.jsonl", "".join(lines[:-1]))
    manifest = project.manifest()
    released = manifest["parameters"]
    released["files"] = {name: sources.digest_of(Path(name)) for name in released["files"]}
    project.write("out/run.json", json.dumps(manifest))  # its file was not kept, so ours stands in
    solvers = ",".join(released["solvers"])
    command = (*flags.split(), "--density=0.5", "--out=out", f"--solver={solvers}")
    result = project.run(*command)
    assert len(result.measured) == (3 if "repeats" in flags else 1)
    assert "earlier records may not have been" in result.stderr  # the tests check bounds
    assert {key: project.manifest()["parameters"][key] for key in released} == released
    instances = len({json.loads(line)["instance"] for line in lines})
    assert len(project.run(*command, "--solver=scipy").measured) == instances
    assert Path("out/records.jsonl").read_text().startswith("".join(lines[:-3]))
    assert project.run("out/experiment.toml").measured == []


def as_released(project, **parameters):
    """Leave of the folder's study only what a release stored."""
    manifest = project.manifest()
    released = {key: manifest[key] for key in ("format", "started", "machine", "versions")}
    released["parameters"] = manifest["parameters"] | parameters
    project.write("out/run.json", json.dumps(released))
    project.stop_after = None


@pytest.mark.parametrize("kind", ["unit", "random"])
def test_weights_that_a_release_passed_over_add_no_instances(project, kind):
    project.stop_after = 1
    project.run("path.edge", "--out=out", code=130)
    as_released(project, weights=[kind])
    for _ in range(2):  # the first start rewrites run.json
        result = project.run("path.edge", f"--weights={kind}", "--out=out")
        assert "--weights has no effect" in result.stderr
        assert [name for name, _ in project.measured] == ["path.edge"] * 2
    assert len(project.run("path.edge", f"--weights=own,{kind}", "--out=out").measured) == 2


def test_tuples_that_a_release_split_at_their_commas_resume(project):
    file = project.write("tuples.txt", "[(0, 1, 3), (1, 2, 10)]\n")
    project.stop_after = 1
    project.run(file, "--format=points", "--out=out", code=130)
    layout = {"format": "points", "range": "A1:", "header": False, "names": 1, "columns": [2, 5]}
    as_released(project, layouts={"tuples.txt": layout})
    result = project.run(file, "--format=points", "--out=out")
    assert len(result.measured) == 1 and "Warning: tuples.txt" not in result.stderr


@pytest.mark.slow
def test_the_field_as_it_was_released_has_nothing_left_to_run(project):
    shutil.copytree(ROOT / "results" / "field", "out")
    result = project.run("--preset=field", "--solver=edmonds,scipy", "--out=out", "--dry-run")
    assert result.stdout.endswith(f"{len(project.records()):,} records kept, 0 to do.\n")


@pytest.mark.parametrize("damage", [{"study": {}}, {"planned": []}, {"moving": {"records": 3.5}}])
def test_a_damaged_study_is_named(project, damage):
    project.run(*GRID)
    project.write("out/run.json", json.dumps(project.manifest() | damage))
    assert "run.json: damaged" in project.refused(*GRID)
