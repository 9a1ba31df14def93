import pickle
import shlex
import subprocess
import sys
from types import SimpleNamespace

import numpy as np
import pytest

from matchbench import solve
from matchbench.model.objective import Objective
from matchbench.solvers.registry import available, is_built_in, missing, parse_spec
from matchbench.support.errors import InputError
from tests.oracles import graph_of
from tests.solving import parse_external, run

PYTHON = shlex.quote(sys.executable)
PLUG_INS = """
from matchbench.model.solution import Solution
from matchbench.solvers.interface import Option, Solver
from matchbench.solvers.registry import parse_spec

def solve(instance, objective, options):
    return Solution([], counters=dict(options))

def shifted(instance, objective, options):
    weight = instance.weight
    weight -= weight.min()
    return parse_spec("edmonds").solver.solve(instance, objective, parse_spec("edmonds").options)

EDITOR = Solver("editor", "Edits the weights in place", shifted)
IDLE = Solver("unnamed", "Matches nothing", solve, options=(Option("depth", 2, "unused"),))
NEEDY = Solver("needy", "Needs a package", solve, requires="absent_package.core")
"""
ENTRY_POINTS = """
[matchbench.solvers]
editor = demo_plug_ins:EDITOR
idle = demo_plug_ins:IDLE
needy = demo_plug_ins:NEEDY
edmonds = demo_plug_ins:IDLE
function = demo_plug_ins:solve
broken = demo_plug_ins:ABSENT
"""


@pytest.fixture
def plug_ins(tmp_path, monkeypatch):
    (tmp_path / "demo_plug_ins.py").write_text(PLUG_INS)
    metadata = tmp_path / "demo-1.0.dist-info"
    metadata.mkdir()
    (metadata / "METADATA").write_text("Metadata-Version: 2.1\nName: demo\nVersion: 1.0\n")
    (metadata / "entry_points.txt").write_text(ENTRY_POINTS)
    monkeypatch.syspath_prepend(tmp_path)


def test_listing_and_parsing_import_no_solver():
    source = """
import sys
from matchbench.solvers.registry import available, missing, parse_spec
[missing(solver) for solver in available().values()], parse_spec("cutting-plane:k=3").solver
print(*{"numba", "numpy", "networkx", "pulp", "highspy", "scipy"} & set(sys.modules), end="")
"""
    assert subprocess.check_output([sys.executable, "-c", source], text=True) == ""


def test_a_spec_keeps_its_text_and_fills_in_defaults():
    spec = parse_spec(" edmonds:k=12 ")
    assert (spec.label, spec.name, spec.command) == ("edmonds:k=12", "edmonds", None)
    assert spec.options == {"pricing": "on", "k": 12}
    assert is_built_in(spec)


def test_specs_travel_between_processes():
    specs = {parse_spec("cutting-plane:heuristics=1"), parse_external(f"a={PYTHON} {{file}}")}
    assert pickle.loads(pickle.dumps(specs)) == specs


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no solver is called ''"),
        ("edmunds", r"did you mean edmonds\?"),
        ("\x1b[31m", r"'\\x1b\[31m'"),
        ("edmonds:price=on", r"no option 'price': did you mean pricing\?"),
        ("hungarian:k=3", "it takes none"),
        ("edmonds:pricing", "pricing must be on or off, not ''"),
        ("edmonds:k=0", "k must be a whole number"),
        ("edmonds:k=2.5", "k must be a whole number"),
        ("edmonds:k=99999999999", "k must be a whole number"),
        ("edmonds:k=1:k=2", "sets k twice"),
    ],
)
def test_a_bad_spec_is_explained(text, message):
    with pytest.raises(InputError, match=message):
        parse_spec(text)


def test_a_command_is_split_by_its_quotes():
    spec = parse_external(f"my code={PYTHON} 'a b' --in={{file}}")
    assert (spec.label, spec.solver.name) == ("my code", "my code")
    assert spec.command == (sys.executable, "a b", "--in={file}")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("./a {file}", "expected NAME=COMMAND"),
        ("=./a {file}", "expected NAME=COMMAND"),
        ("\x1b=./a {file}", "expected NAME=COMMAND"),
        ("edmonds=./a {file}", "a built-in solver has this name"),
        ("a=./a '{file}", "cannot split"),
        ("a=", "needs {file}"),
        (f"a={PYTHON} graph.edge", "needs {file}"),
        ("a=./no-such-program {file}", "is not found"),
    ],
)
def test_a_bad_command_is_explained(text, message):
    with pytest.raises(InputError, match=message):
        parse_external(text)


@pytest.mark.usefixtures("plug_ins")
class TestPlugIns:
    def test_one_is_checked_against_weights_that_it_cannot_have_edited(self):
        path = ([0, 1, 2], [1, 2, 3], np.array([6, 10, 6]))
        with pytest.raises(RuntimeError, match="gave a wrong answer"):
            solve(path, solver="editor")
        assert solve(path).weight == 12

    def test_one_runs_under_its_entry_points_name(self):
        assert parse_spec("idle").solver.name == "idle"
        assert not is_built_in(parse_spec("idle"))
        assert run("idle:depth=7", graph_of(0, []), Objective.MAX_WEIGHT).counters == {"depth": 7}

    def test_none_can_replace_a_built_in_solver_or_break_the_list(self):
        with pytest.warns(UserWarning, match="solver (broken|function) "):
            solvers = available()
        assert list(solvers)[-2:] == ["idle", "needy"]
        assert "blossom" in solvers["edmonds"].summary
        assert missing(solvers["idle"]) is None

    @pytest.mark.parametrize(
        ("name", "message"),
        [
            ("needy", "run `pip install absent_package`"),
            ("broken", "cannot be loaded: AttributeError"),
            ("function", "is not a matchbench"),
        ],
    )
    def test_an_unusable_one_is_explained(self, name, message):
        with pytest.raises(InputError, match=message):
            parse_spec(name)


@pytest.mark.parametrize(
    ("platform", "line", "words"),
    [
        ("win32", r'C:\tools\solver.exe "\\a b\" {file}', [r"C:\tools\solver.exe", "\\\\a b\\"]),
        ("linux", r"my\ solver #1 {file}", ["my solver", "#1"]),
    ],
)
def test_a_backslash_escapes_except_on_windows(monkeypatch, platform, line, words):
    monkeypatch.setattr(
        "matchbench.solvers.outside.commands.sys", SimpleNamespace(platform=platform)
    )
    monkeypatch.setattr("shutil.which", lambda program: program)
    program, *arguments = parse_external(f"mine={line}").command
    assert program.endswith(words[0])
    assert arguments == [*words[1:], "{file}"]
