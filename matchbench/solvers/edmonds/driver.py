"""Edmonds' algorithm on a growing subgraph, for every objective.

The objectives differ in their gains and in the floor under the vertex duals. A floor of 0 gives
the greatest gain. A floor of -B is the same as a bonus of B on every edge, so one deep enough puts
the number of edges first. A perfect matching is that, once it is known to exist.
"""

from dataclasses import replace

import numpy as np

from matchbench.model.arrays import NONE, Int32s, Int64s
from matchbench.model.certificate import Certificate, Duals
from matchbench.model.compiled import brief_entry
from matchbench.model.instance import Graph, Instance, PointSet
from matchbench.model.objective import Objective
from matchbench.model.solution import Solution, pairs_of
from matchbench.solvers.edmonds import cardinality
from matchbench.solvers.edmonds.cap import meet_cap
from matchbench.solvers.edmonds.export import duals_of, mates
from matchbench.solvers.edmonds.search import SOLO_BUDGET, advance
from matchbench.solvers.edmonds.start import admit_edges, start_greedily
from matchbench.solvers.edmonds.state import CACHED_VERTICES, NEVER, WORK, allocated_state
from matchbench.solvers.edmonds.subgraph import Subgraph
from matchbench.solvers.interface import Options
from matchbench.solvers.pricing import Pricer, pricer_for
from matchbench.solvers.pricing.points import spatial_order

FEW_EDGES = 4000
"""Up to so many edges, one search of them all costs less than the calls that pricing makes."""

COUNTERS = (*(WORK.names or ()), "pricing_rounds", "edges_used")


def solve(instance: Instance, objective: Objective, options: Options) -> Solution:
    """An optimal matching with its certificate.

    `options` holds `pricing` and `k`, and may hold `max_pairs` unless the objective is perfect.
    """
    if objective.perfect and instance.n % 2:
        return Solution(None, Certificate())
    if isinstance(instance, Graph) or instance.m <= FEW_EDGES:
        return _Job(instance.as_graph(), objective, options).solve()
    order = spatial_order(instance)  # neighbours then share cache lines
    points = PointSet(instance.name, instance.coords[order], instance.metric)
    return _renumbered(_Job(points, objective, options).solve(), order)


