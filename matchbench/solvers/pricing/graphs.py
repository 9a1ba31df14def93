"""Candidates and pricing over edge arrays: one pass over all the edges for each question."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from matchbench.jit.compiled import entry, kernel
from matchbench.model import NONE, Bools, Duals, Floats, Graph, Int32s, Int64s
from matchbench.model.cost_table import CostTable
from matchbench.solvers.gains import gains
from matchbench.solvers.pricing.edges import NO_GUESS, Edges
from matchbench.solvers.pricing.fit import fitted
from matchbench.solvers.pricing.nesting import Nesting, nesting_of, shared_dual
from matchbench.solvers.pricing.shortlist import (
    ANY_SLACK,
    Shortlists,
    empty_shortlists,
    offer,
    scatter,
)

CROWDED = 0.85
"""Candidates are crowded when half of the vertices get more than this share of the choices."""

LEVELLING_SWEEPS = 3

OBLONG = 2
"""Where one side is so many times the other, most of it stays unmatched, and does not choose."""

OUTBID = 8
"""To be spread, a violation must pass what its ends have already risen by one part in this many."""


class Scan(NamedTuple):
    """All the edges, whose scaled gains are `factor * weight + constant`."""

    u: Int32s
    v: Int32s
    weight: Int64s
    factor: int
    constant: int


class GraphPricer:
    """A `Pricer` for a graph."""

    def __init__(self, graph: Graph, sign: int) -> None:
        self._graph = graph
        self._sign = sign
        self._long_side = _long_side(graph)
        self.guess: Floats = NO_GUESS

    @cached_property
    def largest_gain(self) -> int:
        return _largest_size(self._graph.weight) if self._sign else 1

    def everything(self) -> Edges:
        graph = self._graph
        return Edges(graph.u, graph.v, gains(graph.weight, self._sign))

    def candidates(self, k: int) -> Edges:
        n = self._graph.n
        if self._graph.m <= k * n:
            return self.everything()
        lists = self._least_slack(Duals.without_sets(1, np.zeros(n, np.int64)), k, ANY_SLACK)
        if self._long_side is None and self._crowded(lists):
            levelled = self._levelled_duals()
            self.guess = levelled.vertex / levelled.scale
            lists = self._least_slack(levelled, k, ANY_SLACK)
        return self._listed(lists)[0]

    def sample(self, k: int) -> Edges:
        stride = self._graph.m // max(1, k * self._graph.n)
        return self.everything() if stride < 2 else self._edges(_one_in(stride, self._graph.m))

    def violated(self, duals: Duals, k: int = 3, tolerance: int = 0) -> tuple[Edges, Int64s]:
        edges, slack = self._listed(self._least_slack(duals, k, -tolerance))
        return edges, -slack

    def spread(self, duals: Duals, k: int, tolerance: int) -> Edges:
        scan = self._scan(int(duals.scale))
        return self._edges(_spread(scan, duals.vertex, nesting_of(duals), k, tolerance))

    def uncovered(self, cover: Duals, k: int = 3) -> Edges:
        return self._listed(GraphPricer(self._graph, 0)._least_slack(cover, k, 0))[0]

    def _scan(self, scale: int) -> Scan:
        graph = self._graph
        return Scan(graph.u, graph.v, graph.weight, *_terms(scale, self._sign))

    def _least_slack(self, duals: Duals, k: int, below: int) -> Shortlists:
        graph, nesting = self._graph, nesting_of(duals)
        lists = empty_shortlists(graph.n, k, below)
        if self._long_side is not None:
            lists.bar[self._long_side] = lists.slack[self._long_side] = -ANY_SLACK
        if isinstance(graph, CostTable):
            terms = _terms(int(duals.scale), self._sign)
            _offer_cells(graph.cells, terms, duals.vertex, nesting, lists, below)
        else:
            _offer_edges(self._scan(int(duals.scale)), duals.vertex, nesting, lists, below)
        return lists

    def _listed(self, lists: Shortlists) -> tuple[Edges, Int64s]:
        filled = lists.item != NONE
        chosen, first = np.unique(lists.item[filled], return_index=True)
        return self._edges(chosen), lists.slack[filled][first]

    def _edges(self, chosen: Int32s) -> Edges:
        graph = self._graph
        return Edges(*graph.ends(chosen), gains(graph.weight[chosen], self._sign))

    def _crowded(self, lists: Shortlists) -> bool:
        """Whether the vertices all prefer the same few, so that gain alone is a poor guide."""
        graph = self._graph
        chooser, place = np.nonzero(lists.item != NONE)
        u, v = graph.ends(lists.item[chooser, place])
        times_chosen = np.bincount(u + v - chooser, minlength=graph.n)
        times_chosen.sort()
        return bool(times_chosen[graph.n // 2 :].sum() > CROWDED * len(u))

    def _levelled_duals(self) -> Duals:
        """The fit of gain(uv) by y(u) + y(v), which takes out who is popular."""
        graph, scale, reach = self._graph, 16, 2 * self.largest_gain
        fit = self._sign * fitted(graph.n, graph.u, graph.v, graph.weight, LEVELLING_SWEEPS)[0]
        return Duals.without_sets(scale, (scale * fit.clip(-reach, reach)).astype(np.int64))


def _long_side(graph: Graph) -> Bools | None:
    """The vertices of the larger side, if the graph is oblong."""
    if graph.left is None:
        return None
    larger = graph.left if 2 * np.count_nonzero(graph.left) > graph.n else ~graph.left
    if np.count_nonzero(larger) < OBLONG * np.count_nonzero(~larger):
        return None
    has_inner_edge = not isinstance(graph, CostTable) and (larger[graph.u] & larger[graph.v]).any()
    return None if has_inner_edge else larger


def _terms(scale: int, sign: int) -> tuple[int, int]:
    """The factor and the constant that make a weight a scaled gain."""
    return (scale * sign, 0) if sign else (0, scale)


@entry
def _largest_size(weight: Int64s) -> int:
    largest = 0
    for edge in range(len(weight)):
        largest = max(largest, abs(weight[edge]))
    return largest


@kernel
def _gain(scan: Scan, edge: int) -> int:
    return scan.factor * scan.weight[edge] + scan.constant


@entry
def _offer_edges(scan: Scan, dual: Int64s, nesting: Nesting, lists: Shortlists, below: int) -> None:
    """Offer every edge with slack under `below` to both its ends."""
    for edge in range(len(scan.u)):
        u, v = np.uint32(scan.u[edge]), np.uint32(scan.v[edge])  # unsigned: no wrap-around test
        slack = dual[u] + dual[v] - _gain(scan, edge)
        # Odd sets only add slack, so nearly every edge is dismissed without looking at them.
        if slack >= below or slack > max(lists.bar[u], lists.bar[v]):
            continue
        slack += shared_dual(nesting, nesting.place[u], nesting.place[v])
        tie = scatter(scan.u[edge], scan.v[edge])
        offer(lists, scan.u[edge], edge, slack, tie)
        offer(lists, scan.v[edge], edge, slack, tie)


@entry
def _offer_cells(
    cells: Int64s,
    terms: tuple[int, int],
    dual: Int64s,
    nesting: Nesting,
    lists: Shortlists,
    below: int,
) -> None:
    """The same for a table, whose edges are its cells."""
    (rows, columns), (factor, constant) = cells.shape, terms
    for u in range(rows):
        own, weights, duals, bars = dual[u] - constant, cells[u], dual[rows:], lists.bar[rows:]
        for column in range(columns):
            slack = own + duals[column] - factor * weights[column]
            if slack < below and slack <= max(lists.bar[u], bars[column]):
                v = rows + column
                slack += shared_dual(nesting, nesting.place[u], nesting.place[v])
                offer(lists, u, u * columns + column, slack, scatter(u, v))
                offer(lists, v, u * columns + column, slack, scatter(u, v))


@entry
def _spread(scan: Scan, dual: Int64s, nesting: Nesting, k: int, tolerance: int) -> Int32s:
    """Cover each violated edge in passing, by half at each end, so that a popular vertex is soon
    too high to draw more. Then take up to k per vertex, from the last, which outbid the others.

    Each edge that is kept raises its ends by a fixed share, so O(n log violation) are kept.
    """
    risen, kept = np.zeros(len(dual), np.int64), []
    for edge in range(len(scan.u)):
        u, v = np.uint32(scan.u[edge]), np.uint32(scan.v[edge])
        paid = risen[u] + risen[v]
        bar = max(tolerance, paid + paid // OUTBID)
        violation = _gain(scan, edge) - dual[u] - dual[v]
        if violation > bar:
            violation -= shared_dual(nesting, nesting.place[u], nesting.place[v])
        if violation > bar:
            risen[u] += (violation - paid + 1) // 2
            risen[v] += (violation - paid + 1) // 2
            kept.append(edge)
    degree, chosen, count = np.zeros(len(dual), np.int64), np.empty(len(kept), np.int32), 0
    while kept:
        edge = kept.pop()
        if max(degree[scan.u[edge]], degree[scan.v[edge]]) < k:
            degree[scan.u[edge]] += 1
            degree[scan.v[edge]] += 1
            chosen[count] = edge
            count += 1
    return chosen[:count]


@entry
def _one_in(stride: int, count: int) -> Int32s:
    """One scattered index from each stretch of `stride`."""
    chosen = np.empty(count // stride, np.int32)
    for i in range(len(chosen)):
        chosen[i] = i * stride + scatter(i, count) % stride
    return chosen
