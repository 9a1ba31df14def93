"""What a run tells of itself while it goes. A `Record` is an event too."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

from matchbench.bench.results.record import Record

OUTPUT = "output"


@dataclass(frozen=True)
class Started:
    """Work on an instance has reached a solver, or a step off the clock."""

    instance: str
    activity: str


@dataclass(frozen=True)
class Compiling:
    """Compiled code was missing from the cache, or is still being compiled."""


@dataclass(frozen=True)
class Notice:
    """Something that the user should know."""

    text: str


@dataclass(frozen=True)
class Origin:
    """Where the records that follow were measured: the result of `machine.describe`."""

    description: dict[str, Any]
    distortions: list[str]


@dataclass(frozen=True)
class Evidence:
    """A failure with its instance, or what a program printed, by file name. Its record follows."""

    instance: str
    solver: str
    status: str  # "wrong", "error", or else `OUTPUT`
    files: dict[str, bytes]


@dataclass(frozen=True)
class Abandoned:
    """From a host to its owner: the solvers that still lack a record will not be run."""

    status: str
    message: str


Event: TypeAlias = Started | Compiling | Notice | Origin | Evidence | Record
Listener: TypeAlias = Callable[[Event], None]
