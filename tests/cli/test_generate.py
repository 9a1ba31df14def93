import re
from pathlib import Path

import pytest
from click.testing import CliRunner

from matchbench.cli import main
from matchbench.generate import FAMILIES, Recipe
from matchbench.inputs.read import read_instance
from tests.inputs.samples import edges_of, read

INSTANCES = Path(__file__).parents[2] / "instances"
README = (INSTANCES / "README.md").read_text("utf-8")


def generate(*arguments):
    return CliRunner().invoke(main, ["generate", *map(str, arguments)])


def test_standard_output_is_the_instance_of_the_recipe():
    result = generate("--size", 30, "--density", 0.5, "--seed", 7)
    assert read(result.stdout) == edges_of(Recipe("random", 30, 7, density=0.5).build())


@pytest.mark.parametrize("family", FAMILIES)
def test_every_family_needs_only_a_size(tmp_path, family):
    path = tmp_path / "my instance.gz"
    result = generate("--family", family, "--size", 36, "--output", path)
    assert (result.exit_code, result.stdout) == (0, "")
    instance = read_instance(path).instance
    assert instance.n == 36 and instance.m > 0


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--size", 10**12], "the number of vertices must be"),
        (["--size", 9, "--family", "board", "--density", 1], "takes no density"),
        (["--size", 9, "--output", INSTANCES / "nowhere" / "g"], "cannot be written"),
    ],
)
def test_bad_usage_exits_with_2(arguments, message):
    result = generate(*arguments)
    assert result.exit_code == 2 and message in result.stderr


def test_a_size_that_the_family_cannot_make_is_noted():
    result = generate("--family", "spin-glass", "--size", 40)
    assert "can make is 36" in result.stderr and "p edge 36 72" in result.stdout


def test_the_sample_instances_are_remade_by_their_documented_commands():
    commands = re.findall(r"^\| `(\S+)` \|.*\| `(--.*)` \|$", README, re.M)
    assert len(commands) == 7
    for name, flags in commands:
        assert generate(*flags.split()).stdout == (INSTANCES / name).read_text(), name


def test_every_sample_instance_is_listed_and_reads_without_a_warning():
    for path in set(INSTANCES.iterdir()) - {INSTANCES / "README.md"}:
        assert f"`{path.name}`" in README and read_instance(path).warnings == []
