"""`matchbench generate`."""

from typing import Any

import click

from matchbench.cli.output import announce_compiling, say
from matchbench.generate import FAMILIES, WEIGHTS, Recipe
from matchbench.generate.recipe import DEFAULT_MAX_WEIGHT


@click.command(context_settings={"show_default": True})
@click.option(
    "--family",
    type=click.Choice(list(FAMILIES)),
    metavar="NAME",
    default="random",
    help=f"{', '.join(FAMILIES)}. See `matchbench families`.",
)
@click.option("--size", "n", type=click.IntRange(0), required=True, help="The number of vertices.")
@click.option(
    "--density", type=float, help="Edge probability, for random and bipartite.  [default: 0.1]"
)
@click.option("--degree", type=float, help="Mean degree, for sparse.  [default: 10]")
@click.option("--weights", type=click.Choice(WEIGHTS), help="For graphs.  [default: random]")
@click.option(
    "--max-weight",
    type=click.IntRange(1),
    default=DEFAULT_MAX_WEIGHT,
    help="The largest random weight, or the side of the points' square.",
)
@click.option("--seed", type=click.IntRange(0), default=0, help="The `seed` of a run's record.")
@click.option(
    "--output",
    "-o",
    type=click.Path(dir_okay=False, allow_dash=True, readable=False),
    default="-",
    help="The file to write; .gz, .bz2 or .xz compresses it.",
)
def command(output: str, **given: Any) -> None:
    """Write a seeded graph or point set as a DIMACS file.

    It is the instance that `run` makes from the same parameters and seed.

    \b
    Examples:
      matchbench generate --size 400 --density 0.3 --seed 7 --output g.edge
      matchbench generate --family planar --size 100000 --weights tied --output p.edge
      matchbench generate --family board --size 1002 --output board.geom
    """
    chosen = {name: value for name, value in given.items() if value is not None}
    if parameter := FAMILIES[given["family"]].parameter:
        chosen.setdefault(parameter.name, parameter.default)
    recipe = Recipe(**chosen)
    if recipe.n != given["n"]:
        say(f"Note: the nearest size that {recipe.family} can make is {recipe.n:,}.")

    from matchbench.inputs.limits import check_memory

    check_memory(recipe.name, recipe.expected_bytes)

    from matchbench.outputs.instance import write_instance

    announce_compiling()
    instance = recipe.build()
    write_instance(instance, output)
    if output != "-":
        size = "points" if recipe.entry.points else f"vertices, {instance.m:,} edges"
        say(f"Wrote {output}: {instance.n:,} {size}.")
