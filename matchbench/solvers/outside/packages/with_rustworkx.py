"""rustworkx's blossom algorithm, in Rust with 128-bit integers."""

import rustworkx as rx

from matchbench.model import Instance, Objective, Solution
from matchbench.solvers.interface import Options
from matchbench.solvers.outside.packages import by_blossom_code, triples


def convert(instance: Instance, objective: Objective) -> rx.PyGraph:
    """A graph whose edges hold their gains."""
    graph: rx.PyGraph = rx.PyGraph()
    graph.add_nodes_from(range(instance.n))
    graph.add_edges_from(list(triples(instance.as_graph(), objective)))
    return graph


def solve(graph: rx.PyGraph, objective: Objective, options: Options) -> Solution:
    """Weights are read by the built-in `int`, which runs no Python code, and only if they count."""
    read = int if objective.sign else None
    return by_blossom_code(
        len(graph),
        objective,
        lambda most_edges: rx.max_weight_matching(graph, most_edges, weight_fn=read),
    )
