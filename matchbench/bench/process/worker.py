"""A worker process from outside: one solver on one instance, under hard limits."""

import contextlib
import multiprocessing
import shutil
import tempfile
import time
from pathlib import Path
from typing import Any

from matchbench.bench import system
from matchbench.bench.events import Compiling, Listener
from matchbench.bench.process import strays
from matchbench.bench.process.janitor import Janitor
from matchbench.bench.process.meter import Footprint, MemoryMeter
from matchbench.bench.process.worker_main import OUTPUT, Failure, Signal, Task, Timing, serve
from matchbench.bench.protocol import Limits
from matchbench.jit import cache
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

GROWTH_BYTES, GROWTH_SHARE = 2**20, 0.05
"""A resident program that keeps more than both, beyond its warm-up's memory, is started again."""

QUICK_POLL, SLOW_POLL, QUICK_SPELL = 0.004, 0.025, 0.2
"""Seconds between looks at memory: the start of a first solve is watched for short children."""


class Worker:
    """Call `prepare`, then `solve` any number of times, and always `close`.

    A step raises `Failure` if the worker will give no answer.
    `preloaded` is the memory of a warm-up that this process has done on the worker's behalf.
    """

    def __init__(
        self, task: Task, limits: Limits, janitor: Janitor, notify: Listener, preloaded: Footprint
    ) -> None:
        self.spec = task.spec
        self.warmed_up = False
        self.footprint = preloaded
        self._limits = limits
        self._janitor = janitor
        self._notify = notify
        self._first_peak: int | None = None
        self._first_need = 0
        self._warm_children = 0  # bytes that a resident program held after its warm-up
        self._output: dict[str, bytes] = {}
        self._compiler_allowance = COMPILER_SECONDS
        self._spare = COMPILER_BYTES  # allowed beyond the limit
        self._has_compiled = False
        self._task: Task | None = task  # until the warm-up is over
        self._start(task)

    @property
    def peak_bytes(self) -> int | None:
        """What the solver added after its warm-up, up to the end of its first solve."""
        if self._first_peak is not None:
            return self._first_peak
        return self._meter.peak if self.warmed_up else None

    @property
    def needed_bytes(self) -> int | None:
        """What the limit applies to, up to the same point. None for a program too brief to see."""
        return (self._meter.needed if self._first_peak is None else self._first_need) or None

    @property
    def has_grown(self) -> bool:
        """Whether a resident program has kept memory that the next instance would be charged."""
        allowed = max(GROWTH_BYTES, GROWTH_SHARE * self._warm_children)
        return self._meter.held_by_children() - self._warm_children > allowed

    def prepare(self, limit: float) -> None:
        """Warm up and convert, off the clock."""
        task, self._task = self._task, None
        self._warm_up(limit + GRACE_SECONDS)
        if task and self._has_compiled and cache.is_writable():
            self.close()  # the compiler's memory cannot be told from the solver's
            self._start(task)
            self._warm_up(limit + GRACE_SECONDS)
        self.footprint = self._meter.charge(self.footprint)
        self._warm_children = self._meter.held_by_children()
        self.warmed_up, self._spare = True, 0
        self.load()

    def load(self, instance: Instance | None = None) -> None:
        """Convert the task's instance, or another that takes its place in a prepared worker."""
        allowance = self._limits.max_time + GRACE_SECONDS
        too_late = f"converting the instance did not end within {allowance:.3g} s"
        self._meter.instance_bytes = self._step(allowance, too_late, instance or Signal.GO)
        if self.spec.stays_running:  # the peak of an earlier instance is not this one's
            for pid in (self._pid, *system.descendants(self._pid)):
                system.forget_memory_peak(pid)
            self._first_peak = None
            self._meter.restart()
            self._meter.needed = self.footprint.needed

    def solve(self, limit: float, round_number: int) -> tuple[Timing, Solution]:
        """One solve on the clock."""
        too_late = f"stopped at its limit of {limit:.3g} s"
        for _ in range(1 + RETAKES):
            timing: Timing = self._step(limit + KILL_DELAY, too_late, round_number)
            if self._first_peak is None and not timing.spoilt:
                self._note_figures()
            solution = self._step(self._limits.max_time + GRACE_SECONDS, "its answer never came")
            if not timing.spoilt:
                break
            self._meter.restart()
        return timing, solution

    def take_output(self) -> dict[str, bytes]:
        """What a program has printed since this was last asked, by stream, if that is kept."""
        self._collect_output()
        output, self._output = self._output, {}
        return output

    def close(self) -> None:
        """Kill the worker with all that it started, and remove their files."""
        if self._connection.closed:
            return
        system.kill_tree(self._pid)
        self._process.join()
        self._janitor.forget(self._pid)
        self._connection.close()
        self._collect_output()
        shutil.rmtree(self._scratch, ignore_errors=True)

    def _start(self, task: Task) -> None:
        with temporary_files():
            self._scratch = Path(tempfile.mkdtemp(dir=self._janitor.scratch))
            if task.keep_output:
                (self._scratch / OUTPUT).mkdir()
        context: Any = multiprocessing.get_context(system.START_METHOD)
        self._connection, theirs = context.Pipe()
        self._process = context.Process(target=serve, args=(theirs, task, self._scratch))
        self._process.start()
        theirs.close()
        self._pid: int = self._process.pid
        self._janitor.watch(self._pid)
        self._meter = MemoryMeter(self._pid, self.spec.is_program)

    def _warm_up(self, seconds: float) -> None:
        too_late = f"its warm-up did not end within {seconds:.3g} s"
        self._step(seconds, too_late)
        self._meter = MemoryMeter(self._pid, self.spec.is_program)
        self._meter.sample(forgotten_mark=self._step(seconds, too_late))
        self._meter.restart()

    def _collect_output(self) -> None:
        for copy in self._scratch.glob(f"{OUTPUT}/*"):
            self._output[copy.name] = copy.read_bytes()
            copy.unlink()

    def _note_figures(self) -> None:
        self._first_peak = self._meter.peak if self.warmed_up else None
        self._first_need = self._meter.needed

    def _step(self, seconds: float, too_late: str, request: Any = Signal.GO) -> Any:
        """Ask for the next step and return its message. The deadline waits for the compiler."""
        deadline = time.monotonic() + seconds
        with contextlib.suppress(ConnectionError):  # `_receive` will say how it died
            self._connection.send(request)
        while (message := self._receive(deadline, too_late)) is Signal.PAUSE:
            deadline += self._wait_for_compiler()
        return message

    def _wait_for_compiler(self) -> float:
        start = time.monotonic()
        deadline = start + self._compiler_allowance
        spare, self._spare = self._spare, COMPILER_BYTES
        with self._meter.excused():
            while self._receive(deadline, "compiling did not end") is Signal.COMPILING:
                self._has_compiled = True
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
                raise Failure(Status.TIMEOUT, too_late)
        try:
            message = self._connection.recv()
        except (EOFError, OSError):
            raise self._death() from None
        if self._first_peak is None:
            self._check_memory()
        if isinstance(message, Failure | MachineFault):
            raise message
        return message

    def _check_memory(self) -> None:
        limit = self._limits.memory_limit
        if limit is None and self._first_peak is not None:
            return
        self._meter.sample()
        if limit is not None and self._meter.needed > limit + self._spare:
            self._note_figures()
            raise Failure(Status.MEMORY, f"stopped at its limit of {limit / 2**20:.4g} MiB")

    def _death(self) -> Failure:
        strays.end_orphans([self._pid], self._scratch)
        self.close()
        return Failure(Status.ERROR, f"its process {system.describe_exit(self._process.exitcode)}")
