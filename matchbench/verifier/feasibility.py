"""Dual feasibility: the search for one edge of the whole graph that the duals do not cover."""

import numpy as np

from matchbench.jit.compiled import entry
from matchbench.model import NONE, Graph, Instance, Int32s, Int64s
from matchbench.model.cost_table import CostTable
from matchbench.verifier.duals import CheckedDuals, Supply, covers, supply_of
from matchbench.verifier.points import search_points

FEW_PAIRS = 2**17
"""Up to so many, a list of all pairs takes milliseconds, and spares compiling the searches."""


def uncovered_edge(instance: Instance, sign: int, duals: CheckedDuals) -> tuple[int, int] | None:
    """An edge with less supply than its scaled gain: `sign * weight`, or 1 where the sign is 0."""
    if isinstance(instance, CostTable) and instance.m > FEW_PAIRS:
        u, v = _search_table(instance.cells, sign, duals.supply)
    elif isinstance(instance, Graph) or instance.m <= FEW_PAIRS:
        graph = instance.as_graph()
        edges = graph.u, graph.v, graph.weight
        u, v = _search_edges(*edges, sign, duals.y, *duals.forest, duals.scale)
    elif sign == 0:
        u, v = _search_complete(duals.supply)
    else:
        u, v, _ = search_points(instance, sign, duals.supply)
    return None if u == NONE else (min(u, v), max(u, v))


@entry
def _search_edges(
    u: Int32s,
    v: Int32s,
    weight: Int64s,
    sign: int,
    y: Int64s,
    own_set: Int32s,
    own_parent: Int32s,
    z: Int64s,
    scale: int,
) -> tuple[int, int]:
    supply = supply_of(y, own_set, own_parent, z, scale)
    for edge in range(len(u)):
        if not covers(supply, u[edge], v[edge], sign * weight[edge] if sign else 1):
            return u[edge], v[edge]
    return NONE, NONE


@entry
def _search_table(cells: Int64s, sign: int, supply: Supply) -> tuple[int, int]:
    rows, columns = cells.shape
    for u in range(rows):
        for column in range(columns):
            if not covers(supply, u, rows + column, sign * cells[u, column] if sign else 1):
                return u, rows + column
    return NONE, NONE


@entry
def _search_complete(supply: Supply) -> tuple[int, int]:
    """The complete graph with a gain of 1 on every edge, in O(n log n).

    Each set is put together from its own vertices and its subsets, one at a time. The edges
    from a new part to the earlier ones share their sets, so the worst joins the two lowest y.
    """
    y, parent = supply.y, supply.nesting.parent
    n = len(y)
    lowest = np.full(len(parent), NONE, np.int32)
    for part in range(n + len(parent) - 1):
        u = part if part < n else lowest[part - n]
        whole = supply.innermost[part] if part < n else parent[part - n]
        v = lowest[whole]
        if v != NONE and not covers(supply, u, v, 1):
            return u, v
        if v == NONE or y[u] < y[v]:
            lowest[whole] = u
    return NONE, NONE
