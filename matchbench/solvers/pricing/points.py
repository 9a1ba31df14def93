"""Candidates and pricing over a point set, in memory linear in the number of points."""

from functools import cached_property

import numpy as np

from matchbench.jit import tiers
from matchbench.model import NONE, Duals, Floats, Int32s, Int64s, PointSet
from matchbench.model.distance import ATT, EUCLIDEAN, GEO
from matchbench.solvers.gains import gains
from matchbench.solvers.pricing.auction import LAST_SAMPLE, SMALLEST_SAMPLE, auctioned_partners
from matchbench.solvers.pricing.edges import NO_EDGES, NO_GUESS, Edges, first_occurrences
from matchbench.solvers.pricing.halving import WINDOW, halving_guess, opposite_partners
from matchbench.solvers.pricing.kdtree import build_tree
from matchbench.solvers.pricing.nesting import nesting_of
from matchbench.solvers.pricing.regions import HALF_THE_GLOBE, Query, offer_pairs
from matchbench.solvers.pricing.sectors import offer_long_pairs
from matchbench.solvers.pricing.shortlist import ANY_SLACK, empty_shortlists
from matchbench.solvers.pricing.sieve import sift_pairs
from matchbench.solvers.pricing.tiles import BLOCK

NEAR_LEAF = 16
FAR_LEAF = 128
"""Boxes bound far pairs poorly, so that search relies on long vectorised scans instead."""

PROBES = 16
TREE_SHARE = 1 / 12
"""The sieve is the cheaper once the tree weighs a point against this share of the others."""

EVEN_SHARE = 0.65
"""A guess is good if this share of its choices is left when no point may be chosen over k times."""

SECTOR_TRIES = 2
"""Once the sectors have given up so often, the points are to blame, and not the first duals."""

MEDIAN_STEPS = 30
GUESS_SCALE = 64


def spatial_order(points: PointSet) -> Int32s:
    """An order of the points in which those close in space are mostly close."""
    return build_tree(points.coords, NEAR_LEAF).point


