"""Small solves that load a solver's modules and compiled code before its clock starts."""

import contextlib
import itertools
from dataclasses import replace
from enum import Enum, auto

import numpy as np

from matchbench.jit import tiers
from matchbench.model import WHOLE, Duals, Graph, Instance, Objective, PointSet, Solution
from matchbench.model.cost_table import CostTable
from matchbench.solvers.interface import Options, converted
from matchbench.solvers.registry import Spec, is_built_in
from matchbench.support.errors import NotApplicable

_HUGE = 1 << 16  # vertices


class Shape(Enum):
    """Instances of one shape reach the same code, so no other code is loaded for them."""

    POINTS = auto()
    WEIGHTED = auto()
    EQUAL_WEIGHTS = auto()

    @classmethod
    def of(cls, instance: Instance) -> "Shape":
        """The shape of an instance."""
        if isinstance(instance, PointSet):
            return cls.POINTS
        equal = instance.m > 0 and instance.weight.min() == instance.weight.max()
        return cls.EQUAL_WEIGHTS if equal else cls.WEIGHTED


def warm_up(spec: Spec, objective: Objective, shape: Shape, thorough: bool) -> None:
    """Run a solver on one tiny instance, and if `thorough` on others that take its rarer paths.

    Another package's solver gets the tiny one only, and a user's program none.
    """
    tiers.stop_interpreting()
    if spec.command is not None:
        converted(spec.solver, clumps(shape, 1, 2), objective)
        return
    trials: list[tuple[Instance, Options]] = [(clumps(shape, 2, 5), spec.options)]
    if thorough and is_built_in(spec):
        trials += [(clumps(shape, 4, 15), spec.options), (clumps(shape, 1, 2), spec.options)]
        if shape is not Shape.POINTS:
            trials += [(clumps(shape, 2, 13, joined=False), spec.options)]
        if "k" in spec.options:  # so few candidates that pricing must add edges
            trials += [(clumps(shape, 2, 11), spec.options | {"k": 1})]
            if shape is Shape.POINTS:
                _price_far_clumps(objective)
            else:
                _price_favourites()
        if spec.name == "edmonds":
            trials += _rarer_searches(spec, shape)
        if "heuristics" in spec.options:  # without them every cut is Padberg and Rao's
            trials += [(clumps(shape, 2, 3, joined=False), spec.options | {"heuristics": "2"})]
            trials += [(clumps(shape, 2, 3, joined=False), spec.options | {"heuristics": "none"})]
    for instance, options in trials:
        solve_trial(replace(spec, options=dict(options)), instance, objective)


def solve_trial(spec: Spec, instance: Instance, objective: Objective) -> Solution:
    """Solve it, or a bipartite one like it. A fault that matters will show on the real instance."""
    solver = spec.solver
    with contextlib.suppress(Exception):
        try:
            return solver.solve(converted(solver, instance, objective), objective, spec.options)
        except NotApplicable:
            instance = _bipartite(Shape.of(instance), instance.n)
            return solver.solve(converted(solver, instance, objective), objective, spec.options)
    return Solution(None)


def _rarer_searches(spec: Spec, shape: Shape) -> list[tuple[Instance, Options]]:
    """`edmonds` prices only larger instances, and renumbers only huge ones."""
    size = 47 if shape is Shape.POINTS else 171
    trials: list[tuple[Instance, Options]] = [
        (clumps(shape, 2, size), spec.options | {"k": k}) for k in (1, 8)
    ]
    if shape is not Shape.POINTS:
        trials += [(clumps(shape, 2, 161, joined=False), spec.options | {"k": 1})]
        trials += [(_graph(shape, _HUGE, [(0, _HUGE - 1), (1, _HUGE - 1)]), spec.options)]
    return trials


def _price_favourites() -> None:
    """A graph whose vertices all prefer the same few, so that edges must be levelled and spread."""
    from matchbench.solvers.pricing import pricer_for

    u, v = (ends.astype(np.int32) for ends in np.triu_indices(20, 1))
    pricer = pricer_for(Graph("warm-up", 20, u, v, (u + v).astype(np.int64)), 1)
    pricer.candidates(1)
    pricer.spread(Duals.without_sets(1, np.zeros(20, np.int64)), 1, 0)
    pricer_for(cost_table(4), 1).candidates(1)


def cost_table(side: int) -> CostTable:
    """A square of zeros."""
    return CostTable.of("warm-up", np.zeros((side, side), np.int64), WHOLE, ())


def _price_far_clumps(objective: Objective) -> None:
    from matchbench.solvers.pricing import pricer_for  # only solvers that price need to load it

    pricer_for(far_clumps(), objective.sign).candidates(8)


def far_clumps() -> PointSet:
    """Points that defeat the k-d tree, single precision, and the guess for long edges."""
    spread = 1000 * np.random.default_rng(0).random((1002, 16))
    return PointSet("warm-up", 1e9 * np.diag(np.arange(1, 17))[np.arange(1002) % 3] + spread)


def clumps(shape: Shape, count: int, size: int, joined: bool = True) -> Instance:
    """Clumps of odd size, which force blossoms, cuts and pricing, or have no perfect matching."""
    rng = np.random.default_rng(0)
    clump = np.repeat(np.arange(count), size)
    if shape is Shape.POINTS:
        centres = 1000 * np.column_stack((clump % 2, clump // 2))
        return PointSet("warm-up", centres + 100 * rng.random((len(clump), 2)))
    pairs = itertools.combinations(range(len(clump)), 2)
    return _graph(shape, len(clump), [(u, v) for u, v in pairs if joined or clump[u] == clump[v]])


def _bipartite(shape: Shape, n: int) -> Graph:
    return _graph(shape, n, list(itertools.product(range(n // 2), range(n // 2, n))))


def _graph(shape: Shape, n: int, pairs: list[tuple[int, int]]) -> Graph:
    u, v = np.array(pairs, np.int32).T
    weight = np.ones(len(u), np.int64)
    if shape is not Shape.EQUAL_WEIGHTS:
        weight = np.random.default_rng(0).integers(100, 150, len(u))
    return Graph("warm-up", n, u, v, weight)
