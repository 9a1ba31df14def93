"""The options that several commands share, and what they stand for."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import click

from matchbench.bench.study.kinds import FLAG
from matchbench.bench.study.settings import KEYS, SOLVERS, names_in, spelled
from matchbench.cli import values
from matchbench.cli.output import say_compiling

if TYPE_CHECKING:
    from matchbench.bench.protocol import Protocol
    from matchbench.solvers.registry import Spec

Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]

ENTRANTS = tuple(names_in(SOLVERS))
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


def keyed(*names: str) -> Decorator:
    """The options for these fields of `Settings`."""
    return together(*map(_option, names))


def _option(name: str) -> Decorator:
    _, kind, default, help = KEYS[name]
    flag = f"--{spelled(name)}"
    if kind is FLAG:
        return click.option(flag, is_flag=True, help=help)
    if not kind.repeats:
        return click.option(flag, type=values.Parsed(kind), default=default, help=help)
    return click.option(
        flag,
        multiple=True,
        metavar=kind.name,
        default=[default] if default else None,
        shell_complete=complete_solver if name == "solver" else None,
        help=help,
    )


programs = keyed("external", "resident", "plugin", "approximate", "reported_time")
competing = together(
    keyed("solver"), programs, keyed("timeout", "timeout_floor", "max_time", "memory_limit")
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
        unit_timeout_floor=options["timeout_floor"],
        max_time=options["max_time"],
        memory_limit=options["memory_limit"],
    )
    specs = specs_of(options)
    return Protocol(specs, options["objective"], limits, max_pairs=max_pairs_of(options))


def max_pairs_of(options: dict[str, Any]) -> int | None:
    """The value of `--max-pairs`, where the command has it."""
    cap: int | None = options["objective"].cap(options.get("max_pairs"), "--max-pairs")
    return cap


def specs_of(options: dict[str, Any]) -> tuple["Spec", ...]:
    """The solvers, programs and plug-ins that the options name."""
    from matchbench.solvers.outside.lineup import line_up

    return line_up(**{name: options[name] for name in ENTRANTS})
