import re
from pathlib import Path

import pytest
from click.testing import CliRunner

from matchbench.bench.sources import Generated
from matchbench.cli import main
from matchbench.generate import FAMILIES
from matchbench.generate.grid import Grid


def test_every_family_is_listed_and_documented():
    listing = CliRunner().invoke(main, ["families"]).stdout
    page = (Path(__file__).parents[2] / "docs" / "families.md").read_text("utf-8")
    assert re.findall(r"^\S+$", listing, re.M) == list(FAMILIES)
    assert listing.count("Hard for") == len(FAMILIES)
    assert "--degree D, --weights random|unit|tied|spread, --max-weight N" in listing
    assert [name for name in FAMILIES if f"`{name}`" not in page] == []


def test_a_grid_gives_each_family_what_it_takes_and_no_instance_twice():
    families = ("spin-glass", "product", "swiss", "traps")
    grid = Grid(families, (34, 36), (), (), ("random", "tied"), 1, 0, max_weight=9)
    facts = [Generated(recipe).facts for recipe in grid.recipes()]
    assert [(each["instance"], each["weights"]) for each in facts[:6]] == [
        ("spin-glass-n36-w9-s0", "random"),
        ("spin-glass-n36-tied-s0", "tied"),
        ("product-n34-s0", "random"),
        ("product-n34-tied-s0", "tied"),
        ("swiss-n34-s0", None),
        ("traps-n34-unit-s0", "unit"),
    ]
    assert len(facts) == 10


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("run --family swiss,geometric --weights tied", "swiss and geometric have no tied weights"),
        ("generate --size 9 --family swiss --weights tied", "has no tied weights"),
        ("generate --size 9 --family traps --weights random", "has no random weights"),
        ("generate --size 9 --family disc --weights tied --max-weight 5", "have a fixed range"),
        ("generate --size 9 --family product --max-weight 5", "have a fixed range"),
        ("generate --size 9 --family planar --degree 3", "takes no degree"),
        ("generate --size 99999 --family product", "the limit is 1,000,000,000: lower the size\n"),
    ],
)
def test_a_combination_that_makes_no_sense_is_refused(arguments, message):
    result = CliRunner().invoke(main, arguments.split())
    assert result.exit_code == 2 and message in result.stderr
