"""The command group, `solvers`, and the values of options."""

import os
import subprocess
import sys

import click
import pytest

from matchbench.bench.study import kinds
from matchbench.cli import COMMANDS, values
from matchbench.solvers.registry import available
from matchbench.version import __version__


def test_help_imports_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "matchbench", "--help"]
    result = subprocess.run(command, capture_output=True, text=True, check=True)
    imported = {line.split("|")[-1].strip() for line in result.stderr.splitlines()}
    assert all(f"  {name} " in result.stdout for name in COMMANDS)
    assert "click" in imported
    assert not imported & {"numba", "numpy", "pandas", "rich", "psutil", "scipy"}


@pytest.mark.slow
def test_solve_loads_only_what_it_needs(rig):
    command = [sys.executable, "-X", "importtime", "-m", "matchbench", "solve", "path.edge"]
    result = subprocess.run([*command, "--solver=edmonds"], capture_output=True, text=True)
    imported = {line.split("|")[-1].strip() for line in result.stderr.splitlines()}
    assert result.returncode == 0
    assert not imported & {"pandas", "matplotlib", "pulp", "highspy", "networkx", "distributed"}


def test_version(rig):
    assert rig.call("--version").stdout == f"matchbench {__version__}\n"


@pytest.mark.parametrize("name", COMMANDS)
def test_each_help_has_an_example(rig, name):
    assert f"  matchbench {name}" in rig.call(name, "--help").stdout


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("ver", "verify"),
        ("run --preset t", "thesis"),
        ("run --weights random,u", "random,unit"),
        ("solve --objective min", "min-perfect"),
        ("solve --solver edmonds,hun", "edmonds,hungarian"),
    ],
)
def test_shell_completion(typed, offered):
    words = {"COMP_WORDS": f"matchbench {typed}", "COMP_CWORD": str(len(typed.split()))}
    environment = os.environ | words | {"_MATCHBENCH_COMPLETE": "bash_complete"}
    output = subprocess.check_output([sys.executable, "-m", "matchbench"], env=environment)
    assert output.decode() == f"plain,{offered}\n"


def test_solvers_lists_every_solver_and_option(rig):
    lines = rig.call("solvers").stdout.splitlines()
    assert [line for line in lines if not line.startswith(" ")] == list(available())
    assert {"lazy", "    pricing=on|off", "    k=N"} <= set(lines)
    assert "  Takes min-perfect; weights that span under 2^28" in lines


@pytest.mark.parametrize(
    ("kind", "text", "value"),
    [
        (kinds.SIZES, "50..3200", (50, 100, 200, 400, 800, 1600, 3200)),
        (kinds.SIZES, "50..399", (50, 100, 200)),
        (kinds.SIZES, "100..500:200, 7,100", (7, 100, 300, 500)),
        (kinds.DENSITIES, "0.1,.3,1,1.0", (0.1, 0.3, 1.0)),
        (kinds.TIMEOUT, "60X", (60, None)),
        (kinds.TIMEOUT, "1.5m", (None, 90)),
        (kinds.TIME, "250ms", 0.25),
        (kinds.FLOOR, "0", 0),
        (kinds.MEMORY, "1.5G", 3 * 2**29),
        (kinds.MEMORY, "500 MiB", 500 * 2**20),
    ],
)
def test_values(kind, text, value):
    assert values.Parsed(kind)(text) == value


@pytest.mark.parametrize(
    ("kind", "texts"),
    [
        (kinds.SIZES, ["", "0..8", "8..4", "1..9:0", "1..999999999:1", "1e3", "-5", "9" * 5000]),
        (kinds.DENSITIES, ["0", "1.1", "nan", "0.1,", "10%"]),
        (kinds.TIMEOUT, ["60", "0x", "-1s", "infs", "1e999x", "x"]),
        (kinds.TIME, ["0", "soon"]),
        (kinds.MEMORY, ["4", "0G", "4Q"]),
    ],
)
def test_bad_values(kind, texts):
    for text in texts:
        with pytest.raises(click.BadParameter):
            values.Parsed(kind)(text)
