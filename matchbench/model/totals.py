"""A matching's weights and total in the user's own numbers."""

import math
import sys
from decimal import Decimal

from matchbench.model.arrays import Int32s, Int64s
from matchbench.model.exact import EXACT
from matchbench.model.instance import Graph, Instance
from matchbench.model.objective import Objective
from matchbench.model.solution import mates_of


def edges_of(graph: Graph, pairs: Int32s) -> Int64s:
    """The positions of those of some disjoint pairs that are edges. O(n + m)."""
    return graph.edges_to(mates_of(graph.n, pairs))


def user_total(
    instance: Instance, objective: Objective, weight: int, pairs: Int32s
) -> int | Decimal:
    """What the pairs weigh, given the total of their integers; their number for `cardinality`.

    A `weight` that is misstated stays off by as much.
    """
    units = instance.units
    if not objective.sign:
        return weight
    if units.exact is None or not isinstance(instance, Graph):
        return units.to_user(weight)
    edges = edges_of(instance, pairs)
    total, excess = units.exact.total(edges), weight - int(instance.weight[edges].sum())
    return EXACT.add(total, units.to_user(excess)) if excess else total


def user_weights(graph: Graph, edges: Int64s) -> list[int | Decimal]:
    """The weight of each of these edges in the user's units."""
    if graph.units.exact is not None:
        return [*graph.units.exact[edges].values()]
    return [graph.units.to_user(weight) for weight in graph.weight[edges].tolist()]


def as_error(doubt: Decimal) -> float:
    """A bound on an error, as a finite float."""
    return min(float(doubt), sys.float_info.max)


def as_number(total: int | Decimal) -> int | float:
    """An int as it is, and otherwise the nearest float; beyond all floats, the nearest int."""
    if isinstance(total, int):
        return total
    nearest = float(total)
    return nearest if math.isfinite(nearest) else round(total)
