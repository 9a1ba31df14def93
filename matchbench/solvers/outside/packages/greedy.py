"""The greedy matching, as a baseline for approximate solvers."""

import numpy as np

from matchbench.jit.compiled import entry
from matchbench.model import NONE, Graph, Instance, Int32s, Int64s, Objective, Solution, pairs_of
from matchbench.solvers.gains import gains
from matchbench.solvers.interface import Options


def convert(instance: Instance, objective: Objective) -> Graph:
    """All the edges."""
    return instance.as_graph()


def solve(graph: Graph, objective: Objective, options: Options) -> Solution:
    """Take each edge that gains and whose ends are free, the heaviest first. O(m log m)."""
    gain = gains(graph.weight, objective.sign)
    order = np.argsort(-gain, kind="stable")[: np.count_nonzero(gain > 0)]
    return Solution(pairs_of(_take(graph.n, graph.u, graph.v, order)))


@entry
def _take(n: int, u: Int32s, v: Int32s, order: Int64s) -> Int32s:
    mate = np.full(n, NONE, np.int32)
    for edge in order:
        if mate[u[edge]] == NONE and mate[v[edge]] == NONE:
            mate[u[edge]], mate[v[edge]] = v[edge], u[edge]
    return mate
