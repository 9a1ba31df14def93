"""Calls that reach compiled code, for `compiling` to spread over the cores."""

from collections.abc import Iterable
from functools import partial

import numpy as np

from matchbench.bench.process.compiling import Chore
from matchbench.bench.process.warmup import Shape, clumps, far_clumps, solve_trial, warm_up
from matchbench.model.certificate import Duals
from matchbench.model.instance import Instance, PointSet
from matchbench.model.objective import Objective
from matchbench.model.solution import Solution
from matchbench.solvers.registry import Spec, is_built_in, parse_spec
from matchbench.verifier import verify
from matchbench.verifier.duals import check_form
from matchbench.verifier.feasibility import uncovered_edge

_MANY = 301
"""Twice as many points are more than the verifier lists the pairs of."""

_OBJECTIVES = (Objective.MAX_WEIGHT, Objective.MIN_PERFECT, Objective.CARDINALITY)


def usual(specs: Iterable[Spec], objective: Objective, instance: Instance) -> list[Chore]:
    """What these solvers and the verifier need for most instances like this one."""
    shape, half = Shape.of(instance), instance.n // 2 | 1
    trial = clumps(shape, 2, min(half, 71))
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
    edmonds, points = parse_spec("edmonds"), far_clumps()
    for instance in (points, clumps(Shape.WEIGHTED, 2, 3, joined=False)):
        for objective in _OBJECTIVES:
            verify(instance, objective, solve_trial(edmonds, instance, objective))
