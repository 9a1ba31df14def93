"""The time and memory of a whole command, with all the processes that it starts."""

import contextlib
import os
import subprocess
import sys
import threading
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import psutil

from benchmarks.table import Failed

ROOT = Path(__file__).resolve().parents[1]
MATCHBENCH = (sys.executable, "-m", "matchbench")
SAMPLE_SECONDS = 0.02


@dataclass(frozen=True)
class Usage:
    """What a command that succeeded took, and printed."""

    seconds: float
    peak_bytes: int  # the largest sampled sum of resident sizes; a shared page counts in each
    output: str


def environment_with(*paths: Path) -> dict[str, str]:
    """An environment in which Python finds this working tree first, and then more `paths`."""
    search = [*map(str, (ROOT, *paths)), os.environ.get("PYTHONPATH")]
    return {**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, search))}


def run_python(arguments: Sequence[str], environment: Mapping[str, str] | None = None) -> Usage:
    """Run this interpreter with some arguments, and some more environment variables."""
    sizes, ended = [0], threading.Event()
    start = time.perf_counter()
    child = subprocess.Popen(
        [sys.executable, *arguments],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        env={**os.environ, **(environment or {})},
    )
    root = psutil.Process(child.pid)

    def sample() -> None:
        while not ended.wait(SAMPLE_SECONDS):
            sizes.append(_resident_bytes(root))

    threading.Thread(target=sample, daemon=True).start()
    try:
        output, errors = child.communicate()
        seconds = time.perf_counter() - start
    finally:
        ended.set()
    if child.returncode:
        raise Failed(f"exit code {child.returncode}: {errors[-300:]}")
    return Usage(seconds, max(sizes), output)


def _resident_bytes(root: psutil.Process) -> int:
    total = 0
    with contextlib.suppress(psutil.NoSuchProcess):
        for process in (root, *root.children(recursive=True)):
            with contextlib.suppress(psutil.NoSuchProcess):
                total += process.memory_info().rss
    return total
