"""`matchbench families`."""

import click

from matchbench.generate import FAMILIES
from matchbench.generate.family import Family

_MAX_WEIGHT = {"weight": "--max-weight N", "side": "--max-weight SIDE"}


@click.command()
def command() -> None:
    """List the families of instances, and what each is hard for.

    \b
    Example:
      matchbench families
      matchbench run --family planar,disc --weights random,tied --sizes 1000..8000
    """
    for family in FAMILIES.values():
        print(family.name)
        print(f"  {family.description}")
        print(f"  Hard for {family.hard_for}")
        print(f"  Takes {', '.join(_flags(family))}")


def _flags(family: Family) -> list[str]:
    flags = ["--size N" if family.nearest_size is int else "--size N (or the nearest possible)"]
    if family.parameter:
        flags.append(f"--{family.parameter.name} {family.parameter.letter.upper()}")
    if len(family.weights) > 1:
        flags.append(f"--weights {'|'.join(family.weights)}")
    if family.max_weight:
        flags.append(_MAX_WEIGHT[family.max_weight])
    return flags
