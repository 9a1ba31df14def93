"""All the solvers on one instance, on one machine: the unit of work."""

import contextlib
import random
import tempfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from matchbench.bench import system
from matchbench.bench.events import Compiling, Event, Listener, Started
from matchbench.bench.measure import instructions
from matchbench.bench.measure.attempt import Attempt
from matchbench.bench.measure.judge import REFEREE, Answer, Judge, Result
from matchbench.bench.process.compiling import in_background, usual_chores
from matchbench.bench.process.janitor import Janitor
from matchbench.bench.process.warmup import Shape, warm_up
from matchbench.bench.process.worker import GRACE_SECONDS, Worker
from matchbench.bench.process.worker_main import Failure, Task
from matchbench.bench.protocol import Limits, Protocol
from matchbench.bench.results.record import Record
from matchbench.jit import native
from matchbench.model import Instance, Objective, Solution, Status
from matchbench.solvers.registry import Spec, is_built_in, parse_spec


class WorkerFactory:
    """Starts workers from this process, which must have no other threads.

    Unless it is `thorough`, a solver's rarer paths are loaded only if the instance takes them,
    which costs a sample.
    """

    def __init__(
        self, objective: Objective, janitor: Janitor, notify: Listener, thorough: bool = True
    ) -> None:
        self._thorough = thorough
        self._on_compiling: list[Callable[[], object]] = []
        self.notify = notify
        self.scratch = janitor.scratch
        self._objective = objective
        self._janitor = janitor
        self._survived: set[tuple[Spec, Shape]] = set()
        self._preloaded: set[tuple[Spec, Shape | None]] = set()
        self._kept: dict[Spec, Worker] = {}  # those of resident programs, between instances
        native.start()  # here, once, so that forked workers need not

    def worker(
        self,
        spec: Spec,
        instance: Instance,
        shape: Shape | None,
        limits: Limits,
        max_pairs: int | None = None,
    ) -> Worker:
        """A worker that was kept, or a new one, which warms up on a shape if it is given one.

        A solver's first worker does its own warm-up, so that compiling and its memory stay out
        of this process. Once that has ended well, this process repeats it for all later ones.
        """
        if spec in self._kept:
            return self._kept.pop(spec)
        key = spec, shape
        if shape and key in self._survived and key not in self._preloaded:
            warm_up(spec, self._objective, shape, thorough=True)
            self._preloaded.add(key)
        thorough = self._thorough and key not in self._preloaded
        task = Task(spec, instance, self._objective, shape, thorough, max_pairs)
        return Worker(task, limits, self._janitor, self._hear)

    @contextlib.contextmanager
    def helping(self, specs: Sequence[Spec], instance: Instance) -> Iterator[None]:
        """If a worker compiles in this block, have the other cores compile what comes next."""
        with contextlib.ExitStack() as stack:
            self._on_compiling.append(
                lambda: stack.enter_context(
                    in_background(usual_chores(specs, self._objective, instance))
                )
            )
            stack.callback(self._on_compiling.clear)
            yield

    def _hear(self, event: Event) -> None:
        if isinstance(event, Compiling) and self._on_compiling:
            self._on_compiling.pop()()
        self.notify(event)

    def take_back(self, attempt: Attempt) -> None:
        """End an attempt, and its worker unless that holds a resident program in good order."""
        attempt.finish()
        if attempt.spec.stays_running and not attempt.failure:
            self._kept[attempt.spec] = attempt.worker
        self.release(attempt.worker)

    def release(self, worker: Worker) -> None:
        """End a worker, unless it is kept."""
        if worker not in self._kept.values():
            worker.close()

    def close(self) -> None:
        """End the workers that were kept."""
        while self._kept:
            self._kept.popitem()[1].close()

    def trust(self, spec: Spec, shape: Shape) -> None:
        """Note that a solver has come through its warm-up. Other people's code is never let in."""
        if is_built_in(spec) and system.START_METHOD == "fork":
            self._survived.add((spec, shape))


