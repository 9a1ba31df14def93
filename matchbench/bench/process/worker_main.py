"""Inside a worker process: warm up, convert, then time one solve for each request.

The worker sends `Signal.STARTED`; after the warm-up, its highest mark of memory; and after
converting an instance, the bytes of it that the solver has no copy of. Then a request is either
another instance, or the number of a round, which is answered by a `Timing` and a `Solution`.
A `Failure` or a `MachineFault` may come in place of any, and the compiler's signals in between.
"""

import contextlib
import errno
import gc
import math
import os
import signal
import tempfile
import time
import traceback
from dataclasses import dataclass
from enum import Enum, auto
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

import numpy as np
from numba.core import event

from matchbench.bench import system
from matchbench.bench.process import strays
from matchbench.bench.process.warmup import Shape, warm_up
from matchbench.jit import tiers
from matchbench.model import Instance, Objective, Solution, Status
from matchbench.solvers.interface import COPIES, SEED, Solver, believable, converted
from matchbench.solvers.outside.plugins import forget_files
from matchbench.solvers.registry import Spec, is_built_in
from matchbench.support import NotApplicable
from matchbench.support.errors import MachineFault, temporary_files

LONGEST_MESSAGE = 1000
OUTPUT = "output"  # in the scratch folder

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
_PROBE_BYTES = 2**16
"""Where not even this much can be written, a solver's error is put down to the disk."""


class Signal(Enum):
    """Messages that carry nothing but their name."""

    GO = auto()  # to the worker: take the next step
    STARTED = auto()  # nothing of the solver's has been loaded yet
    PAUSE = auto()  # Numba has begun to load or compile
    COMPILING = auto()
    RESUME = auto()


@dataclass(frozen=True)
class Timing:
    """One solve on the clock."""

    seconds: float
    cpu_seconds: float
    compiler_seconds: float  # the part of `seconds` in which Numba loaded or compiled

    @property
    def spoilt(self) -> bool:
        """Whether Numba's share is large enough to take the sample again."""
        return self.compiler_seconds > 0.01 * self.seconds


@dataclass
class Failure(Exception):
    """Why a solver gave no answer."""

    status: Status
    message: str


@dataclass(frozen=True)
class Task:
    """What one worker does. A forked worker shares the instance's memory with its parent."""

    spec: Spec
    instance: Instance
    objective: Objective
    shape: Shape | None  # None for no warm-up
    thorough: bool  # the warm-up takes the rarer paths too
    max_pairs: int | None = None
    keep_output: bool = False  # what a program prints is copied into the folder `OUTPUT`


def serve(connection: Connection, task: Task, scratch: Path) -> None:
    """The life of a worker, which its parent ends."""
    _isolate(scratch)
    with contextlib.suppress(EOFError, ConnectionError):  # the parent has gone
        connection.recv()  # no child may start before the janitor knows this process
        try:
            _work(connection, task, scratch)
        except BaseException as error:  # a solver may raise anything, SystemExit too
            failure = _fault_behind(error, task.spec) or _failure_of(error, task.spec)
        connection.send(failure)
        connection.recv()  # stay, so that the parent can read the peak of memory


def _isolate(scratch: Path) -> None:
    system.become_expendable()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_DFL)
    nowhere = os.open(os.devnull, os.O_RDWR)
    for standard_stream in range(3):
        os.dup2(nowhere, standard_stream)
    tempfile.tempdir = str(scratch)
    os.environ.update(dict.fromkeys(("TMPDIR", "TEMP", "TMP", strays.BRAND), str(scratch)))


def _work(connection: Connection, task: Task, scratch: Path) -> None:
    tiers.stop_interpreting()
    compiler = _CompilerWatch(connection)
    spec, objective = task.spec, task.objective
    solver = _warmed_up(connection, task)
    options = spec.options_for(task.max_pairs)
    data = _converted(connection, solver, task.instance, objective)
    while True:
        if not isinstance(request := connection.recv(), int):
            data = _converted(connection, solver, request, objective)
            continue
        if spec.is_program:
            options = {SEED: request, COPIES: scratch / OUTPUT if task.keep_output else None}
        compiler.seconds = 0.0
        cpu_start, start = system.cpu_seconds(), time.perf_counter()
        solution = solver.solve(data, objective, options)
        end = time.perf_counter()
        seconds = getattr(solution, "answered_at", end) - start
        timing = Timing(seconds, system.cpu_seconds() - cpu_start, compiler.seconds)
        if spec.is_program and not spec.stays_running:
            strays.end_children()
        connection.send(timing)
        connection.recv()  # the parent reads the peak of memory before the answer is copied
        if timing.spoilt:
            system.restart_memory_peak()
        connection.send(_plain(solution))
        del solution


