"""How much memory this process may use: the machine's, or less under a control group's limit.

Containers, Slurm jobs and systemd services are nested groups, and the limit of each one above the
process holds. psutil is imported where it is used, since few commands need it.
"""

import contextlib
from collections.abc import Iterator
from pathlib import Path, PurePosixPath
from typing import NamedTuple

MEMBERSHIP = Path("/proc/self/cgroup")
MOUNT = Path("/sys/fs/cgroup")


class _Files(NamedTuple):
    """Where one version of Linux's control groups keeps its figures."""

    folder: str  # below MOUNT; also the controller's name in MEMBERSHIP
    limit: str
    usage: str
    cache: tuple[str, ...]  # the keys of `memory.stat` for cached files, which give way


_VERSIONS = (
    _Files("", "memory.max", "memory.current", ("active_file", "inactive_file")),
    _Files(
        "memory",
        "memory.limit_in_bytes",
        "memory.usage_in_bytes",
        ("total_active_file", "total_inactive_file"),
    ),
)


class Memory(NamedTuple):
    """In bytes."""

    total: int
    free: int


def usable_memory() -> Memory:
    """The tightest of the machine and the control groups around this process."""
    import psutil

    machine = psutil.virtual_memory()
    bounds = [Memory(machine.total, machine.available)]
    for files in _VERSIONS:
        for group in _groups(files.folder):
            with contextlib.suppress(OSError, ValueError):  # no such group, or the limit is `max`
                limit = int((group / files.limit).read_text())
                bounds.append(Memory(limit, max(limit - _held(group, files), 0)))
    return Memory(min(bound.total for bound in bounds), min(bound.free for bound in bounds))


def _groups(controller: str) -> Iterator[Path]:
    """The folders of this process's group and those above it. A container shows only the last."""
    own = PurePosixPath()
    with contextlib.suppress(OSError, ValueError):
        for line in MEMBERSHIP.read_text().splitlines():
            _, controllers, path = line.split(":", 2)
            if controller in controllers.split(","):
                own = PurePosixPath(path.lstrip("/"))
    return (MOUNT / controller / group for group in (own, *own.parents))


def _held(group: Path, files: _Files) -> int:
    """What a group uses and cannot give back; 0 if it does not say."""
    try:
        stat = dict(line.split() for line in (group / "memory.stat").read_text().splitlines())
        cached = sum(int(stat.get(key, 0)) for key in files.cache)
        return int((group / files.usage).read_text()) - cached
    except (OSError, ValueError):
        return 0
