"""One solver on one instance after another, each answer held against a certified optimum."""

import contextlib
import time
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from enum import Enum

from matchbench.bench.events import Compiling, Event, Listener
from matchbench.bench.measure.attempt import Attempt
from matchbench.bench.measure.factory import WorkerFactory
from matchbench.bench.measure.records import Result, result_of
from matchbench.bench.process.janitor import Janitor
from matchbench.bench.process.warmup import Shape
from matchbench.bench.process.worker import Worker
from matchbench.bench.protocol import Limits, Protocol
from matchbench.bench.results.record import kind_of
from matchbench.check.graphs import as_edges
from matchbench.check.scope import Scope
from matchbench.jit.tiers import on_compile
from matchbench.model import Instance, Status
from matchbench.solvers.registry import Spec, parse_spec
from matchbench.solving.judge import Answer, Judge
from matchbench.solving.outcomes import outcome_of
from matchbench.solving.runners import REFEREE

_FAILURES = (Status.WRONG, Status.ERROR, Status.TIMEOUT, Status.MEMORY)


class Trait(Enum):
    """What many solvers cannot take, and the option that leaves it out."""

    NOT_POSITIVE = "a weight below 1", "--min-weight 1"
    INFEASIBLE = "no perfect matching", "--only feasible"
    NO_EDGES = "no edges", "--only connected"


@dataclass(frozen=True)
class Trial:
    """What a solver made of an instance."""

    instance: Instance
    result: Result
    optimum: Answer | None  # certified
    traits: frozenset[Trait]
    seconds: float  # all that the solver's worker took, its start included

    @property
    def kind(self) -> tuple[str, ...] | None:
        """Equal for trials that failed in the same way, and None unless it failed."""
        record = self.result.record
        return kind_of(record) if record.status in _FAILURES else None

    @property
    def hung(self) -> bool:
        """Whether it was stopped at its time limit."""
        return self.result.record.status == Status.TIMEOUT


class _Seat:
    """A solver's worker, which is kept for as long as it lives: a fork costs many small solves."""

    def __init__(self, factory: WorkerFactory, spec: Spec, limits: Limits, warm_up: bool) -> None:
        self._factory = factory
        self._spec = spec
        self._limits = limits
        self._shape = Shape.WEIGHTED if warm_up else None
        self._worker: Worker | None = None

    def attempt(self, instance: Instance, limit: float) -> Attempt:
        """Solve once."""
        if not self._worker:
            self._worker = self._factory.worker(self._spec, instance, self._shape, self._limits)
        attempt = Attempt(limit, self._worker)
        attempt.prepare(instance)
        attempt.sample()
        if attempt.failure:
            self.close()
        if self._shape and attempt.worker.warmed_up:
            self._factory.trust(self._spec, self._shape)
        elif self._shape:  # it failed on the warm-up's graph, which says nothing about this one
            self._shape = None
            return self.attempt(instance, limit)
        return attempt

    def close(self) -> None:
        """End the worker. The next attempt starts another."""
        if self._worker:
            self._worker.close()
        self._worker = None


class Tester:
    """Runs trials. The solver and the referee each have a worker, so neither can harm us."""

    def __init__(
        self, spec: Spec, scope: Scope, limits: Limits, janitor: Janitor, notify: Listener
    ) -> None:
        def hear(event: Event) -> None:
            if isinstance(event, Compiling):
                self.compiled.append(event)
            notify(event)

        self.compiled: list[object] = []  # grows whenever this process or a worker compiles
        factory = WorkerFactory(scope.objective, janitor, hear)
        self.spec = spec
        self.scope = scope
        self.limit = limits.max_time
        self._protocol = Protocol((spec,), scope.objective, limits)
        self._solver = _Seat(factory, spec, limits, warm_up=spec.command is None)
        self._referee = _Seat(factory, parse_spec(REFEREE), Limits(), warm_up=False)
        self._answers, self._answer_seconds = 0, 0.0

    @property
    def short_limit(self) -> float:
        """Long enough for nearly every solve that will end, by those so far."""
        if not self._answers:
            return self.limit
        return min(self.limit, max(0.1, 20 * self._answer_seconds / self._answers))

    def trial(
        self,
        instance: Instance,
        limit: float,
        fresh: bool = False,
        allowed: Collection[Trait] = tuple(Trait),
    ) -> Trial | None:
        """None if the instance is out of scope, or has a trait that is not `allowed`.

        A `fresh` worker has seen no other instance.
        """
        if not self.scope.has_shape(instance):
            return None
        blank = self._protocol.blank_record(instance.n, instance.m, {"instance": instance.name})
        judge = Judge(instance, self.scope.objective)
        judge.examine(REFEREE, self._referee.attempt(instance, Limits().max_time).answers)
        traits = _traits(instance, judge.optimum)
        if traits - set(allowed) or (Trait.INFEASIBLE in traits and "feasible" in self.scope.only):
            return None
        if fresh:
            self._solver.close()
        start = time.monotonic()
        attempt = self._solver.attempt(instance, limit)
        seconds = time.monotonic() - start
        if attempt.timings:
            self._answers += 1
            self._answer_seconds += attempt.timings[0].seconds
        outcome = outcome_of(judge, attempt, judge.examine(attempt.label, attempt.answers))
        result = result_of(outcome, blank)
        return Trial(instance, result, judge.optimum, traits, seconds)

    def close(self) -> None:
        """End both workers."""
        self._solver.close()
        self._referee.close()


def _traits(instance: Instance, optimum: Answer | None) -> frozenset[Trait]:
    graph = as_edges(instance)
    has = {
        Trait.NOT_POSITIVE: graph and graph.weight.min(initial=1) < 1,
        Trait.INFEASIBLE: optimum and optimum.solution.pairs is None,
        Trait.NO_EDGES: instance.m == 0,
    }
    return frozenset(trait for trait in Trait if has[trait])


@contextlib.contextmanager
def open_tester(spec: Spec, scope: Scope, limits: Limits, notify: Listener) -> Iterator[Tester]:
    """A tester whose workers are children of this process, which must have no other threads."""
    with contextlib.closing(Janitor()) as janitor:
        tester = Tester(spec, scope, limits, janitor, notify)
        on_compile.append(tester.compiled.append)
        try:
            yield tester
        finally:
            on_compile.remove(tester.compiled.append)
            tester.close()
