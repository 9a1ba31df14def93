"""Edmonds' algorithm on a growing subgraph, for every objective.

The objectives differ in their gains and in the floor under the vertex duals. A floor of 0 gives
the greatest gain. A floor of -B is the same as a bonus of B on every edge, so one deep enough puts
the number of edges first. A perfect matching is that, where one exists.
"""

from dataclasses import replace

import numpy as np

from matchbench.jit import tiers
from matchbench.model.arrays import Int32s
from matchbench.model.certificate import Certificate, Duals
from matchbench.model.instance import Graph, Instance, PointSet
from matchbench.model.objective import Objective
from matchbench.model.solution import Solution
from matchbench.solvers.edmonds import budgets
from matchbench.solvers.edmonds.calls import ANY_SIZE, MOST_EDGES, PERFECT, greatest_gain
from matchbench.solvers.edmonds.state import NEVER, WORK
from matchbench.solvers.edmonds.subgraph import Subgraph, meet_cap, plain_cover
from matchbench.solvers.interface import Options
from matchbench.solvers.pricing import Edges, Pricer, pricer_for, spatial_order
from matchbench.solvers.pricing.edges import NO_EDGES
from matchbench.solvers.watching import Progress, watcher

INTERPRETED_SECONDS = 1e-4
"""For each edge, with its check."""

COUNTERS = (*(WORK.names or ()), "pricing_rounds", "edges_used")


def solve(instance: Instance, objective: Objective, options: Options) -> Solution:
    """An optimal matching with its certificate.

    `options` holds `pricing` and `k`, and may hold `max_pairs` unless the objective is perfect.
    """
    if objective.perfect and instance.n % 2:
        return Solution(None, Certificate())
    if isinstance(instance, Graph) or instance.m <= budgets.FEW_PAIRS:
        return _Job(instance.as_graph(), objective, options).solve()
    order = spatial_order(instance)  # neighbours then share cache lines
    points = PointSet(instance.name, instance.coords[order], instance.metric)
    found = _Job(points, objective, options).solve()
    assert found.pairs is not None and found.certificate is not None
    return replace(found, pairs=order[found.pairs], certificate=found.certificate.renumbered(order))


def is_small(instance: Instance) -> bool:
    """Whether plain Python will solve it sooner than compiled code could."""
    return tiers.expect(INTERPRETED_SECONDS * (instance.m + 3 * instance.n), greatest_gain)