class _Job:
    def __init__(self, instance: Instance, objective: Objective, options: Options) -> None:
        self.instance, self.objective, self.k = instance, objective, options["k"]
        self.pricing = options["pricing"] == "on" and instance.m > FEW_EDGES
        cap = options.get("max_pairs")
        self.cap = cap if cap is not None and cap < instance.n // 2 else None
        self.work = dict.fromkeys(COUNTERS, 0)

    def solve(self) -> Solution:
        gain = self._common_gain()
        mate, certificate = self._weighted() if gain is None else self._unweighted(gain)
        pairs = pairs_of(mate)
        if self.objective.perfect and 2 * len(pairs) < len(mate):
            return Solution(None, Certificate(size=certificate.size), self.work)
        if self.cap is not None and len(pairs) >= self.cap:
            # Only equal gains leave too many pairs. The cap itself bounds the size.
            proof = certificate.gain if gain is None else self._level_duals(gain)
            return Solution(pairs[: self.cap], Certificate(gain=proof), self.work)
        return Solution(pairs, certificate, self.work)

    def _level_duals(self, gain: int) -> Duals:
        """Where all gains are equal, these prove any matching the best of its size."""
        least = max(gain, 0) if self.objective is Objective.MAX_WEIGHT else gain
        return Duals.without_sets(2, np.full(self.instance.n, least, np.int64))

    def _common_gain(self) -> int | None:
        """The gain of every edge, where it is the same for all."""
        if self.objective.sign == 0 or self.instance.m == 0:
            return 1
        if isinstance(self.instance, Graph) and _all_equal(self.instance.weight):
            return self.objective.sign * int(self.instance.weight[0])
        return None

    def _unweighted(self, gain: int) -> tuple[Int32s, Certificate]:
        n = self.instance.n
        if self.objective is Objective.MAX_WEIGHT and gain <= 0:
            return np.full(n, NONE, np.int32), Certificate(gain=self._level_duals(gain))
        pricer = pricer_for(self.instance, 0)
        edges = pricer.sample(self.k) if self.pricing else pricer.everything()
        mate, cover = self._most_edges(pricer, Subgraph(n, edges, reorder=False))
        if self.objective is Objective.CARDINALITY:
            return mate, Certificate(size=cover)
        if self.objective is Objective.MAX_WEIGHT:
            duals = replace(cover, vertex=gain * cover.vertex, odd_set=gain * cover.odd_set)
            return mate, Certificate(gain=duals)
        return mate, Certificate(self._level_duals(gain), cover)

    def _weighted(self) -> tuple[Int32s, Certificate]:
        pricer = pricer_for(self.instance, self.objective.sign)
        edges = pricer.candidates(self.k) if self.pricing else pricer.everything()
        n, is_graph = self.instance.n, isinstance(self.instance, Graph)
        subgraph = Subgraph(n, edges, reorder=is_graph and n > CACHED_VERTICES)
        if self.objective is Objective.MAX_WEIGHT:
            mate, duals = self._greatest_gain(pricer, subgraph, floor=0)
            return mate, Certificate(gain=duals)
        if isinstance(self.instance, PointSet):
            cover = _plain_cover(self.instance.n)
        else:
            mate, cover = self._most_edges(pricer, subgraph)
            if self.objective.perfect and (mate == NONE).any():
                return mate, Certificate(size=cover)
        # An augmenting path has fewer than n edges, so it loses less gain than this bonus.
        bonus = self.instance.n * pricer.largest_gain + 1
        mate, duals = self._greatest_gain(pricer, subgraph, floor=-bonus)
        return mate, Certificate(duals, cover if self.objective.size_first else None)

    def _most_edges(self, pricer: Pricer, subgraph: Subgraph) -> tuple[Int32s, Duals]:
        """A maximum matching of the whole graph and its cover. The subgraph grows to hold it."""
        forest = cardinality.empty_forest(subgraph.n)
        while True:
            cardinality.maximise(forest, subgraph.graph)
            if np.count_nonzero(forest.mate == NONE) <= 1:
                cover = _plain_cover(subgraph.n)
                break
            cover = subgraph.outward_duals(cardinality.cover_of(forest))
            if self._is_whole(subgraph):
                break
            self.work["pricing_rounds"] += 1
            uncovered = pricer.uncovered(cover)
            if len(uncovered.u) == 0:
                break
            subgraph.extend(uncovered)
        self.work["edges_scanned"] += int(forest.progress[0]["edges_scanned"])
        self.work["edges_used"] = len(subgraph.edges.u)
        return subgraph.outward_mates(forest.mate), cover

    def _greatest_gain(
        self, pricer: Pricer, subgraph: Subgraph, floor: int
    ) -> tuple[Int32s, Duals]:
        """Search and price in turn. Each search goes on from the blossoms and duals of the last."""
        state = allocated_state(subgraph.n)
        guess = subgraph.inward_guess(pricer.guess)
        start_greedily(state, subgraph.graph, floor, pricer.largest_gain, guess)
        while True:
            advance(state, subgraph.graph, SOLO_BUDGET, NEVER)
            if self.cap is not None:
                meet_cap(state, subgraph.graph, self.cap, floor, pricer.largest_gain)
            duals = subgraph.outward_duals(duals_of(state))
            if self._is_whole(subgraph):
                break
            self.work["pricing_rounds"] += 1
            violated, _ = pricer.violated(duals)
            if len(violated.u) == 0:
                break
            if violated.is_crowded() and len((spread := pricer.spread(duals, 3, 0)).u):
                violated = spread
            admit_edges(state, *subgraph.extend(violated))
        for name, count in zip(COUNTERS, state.work.item(0), strict=False):
            self.work[name] += count
        self.work["edges_used"] = len(subgraph.edges.u)
        return subgraph.outward_mates(mates(state)), duals

    def _is_whole(self, subgraph: Subgraph) -> bool:
        return len(subgraph.edges.u) == self.instance.m


@brief_entry
def _all_equal(weight: Int64s) -> bool:
    """In stretches, so that the loop vectorises and random weights still end it at once."""
    for begin in range(0, len(weight), 1024):
        differences = 0
        stretch = weight[begin : begin + 1024]
        for i in range(len(stretch)):
            differences |= stretch[i] ^ weight[0]
        if differences:
            return False
    return True


def _plain_cover(n: int) -> Duals:
    """The proof that no matching has more than n // 2 edges."""
    if n % 2 == 0 or n == 1:
        return Duals.without_sets(2, np.full(n, 1 - n % 2, np.int64))
    everyone, top = np.zeros(n, np.int32), np.full(1, NONE, np.int32)
    return Duals(1, np.zeros(n, np.int64), everyone, np.ones(1, np.int64), top)


def _renumbered(solution: Solution, order: Int32s) -> Solution:
    """A solution in which vertex i stands for `order[i]`, in the original numbers."""
    assert solution.pairs is not None and solution.certificate is not None
    certificate = solution.certificate.renumbered(order)
    return replace(solution, pairs=order[solution.pairs], certificate=certificate)
