"""The machine and the software that a record was measured with, and what distorted it."""

import contextlib
import os
import platform
import socket
import sys
import tracemalloc
from importlib import metadata
from pathlib import Path
from typing import Any

from matchbench.bench import system
from matchbench.support.memory import usable_memory
from matchbench.version import __version__

_LIBRARIES = ("numba", "llvmlite", "numpy", "scipy", "pulp", "highspy", "networkx", "rustworkx")
_USUAL = {"NUMBA_DISABLE_JIT": "0", "NUMBA_BOUNDSCHECK": "0", "NUMBA_OPT": "3"}
_MONITORING_TOOLS = range(6)  # Python 3.12 has so many, and coverage is one


def describe() -> dict[str, Any]:
    """The `machine` and `versions` of `run.json`."""
    versions = {"matchbench": __version__, "python": platform.python_version()}
    for library in _LIBRARIES:
        with contextlib.suppress(metadata.PackageNotFoundError):
            versions[library] = metadata.version(library)
    machine = {
        "host": socket.gethostname(),
        "system": f"{platform.system()} {platform.release()} {platform.machine()}",
        "processor": system.processor_name(),
        "cores": os.cpu_count(),
        "memory_bytes": usable_memory().total,
    }
    return {"machine": machine, "versions": versions}


def differences(old: dict[str, Any], new: dict[str, Any]) -> list[str]:
    """Each key on which two flat objects differ, in words."""
    return [
        f"{key} was {old.get(key)}, now {new.get(key)}"
        for key in {**old, **new}
        if old.get(key) != new.get(key)
    ]


def distortions() -> list[str]:
    """What makes this process time another program than users run: a few words each, sorted."""
    found = {
        f"{name}={os.environ[name]}"
        for name, usual in _USUAL.items()
        if os.environ.get(name, "").strip() not in ("", usual)
    }
    coverage = getattr(sys.modules.get("coverage"), "Coverage", None)
    if coverage is not None and coverage.current() is not None:
        found.add("coverage")
    elif sys.gettrace() or sys.getprofile() or _is_monitored() or _is_traced_from_outside():
        found.add("a tracer or profiler")
    if tracemalloc.is_tracing():
        found.add("tracemalloc")
    return sorted(found)


def _is_monitored() -> bool:
    monitoring = getattr(sys, "monitoring", None)
    return monitoring is not None and any(map(monitoring.get_tool, _MONITORING_TOOLS))


def _is_traced_from_outside() -> bool:
    """By strace or a debugger. Only Linux tells."""
    with contextlib.suppress(OSError):
        status = Path("/proc/self/status").read_text(errors="replace")
        return "TracerPid:" in status and "TracerPid:\t0\n" not in status
    return False
