"""A study's file: its keys, its layers, its faults, and the copy that a folder keeps."""

import shutil
import tomllib
from pathlib import Path

import pytest

from matchbench.bench.study.description import PRESET_FOLDER, Description
from matchbench.bench.study.settings import KEYS, PRESETS, Settings, values_of
from matchbench.bench.study.stored import read_stored
from matchbench.bench.study.study import limits_of
from matchbench.cli.commands.run import command
from matchbench.inputs.layout import KEYWORDS
from tests.bench.rig import ROOT

POINTS = "p geom 4 2\nv 0 0\nv 10 0\nv 5 1\nv 5 -1\n"
STUDY = """
out = "out"
note = "Two lines,\\n\\"quoted\\" \\u007f"
timeout = "2.5x"
memory-limit = "1.5G"
instances = 1

[classes."social nets"]
note = "From elsewhere."
files = ["data/*.csv"]
format = "edges"
header = false
weights = ["own", "jaccard"]
timeout = "5s"

[[classes.mixed]]
family = "planar"
sizes = [10, 20]
objective = "min-perfect"

[[classes.mixed]]
files = { square = "data/p.geom" }
neighbours = ["delaunay", 2]
objective = "min-perfect"

[solvers.edmonds]

[solvers.lp]
solver = "cutting-plane-highs:pricing=off"
options = { k = [4, 8] }

[solvers.mine]
external = "../mine --with {conf} {file}"
options = { conf = ["a/b", "c/d"] }
approximate = true

[report]
rename = { "lp:k=4" = "Ours" }
out = "figures"
"""
LABELS = ["edmonds", "lp:k=4", "lp:k=8", "mine:conf=a/b", "mine:conf=c/d"]


@pytest.fixture
def study(project):
    project.write("paper/data/g.csv", "1,2,5\n2,3,6\n")
    project.write("paper/data/p.geom", POINTS)
    return project.write("paper/study.toml", STUDY)


def study_of(*paths, **flags):
    return Description.of(list(map(Path, paths)), flags | {"dry_run": True}).study(None, print)


def test_the_keys_are_the_options_of_run():
    assert {option.name for option in command.params} == {*KEYS, *KEYWORDS, "files"}


@pytest.mark.parametrize("option", [each for each in command.params if each.name in KEYWORDS])
def test_a_key_of_reading_takes_what_its_flag_gives(option):
    usual = next(iter(getattr(option.type, "choices", ())), "A1:B2")
    table = {option.name: True if option.is_flag else usual}
    assert Settings().changed(values_of(table)).reading == table


def test_a_class_can_switch_a_key_of_reading_off():
    top = Settings().changed({"standardize": True})
    assert top.changed(values_of({"standardize": False, "header": False})).reading == {
        "header": False
    }


def test_a_study_gives_classes_sweeps_and_instances_made_of_files(project, study):
    project.run(study)
    manifest = project.manifest("paper/out")
    assert manifest["parameters"]["solvers"] == LABELS
    assert manifest["planned"] == {
        **dict.fromkeys(["g.csv", "g.csv+jaccard"], "social nets"),
        **dict.fromkeys(["planar-n10-s0", "planar-n20-s0"], "mixed"),
        **dict.fromkeys(["square+delaunay", "square+nearest2"], "mixed"),
    }
    rules = {"timeout_multiple": None, "timeout_seconds": 5}
    assert manifest["classes"]["social nets"] == {"note": "From elsewhere.", "rules": rules}
    assert manifest["parameters"]["files"]["g.csv+jaccard"].startswith("1ee322a12feb")
    last = project.records("paper/out")[-1]
    assert (last.instance_class, last.objective, last.edges) == ("mixed", "min-perfect", 5)


def test_experiment_toml_repeats_the_whole_study_after_a_move(project, study, monkeypatch):
    first = project.run(study).measured
    manifest = project.manifest("paper/out")
    monkeypatch.chdir(shutil.copytree(Path.cwd(), "../clone"))
    shutil.rmtree("../project")
    assert "/project" not in Path("paper/out/experiment.toml").read_text()
    assert project.run("paper/out/experiment.toml").measured == []
    assert project.run(study).measured == []
    assert project.run("paper/out/experiment.toml", "--out=paper/again").measured == first
    again = project.manifest("paper/again")
    assert [again[key] for key in ("planned", "classes", "note", "report")] == [
        manifest[key] for key in ("planned", "classes", "note", "report")
    ]
    assert again["study"]["settings"] == manifest["study"]["settings"]


def test_a_flag_overrides_the_top_level_and_a_class_overrides_both(project, study):
    instances = study_of(study, timeout=(None, 9.0), instances=2).instances
    assert instances["g.csv"].settings.timeout == (None, 5)
    assert instances["planar-n10-s1"].settings.timeout == (None, 9)


