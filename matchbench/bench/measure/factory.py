"""Where a run's workers come from, and which are kept between instances."""

import contextlib
from collections.abc import Callable, Iterator, Sequence

from matchbench.bench import system
from matchbench.bench.events import Compiling, Event, Listener
from matchbench.bench.measure.attempt import Attempt
from matchbench.bench.process.compiling import in_background, usual_chores
from matchbench.bench.process.janitor import Janitor
from matchbench.bench.process.meter import Footprint
from matchbench.bench.process.warmup import Shape, warm_up
from matchbench.bench.process.worker import Worker
from matchbench.bench.process.worker_main import Task
from matchbench.bench.protocol import Limits
from matchbench.jit import native
from matchbench.model import Instance, Objective
from matchbench.solvers.registry import Spec, is_built_in


class WorkerFactory:
    """Starts workers from this process, which must have no other threads.

    Unless it is `thorough`, a solver's rarer paths are loaded only if the instance takes them,
    which costs a sample. With `keep_output` an attempt keeps what its program printed.
    """

    def __init__(
        self,
        objective: Objective,
        janitor: Janitor,
        notify: Listener,
        thorough: bool = True,
        keep_output: bool = False,
    ) -> None:
        self._thorough = thorough
        self._keep_output = keep_output
        self._on_compiling: list[Callable[[], object]] = []
        self.notify = notify
        self.scratch = janitor.scratch
        self._objective = objective
        self._janitor = janitor
        self._survived: set[tuple[Spec, Shape]] = set()
        self._preloaded: set[tuple[Spec, Shape | None]] = set()
        self._first: dict[tuple[Spec, Shape | None], Worker] = {}  # the last to warm up unaided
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
        task = Task(spec, instance, self._objective, shape, thorough, max_pairs, self._keep_output)
        if key in self._preloaded:
            return Worker(task, limits, self._janitor, self._hear, self._first[key].footprint)
        self._first[key] = Worker(task, limits, self._janitor, self._hear, Footprint())
        return self._first[key]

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
        if attempt.spec.stays_running and not (attempt.failure or attempt.worker.has_grown):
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