class _Job:
    subgraph: Subgraph
    pricer: Pricer | None = None  # unless the subgraph is the whole graph
    pricing_rounds = 0
    most_scans = NEVER  # of the first search of a whole graph
    common_gain: int | None = None

    def __init__(self, instance: Instance, objective: Objective, options: Options) -> None:
        self.instance, self.objective, self.options = instance, objective, options
        cap = options.get("max_pairs")
        self.cap = cap if cap is not None and cap < instance.n // 2 else None

    def solve(self) -> Solution:
        gain = self.common_gain = self._common_gain()
        if self.objective is Objective.MAX_WEIGHT and gain is not None and gain <= 0:
            nothing = np.empty((0, 2), np.int32)
            return Solution(nothing, Certificate(self._level(0)), dict.fromkeys(COUNTERS, 0))
        self._choose_edges(self.objective.sign if gain is None else 0)
        pairs, certificate = self._weighted() if gain is None else self._unweighted(gain)
        scanned, *steps = self.subgraph.counts
        scanned, used = scanned + self.subgraph.scanned, len(self.subgraph.edges[0])
        work = dict(zip(COUNTERS, (scanned, *steps, self.pricing_rounds, used), strict=True))
        if self.objective.perfect and 2 * len(pairs) < self.instance.n:
            return Solution(None, Certificate(size=certificate.size), work)
        if self.cap is not None and len(pairs) >= self.cap:
            # Only equal gains leave too many pairs. The cap itself bounds the size.
            proof = certificate.gain if gain is None else self._level(gain)
            return Solution(pairs[: self.cap], Certificate(gain=proof), work)
        return Solution(pairs, certificate, work)

    def _common_gain(self) -> int | None:
        """The gain of every edge, where it is the same for all."""
        if self.objective.sign == 0 or self.instance.m == 0:
            return 1
        if isinstance(self.instance, Graph):
            first = set(self.instance.weight[:16].tolist())
            if len(first) == 1 and (self.instance.weight == (weight := first.pop())).all():
                return self.objective.sign * int(weight)
        return None

    def _level(self, gain: int) -> Duals:
        """Where all gains are equal, these prove any matching the best of its size."""
        return Duals.without_sets(2, np.full(self.instance.n, gain, np.int64))

    def _choose_edges(self, sign: int) -> None:
        """All of them where they are few, and otherwise the candidates of a pricer."""
        instance, k = self.instance, self.options["k"]
        may_price = self.options["pricing"] == "on"
        if may_price and not budgets.starts_whole(instance, k, by_weight=sign != 0):
            self._choose_candidates(sign)
            return
        graph, reorder = instance.as_graph(), isinstance(instance, Graph) and sign != 0
        self.subgraph = Subgraph(graph.n, graph.u, graph.v, graph.weight, sign, reorder)
        if may_price:
            self.most_scans = budgets.most_scans(instance, k) or NEVER

    def _choose_candidates(self, sign: int) -> None:
        instance, k = self.instance, self.options["k"]
        self.pricer = pricer_for(instance, sign)
        edges = self.pricer.candidates(k) if sign else self.pricer.sample(k)
        reorder = isinstance(instance, Graph) and sign != 0
        self.subgraph = Subgraph(instance.n, *edges, abs(sign), reorder)

    def _unweighted(self, gain: int) -> tuple[Int32s, Certificate]:
        pairs, cover = self._most_edges(is_final=True)
        if self.objective is Objective.CARDINALITY:
            return pairs, Certificate(size=cover)
        if self.objective is Objective.MAX_WEIGHT:
            duals = replace(cover, vertex=gain * cover.vertex, odd_set=gain * cover.odd_set)
            return pairs, Certificate(gain=duals)
        return pairs, Certificate(self._level(gain), cover)

    def _most_edges(self, is_final: bool = False) -> tuple[Int32s, Duals]:
        """A maximum matching of the whole graph and its cover. The subgraph grows to hold it."""
        while True:
            pairs, cover = self.subgraph.most_edges()
            is_full = len(pairs) == self.instance.n // 2
            if not self.pricer or (is_full and not is_final):
                return pairs, cover
            uncovered = NO_EDGES if is_full else self.pricer.uncovered(cover)
            self._end_round(pairs if is_final else None, uncovered)
            if len(uncovered.u) == 0:
                return pairs, cover
            self.subgraph.extend(uncovered)

    def _end_round(self, pairs: Int32s | None, added: Edges) -> None:
        """Count a pricing round. `pairs` are the subgraph's optimum, or None if size was all."""
        self.pricing_rounds += 1
        if tell := watcher():
            progress = Progress(len(self.subgraph.edges[0]), None, len(added.u))
            if pairs is not None:
                size, each = len(pairs[: self.cap]), self.common_gain
                gain = self.subgraph.gain_of(pairs) if each is None else each * size
                progress = progress._replace(gain=gain, pairs=size)
            tell(progress)

    def _weighted(self) -> tuple[Int32s, Certificate]:
        objective, subgraph, n = self.objective, self.subgraph, self.instance.n
        size = PERFECT if objective.perfect else MOST_EDGES if objective.size_first else ANY_SIZE
        if self.pricer:
            return self._priced(self.pricer, min(size, MOST_EDGES))
        pairs, duals, cover = subgraph.greatest_gain(size, most_scans=self.most_scans)
        if (spent := subgraph.counts[0]) >= self.most_scans:
            self._choose_candidates(objective.sign)
            self.subgraph.scanned = spent
            return self._weighted()
        if objective.perfect and cover:
            if 2 * cover[0] < n:
                return pairs, Certificate(size=subgraph.duals_of(cover))
            pairs, duals, _ = subgraph.greatest_gain(size)  # it had given up too soon
        if self.cap is not None:
            pairs, duals = meet_cap(subgraph, self.cap, pairs, duals)
        return pairs, Certificate(duals, subgraph.duals_of(cover) if size == MOST_EDGES else None)

    def _priced(self, pricer: Pricer, size: int) -> tuple[Int32s, Certificate]:
        """Search and price in turn. Each search goes on from the blossoms and duals of the last."""
        cover = None
        if size != ANY_SIZE and isinstance(self.instance, Graph):
            pairs, cover = self._most_edges()
            if self.objective.perfect and 2 * len(pairs) < self.instance.n:
                return pairs, Certificate(size=cover)
        elif self.objective.size_first:
            cover = plain_cover(self.instance.n)
        while True:
            pairs, duals, _ = self.subgraph.greatest_gain(size, pricer.largest_gain, pricer.guess)
            if self.cap is not None:
                pairs, duals = meet_cap(self.subgraph, self.cap, pairs, duals)
            violated, _ = pricer.violated(duals)
            if violated.is_crowded() and len((spread := pricer.spread(duals, 3, 0)).u):
                violated = spread
            is_overdue = budgets.has_priced_too_long(self.instance, self.pricing_rounds + 1)
            if len(violated.u) and is_overdue:
                violated = pricer.everything()
            self._end_round(pairs, violated)
            if len(violated.u) == 0:
                return pairs, Certificate(duals, cover if self.objective.size_first else None)
            self.subgraph.extend(violated)
