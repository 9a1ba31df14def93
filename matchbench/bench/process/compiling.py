"""Filling the compile cache on all cores. Processes take turns at a function that several need."""

import contextlib
import multiprocessing
import os
import signal
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np

from matchbench.bench import system
from matchbench.bench.process.warmup import (
    Shape,
    clumps,
    cost_table,
    far_clumps,
    solve_trial,
    warm_up,
)
from matchbench.jit import native, tiers
from matchbench.model import Duals, Instance, Objective, PointSet, Solution
from matchbench.solvers.registry import Spec, is_built_in, parse_spec
from matchbench.verifier import verify
from matchbench.verifier.duals import check_form
from matchbench.verifier.feasibility import uncovered_edge

Chore = Callable[[], object]
"""A call that reaches some compiled code. It can be pickled."""

MOST_PROCESSES = 6
"""Each holds a compiler in memory, and more would only wait for the longest chore."""
_MANY = 301
"""Twice as many points are more than the verifier lists the pairs of."""

_OBJECTIVES = (Objective.MAX_WEIGHT, Objective.MIN_PERFECT, Objective.CARDINALITY)


@contextlib.contextmanager
def in_background(
    chores: Sequence[Chore], on_compile: Callable[[str], None] | None = None
) -> Iterator[list[Any]]:
    """Do the chores in other processes while a block runs, and then wait for those processes.

    There is one more than there are cores, since one is often waiting for its turn.
    """
    native.start(compiler=True)
    context: Any = multiprocessing.get_context(system.START_METHOD)
    cores = len(system.pinnable_cores()) or os.cpu_count() or 1
    count = min(len(chores), cores + 1, MOST_PROCESSES)
    processes = [
        context.Process(target=_do, args=(chores[first::count], on_compile), daemon=True)
        for first in range(count)
    ]
    with contextlib.ExitStack() as stack:
        for process in processes:
            process.start()
            stack.callback(process.join)
            stack.callback(process.kill)
        yield processes
        for process in processes:
            process.join()


def _do(chores: Sequence[Chore], on_compile: Callable[[str], None] | None) -> None:
    system.become_expendable()
    system.yield_to_others()  # to the worker whose compiling takes the longest
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    tiers.stop_interpreting()
    tiers.on_compile[:] = [on_compile] if on_compile else []
    for chore in chores:
        chore()


def usual_chores(specs: Iterable[Spec], objective: Objective, instance: Instance) -> list[Chore]:
    """What these solvers and the verifier need for most instances like this one."""
    shape, half = Shape.of(instance), instance.n // 2 | 1
    trial = clumps(shape, 2, min(half, 71 if shape is Shape.POINTS else 171))
    solves = [partial(solve_trial, spec, trial, objective) for spec in specs if is_built_in(spec)]
    return [partial(_verify, objective, shape, min(half, _MANY)), *solves]


def everything() -> list[Chore]:
    """All that the solvers and the verifier compile. The longest chores come first."""
    names = ("edmonds", "cutting-plane", "edmonds-thesis", "hungarian")
    solvers = [partial(_warm_up_fully, name) for name in names]
    return [*solvers[:2], _check_all, *solvers[2:]]


def _warm_up_fully(name: str) -> None:
    for shape in Shape if name != "edmonds" else reversed(Shape):  # so that they seldom wait
        for objective in _OBJECTIVES:
            warm_up(parse_spec(name), objective, shape, thorough=True)


def _verify(objective: Objective, shape: Shape, half: int = _MANY) -> None:
    """With no solver. The distances to the centre are feasible duals, and tight for long edges."""
    instance = clumps(shape, 2, half if shape is Shape.POINTS else 3)
    y = np.full(instance.n, 1000, np.int64)
    if isinstance(instance, PointSet):
        y = 2 + np.linalg.norm(instance.coords - instance.coords.mean(axis=0), axis=1)
    duals = check_form(instance, Duals.without_sets(1, y.astype(np.int64)))
    uncovered_edge(instance, objective.sign, duals)
    verify(instance, Objective.MAX_WEIGHT, Solution(np.array([[0, 1]], np.int32)))


def _check_all() -> None:
    for objective in _OBJECTIVES:
        for shape in Shape:
            _verify(objective, shape)
    table = cost_table(2 * _MANY)
    uncovered_edge(table, 1, check_form(table, Duals.without_sets(1, np.zeros(table.n, np.int64))))
    edmonds, points = parse_spec("edmonds"), far_clumps()
    for instance in (points, clumps(Shape.WEIGHTED, 2, 3, joined=False)):
        for objective in _OBJECTIVES:
            verify(instance, objective, solve_trial(edmonds, instance, objective))
