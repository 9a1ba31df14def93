"""A solver's memory, as seen from outside its worker."""

import contextlib
from collections.abc import Iterator
from typing import NamedTuple

import psutil

from matchbench.bench import system


class Footprint(NamedTuple):
    """The bytes that loading a solver and warming it up took."""

    needed: int = 0  # at the most
    kept: int = 0  # afterwards, in the worker itself


class MemoryMeter:
    """Keeps two figures. A child's peak can only be sampled while it lives.

    `peak` is what the worker and its children have added since the last `restart`. `needed` is all
    that was ever the solver's at one time. For a program that is its own processes, and for any
    other solver all that the worker has added, with its children and the instance.
    """

    def __init__(self, pid: int, of_program: bool) -> None:
        self.peak = 0
        self.needed = 0
        self.kept = 0  # what the worker had added at the last restart
        self.instance_bytes = 0  # of an instance that the solver has no copy of
        self._pid = pid
        self._of_program = of_program
        self._baseline = system.memory_of(pid)[0]
        self._forks: set[int] = set()  # children that ran the worker's program at the last sample

    def sample(self, forgotten_mark: int = 0) -> None:
        """Bring the figures up to date, also by a highest mark that the worker no longer shows."""
        now, highest = system.memory_of(self._pid)
        children = self._children_bytes()
        own_peak = max(highest, forgotten_mark) - self._baseline
        self.peak = max(self.peak, own_peak, max(now - self._baseline, 0) + children)
        in_use = children if self._of_program else self.kept + self.instance_bytes + self.peak
        self.needed = max(self.needed, in_use)

    def restart(self) -> None:
        """Count `peak` from what the worker holds now."""
        now, _ = system.memory_of(self._pid)
        self.kept += max(now - self._baseline, 0)
        self.peak, self._baseline = 0, now

    def charge(self, footprint: Footprint) -> Footprint:
        """Count at least this for the warm-up, which has just ended. Returns what is counted."""
        self.needed, self.kept = max(self.needed, footprint.needed), max(self.kept, footprint.kept)
        return Footprint(self.needed, self.kept)

    def held_by_children(self) -> int:
        """Their resident bytes now."""
        return sum(system.memory_of(pid)[0] for pid in system.descendants(self._pid))

    @contextlib.contextmanager
    def excused(self) -> Iterator[None]:
        """Afterwards, do not charge the solver for what the peak grew by in this block."""
        peak, needed = self.peak, self.needed
        yield
        self.sample()
        self._baseline += self.peak - peak
        self.peak, self.needed = peak, needed

    def _children_bytes(self) -> int:
        total, forks = 0, set()
        for pid in system.descendants(self._pid):
            try:
                child = psutil.Process(pid)
                if child.cmdline() != psutil.Process(child.ppid()).cmdline():
                    total += system.memory_of(pid)[1]
                    continue
                # A fork shares its parent's pages, and a new one is usually about to exec.
                forks.add(pid)
                if pid in self._forks:
                    total += child.memory_full_info().uss
            except psutil.Error:
                continue
        self._forks = forks
        return total
