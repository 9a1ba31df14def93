"""The options that several commands share, and what they stand for."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import click

from matchbench.cli import values
from matchbench.cli.output import say_compiling

if TYPE_CHECKING:
    from matchbench.bench.protocol import Protocol
    from matchbench.solvers.registry import Spec

Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]

DEFAULT_SOLVERS = "edmonds,cutting-plane"
ENTRANTS = ("solver", "external", "resident", "reported_time", "plugin", "approximate")
"""The options that decide who runs."""


def together(*options: Decorator) -> Decorator:
    """Several options as one decorator, in this order in `--help`."""

    def decorate(function: Callable[..., Any]) -> Callable[..., Any]:
        for option in reversed(options):
            function = option(function)
        return function

    return decorate


def complete_solver(ctx: click.Context, param: click.Parameter, incomplete: str) -> list[str]:
    """The shell's completions of a list of solvers."""
    from matchbench.solvers.registry import available

    return values.complete_list(tuple(available()), incomplete)


capping = click.option(
    "--max-pairs",
    type=int,
    metavar="K",
    help="Admit only matchings of at most K pairs. Not for the perfect objectives.",
)

programs = together(
    click.option(
        "--external",
        multiple=True,
        metavar="NAME=COMMAND",
        help="Your own program. {file}, {blossom}, {pairs} and {objective} are filled in; "
        "no shell runs.",
    ),
    click.option(
        "--resident",
        multiple=True,
        metavar="NAME=COMMAND",
        help="Your own program, kept running. It reads `OBJECTIVE PATH` lines.",
    ),
    click.option(
        "--plugin", multiple=True, metavar="FILE.py", help="Add the `Solver` objects of a file."
    ),
    click.option(
        "--approximate", multiple=True, metavar="NAME", help="This solver may miss the optimum."
    ),
    click.option(
        "--reported-time",
        multiple=True,
        metavar="NAME=REGEX",
        help="Finds a program's own time in what it prints: group 1, in seconds.",
    ),
)

competing = together(
    click.option(
        "--solver",
        multiple=True,
        metavar="SPEC",
        default=[DEFAULT_SOLVERS],
        shell_complete=complete_solver,
        help="name[:key=value]..., repeated or in a comma list. The first is the reference.",
    ),
    programs,
    click.option(
        "--timeout",
        type=values.TIMEOUT,
        default="60x",
        help="Limit of each other solver: a multiple of the reference's time, or a time (90s).",
    ),
    click.option(
        "--timeout-floor",
        type=values.FLOOR,
        default="30s",
        help="The least that a multiple comes to.",
    ),
    click.option("--max-time", type=values.TIME, default="600s", help="Limit of every solver."),
    click.option(
        "--memory-limit", type=values.MEMORY, help="Limit of a solver's own memory, such as 4G."
    ),
)


def tell_of_compiling(event: object) -> None:
    """A listener to workers that passes on nothing else."""
    from matchbench.bench.events import Compiling

    if isinstance(event, Compiling):
        say_compiling()


def protocol_of(options: dict[str, Any]) -> "Protocol":
    """The protocol that the `reading` and `competing` options describe."""
    from matchbench.bench.protocol import Limits, Protocol

    multiple, seconds = options["timeout"]
    limits = Limits(
        timeout_multiple=multiple,
        timeout_seconds=seconds,
        timeout_floor=options["timeout_floor"],
        unit_timeout_floor=options.get("unit_timeout_floor", options["timeout_floor"]),
        max_time=options["max_time"],
        memory_limit=options["memory_limit"],
    )
    specs = specs_of(options)
    objective, repeats = options["objective"], options.get("repeats")
    return Protocol(specs, objective, limits, repeats, max_pairs=max_pairs_of(options))


def max_pairs_of(options: dict[str, Any]) -> int | None:
    """The value of `--max-pairs`, where the command has it."""
    cap: int | None = options["objective"].cap(options.get("max_pairs"), "--max-pairs")
    return cap


def specs_of(options: dict[str, Any]) -> tuple["Spec", ...]:
    """The solvers, programs and plug-ins that the options name."""
    from matchbench.solvers.outside.lineup import line_up

    return line_up(**{name: options[name] for name in ENTRANTS})
