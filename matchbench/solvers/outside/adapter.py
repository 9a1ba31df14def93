"""A rival's `convert`: it gets only what it takes, by the means that users have too."""

import importlib
from collections.abc import Callable
from dataclasses import replace

from matchbench.model import Graph, Instance, Objective, Solution
from matchbench.solvers.interface import Options, Solver, converted
from matchbench.solvers.outside.rivals import Rival
from matchbench.solvers.outside.supply import Package, Program
from matchbench.solvers.registry import Spec, parse_spec
from matchbench.support import NotApplicable


def convert(
    rival: Rival, instance: Instance, objective: Objective
) -> Callable[[Objective, Options], Solution]:
    """The rival's own `solve`, holding its own data."""
    if objective not in rival.objectives:
        raise NotApplicable(f"it takes only {', '.join(rival.objectives)}")
    graph = instance.as_graph()
    span = int(graph.weight.max(initial=0)) - int(graph.weight.min(initial=0))
    if objective.sign and rival.weight_bits and span >= 2**rival.weight_bits:
        limit = f"less than 2^{rival.weight_bits}"
        raise NotApplicable(f"the weights and zero span {span:,}, and it takes {limit}")
    if rival.needs_perfect_matching and objective.perfect and not _has_perfect_matching(graph):
        raise NotApplicable("it needs a graph that has edges and a perfect matching")
    # A dual sums weights along a path. Few come near this bound, so the rival is still tried.
    may_overflow = rival.largest_dual is not None and span * graph.n > rival.largest_dual
    may_give_up = may_overflow and (not objective.perfect or _has_perfect_matching(graph))
    if isinstance(supply := rival.supply, Package):
        module = importlib.import_module(f"matchbench.solvers.outside.packages.{supply.module}")
        solver = Solver("", "", module.solve, module.convert)
    elif isinstance(supply, Program):
        solver = Spec("", "", command=supply.command, time_pattern=supply.time_pattern).solver
    else:
        solver = Spec("", "", resident=supply.build()).solver
    data, least = converted(solver, graph, objective), getattr(supply, "least_seconds", None)

    def solve(objective: Objective, options: Options) -> Solution:
        found = solver.solve(data, objective, options)
        if may_give_up and found.pairs is None:
            cause = f"it gave up, as it does once a dual passes {rival.largest_dual:,}"
            raise NotApplicable(f"the weights are outside its range: {cause}")
        return replace(found, own_seconds=least) if least and not found.own_seconds else found

    return solve


def _has_perfect_matching(graph: Graph) -> bool:
    search = parse_spec("edmonds")
    pairs = search.solver.solve(graph, Objective.CARDINALITY, search.options).pairs
    return pairs is not None and 2 * len(pairs) == graph.n > 0