class InstanceRun:
    """One instance.

    `facts` are record fields, its name among them; `done` holds records kept from an earlier start.
    """

    def __init__(
        self,
        factory: WorkerFactory,
        protocol: Protocol,
        instance: Instance,
        facts: Mapping[str, Any],
        done: Mapping[str, Record],
    ) -> None:
        self._factory = factory
        self._protocol = protocol
        self._instance = instance
        self._shape = Shape.of(instance)
        self._done = done
        self._blank = protocol.blank_record(instance.n, instance.m, facts)
        self._judge = Judge(instance, protocol.objective, self._blank, protocol.max_pairs)
        self._workers = contextlib.ExitStack()

    @property
    def optimum(self) -> Answer | None:
        """A certified answer, once there is one."""
        return self._judge.optimum

    def results(self) -> Iterator[Result]:
        """Each solver's result, as soon as nothing can change it."""
        judge = self._judge
        waiting: list[tuple[Attempt, list[Answer]]] = []
        with self._workers:
            for attempt in self._in_rounds() if self._protocol.repeats else self._in_turn():
                waiting.append((attempt, judge.examine(attempt.label, attempt.answers)))
                yield from (judge.result(*e) for e in waiting if not judge.needs_optimum(e[1]))
                waiting = [entry for entry in waiting if judge.needs_optimum(entry[1])]
            if waiting:
                self._call_referee()
        yield from (judge.result(*entry) for entry in waiting)

    def check(self, solution: Solution) -> Record:
        """Judge an answer that was found elsewhere, as a solver's would be judged."""
        with self._workers:
            return self._judge.check(solution, self._call_referee)

    def _in_turn(self) -> Iterator[Attempt]:
        """One solver after another, so that only one holds memory."""
        first = self._protocol.specs[0]
        reference = self._done[first.label].seconds if first.label in self._done else None
        for spec in self._protocol.specs:
            if spec.label not in self._done:
                attempt = self._begin(spec, reference)
                attempt.repeat_while_short()
                self._finish(spec, attempt)
                if spec is first:
                    reference = attempt.seconds
                yield attempt

    def _in_rounds(self) -> Iterator[Attempt]:
        """A first solve each, which sets the limits and is no sample; then shuffled rounds."""
        attempts: list[Attempt] = []
        for spec in self._protocol.specs:
            attempts.append(self._begin(spec, attempts[0].seconds if attempts else None))
        for attempt in attempts:
            attempt.discard_samples()
        self._factory.notify(Started(self._blank.instance, "shuffled rounds"))
        shuffler = random.Random(self._blank.instance.encode(errors="replace"))
        entrants = list(zip(self._protocol.specs, attempts, strict=True))
        for index in range(self._protocol.repeats or 0):
            if index and self._protocol.fresh_workers:
                for spec, attempt in shuffler.sample(entrants, len(entrants)):
                    self._renew(spec, attempt)
            for attempt in shuffler.sample(attempts, len(attempts)):
                attempt.sample()
        for spec, attempt in entrants:
            self._finish(spec, attempt)
        yield from attempts

    def _renew(self, spec: Spec, attempt: Attempt) -> None:
        """Replace a solver's worker. An external program is new for each sample as it is."""
        if spec.command is None and not attempt.failure:
            attempt.worker.close()
            attempt.move_to(self._worker(spec, self._protocol.limits))

    def _finish(self, spec: Spec, attempt: Attempt) -> None:
        self._factory.take_back(attempt)
        if self._protocol.instructions and spec.command and not attempt.failure:
            self._count_instructions(spec, attempt)

    def _count_instructions(self, spec: Spec, attempt: Attempt) -> None:
        """One more solve, off the clock. Its failure is the attempt's, so no count goes missing."""
        self._factory.notify(Started(self._blank.instance, f"{spec.label} under Valgrind"))
        seconds = instructions.SLOWDOWN * attempt.timings[0].seconds
        limits = Limits(max_time=self._protocol.limits.max_time + GRACE_SECONDS + seconds)
        with tempfile.TemporaryDirectory(dir=self._factory.scratch) as name:
            folder = Path(name)
            counted = instructions.under_valgrind(spec, folder)
            rerun = self._first_solve(counted, limits, limits.max_time)
            rerun.worker.close()
            if rerun.failure or not (count := instructions.total(folder)):
                cause = rerun.failure.message if rerun.failure else "no count was written"
                message = f"under Valgrind, {cause}{instructions.advice(folder)}"
                attempt.failure = Failure(Status.ERROR, message)
            else:
                attempt.add_answer(rerun.answers[0])
                attempt.counters[instructions.COUNTER] = count

    def _begin(self, spec: Spec, reference_seconds: float | None) -> Attempt:
        limits = self._protocol.limits
        limit = limits.max_time
        if spec is not self._protocol.specs[0]:
            limit = limits.after(reference_seconds, self._blank.weights == "unit")
        self._factory.notify(Started(self._blank.instance, spec.label))
        return self._first_solve(spec, limits, limit)

    def _call_referee(self) -> None:
        self._factory.notify(Started(self._blank.instance, "finding an optimum to check against"))
        limits = Limits(max_time=self._protocol.limits.max_time + GRACE_SECONDS)
        attempt = self._first_solve(parse_spec(REFEREE), limits, limits.max_time)
        self._factory.take_back(attempt)
        self._judge.examine(attempt.label, attempt.answers)

    def _worker(self, spec: Spec, limits: Limits) -> Worker:
        worker = self._factory.worker(
            spec, self._instance, self._shape, limits, self._protocol.max_pairs
        )
        self._workers.callback(self._factory.release, worker)
        return worker

    def _first_solve(self, spec: Spec, limits: Limits, limit: float) -> Attempt:
        worker = self._worker(spec, limits)
        attempt = Attempt(limit, worker)
        with self._factory.helping(self._protocol.specs, self._instance):
            attempt.prepare(self._instance)
        attempt.sample()
        if worker.warmed_up:
            self._factory.trust(spec, self._shape)
        return attempt


@contextlib.contextmanager
def standalone_run(
    instance: Instance, protocol: Protocol, notify: Listener
) -> Iterator[InstanceRun]:
    """A run on one instance, with no plan or folder, with this process as the workers' parent."""
    with (
        contextlib.closing(Janitor()) as janitor,
        contextlib.closing(WorkerFactory(protocol.objective, janitor, notify, False)) as factory,
    ):
        yield InstanceRun(factory, protocol, instance, {"instance": instance.name}, {})