def _warmed_up(connection: Connection, task: Task) -> Solver:
    task.spec.build()  # the compiler's memory is not the rival's
    gc.freeze()  # a collection on the clock should not walk the harness's objects
    connection.send(Signal.STARTED)
    connection.recv()
    forget_files()  # what a plug-in builds as it loads is its own memory, and not our parent's
    solver = task.spec.solver
    if task.shape:
        warm_up(task.spec, task.objective, task.shape, task.thorough)
    system.collect_garbage_seldom(False)  # a solver is timed as it runs for its users
    gc.collect()
    gc.freeze()
    _, highest = system.memory_of(os.getpid())
    system.restart_memory_peak()
    connection.send(highest)
    connection.recv()
    return solver


def _converted(
    connection: Connection, solver: Solver, instance: Instance, objective: Objective
) -> Any:
    data = converted(solver, instance, objective)
    fields = vars(instance).values() if data is instance else ()
    connection.send(sum(each.nbytes for each in fields if isinstance(each, np.ndarray)))
    return data


class _CompilerWatch(event.Listener):
    """Tells the parent when Numba holds its compiler lock, as it does to load a cache too."""

    def __init__(self, connection: Connection) -> None:
        self.seconds = 0.0
        self._connection = connection
        self._depth = 0
        self._since = 0.0
        event.register("numba:compiler_lock", self)
        tiers.on_compile[:] = [lambda _: connection.send(Signal.COMPILING)]

    def on_start(self, _: Any) -> None:
        self._depth += 1
        if self._depth == 1:
            self._since = time.perf_counter()
            self._connection.send(Signal.PAUSE)

    def on_end(self, _: Any) -> None:
        self._depth -= 1
        if self._depth == 0:
            self._connection.send(Signal.RESUME)
            self.seconds += time.perf_counter() - self._since


def _plain(solution: object) -> Solution:
    """A solver's answer in the types that a record can hold."""
    if not isinstance(solution, Solution):
        raise TypeError(f"the solver returned {type(solution).__name__}, not a Solution")
    phases = {str(name): float(seconds) for name, seconds in solution.phases.items()}
    own_seconds = None if solution.own_seconds is None else float(solution.own_seconds)
    if not all(0 <= seconds < math.inf for seconds in (*phases.values(), own_seconds or 0)):
        raise ValueError("the solver reported a time that is negative or not finite")
    pairs = solution.pairs
    if isinstance(pairs, list | tuple | set):
        pairs = np.array(list(pairs)) if pairs else np.empty((0, 2), np.int32)
    counters = {str(name): int(count) for name, count in solution.counters.items()}
    own_seconds = believable(own_seconds)
    return Solution(
        pairs, solution.certificate, counters, phases, own_seconds, solution.claimed_weight
    )


def _fault_behind(error: BaseException, spec: Spec) -> MachineFault | None:
    """The fault of this machine that explains an error, if there is one."""
    if isinstance(error, NotApplicable | MemoryError):
        return None
    if isinstance(error, MachineFault):
        return error
    try:
        with temporary_files(), tempfile.TemporaryFile() as probe:
            if isinstance(error, OSError) and error.errno in _NO_ROOM and is_built_in(spec):
                raise error  # it has removed its files since, so there may be room again
            probe.write(bytes(_PROBE_BYTES))
    except MachineFault as fault:
        return fault
    return None


def _failure_of(error: BaseException, spec: Spec) -> Failure:
    if isinstance(error, NotApplicable):
        return Failure(Status.SKIPPED, str(error)[:LONGEST_MESSAGE])
    if isinstance(error, MemoryError):
        return Failure(Status.MEMORY, "it ran out of memory")
    if spec.is_program:  # a line of ours would mislead
        return Failure(Status.ERROR, str(error)[:LONGEST_MESSAGE])
    frame = traceback.extract_tb(error.__traceback__)[-1]
    cause = f"{type(error).__name__}: {error}"[:LONGEST_MESSAGE]
    return Failure(Status.ERROR, f"{cause} ({Path(frame.filename).name}:{frame.lineno})")