class PointPricer:
    """A `Pricer` for a point set."""

    def __init__(self, points: PointSet, sign: int) -> None:
        tiers.expect(tiers.SECONDS_PER_PAIR * points.m * points.coords.shape[1], offer_pairs)
        self._points = points
        self._sign = sign
        self._leaf_size = FAR_LEAF if sign > 0 else NEAR_LEAF
        self._tree = build_tree(points.coords, self._leaf_size)
        is_plane = points.coords.shape[1] == 2 and points.metric.norm in (EUCLIDEAN, ATT)
        self._by_direction = sign > 0 and is_plane
        self._sector_failures = 0
        self.guess: Floats = NO_GUESS
        self.pairs_weighed = 0  # exactly
        self.passes = 0  # of the sieve, over all pairs

    @cached_property
    def largest_gain(self) -> int:
        points = self._points
        if self._sign == 0 or points.n < 2:
            return 1
        if points.metric.norm == GEO:
            return HALF_THE_GLOBE
        corners = PointSet("", np.array([self._tree.low[1], self._tree.high[1]]), points.metric)
        return int(corners.as_graph().weight[0])

    def everything(self) -> Edges:
        graph = self._points.as_graph()
        return Edges(graph.u, graph.v, gains(graph.weight, self._sign))

    def candidates(self, k: int) -> Edges:
        n = self._points.n
        if n <= k + 1:
            return self.everything()
        if self._by_direction and (halved := self._across_halving_lines(k)):
            return halved
        if self._sign > 0:
            guess, matching = self._across_the_median()
            one, other = self._long_pairs(guess, k)
        else:
            guess, matching = Duals.without_sets(1, np.zeros(n, np.int64)), self.sample(1)
            one, other, _ = self._least_slack(guess, k, ANY_SLACK)
        return self._edges(one, other).merged(matching)

    def sample(self, k: int) -> Edges:
        point = self._tree.point
        return self._edges(point[0:-1:2], point[1::2])

    def violated(self, duals: Duals, k: int = 3, tolerance: int = 0) -> tuple[Edges, Int64s]:
        one, other, slack = self._least_slack(duals, k, -tolerance)
        edges = self._edges(one, other)
        fresh = first_occurrences(edges.u, edges.v)
        return edges.take(fresh), -slack[fresh]

    def spread(self, duals: Duals, k: int, tolerance: int) -> Edges:
        return NO_EDGES

    def uncovered(self, cover: Duals, k: int = 3) -> Edges:
        edges, _ = PointPricer(self._points, 0).violated(cover, k)
        return self._edges(edges.u, edges.v)

    def _edges(self, one: Int32s, other: Int32s) -> Edges:
        u, v = np.minimum(one, other), np.maximum(one, other)
        return Edges(u, v, gains(self._points.weights(u, v), self._sign))

    def _least_slack(self, duals: Duals, k: int, below: int) -> tuple[Int32s, Int32s, Int64s]:
        """Each point's k pairs of least slack: that point, its partner and the slack."""
        points, point = self._points, self._tree.point
        if self._by_direction and below != ANY_SLACK and self._sector_failures < SECTOR_TRIES:
            lists = empty_shortlists(points.n, k, below)
            if (work := offer_long_pairs(points, duals, lists, below)) is not None:
                self.pairs_weighed += work
                return *_pairs_in(lists.item), lists.slack[lists.item != NONE]
            self._sector_failures += 1
        query = self._query(duals)
        lists = empty_shortlists(points.n, k, below)
        if self._suits_the_tree(query, k, below):
            self.pairs_weighed += offer_pairs(query, lists, self._leaf_size, 1)
            slot, other = _pairs_in(lists.item)
            return point[slot], point[other], lists.slack[lists.item != NONE]
        self.passes += 1
        self.pairs_weighed += sift_pairs(points, self._sign, duals, lists)
        return *_pairs_in(lists.item), lists.slack[lists.item != NONE]

    def _query(self, duals: Duals) -> Query:
        point, scale, nesting = self._tree.point, int(duals.scale), nesting_of(duals)
        return Query(
            self._tree,
            self._points.coords,
            self._points.metric,
            factor=scale * self._sign,
            constant=0 if self._sign else scale,
            dual=duals.vertex[point],
            place=nesting.place[point],
            nesting=nesting,
        )

    def _suits_the_tree(self, query: Query, k: int, below: int) -> bool:
        """Whether to search the tree and not to sift, as judged by the search for a few points."""
        n = self._points.n
        if self._sign == 0 or self._points.metric.norm == GEO:
            return True
        if self._sign > 0:  # boxes skip far pairs only where they tie, and ties must be spread
            return False
        if n <= 2 * BLOCK:
            return True
        stride = n // PROBES
        weighed = offer_pairs(query, empty_shortlists(n, k, below), self._leaf_size, stride)
        return weighed * stride / n <= BLOCK + TREE_SHARE * n

    def _across_halving_lines(self, k: int) -> Edges | None:
        """The candidates in a plane, unless its points lie in lumps that no line could halve."""
        points = self._points
        halving = halving_guess(points, _geometric_median(points.coords))
        if halving.imbalance > WINDOW:
            return None
        self.guess = halving.dual
        edges = self._edges(*_pairs_in(opposite_partners(points, halving, k)))
        return edges.take(first_occurrences(edges.u, edges.v))

    def _long_pairs(self, guess: Duals, k: int) -> tuple[Int32s, Int32s]:
        """Each point's best pairs by the guess, unless it sends too many to the same partners."""
        points = self._points
        one, other, _ = self._least_slack(guess, k, ANY_SLACK)
        self.guess = guess.vertex / guess.scale
        even = np.minimum(np.bincount(other), k).sum() >= EVEN_SHARE * len(other)
        if even or points.metric.norm == GEO or points.n < LAST_SAMPLE * SMALLEST_SAMPLE:
            return one, other
        partners, self.guess = auctioned_partners(points, self.guess, k)
        return _pairs_in(partners)

    def _across_the_median(self) -> tuple[Duals, Edges]:
        """A guess at the duals for long edges, and a matching to go with them.

        The longest edges all end at a few outer points, so length is a poor guide. By the
        triangle inequality the distances to any centre are feasible duals; those to the geometric
        median have the least sum, and are tight for pairs on opposite sides of it.
        """
        points = self._points
        n, centre = points.n, _geometric_median(points.coords)
        finer = points.metric._replace(stretch=points.metric.stretch * GUESS_SCALE)
        star = PointSet("", np.vstack((points.coords, centre)), finer)
        radius = star.weights(np.arange(n, dtype=np.int32), np.full(n, n, np.int32))
        scale = 1 if points.metric.norm == GEO else GUESS_SCALE  # GEO takes no stretch
        offset = points.coords - centre
        around = np.argsort(np.arctan2(offset[:, -1], offset[:, 0]), kind="stable")
        opposite = around[: n - n % 2].reshape(2, -1).astype(np.int32)
        return Duals.without_sets(scale, radius), self._edges(*opposite)


def _pairs_in(table: Int32s) -> tuple[Int32s, Int32s]:
    """The row and the content of each cell that is not NONE."""
    filled = table != NONE
    return np.repeat(np.arange(len(table), dtype=np.int32), filled.sum(axis=1)), table[filled]


def _geometric_median(coords: Floats) -> Floats:
    """Weiszfeld's iteration. It need not converge, since the result is only a guess."""
    centre = coords.mean(axis=0)
    for _ in range(MEDIAN_STEPS):
        distance = np.linalg.norm(coords - centre, axis=1)
        if not distance.any():
            break
        pull = 1 / np.maximum(distance / distance.max(), 1e-9)
        centre = (coords * pull[:, None]).sum(axis=0) / pull.sum()
    return centre
