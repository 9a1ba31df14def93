"""A worker process from outside: one solver on one instance, under hard limits."""

import contextlib
import multiprocessing
import shutil
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import psutil

from matchbench.bench import system
from matchbench.bench.events import Compiling, Listener
from matchbench.bench.process.janitor import Janitor
from matchbench.bench.process.worker_main import Failure, Signal, Task, Timing, serve
from matchbench.bench.protocol import Limits
from matchbench.model import Instance, Solution, Status
from matchbench.support.errors import MachineFault, temporary_files

GRACE_SECONDS = 20.0
"""Added to a limit for each step off the clock, so that those end too."""

KILL_DELAY = 0.2
"""Seconds from the limit to the kill, since news of an answer takes a moment to arrive."""

COMPILER_SECONDS = 900.0
COMPILER_BYTES = 2**30
"""What Numba may use in one worker, beyond the limits."""

RETAKES = 2

QUICK_POLL, SLOW_POLL, QUICK_SPELL = 0.004, 0.025, 0.2
"""Seconds between looks at memory: the start of a first solve is watched for short children."""


class Stopped(Exception):
    """A worker will give no answer."""

    def __init__(self, status: Status, message: str) -> None:
        super().__init__(message)
        self.status = status


class Worker:
    """Call `prepare`, then `solve` any number of times, and always `close`."""

    def __init__(self, task: Task, limits: Limits, janitor: Janitor, notify: Listener) -> None:
        self.spec = task.spec
        self.warmed_up = False
        self._limits = limits
        self._janitor = janitor
        self._notify = notify
        self._first_peak: int | None = None
        self._compiler_allowance = COMPILER_SECONDS
        with temporary_files():
            self._scratch = Path(tempfile.mkdtemp(dir=janitor.scratch))
        context: Any = multiprocessing.get_context(system.START_METHOD)
        self._connection, theirs = context.Pipe()
        self._process = context.Process(target=serve, args=(theirs, task, self._scratch))
        self._process.start()
        theirs.close()
        self._pid: int = self._process.pid
        janitor.watch(self._pid)
        self._restart_meter(spare=COMPILER_BYTES)

    @property
    def peak_bytes(self) -> int | None:
        """The solver's own peak, up to the end of its first solve."""
        if self._first_peak is not None:
            return self._first_peak
        return self._meter.peak if self.warmed_up else None

    def prepare(self, limit: float) -> None:
        """Warm up and convert, off the clock."""
        allowance = limit + GRACE_SECONDS
        self._step(allowance, f"its warm-up did not end within {allowance:.3g} s")
        self.warmed_up = True
        self._restart_meter()
        self.load()

    def load(self, instance: Instance | None = None) -> None:
        """Convert the task's instance, or another that takes its place in a prepared worker."""
        allowance = self._limits.max_time + GRACE_SECONDS
        too_late = f"converting the instance did not end within {allowance:.3g} s"
        if self.spec.stays_running:  # this copy of the instance is not the program's memory
            self._restart_meter(spare=sys.maxsize)
        self._step(allowance, too_late, instance or Signal.GO)
        if self.spec.stays_running:  # nor is the peak of an earlier instance
            for pid in (self._pid, *system.descendants(self._pid)):
                system.forget_memory_peak(pid)
            self._first_peak = None
            self._restart_meter()

    def solve(self, limit: float) -> tuple[Timing, Solution]:
        """One solve on the clock."""
        for _ in range(1 + RETAKES):
            timing: Timing = self._step(
                limit + KILL_DELAY, f"stopped at its limit of {limit:.3g} s"
            )
            if self._first_peak is None and not timing.spoilt:
                self._first_peak = self._meter.peak
            solution = self._step(self._limits.max_time + GRACE_SECONDS, "its answer never came")
            if not timing.spoilt:
                break
            self._restart_meter()
        return timing, solution

    def close(self) -> None:
        """Kill the worker with all that it started, and remove their files."""
        if self._connection.closed:
            return
        system.kill_tree(self._pid)
        self._process.join()
        self._janitor.forget(self._pid)
        self._connection.close()
        shutil.rmtree(self._scratch, ignore_errors=True)

    def _restart_meter(self, spare: int = 0) -> None:
        self._meter = MemoryMeter(self._pid, system.memory_of(self._pid)[0])
        self._spare = spare  # bytes allowed beyond the limit

    def _step(self, seconds: float, too_late: str, request: Any = Signal.GO) -> Any:
        """Ask for the next step and return its message. The deadline waits for the compiler."""
        with contextlib.suppress(ConnectionError):  # `_receive` will say how it died
            self._connection.send(request)
        deadline = time.monotonic() + seconds
        while (message := self._receive(deadline, too_late)) is Signal.PAUSE:
            deadline += self._wait_for_compiler()
        return message

    def _wait_for_compiler(self) -> float:
        start = time.monotonic()
        deadline = start + self._compiler_allowance
        spare, self._spare = self._spare, COMPILER_BYTES
        with self._meter.excused():
            while self._receive(deadline, "compiling did not end") is Signal.COMPILING:
                self._notify(Compiling())
                while not self._connection.poll(1) and self._process.is_alive():
                    self._check_memory()
                    self._notify(Compiling())  # one function can take half a minute
                    if time.monotonic() > deadline:
                        break
        self._spare = spare
        waited = time.monotonic() - start
        self._compiler_allowance -= waited
        return waited

    def _receive(self, deadline: float, too_late: str) -> Any:
        quick_until = time.monotonic() + (QUICK_SPELL if self._first_peak is None else 0)
        while not self._connection.poll(
            QUICK_POLL if time.monotonic() < quick_until else SLOW_POLL
        ):
            self._check_memory()
            if self._connection.poll():  # this process may have been held up, not the worker
                break
            if not self._process.is_alive():  # a child of it still holds the pipe
                raise self._death()
            if time.monotonic() > deadline:
                raise Stopped(Status.TIMEOUT, too_late)
        try:
            message = self._connection.recv()
        except (EOFError, OSError):
            raise self._death() from None
        if self._first_peak is None:
            self._check_memory()
        if isinstance(message, MachineFault):
            raise message
        if isinstance(message, Failure):
            raise Stopped(message.status, message.message)
        return message

    def _check_memory(self) -> None:
        limit = self._limits.memory_limit
        if limit is None and self._first_peak is not None:
            return
        self._meter.sample()
        if limit is not None and self._meter.peak > limit + self._spare:
            self._first_peak = self._meter.peak if self.warmed_up else None
            raise Stopped(Status.MEMORY, f"stopped at its limit of {limit / 2**20:.4g} MiB")

    def _death(self) -> Stopped:
        self.close()
        return Stopped(Status.ERROR, f"its process {system.describe_exit(self._process.exitcode)}")


class MemoryMeter:
    """Watches a worker from outside. A child's peak can only be sampled while it lives."""

    def __init__(self, pid: int, baseline: int) -> None:
        self.peak = 0  # bytes above the baseline
        self._pid = pid
        self._baseline = baseline
        self._forks: set[int] = set()  # children that ran the worker's program at the last sample

    def sample(self) -> None:
        """Bring `peak` up to date."""
        now, highest = system.memory_of(self._pid)
        children = self._children_bytes()
        self.peak = max(
            self.peak, highest - self._baseline, max(now - self._baseline, 0) + children
        )

    @contextlib.contextmanager
    def excused(self) -> Iterator[None]:
        """Afterwards, do not charge the solver for what the peak grew by in this block."""
        before = self.peak
        yield
        self.sample()
        self._baseline += self.peak - before
        self.peak = before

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
