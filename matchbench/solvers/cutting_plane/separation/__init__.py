"""Finding the odd sets S that an LP's solution violates: x(E(S)) > (|S| - 1) / 2."""

import numpy as np

from matchbench.model import Duals, Int32s, Int64s
from matchbench.solvers.cutting_plane.separation.heuristics import heuristic_1, heuristic_2
from matchbench.solvers.cutting_plane.separation.padberg_rao import padberg_rao
from matchbench.solvers.cutting_plane.separation.shrinking import expanded, shrunk
from matchbench.solvers.cutting_plane.separation.support import Support, components, grouped

Found = dict[str, list[Int64s]]
"""Odd sets, each sorted, by the name of the routine that found them."""

HEURISTICS = {
    "both": (heuristic_1, heuristic_2),
    "1": (heuristic_1,),
    "2": (heuristic_2,),
    "none": (),
}


def has_heuristic_1(heuristics: str) -> bool:
    """Whether this value of the option allows heuristic 1, and with it those that extend it."""
    return heuristic_1 in HEURISTICS[heuristics]


def separate(support: Support, duals: Duals, heuristics: str) -> Found:
    """Violated odd sets, if there are any. Those that cross no set of the duals are preferred."""
    if len(duals.odd_set):
        smaller, node = shrunk(support, duals)
        if found := _in_turn(smaller, heuristics):
            return {name: [expanded(nodes, node) for nodes in sets] for name, sets in found.items()}
    return _in_turn(support, heuristics)


def initial_cuts(n: int, u: Int32s, v: Int32s, heuristics: str) -> Found:
    """Heuristic 1 before any LP: the odd components of these edges that have a cycle.

    Without these cuts a lone odd cycle must grow over its whole component, a little with each LP.
    """
    if not has_heuristic_1(heuristics):
        return {}
    component = components(n, u, v)
    size, edges = np.bincount(component, minlength=n), np.bincount(component[u], minlength=n)
    wanted = (size % 2 == 1) & (edges >= size)
    return {heuristic_1.__name__: grouped(component, np.flatnonzero(wanted[component]))}


def load_kernels() -> None:
    """Separate a triangle. Many solves need no flow, so else a later one might pay to load it."""
    corners = np.arange(3, dtype=np.int32)
    triangle = Support(3, corners, np.roll(corners, 1), np.full(3, 0.5))
    padberg_rao(shrunk(triangle, Duals.without_sets(1, np.zeros(3, np.int64)))[0])


def _in_turn(support: Support, heuristics: str) -> Found:
    """Hand each component from routine to routine, until one finds a violated set in it."""
    support = support.fractional()
    component = components(support.n, support.u, support.v)
    is_cut = np.zeros(support.n, np.bool_)  # by component
    found = {}
    for routine in (*HEURISTICS[heuristics], padberg_rao):
        if len(support.x) and (sets := routine(support)):
            found[routine.__name__] = sets
            is_cut[component[[members[0] for members in sets]]] = True
            support = support.only(~is_cut[component[support.u]])
    return found
