"""The edges that the searches see, and the searches on them.

Edges come in, and matchings and duals go out, in the instance's numbers. In between, a large graph
may be renumbered.
"""

import numpy as np

from matchbench.model import NONE, Duals, Floats, Int32s, Int64s, mates_of, pairs_of
from matchbench.solvers.edmonds import calls, ordering
from matchbench.solvers.edmonds.adjacency import room_for_arcs
from matchbench.solvers.edmonds.calls import ANY_SIZE
from matchbench.solvers.edmonds.state import CACHED_VERTICES, NEVER, room_for_state, state_in
from matchbench.solvers.pricing.edges import NO_GUESS, Edges


class Subgraph:
    """Its gains are `sign * weight`. Each search goes on from where the last of its kind ended."""

    def __init__(
        self, n: int, u: Int32s, v: Int32s, weight: Int64s, sign: int, reorder: bool
    ) -> None:
        self.n, self.edges, self.sign = n, (u, v, weight), sign
        self.room = room_for_state(n if sign else 0)
        self.counts = (0, 0, 0, 0, 0)  # of `WORK`
        self.scanned = 0  # by `most_edges`, or by a search that was given up
        self._arcs = room_for_arcs(n, len(u))
        self._order: Int32s | None = None
        self._mate: Int32s | None = None
        if reorder and n > CACHED_VERTICES and not ordering.is_local(u, v):
            order, renumbered = ordering.locally_numbered(self._arcs, u, v, weight, sign)
            if len(order):
                self._order, self.edges, self.sign, self._arcs[-1] = order, renumbered, 1, 0

    def extend(self, edges: Edges) -> None:
        """Add those of some edges that are new. The sign must not be negative."""
        if self._order is not None:
            number = np.argsort(self._order).astype(np.int32)
            one, other = number[edges.u], number[edges.v]
            edges = Edges(np.minimum(one, other), np.maximum(one, other), edges.gain)
        self.edges = Edges(*self.edges).merged(edges)
        self._arcs = room_for_arcs(self.n, len(self.edges[0]))

    def greatest_gain(
        self, size: int, largest: int = 0, guess: Floats = NO_GUESS, most_scans: int = NEVER
    ) -> tuple[Int32s, Duals, calls.Cover | None]:
        """See `calls.greatest_gain`."""
        if self._order is not None and len(guess):
            guess = guess[self._order]
        pairs, duals, cover, self.counts = calls.greatest_gain(
            self.room, self._arcs, *self.edges, self.sign, size, largest, guess, most_scans
        )
        if self._order is None:
            return pairs, Duals(2, *duals), cover
        return self._outward(pairs), Duals(2, *duals).renumbered(self._order), cover

    def most_edges(self) -> tuple[Int32s, Duals]:
        """A maximum matching and its odd-set cover."""
        if self._mate is None:
            self._mate = np.full(self.n, NONE, np.int32)
        pairs, cover, scanned = calls.most_edges(self._mate, self._arcs, *self.edges, self.sign)
        self.scanned += scanned
        return self._outward(pairs), self.duals_of(cover)

    def gain_of(self, pairs: Int32s) -> int:
        """What a matching of these edges gains."""
        u, v, weight = self.edges
        if self._order is not None:
            u, v = self._order[u], self._order[v]
        return self.sign * int(weight[mates_of(self.n, pairs)[u] == v].sum())

    def duals_of(self, cover: calls.Cover | None) -> Duals:
        """The proof that no matching has more edges."""
        if cover is None or cover[0] == self.n // 2:
            return plain_cover(self.n)
        _, vertex, innermost, sets = cover
        duals = Duals(1, vertex, innermost, np.ones(sets, np.int64), np.full(sets, NONE, np.int32))
        return duals if self._order is None else duals.renumbered(self._order)

    def _outward(self, pairs: Int32s) -> Int32s:
        if self._order is None:
            return pairs
        return pairs_of(mates_of(self.n, self._order[pairs]))


def plain_cover(n: int) -> Duals:
    """The proof that no matching has more than n // 2 edges."""
    if n % 2 == 0 or n == 1:
        return Duals.without_sets(2, np.full(n, 1 - n % 2, np.int64))
    everyone, top = np.zeros(n, np.int32), np.full(1, NONE, np.int32)
    return Duals(1, np.zeros(n, np.int64), everyone, np.ones(1, np.int64), top)


def meet_cap(subgraph: Subgraph, cap: int, pairs: Int32s, duals: Duals) -> tuple[Int32s, Duals]:
    """Take a finished search to `cap` pairs, or to all that are worth having at the first floor.

    At the end of a search every free vertex is at the floor and no y is below it, so the duals
    prove the matching the best of its size. A higher floor gives a smaller matching. Lowering the
    floor with a tree at every free vertex keeps them level, and adds one pair at a time. So the
    floor is raised until there are too few pairs, and then lowered until there are just enough.
    Ties do no harm, since the descent can stop between two augmentations of the same instant.

    The floor is raised at most log2(n) + 2 times, whatever the weights. Each time it passes twice
    as many more vertices as before, until that would be all. Passing every y is not enough then,
    since blossoms may hold most of the gains. So it passes the largest gain, above which no edge
    can be tight, and none is matched.
    """
    n, boldness = subgraph.n, 0
    state = state_in(subgraph.room, n)
    search = state.search[0]
    while (excess := len(pairs) - cap) > 0:
        free = n - 2 * cap + boldness * excess  # those of least y are the likeliest to end up so
        level = np.partition(duals.vertex, free - 1)[free - 1] if free < n else search.largest_gain
        search.floor, boldness = level + 1, 2 * boldness + 1
        pairs, duals, _ = subgraph.greatest_gain(ANY_SIZE)
    if excess < 0 and search.floor > search.first_floor:
        search.floor = search.first_floor
        search.most_augmentations = state.work[0].augmentations - excess
        pairs, duals, _ = subgraph.greatest_gain(ANY_SIZE)
        search.most_augmentations = NEVER
    return pairs, duals
