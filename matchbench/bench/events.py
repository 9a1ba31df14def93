"""What a run tells of itself while it goes. A `Record` is an event too."""

import errno
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

from matchbench.bench.results.record import Record
from matchbench.support import InputError

_SHORTAGES = {
    *(errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EROFS, errno.EIO, errno.ESTALE),  # of a disk
    *(errno.EMFILE, errno.ENFILE, errno.EAGAIN),  # of open files and of processes
}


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


@dataclass(frozen=True)
class Evidence:
    """A failure with its instance, as file names and contents. Its record follows."""

    instance: str
    solver: str
    status: str
    files: dict[str, bytes]


@dataclass(frozen=True)
class Abandoned:
    """From a host to its owner: the solvers that still lack a record will not be run."""

    status: str
    message: str


class MachineFault(InputError):
    """The machine failed, and not a solver. It stops a run, and leaves no record."""


def machine_fault(error: BaseException | None) -> MachineFault | None:
    """The machine's fault that led to an error, if one did."""
    while error is not None:
        if isinstance(error, MachineFault):
            return error
        if isinstance(error, OSError) and error.errno in _SHORTAGES:
            return MachineFault(describe_os_error(error))
        error = error.__cause__ or error.__context__
    return None


def describe_os_error(error: OSError) -> str:
    """Its file, if it has one, and its cause."""
    cause = error.strerror or str(error)
    return f"{error.filename}: {cause}" if error.filename else cause


Event: TypeAlias = Started | Compiling | Notice | Origin | Evidence | Record
Listener: TypeAlias = Callable[[Event], None]
