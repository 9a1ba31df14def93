"""The edges that `edmonds` ends with, so that a rival can have the benefit of our pricing."""

from typing import Any
from unittest import mock

from matchbench.model.instance import Graph, Instance
from matchbench.model.objective import Objective
from matchbench.solvers.edmonds import driver
from matchbench.solvers.edmonds.subgraph import Subgraph
from matchbench.solvers.registry import parse_spec


def final_subgraph(instance: Instance, objective: Objective) -> Graph:
    """The edges that one solve searched last, in that solve's numbering. The optimum is in them."""
    made: list[Subgraph] = []

    def recorded(*arguments: Any) -> Subgraph:
        made.append(Subgraph(*arguments))
        return made[-1]

    spec = parse_spec("edmonds")
    with mock.patch.object(driver, "Subgraph", recorded):
        spec.solver.solve(instance, objective, spec.options)
    u, v, gain = made[-1].edges
    if len(u) == instance.m:
        return instance.as_graph()
    # A sign of 0 means that the solver found all weights equal, or was to ignore them.
    common = int(instance.weight[0]) if isinstance(instance, Graph) else 1
    weight = gain * (objective.sign if made[-1].sign else common)
    return Graph(f"{instance.name}-subgraph", instance.n, u, v, weight)
