"""When to search a graph whole, and when to price it.

Neither way is always the better, and which is shows only in the doing. So the likelier one starts,
and gives way to the other once it has cost several times what that would. The figures are measured
on random graphs, and matter only to within a factor of two.
"""

from matchbench.model import Graph, Instance
from matchbench.model.cost_table import CostTable

FEW_PAIRS = 4000
"""One search of so many edges costs less than the calls of any pricing."""

FEW_EDGES, CANDIDATE_COST = 20_000, 12
"""What pricing by weight costs, in edges of a whole search: its calls, and each candidate."""

FEW_WEIGHTS, TIED_SPEED = 5, 4
"""Where a sample has so few distinct weights, a whole search is so many times as fast."""

PATIENCE = 16
"""The scans that a whole search may take for each edge in the two costs above, and in the graph."""

ROUND_COST, ROUND_COST_PER_VERTEX, PASS_COST = 6000, 8, 1 / 20
"""A round of pricing, in edges of a whole search: its calls, its arrays, and its look at each."""


def starts_whole(instance: Instance, k: int, by_weight: bool) -> bool:
    """Whether to begin with all the edges."""
    if not isinstance(instance, Graph):
        return instance.m <= FEW_PAIRS
    if not by_weight:
        return instance.m <= max(FEW_PAIRS, k * instance.n)
    if instance.m <= (cost := _pricing_cost(instance, k)):
        return True
    sample = instance.weight[:: instance.m // 32 + 1]
    return instance.m <= TIED_SPEED * cost and len(set(sample.tolist())) <= FEW_WEIGHTS


def most_scans(instance: Instance, k: int) -> int | None:
    """When a whole search gives way to pricing; None if there are too few edges to price."""
    if not isinstance(instance, Graph) or instance.m <= max(FEW_PAIRS, k * instance.n):
        return None
    return PATIENCE * (_pricing_cost(instance, k) + instance.m)


def has_priced_too_long(instance: Instance, rounds: int) -> bool:
    """Whether the rounds have cost as much as a search of all the edges, if those are listed."""
    if type(instance) is not Graph:
        return False
    each = ROUND_COST + ROUND_COST_PER_VERTEX * instance.n + PASS_COST * instance.m
    return rounds * each > instance.m


def _pricing_cost(graph: Graph, k: int) -> int:
    choosers = 2 * min(graph.cells.shape) if isinstance(graph, CostTable) else graph.n
    return FEW_EDGES + CANDIDATE_COST * k * choosers
