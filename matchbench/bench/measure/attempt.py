"""One solver's samples and answers on one instance."""

import copy
import statistics
from collections.abc import Callable

import numpy as np

from matchbench.bench.process.worker import Worker
from matchbench.bench.process.worker_main import Failure, Timing
from matchbench.model import Instance, Solution, Status

SHORT_SECONDS = 0.1
FEWEST_SAMPLES, MOST_SAMPLES = 3, 15
"""A solve shorter than SHORT_SECONDS is repeated until its samples add up to that."""


class Attempt:
    """Drives a worker, and keeps what it gave. After a `failure` every step does nothing."""

    def __init__(self, limit: float, worker: Worker) -> None:
        self.spec = worker.spec
        self.label = worker.spec.label
        self.limit = limit
        self.worker = worker
        self.failure: Failure | None = None
        self.timings: list[Timing] = []
        self.answers: list[Solution] = []  # the different ones, in the order they came
        self.counters: dict[str, int] = {}  # the harness's own, beside those of the answers
        self.sampled_answers: list[int] = []  # by timing, the index in `answers`
        self.output: dict[str, bytes] = {}  # what a program printed, if that is kept, by file name
        self._in_rounds = False
        self._solves = 0
        self._own_seconds: list[float | None] = []  # by timing
        self._phases: list[dict[str, float]] = []  # by timing

    @property
    def self_reported(self) -> bool:
        """Whether the solver stated its own time for every sample."""
        return bool(self.timings) and None not in self._own_seconds

    @property
    def samples(self) -> list[float]:
        """The time of each solve."""
        if self.self_reported:
            return [seconds for seconds in self._own_seconds if seconds is not None]
        return [timing.seconds for timing in self.timings]

    @property
    def seconds(self) -> float | None:
        """The median sample, unless the solver failed."""
        return None if self.failure or not self.timings else statistics.median(self.samples)

    @property
    def phases(self) -> dict[str, float]:
        """The parts of the middle sample."""
        by_time = sorted(range(len(self.timings)), key=lambda i: self.timings[i].seconds)
        return self._phases[by_time[(len(by_time) - 1) // 2]]

    def prepare(self, instance: Instance) -> None:
        """Get a worker ready: a new one, or one that has solved another instance."""
        if self.worker.warmed_up:
            self._unless_failed(lambda: self.worker.load(instance))
        else:
            self._unless_failed(lambda: self.worker.prepare(self.limit))

    def sample(self) -> None:
        """Time one more solve."""
        self._unless_failed(self._solve)

    def repeat_while_short(self) -> None:
        """Take more samples if the first was too short to trust."""
        if self.failure or self.timings[0].seconds >= SHORT_SECONDS:
            return
        while not self.failure and len(self.timings) < MOST_SAMPLES:
            spent = sum(timing.seconds for timing in self.timings)
            if spent >= SHORT_SECONDS and len(self.timings) >= FEWEST_SAMPLES:
                break
            self.sample()

    def move_to(self, worker: Worker) -> None:
        """Go on in a new worker, whose first solve is checked and is no sample."""
        self.worker = worker
        self._unless_failed(lambda: worker.prepare(self.limit))
        self._unless_failed(lambda: self._solve(is_sample=False))

    def add_answer(self, solution: Solution) -> int:
        """Keep an answer to be checked, unless it has been given before. Returns its index."""
        for index, earlier in enumerate(self.answers):
            if _same_claim(solution, earlier):
                return index
        self.answers.append(solution)
        return len(self.answers) - 1

    def discard_samples(self) -> None:
        """Forget the times so far, but not the answers. Each later sample is a round."""
        self.timings, self.sampled_answers, self._own_seconds, self._phases = [], [], [], []
        self._in_rounds = True

    def finish(self) -> None:
        """Take no more samples. A late answer counts as stopped, like one that was killed."""
        if not self.failure and statistics.median(t.seconds for t in self.timings) > self.limit:
            self.failure = Failure(Status.TIMEOUT, f"it passed its limit of {self.limit:.3g} s")

    def _solve(self, is_sample: bool = True) -> None:
        self._solves += 1
        round_number = len(self.timings) + 1 if self._in_rounds else 1
        timing, solution = self.worker.solve(self.limit, round_number)
        known = len(self.answers)
        index = self.add_answer(solution)
        output = self.worker.take_output()
        if index == known or self._in_rounds:  # a mere repeat would tell nothing new
            self._keep(output, is_sample)
        if is_sample:
            self.timings.append(timing)
            self.sampled_answers.append(index)
            self._own_seconds.append(solution.own_seconds)
            self._phases.append(solution.phases)

    def _keep(self, output: dict[str, bytes], is_sample: bool) -> None:
        is_repeat = self._in_rounds and is_sample
        solve = f"repeat-{len(self.timings) + 1}" if is_repeat else f"solve-{self._solves}"
        self.output |= {f"{solve}.{name}": content for name, content in output.items()}

    def _unless_failed(self, step: Callable[[], None]) -> None:
        if self.failure:
            return
        try:
            step()
        except Failure as failure:
            self.failure = copy.copy(failure)  # without the frames, which hold the instance
            self.worker.close()
            self._keep(self.worker.take_output(), is_sample=True)


def _same_claim(a: Solution, b: Solution) -> bool:
    if a.pairs is None or b.pairs is None:
        return a.pairs is b.pairs
    return a.claimed_weight == b.claimed_weight and np.array_equal(a.pairs, b.pairs)
