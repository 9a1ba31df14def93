import subprocess

import pytest

from benchmarks import regress

OLD_FILES = {
    "__init__.py": "",
    "model/objective.py": "Objective = str\n",
    "model/instance.py": """
from dataclasses import make_dataclass
Graph = make_dataclass("Graph", ["n", "u", "v"])
""",
    "solvers/registry.py": """
from types import SimpleNamespace as Bag
import numpy as np
from matchbench.model.instance import Graph

def solve(graph, objective, options):
    assert isinstance(graph, Graph) and Graph.__module__ != "matchbench" ".model.instance"
    return Bag(pairs=np.array([[0, 1]], np.int32), counters={}, phases={})

def parse_spec(text):
    return Bag(solver=Bag(solve=solve, convert=None), options={})
""",
}


@pytest.fixture
def repository(tmp_path):
    """A commit whose every solver matches the first two vertices, and later edits."""
    root = tmp_path / "a repository"
    for name, text in OLD_FILES.items():
        (root / "matchbench" / name).parent.mkdir(parents=True, exist_ok=True)
        (root / "matchbench" / name).write_text(text)
    settings = ["-c", "user.name=test", "-c", "user.email=test@localhost", "-c", "commit.gpgsign=0"]
    for command in (["init"], ["add", "."], [*settings, "commit", "--no-verify", "-m", "Old"]):
        subprocess.run(["git", *command], cwd=root, check=True, capture_output=True)
    (root / "matchbench/solvers/registry.py").write_text("raise SystemExit")
    return root


@pytest.mark.slow
def test_the_commits_own_code_is_timed_beside_the_working_trees(repository, tmp_path, capfd):
    old = regress.unpack(repository, "HEAD", tmp_path / "shelf")
    options = ["--sizes=2", "--density=1", "--instances=1", "--repeats=3"]
    assert regress.compare(old, "edmonds", "999999%", options) == 0
    assert "Samples are paired repeat by repeat" in " ".join(capfd.readouterr().out.split())
    # On four vertices only the old code is wrong, which leaves nothing to compare.
    assert regress.compare(old, "edmonds", "10%", [*options, "--sizes=4"]) == 4
    assert "base wrong, new optimal" in capfd.readouterr().out


def test_an_unknown_commit_is_bad_usage(monkeypatch, capsys, repository):
    monkeypatch.setattr(regress, "ROOT", repository)
    monkeypatch.setattr("sys.argv", ["regress", "no-such-ref"])
    with pytest.raises(SystemExit, match="2"):
        regress.main()
    assert "no-such-ref" in capsys.readouterr().err