@pytest.mark.parametrize(
    ("solver", "labels"),
    [
        ("lp", ["lp:k=4", "lp:k=8"]),
        ("lp:k=8,networkx", ["lp:k=8", "networkx"]),
        ("mine:conf=e,lp:k=2/3", ["mine:conf=e", "lp:k=2", "lp:k=3"]),
    ],
)
def test_the_solver_flag_picks_among_the_tables(project, study, solver, labels):
    assert study_of(study, solver=(solver,)).labels == labels


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('timeot = "5s"', "s.toml: there is no key 'timeot'; did you mean 'timeout'?"),
        ("max_time = 5", "did you mean 'max-time'?"),
        ("[class.a]", "did you mean 'classes'?"),
        ('repeats = "3"', "s.toml: repeats: expected a number, not '3'"),
        ("repeats = true", "repeats: expected a number"),
        ("repeats = 0", "from 1 upwards"),
        ('fresh-workers = "yes"', "expected true or false"),
        ("sizes = []", "sizes: expected"),
        ("sizes = [[1]]", "sizes: expected"),
        ('format = "egdes"', "format: "),
        ("header = 1", "expected true or false"),
        ("classes = 3", "expected a table"),
        ('[solvers]\nmine = "./a"', "takes a [solvers.NAME] for each"),
        ("[classes.a]\nsize = 5", "s.toml: [classes.a]: there is no key 'size'; did you mean 'siz"),
        ('[classes.a]\nfiles = "*.mtx"', "[classes.a]: files: no file matches '*.mtx'"),
        ('[classes.a]\nfiles = "path.edge"\nsizes = 5', "not both"),
        ('[classes.a]\nnote = "x"', "it has no instances"),
        ("[classes.a]\nsizes = 5\njobs = 2", "jobs is the same for all classes"),
        ("[classes.a]\nsizes = 5\n[classes.b]\nsizes = 5", "in two classes, a and b"),
        (
            "[[classes.a]]\nsizes = 5\n[[classes.a]]\nsizes = 6\nrepeats = 2",
            "differ in their rules",
        ),
        ('[classes.a]\nsizes = 5\nweights = "jaccard"', "jaccard weights are for files"),
        ('files = "path.edge"\nneighbours = 3', "path.edge: --neighbours is for points"),
        ('[solvers.a]\nextrnal = "x"', "[solvers.a]: there is no key 'extrnal'; did you mean"),
        ("[solvers.edmonds]\noptions = { k = [[1]] }", "options: expected words or numbers"),
        ("[solvers.edmonds]\noptions = { k = [] }", "has no value"),
        ('[report]\nformats = "html"', "s.toml: [report]: there is no key 'formats'"),
        ('[report]\nsolver = "edmond"', "did you mean 'edmonds'?"),
        ('redo = "edmond"', "did you mean 'edmonds'?"),
        ("sizes = ", "s.toml: this is not TOML"),
    ],
)
def test_a_fault_is_refused_by_its_place_before_anything_is_written(project, text, words):
    assert words in project.refused(project.write("s.toml", text))


def test_a_results_folder_as_input_points_to_report(project):
    project.run("path.edge", "--out=out")
    (line,) = project.refused("out").splitlines()
    assert line.endswith("this is a results folder; see `matchbench report out`")


def test_a_dry_run_shows_each_command_and_neither_writes_nor_imports(project, study):
    project.write("plug.py", 'open("imported", "w")\nP = Solver("plugged", "", None)\n')
    before = project.files()
    result = project.run(study, "--dry-run", "--plugin=plug.py")
    assert (project.files(), result.measured) == (before, [])
    assert "mine --with c/d {file}" in result.stdout and "solver plugged: 0 kept" in result.stdout
    project.run(study)
    result = project.run(study, "--dry-run", "--redo=lp", "--instances=2")
    assert result.stdout.endswith("In all: 18 records kept, 12 superseded, 22 to do.\n")


def test_an_instance_is_classed_by_its_folder_or_its_family(project):
    for name in ("set/roads/a.edge", "set/roads/old/b.edge", "set/c.edge"):
        project.write(name)
    project.run("set", "--family=sparse", "--sizes=8", "--instances=1", "--out=out")
    assert {record.instance: record.instance_class for record in project.records()} == {
        "a.edge": "roads",
        "b.edge": "roads/old",
        "c.edge": None,
        "sparse-n8-d10-s0": "sparse",
    }
    assert project.run("out/experiment.toml", "--out=again").measured
    assert project.manifest("again")["planned"] == project.manifest()["planned"]


def test_weights_are_the_files_only_where_there_is_no_grid(project):
    kinds = ("random", "unit")
    alone = study_of("path.edge", weights=kinds, instances=2, seed=3)
    assert list(alone.instances) == ["path.edge+random-s3", "path.edge+random-s4", "path.edge+unit"]
    beside = study_of("path.edge", weights=kinds, sizes=(8,), density=(1.0,), instances=1)
    assert list(beside.instances) == ["path.edge", "random-n8-p1-s0", "random-n8-p1-unit-s0"]


@pytest.mark.parametrize("name", PRESETS)
def test_a_preset_is_its_file_and_nothing_more(project, name):
    by_name, as_file = study_of(preset=name), study_of(PRESET_FOLDER / f"{name}.toml")
    assert by_name.settings == as_file.settings.changed({"preset": name})
    assert by_name.instances.keys() == as_file.instances.keys()


@pytest.mark.slow
def test_a_presets_cap_and_floor_yield_to_the_flags_that_they_go_with(project):
    assert study_of(preset="field", sizes=(9,)).settings.most_edges is None
    assert limits_of(study_of(preset="thesis", timeout_floor=7).settings).unit_timeout_floor == 7


def test_a_users_own_experiment_toml_is_not_overwritten(project):
    text = 'out = "."\nfiles = "../path.edge"  # mine\n'
    project.run(project.write("out/experiment.toml", text))
    assert Path("out/experiment.toml").read_text() == text


def test_the_field_is_described_by_its_experiment_toml():
    folder = ROOT / "results" / "field"
    stored = read_stored(folder)
    described = study_of(folder / "experiment.toml", solver=("edmonds",))
    assert described.instances.keys() == {record.instance for record in stored.records}
    assert limits_of(described.settings) == limits_of(stored.study.settings)
    assert tomllib.loads((folder / "experiment.toml").read_text())["solver"] == stored.study.labels
