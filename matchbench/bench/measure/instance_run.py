"""All the solvers on one instance, on one machine: the unit of work."""

import contextlib
import random
import tempfile
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from matchbench.bench.events import Listener, Started
from matchbench.bench.measure import instructions
from matchbench.bench.measure.attempt import Attempt
from matchbench.bench.measure.factory import WorkerFactory
from matchbench.bench.measure.records import Result, result_of
from matchbench.bench.process.janitor import Janitor
from matchbench.bench.process.warmup import Shape
from matchbench.bench.process.worker import GRACE_SECONDS, Worker
from matchbench.bench.process.worker_main import Failure
from matchbench.bench.protocol import Limits, Protocol
from matchbench.model import Instance, Solution, Status
from matchbench.solvers.registry import Spec, parse_spec
from matchbench.solving.judge import Judge
from matchbench.solving.outcomes import judged
from matchbench.solving.runners import REFEREE


class InstanceRun:
    """The runner of one instance.

    `facts` are record fields, its name among them. Limits are set from their `reference_seconds`,
    if an earlier start has left those.
    """

    def __init__(
        self,
        factory: WorkerFactory,
        protocol: Protocol,
        instance: Instance,
        facts: Mapping[str, Any],
    ) -> None:
        self._factory = factory
        self._protocol = protocol
        self._instance = instance
        self._shape = Shape.of(instance)
        self._blank = protocol.blank_record(instance.n, instance.m, facts)
        self._workers = contextlib.ExitStack()

    def results(self) -> Iterator[Result]:
        """Each solver's result, as soon as nothing can change it."""
        judge = Judge(self._instance, self._protocol.objective, self._protocol.max_pairs)
        return (result_of(outcome, self._blank) for outcome in judged(judge, self))

    def turns(self, instance: Instance) -> Iterator[Attempt]:
        """Each solver's attempt, as it ends."""
        assert instance is self._instance
        with self._workers:
            yield from self._interleaved() if self._protocol.repeats else self._in_turn()

    def referee(self, instance: Instance) -> list[Solution]:
        """The answer of `REFEREE`, unless it was stopped."""
        assert instance is self._instance
        self._factory.notify(Started(self._blank.instance, "finding an optimum to check against"))
        limits = Limits(max_time=self._protocol.limits.max_time + GRACE_SECONDS)
        with self._workers:
            attempt = self._first_solve(parse_spec(REFEREE), limits, limits.max_time)
            self._factory.take_back(attempt)
        return attempt.answers

    def _in_turn(self) -> Iterator[Attempt]:
        """One solver after another, so that only one holds memory."""
        for spec in self._protocol.specs:
            attempt = self._begin(spec)
            attempt.repeat_while_short()
            self._finish(spec, attempt)
            self._note_reference(attempt)
            yield attempt

    def _interleaved(self) -> Iterator[Attempt]:
        """A first solve each, which sets the limits and is no sample; then shuffled repeats."""
        attempts: list[Attempt] = []
        for spec in self._protocol.specs:
            attempts.append(self._begin(spec))
            self._note_reference(attempts[-1])
        for attempt in attempts:
            attempt.discard_samples()
        self._factory.notify(Started(self._blank.instance, "shuffled repeats"))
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

    def _is_reference(self, label: str) -> bool:
        return label == (self._protocol.reference or self._protocol.labels[0])

    def _note_reference(self, attempt: Attempt) -> None:
        if self._is_reference(attempt.label) and self._blank.reference_seconds is None:
            self._blank = replace(self._blank, reference_seconds=attempt.seconds)

    def _begin(self, spec: Spec) -> Attempt:
        limits = self._protocol.limits
        limit = limits.max_time
        if not self._is_reference(spec.label):
            limit = limits.after(self._blank.reference_seconds, self._blank.weights == "unit")
        self._factory.notify(Started(self._blank.instance, spec.label))
        return self._first_solve(spec, limits, limit)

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
        yield InstanceRun(factory, protocol, instance, {"instance": instance.name})
