"""NetworKit's Suitor algorithm, which is approximate."""

import networkit as nk
import numpy as np

from matchbench.model import NONE, Instance, Objective, Solution, pairs_of
from matchbench.solvers.interface import Options
from matchbench.solvers.outside.packages import triples


def convert(instance: Instance, objective: Objective) -> nk.Graph:
    """A graph of the edges that gain."""
    graph = nk.Graph(instance.n, weighted=True)
    for u, v, gain in triples(instance.as_graph(), objective):
        if gain > 0:
            graph.addEdge(u, v, gain)
    return graph


def solve(graph: nk.Graph, objective: Objective, options: Options) -> Solution:
    """The variant for unsorted edges, since no solver gets its edges sorted off the clock."""
    matcher = nk.matching.SuitorMatcher(graph, sortSuitor=False)
    matcher.run()
    mate = np.array(matcher.getMatching().getVector(), np.uint64)
    return Solution(pairs_of(np.where(mate < len(mate), mate.astype(np.int32), NONE)))
