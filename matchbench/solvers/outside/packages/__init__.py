"""Other libraries' solvers: `convert` builds their own types off the clock, and `solve` is timed.

They return no duals. Each has its own module, so that a worker imports only the one that it runs.
"""

from collections.abc import Callable, Collection, Iterator

import numpy as np

from matchbench.model import Graph, Objective, Solution
from matchbench.solvers.gains import gains


def triples(graph: Graph, objective: Objective) -> Iterator[tuple[int, int, int]]:
    """Each edge's ends and gain as Python's integers, which keep the libraries exact."""
    return zip(
        graph.u.tolist(),
        graph.v.tolist(),
        gains(graph.weight, objective.sign).tolist(),
        strict=True,
    )


def by_blossom_code(
    n: int, objective: Objective, match: Callable[[bool], Collection[tuple[int, int]]]
) -> Solution:
    """Serve any objective by `match(most_edges_first)`, which finds the matching of most gain."""
    if objective.perfect and n % 2:
        return Solution(None)
    pairs = match(objective.perfect or objective.size_first)
    if objective.perfect and 2 * len(pairs) < n:
        return Solution(None)
    return Solution(np.array(list(pairs), np.int32).reshape(-1, 2))
