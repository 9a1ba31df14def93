"""The Hungarian method for bipartite graphs (section 2.1 of the thesis), under every objective."""

import numpy as np

from matchbench.jit import tiers
from matchbench.model import Certificate, Duals, Instance, Objective, Solution, pairs_of
from matchbench.model.arrays import NONE, Bools, Int32s, Int64s
from matchbench.solvers.adjacency import Arcs, arcs_from
from matchbench.solvers.bipartition import split
from matchbench.solvers.gains import gains, gains_for_most_edges
from matchbench.solvers.hungarian.trees import COUNTERS, match_rows, new_search, reachable
from matchbench.solvers.interface import Options


def solve(instance: Instance, objective: Objective, options: Options) -> Solution:
    """Find a matching of most gain. Where edges count first, each edge gains a large bonus."""
    graph, is_row = split(instance)
    tiers.expect(tiers.SECONDS_PER_PAIR * graph.n**0.5 * graph.m, match_rows)
    rows = np.flatnonzero(is_row)
    if objective.perfect and 2 * len(rows) < graph.n:
        return Solution(None, Certificate(size=_cover(is_row)))
    gain, bonus = gains(graph.weight, objective.sign), 0
    if objective.perfect or objective.size_first:
        gain, bonus = gains_for_most_edges(gain, len(rows))
    search = new_search(arcs_from(is_row, graph.u, graph.v, gain))
    match_rows(search, _scattered(rows), is_row, objective.perfect)
    counters = dict(zip(COUNTERS, search.counters.tolist(), strict=True))
    pairs, duals = pairs_of(search.mate), Duals.without_sets(2, 2 * search.label - bonus)
    if objective is Objective.CARDINALITY:
        return Solution(pairs, Certificate(size=duals), counters)
    if objective is Objective.MAX_WEIGHT:
        return Solution(pairs, Certificate(duals), counters)
    cover = _konig_cover(search.arcs, is_row, search.mate, search.label)
    if objective.perfect and 2 * len(pairs) < graph.n:
        return Solution(None, Certificate(size=cover), counters)
    return Solution(pairs, Certificate(duals, cover if objective.size_first else None), counters)


def _scattered(rows: Int64s) -> Int64s:
    """The rows in golden-ratio order. Taken along a path, each tree could span all before it."""
    return rows[np.argsort(rows * 0x9E3779B9 & 0xFFFFFFFF)]


def _konig_cover(arcs: Arcs, is_row: Bools, mate: Int32s, label: Int64s) -> Duals:
    """The columns that alternating paths reach from the rows given up on, and the other rows."""
    given_up = np.flatnonzero(is_row & (mate == NONE) & (label == 0))
    return _cover(is_row != reachable(arcs, mate, given_up))


def _cover(chosen: Bools) -> Duals:
    return Duals.without_sets(1, chosen.astype(np.int64))
