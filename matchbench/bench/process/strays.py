"""Ending the processes that a solver leaves behind, also outside its process group."""

import contextlib
import os
import sys
from collections.abc import Collection
from pathlib import Path

from matchbench.bench import system

BRAND = "MATCHBENCH_WORKER"
"""A variable with a worker's scratch folder, which every program that it starts inherits."""

_SWEEPS = 10  # a process may start another while it is being looked for


def end_children() -> None:
    """Kill all that this process has started or adopted, and wait until it has gone."""
    for _ in range(_SWEEPS):
        if not (children := system.descendants(os.getpid())):
            return
        system.kill(children)
        for pid in children:  # parents come first, so each has been adopted by its turn
            with contextlib.suppress(OSError):
                os.waitpid(pid, 0)


def end_orphans(workers: Collection[int], scratch: Path) -> None:
    """Kill what dead workers had started: all that is in their sessions, or has their `BRAND`."""
    for _ in range(_SWEEPS):
        if not (orphans := _orphans(workers, scratch)):
            return
        system.kill(orphans)


def _orphans(workers: Collection[int], scratch: Path) -> list[int]:
    import psutil

    found = []
    for process in psutil.process_iter():
        with contextlib.suppress(psutil.Error, OSError):
            in_session = sys.platform != "win32" and os.getsid(process.pid) in workers
            is_ours = in_session or Path(process.environ().get(BRAND, "")).is_relative_to(scratch)
            if is_ours and process.status() != psutil.STATUS_ZOMBIE:
                found.append(process.pid)
    return found
