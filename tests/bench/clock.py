"""A clock for workers' limits under which only a real hang is stopped, and at once."""

import os
import time
from pathlib import Path
from types import SimpleNamespace

from matchbench.bench.process import worker

SLOWDOWN = 1000
LEAP = 10**6  # seconds


def stop_only_hangs(monkeypatch):
    """Time creeps, and leaps whenever a solver writes "hanging" to the rig's log."""

    def monotonic():
        hangs = Path(os.environ["RIG_LOG"]).read_text().count("hanging")
        return time.monotonic() / SLOWDOWN + LEAP * hangs

    monkeypatch.setattr(worker, "time", SimpleNamespace(monotonic=monotonic))
