"""The options that say how to read a file, and the reading itself."""

from typing import TYPE_CHECKING, Any

import click

from matchbench.cli import interrupts
from matchbench.cli.options import together
from matchbench.cli.output import announce_compiling, say
from matchbench.formats.registry import FORMATS, ROUNDINGS
from matchbench.model.objective import Objective

if TYPE_CHECKING:
    from matchbench.model.instance import Instance

flags = together(
    click.option(
        "--objective",
        type=click.Choice([objective.value for objective in Objective]),
        metavar="NAME",
        default=Objective.MAX_WEIGHT.value,
        callback=lambda ctx, param, name: name and Objective(name),
        help=f"One of {', '.join(Objective)}.",
    ),
    click.option(
        "--format",
        type=click.Choice(list(FORMATS)),
        metavar="NAME",
        help="The input's format, where its content leaves doubt: "
        + ", ".join(f"{name} ({format.description})" for name, format in FORMATS.items())
        + ".",
    ),
    click.option(
        "--rounding",
        type=click.Choice(list(ROUNDINGS)),
        help="How the distances between a file's points become weights.",
    ),
    click.option("--encoding", metavar="NAME", help="The input's encoding, such as cp1252."),
)


def keywords(options: dict[str, Any]) -> dict[str, str | None]:
    """The keywords of `read_instance`."""
    return {name: options[name] for name in ("format", "rounding", "encoding")}


def read(file: str, options: dict[str, Any]) -> "Instance":
    """Read an instance, and pass the reader's remarks on to the user."""
    from matchbench.formats import read_instance

    announce_compiling()
    with interrupts.at_once():
        loaded = read_instance(file, options["objective"], **keywords(options))
    say(f"Read {loaded.summary}.")
    for warning in loaded.warnings:
        say(f"Warning: {warning}")
    for note in loaded.notes:
        say(f"Note: {note}")
    return loaded.instance
