"""The options that say how to read a file, and the reading itself."""

import shlex
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click
from click.core import ParameterSource

from matchbench.cli import interrupts
from matchbench.cli.options import together
from matchbench.cli.output import announce_compiling, say
from matchbench.inputs.layout import KEYWORDS, as_flags
from matchbench.inputs.registry import COMBINATIONS, FORMATS, ROUNDINGS
from matchbench.model import Objective

if TYPE_CHECKING:
    from matchbench.inputs.building.graphs import Loaded

_RELEASED = ("format", "rounding", "encoding")  # a stored run lists these even if they are not set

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
    click.option("--sheet", metavar="NAME", help="A workbook's sheet, by name or number from 1."),
    click.option("--range", metavar="B3:E6", help="Only these cells of a table, names included."),
    click.option("--header/--no-header", default=None, help="Whether the first row holds names."),
    click.option(
        "--names",
        metavar="COLUMN",
        help="The column that names the rows, by its header or number; or none.",
    ),
    click.option(
        "--columns",
        metavar="A,B,C",
        help="The coordinates, the costs, or an edge list's two ends and its weight.",
    ),
    click.option(
        "--combine",
        type=click.Choice(COMBINATIONS),
        help="One weight from the two directions of a pair.",
    ),
    click.option(
        "--rounding",
        type=click.Choice(list(ROUNDINGS)),
        help="How the distances between a file's points become weights.",
    ),
    click.option("--encoding", metavar="NAME", help="The input's encoding, such as cp1252."),
)


def keywords(options: dict[str, Any]) -> dict[str, Any]:
    """The keywords of `read_instance`."""
    return {key: options[key] for key in KEYWORDS if key in _RELEASED or options[key] is not None}


def read(file: str, options: dict[str, Any]) -> "Loaded":
    """Read an instance, and pass the reader's remarks on to the user."""
    from matchbench.inputs.read import read_instance

    announce_compiling()
    with interrupts.at_once():
        loaded = read_instance(file, options["objective"], **keywords(options))
    source = click.get_current_context().get_parameter_source("objective")
    is_default = source is ParameterSource.DEFAULT and options["objective"] == Objective.MAX_WEIGHT
    if is_default and (loaded.layout or {}).get("format") == "costs":
        loaded.warnings.append(
            "the greatest total of these costs is sought: for the least, pass "
            f"--objective {Objective.CARDINALITY_MIN_WEIGHT}"
        )
    say(f"Read {loaded.summary}.")
    for note in loaded.notes:
        say(f"Note: {note}")
    for warning in loaded.warnings:
        say(f"Warning: {warning}")
    return loaded


def to_store(loaded: "Loaded", options: dict[str, Any], as_comment: bool) -> dict[str, Any]:
    """How a table was read, for `as_stored`.

    Programs may take every line of a solution for `s` or `m`, so it gets a comment only where
    the user laid the table out.
    """
    layout, given = loaded.layout or {}, keywords(options)
    is_laid_out = len(given) > len(_RELEASED) or given["format"] == "bipartite"
    if not is_laid_out and (as_comment or "columns" not in layout):
        return {}
    return {name: value for name, value in given.items() if value is not None} | layout


def as_stored(options: dict[str, Any], *paths: Path | None) -> dict[str, Any]:
    """The options with the reading that one of these files holds, unless the user chose one."""
    from matchbench.outputs.solution import stored_reading

    typed = {name: value for name, value in keywords(options).items() if value is not None}
    for path in filter(None, paths):
        if typed.keys() <= set(_RELEASED) and (stored := stored_reading(path)):
            if typed.get("format") not in (None, stored.get("format")):
                break
            say(f"Reading as {path} says: {shlex.join(as_flags(stored | typed))}")
            return options | stored | typed
    return options
