"""The options that say how to read a file, and the reading itself."""

import contextlib
import shlex
from dataclasses import replace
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
from matchbench.support import InputError, Mend, Remark

if TYPE_CHECKING:
    from matchbench.inputs.problem import Problem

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
    click.option(
        "--standardize",
        is_flag=True,
        default=None,
        help="Turn each coordinate into z-scores, so that all columns count alike.",
    ),
    click.option("--encoding", metavar="NAME", help="The input's encoding, such as cp1252."),
)


def keywords(options: dict[str, Any]) -> dict[str, Any]:
    """The keywords of `read_instance`."""
    return {key: options[key] for key in KEYWORDS if key in _RELEASED or options[key] is not None}


def read(file: str, options: dict[str, Any]) -> "Problem":
    """Read an instance, and pass the reader's remarks on to the user."""
    return _announced(_read_quietly(file, options), options)


def _read_quietly(file: str, options: dict[str, Any]) -> "Problem":
    from matchbench.inputs.read import read_instance

    announce_compiling()
    with interrupts.at_once():
        return read_instance(file, options["objective"], **keywords(options))


def _announced(problem: "Problem", options: dict[str, Any]) -> "Problem":
    source = click.get_current_context().get_parameter_source("objective")
    if source is ParameterSource.DEFAULT and options["objective"] == Objective.MAX_WEIGHT:
        problem = _with_default_objective(problem)
    say(f"Read {problem.summary}.")
    for note in problem.notes:
        say(f"Note: {note}")
    for warning in problem.warnings:
        say(f"Warning: {warning}")
    return problem


def _with_default_objective(problem: "Problem") -> "Problem":
    """Costs and points are mostly meant to be matched cheaply, which the default does not do."""
    least, format = Objective.CARDINALITY_MIN_WEIGHT.value, problem.layout.get("format")
    if format == "costs":
        cause = "the greatest total of these costs is sought"
        warning = Remark("", cause, Mend("for the least, pass {}", objective=least))
        return replace(problem, warnings=[*problem.warnings, warning])
    if format == "points":
        cause = "the points that are farthest apart are paired"
        note = Remark("", cause, Mend("for the nearest, pass {}", objective=least))
        return replace(problem, notes=(*problem.notes, note))
    return problem


def to_store(problem: "Problem", options: dict[str, Any], as_comment: bool) -> dict[str, Any]:
    """How a table was read, for `read_as_stored`.

    Programs may take every line of a solution for `s` or `m`, so it gets a comment only where
    the user laid the table out.
    """
    layout, given = problem.layout, keywords(options)
    is_laid_out = len(given) > len(_RELEASED) or given["format"] == "bipartite"
    if not is_laid_out and (as_comment or "columns" not in layout):
        return {}
    return {name: value for name, value in given.items() if value is not None} | layout


def read_as_stored(
    file: str, options: dict[str, Any], paths: list[Path]
) -> tuple["Problem", dict[str, Any]]:
    """Read as the first of these files that holds a reading says, unless the user chose one.

    Also returns that reading, if the instance would have been read otherwise without it.
    """
    from matchbench.outputs.solution import stored_reading

    typed = {name: value for name, value in keywords(options).items() if value is not None}
    readings = map(stored_reading, paths if typed.keys() <= set(_RELEASED) else [])
    stored = next(filter(None, readings), {})
    if not stored or typed.get("format") not in (None, stored.get("format")):
        return read(file, options), {}
    chosen = stored | typed
    if Path(file).is_file():
        with contextlib.suppress(InputError):
            own = _read_quietly(file, options)
            if chosen == typed | own.layout:
                return _announced(own, options), {}
    say(f"Reading as the solution or its certificate says: {shlex.join(as_flags(chosen))}")
    return read(file, options | chosen), chosen
