"""networkx's blossom algorithm, in pure Python."""

import networkx as nx

from matchbench.model import Instance, Objective, Solution
from matchbench.solvers.interface import Options
from matchbench.solvers.outside.packages import by_blossom_code, triples


def convert(instance: Instance, objective: Objective) -> nx.Graph:
    """A graph whose `weight` is the gain."""
    graph = nx.empty_graph(instance.n)
    graph.add_weighted_edges_from(triples(instance.as_graph(), objective))
    return graph


def solve(graph: nx.Graph, objective: Objective, options: Options) -> Solution:
    """Run networkx's own code, even where the user's settings prefer a backend such as ours."""
    return by_blossom_code(
        len(graph),
        objective,
        lambda most_edges: nx.max_weight_matching(graph, most_edges, backend="networkx"),
    )
