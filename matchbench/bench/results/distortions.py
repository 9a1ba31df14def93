"""What makes this process time another program than the one that users run."""

import contextlib
import os
import sys
import tracemalloc
from pathlib import Path

_USUAL = {"NUMBA_DISABLE_JIT": "0", "NUMBA_BOUNDSCHECK": "0", "NUMBA_OPT": "3"}
_MONITORING_TOOLS = range(6)  # Python 3.12 has so many, and coverage is one


def distortions() -> list[str]:
    """A few words for each, sorted."""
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
