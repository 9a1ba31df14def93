"""Integer weights that are fine enough to decide the user's own problem.

Where reading had to round the weights, `edmonds` solves them as they are, and its duals show which
differences still matter. `verifier.rounding` turns that into a graph with more digits, and so on
until none is lost. Every solver then gets that last graph, and its rounds go into the proof.
"""

import math
from collections.abc import Iterator

import numpy as np

from matchbench.model import Duals, Graph, Instance, Objective, PointSet, Round, Solution
from matchbench.model.limits import MAX_DIGITS, max_weight
from matchbench.model.totals import edges_of
from matchbench.solvers.registry import parse_spec
from matchbench.verifier import rounding, verify
from matchbench.verifier.duals import check_form


def scales(instance: Instance, objective: Objective, max_pairs: int | None) -> Iterator[Instance]:
    """The instance to solve, and then any finer one for when that answer is not certified."""
    if not instance.units.coarse:
        yield instance
    if (finer := refined(instance, objective, max_pairs)) is not instance or instance.units.coarse:
        yield finer


def refined(instance: Instance, objective: Objective, max_pairs: int | None = None) -> Instance:
    """The instance itself if it is fine enough, and otherwise the finest that can be made of it.

    Each round adds a digit or ends the search, so there are at most a few hundred, and mostly one.
    """
    edmonds = parse_spec("edmonds")
    while instance.units.error and objective.sign:
        solution = edmonds.solver.solve(instance, objective, edmonds.options_for(max_pairs))
        if solution.pairs is None:
            break
        if not instance.units.coarse and not instance.units.rounds:
            verdict = verify(instance, objective, solution, max_pairs)
            assert verdict.total is not None
            if rounding.is_slight(2 * verdict.doubt, verdict.total):  # also for a tied matching
                break
        step = _next_round(instance, objective, solution)
        if step.digits < 1:
            break
        instance = rounding.finer(instance, objective, step)
    return instance


def _next_round(instance: Instance, objective: Objective, solution: Solution) -> Round:
    """As many more digits as fit beside a cap that no optimal matching can reach.

    A matching that meets the cap falls that far short of the duals' bound. It can make up for it
    only by the rests of edges with hardly any slack, and our matching loses only its own rests.
    """
    if isinstance(instance, PointSet):
        return Round(None, instance.units.finest - instance.units.digits, 0)
    assert solution.pairs is not None and solution.certificate and solution.certificate.gain
    graph, duals, sign = instance, solution.certificate.gain, objective.sign
    rests, supply = rounding.rests(graph), check_form(graph, duals).supply
    at_stake = rounding.slacks(graph.u, graph.v, sign * graph.weight, supply) < 2
    at_stake &= sign * rests.mantissa > 0
    at_stake[edges_of(graph, solution.pairs)] = True
    logs = rests[at_stake].logarithms()
    digits, cap = min(-int(rests.exponent[rests.mantissa != 0].min()), MAX_DIGITS), 1
    if (top := float(logs.max(initial=-math.inf))) > -math.inf:
        stake = top + math.log10(1.001 * min(graph.n, float((10 ** (logs - top)).sum())))
        room = max_weight(graph.n) // (6 + _depth(graph, duals))  # in caps: see `rounding`
        digits = min(digits, math.floor(math.log10(max(room - 2, 1)) - stake))
        cap += math.ceil(10 ** (stake + digits))
    return Round(duals, digits - graph.units.digits, cap)


def _depth(graph: Graph, duals: Duals) -> int:
    """The most odd sets around one vertex."""
    ones = Duals(1, duals.vertex, duals.innermost, np.ones_like(duals.odd_set), duals.parent)
    return int(check_form(graph, ones).supply.nesting.around.max())
