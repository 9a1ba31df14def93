"""The codes that are timed against each other, and the rule by which they take turns."""

import gc
import statistics
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

from benchmarks.table import Failed, Skipped
from matchbench.jit import tiers
from matchbench.model.instance import Instance
from matchbench.model.objective import Objective
from matchbench.model.solution import Solution
from matchbench.solvers.interface import converted
from matchbench.solvers.registry import parse_spec
from matchbench.support.errors import InputError
from matchbench.verifier import verify

tiers.stop_interpreting()  # a timing is never interpreted

TURNS = 3
LONG_SECONDS = 10.0
"""A solve that takes longer is timed once."""
BRIEF_SECONDS = 0.3
BRIEF_REPEATS = 5
"""A turn at a briefer solve is the median of this many, so that no side is timed on cold caches."""

K = TypeVar("K")


@dataclass(frozen=True)
class Timing:
    """How long a solve took, and the value that it found."""

    seconds: float
    value: int | None
    stopped: bool = False  # then it found no value, and the time is a lower bound


Contestant = Callable[[int], Timing]
"""Solves one instance so many times, and gives the median time."""


def race(contestants: Mapping[K, Contestant]) -> dict[K, Timing]:
    """Each contestant's median over its turns. Taking turns spreads a machine's drift evenly."""
    first = {key: contestant(1) for key, contestant in contestants.items()}
    turns: dict[K, list[Timing]] = {
        key: [] for key in first if first[key].seconds <= LONG_SECONDS and not first[key].stopped
    }
    for _ in range(TURNS):
        for key, timings in turns.items():
            repeats = BRIEF_REPEATS if first[key].seconds < BRIEF_SECONDS else 1
            timings.append(contestants[key](repeats))
    every = [timing for timings in (first.values(), *turns.values()) for timing in timings]
    values = {timing.value for timing in every if not timing.stopped}
    if len(values) > 1:
        raise Failed(f"the values differ: {sorted(values, key=str)}")
    medians = {
        key: Timing(statistics.median(timing.seconds for timing in timings), first[key].value)
        for key, timings in turns.items()
    }
    return first | medians


def solver(label: str, instance: Instance, objective: Objective) -> Contestant:
    """A matchbench SPEC. Converting, a first solve that compiles, and checking are not timed."""
    try:
        spec = parse_spec(label)
    except InputError as error:
        raise Skipped(error) from error
    data = converted(spec.solver, instance, objective)

    def solve() -> Solution:
        return spec.solver.solve(data, objective, spec.options)

    def checked_value(solution: Solution) -> int | None:
        verdict = verify(instance, objective, solution)
        if not (verdict.valid if spec.rival else verdict.certified):
            raise Failed(f"{label} is not certified: {verdict.reason}")
        return verdict.weight

    solve()
    return in_process(solve, checked_value)


def in_process(solve: Callable[[], Any], value_of: Callable[[Any], int | None]) -> Contestant:
    """A function, and how to get the value of its answer off the clock. A rival times itself."""

    def contestant(repeats: int) -> Timing:
        gc.collect()
        samples = []
        for _ in range(repeats):
            start = time.perf_counter()
            answer = solve()
            seconds = time.perf_counter() - start
            samples.append(getattr(answer, "own_seconds", None) or seconds)
        return Timing(statistics.median(samples), value_of(answer))

    return contestant
