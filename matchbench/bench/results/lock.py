"""Keeping a second run out of a results folder.

The system's lock ends with its process, whatever ends that. But Lustre and some NFS mounts have no
locks, or only at times, so each run also leaves a claim: an empty file named for its process. A run
makes its own claim before it looks for others, so of two that start together, at least one sees
the other.
"""

import contextlib
import os
import re
import socket
from collections.abc import Iterator
from pathlib import Path

from matchbench.bench import system
from matchbench.bench.results.write import writing
from matchbench.support import InputError

_LOCK = ".lock"
_CLAIM = re.compile(r"\.claim-(?P<kind>locked|unlocked)-(?P<pid>[0-9]{1,9})-(?P<host>.*)")


@contextlib.contextmanager
def locked(path: Path) -> Iterator[None]:
    """Make a folder if need be, and keep other runs out of it."""
    with contextlib.ExitStack() as stack:
        with writing(path):
            path.mkdir(parents=True, exist_ok=True)
            descriptor = stack.enter_context((path / _LOCK).open("ab")).fileno()
            held = system.try_lock(descriptor)
            # The last run may have removed this very file between its opening and its locking.
            if held is False or (held and os.fstat(descriptor).st_nlink == 0):
                raise InputError(f"{path}: another run is using this folder; choose another --out")
            claim = path / f".claim-{'locked' if held else 'unlocked'}-{os.getpid()}-{_host()}"
            claim.touch()
            stack.callback(_remove, claim)
            _clear_other_claims(claim, bool(held))
        stack.callback(_remove, path / _LOCK)
        yield


def _clear_other_claims(own: Path, held: bool) -> None:
    """Remove the claims of runs that must have ended, and give way to any other."""
    import psutil

    for other in own.parent.iterdir():
        if other == own or not (claim := _CLAIM.fullmatch(other.name)):
            continue
        lost_its_lock = held and claim["kind"] == "locked"
        is_gone = claim["host"] == _host() and not psutil.pid_exists(int(claim["pid"]))
        if not (lost_its_lock or is_gone):
            raise InputError(
                f"{own.parent}: another run is using this folder, as process {claim['pid']} on "
                f"{claim['host']}; choose another --out, or if that run has ended, delete {other}"
            )
        _remove(other)


def _host() -> str:
    return re.sub(r"[^A-Za-z0-9_.-]", "_", socket.gethostname())


def _remove(path: Path) -> None:
    with contextlib.suppress(OSError):
        path.unlink()
