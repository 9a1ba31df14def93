import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from matchbench.cli import main
from matchbench.jit import tiers

ROOT = Path(__file__).parents[2]
SAMPLE = ROOT / "instances" / "blossoms8.csv"


def explain(*arguments, text=None):
    return CliRunner().invoke(main, ["explain", *map(str, arguments)], input=text)


def data_of(page):
    return json.loads(re.search(r'application/json">(.*?)</script>', page)[1])


def last_steps(text, *flags):
    result = explain("-", "--out", "-", *flags, text=text)
    assert result.exit_code == 0, result.stderr
    return [steps[-1] for steps in data_of(result.stdout)["methods"].values()]


def test_the_page_is_one_file_that_asks_for_no_other(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    was_python_alone = tiers.only_python
    result = explain(SAMPLE)
    assert result.exit_code == 0 and "steps.html" in result.stdout
    assert result.stderr.count("steps, certified.") == 2
    assert tiers.only_python == was_python_alone
    page = Path("steps.html").read_text("utf-8")
    assert not re.search(r"https?:|\bsrc=|\bhref=|@import", page)
    assert [steps[-1]["weight"] for steps in data_of(page)["methods"].values()] == ["38", "38"]


@pytest.mark.parametrize(
    ("text", "flags", "weight"),
    [
        ("source,target,weight\na,b,1.25\nb,c,2\nc,d,1.5\n", "", "2.75"),
        ("source,target,t,w\na,b,9,1\nb,c,1,7\n", "--columns source,target,w", "7"),
        ("x,y\n0,0\n1,1\n5,5\n6,6\n", "--objective min-perfect --rounding none", "2.828"),
        ("x,y\n2,2\n2,2\n2,2\n2,2\n", "--objective min-perfect", "0"),
        ("source,target,weight\na,b,-1\n", "", "0"),
    ],
    ids=["decimals", "reading flags", "points", "points in one place", "nothing to gain"],
)
def test_both_methods_end_at_the_users_total(text, flags, weight):
    for step in last_steps(text, *flags.split()):
        assert step["weight"] == weight and step["sentence"].endswith("optimal.")


def test_an_infeasible_instance_ends_with_its_proof():
    for step in last_steps("p edge 4 3\ne 1 2 1\ne 1 3 1\ne 1 4 1\n", "--objective", "min-perfect"):
        assert "confirms that there is no perfect matching" in step["sentence"]
        assert float(step["bound"]) < 2


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("p edge 41 1\ne 1 2 1\n", "it has 41 vertices, and a page can show 40"),
        ("source,target,weight\na,b,1e40\nb,c,1.5\nc,d,2.5\nd,e,1\n", "span too many digits"),
    ],
)
def test_a_refusal_leaves_the_old_page(tmp_path, text, message):
    page = tmp_path / "steps.html"
    page.write_text("old")
    result = explain("-", "--out", page, text=text)
    assert result.exit_code == 2 and message in result.stderr
    assert page.read_text() == "old"


def test_an_output_that_cannot_be_used_is_refused(tmp_path):
    graph = tmp_path / "graph.csv"
    graph.write_bytes(SAMPLE.read_bytes())
    for out, message in (
        (graph, "overwrite the input"),
        (tmp_path / "no" / "a", "cannot be written"),
    ):
        result = explain(graph, "--out", out)
        assert result.exit_code == 2 and message in result.stderr
    assert graph.read_bytes() == SAMPLE.read_bytes()


@pytest.mark.slow
def test_it_never_waits_for_the_compiler():
    script = (
        "import atexit, sys; atexit.register(lambda: print('numba' in sys.modules))\n"
        "from matchbench.cli import main; main(['explain', '-', '--out', sys.argv[1]])"
    )
    points = "x,y\n" + "".join(f"{i * i % 97},{i**3 % 89}\n" for i in range(40))
    command = [sys.executable, "-c", script, os.devnull]
    printed = subprocess.check_output(command, input=points, text=True, cwd=ROOT)
    assert printed.split()[-1] == "False"
