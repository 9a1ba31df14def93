"""Grötschel and Holland's two heuristics: the odd components of the support's heavier edges.

After a cut, the next LPs would try such edges one after another. An odd component of them all is
violated if its vertices are covered, and cuts off every such try at once.

Weights often have levels: a large first criterion, and a small second one. The edges that tie in
the first then have reduced costs far below all others, at whatever magnitude. So each wide gap
among the reduced costs marks one more level of ties.
"""

import numpy as np

from matchbench.model import Floats, Int64s
from matchbench.solvers.cutting_plane.separation.support import (
    NOISE,
    VIOLATION,
    Support,
    components,
    grouped,
    not_among,
)

WIDE_GAP = 8
"""A ratio between two reduced costs with none between them."""


def heuristic_1(support: Support) -> list[Int64s]:
    """The violated odd components of the whole support."""
    return _violated_components(support, support)


def heuristic_2(support: Support) -> list[Int64s]:
    """The violated odd components of the edges with x >= 0.3."""
    return _violated_components(support, support.only(support.x >= 0.3))


def _violated_components(support: Support, joining: Support) -> list[Int64s]:
    component = components(support.n, joining.u, joining.v)
    size = np.bincount(component, minlength=support.n)
    inner = support.only(component[support.u] == component[support.v])
    inside = np.bincount(component[inner.u], inner.x, support.n)
    violated = (size % 2 == 1) & (inside > size // 2 + VIOLATION)
    return grouped(component, np.flatnonzero(violated[component]))


def tied_components(columns: Support, reduced_cost: Floats, tie: float) -> list[Int64s]:
    """Violated odd sets, given all of an LP's edges. A reduced cost up to `tie` > 0 counts as 0."""
    rising = np.sort(reduced_cost[reduced_cost > tie])
    sets: list[Int64s] = []
    for level in (tie, *rising[:-1][rising[1:] > WIDE_GAP * rising[:-1]]):
        tied = columns.only((reduced_cost <= level) | (columns.x > NOISE))
        sets += not_among(heuristic_1(tied), sets)
    return sets
