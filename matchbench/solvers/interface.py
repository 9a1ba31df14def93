"""What a solver is, for the built-in ones and for those that other packages add."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias

from matchbench.model import Objective

if TYPE_CHECKING:
    from matchbench.model import Instance, Solution

Options: TypeAlias = Mapping[str, Any]
"""A value for each of a solver's options, defaults filled in."""

SEED, COPIES = "{seed}", "{copies}"
"""The options of a program: the number of the round, and a folder for all that it prints."""

SHORTEST_SECONDS, LONGEST_SECONDS = 1e-9, 1e7
"""No clock is finer, and no solve takes months. An unset variable prints times beyond these."""


@dataclass(frozen=True)
class Option:
    """A `key=value` of a SPEC: one of `choices`, or a positive integer where there are none."""

    name: str
    default: int | str
    help: str
    choices: tuple[str, ...] = ()


@dataclass(frozen=True)
class Solver:
    """A named algorithm.

    `solve(data, objective, options)` is timed. Its `data` is the instance, or what `convert`
    made of it off the clock, and must be left as it was, since short solves are repeated.
    Either function may raise `NotApplicable`.
    """

    name: str
    summary: str
    solve: Callable[[Any, Objective, Options], "Solution"]
    convert: Callable[["Instance", Objective], Any] | None = None
    options: tuple[Option, ...] = ()
    requires: str | None = None  # a module that must be installed


def believable(seconds: float | None) -> float | None:
    """A solver's own time, or None if it cannot be one. Then the solver is timed from outside."""
    return seconds if seconds and SHORTEST_SECONDS <= seconds <= LONGEST_SECONDS else None


def converted(solver: Solver, instance: "Instance", objective: Objective) -> Any:
    """The `data` that a solver's `solve` takes for an instance."""
    return solver.convert(instance, objective) if solver.convert else instance
