"""Uncrossing: an LP's odd sets overlap at will, but pricing and proofs need them nested.

Two odd sets S and T *cross* if they meet and neither holds the other. Both give up the lesser of
their z, which goes

- to S & T and to S | T, if those are odd. An edge within S or T is within the union, and an edge
  within both is within the intersection too;
- or else to S - T and T - S, which are then odd, and to y on each vertex of S & T. An edge that
  loses z once has an end in S & T or lies in a difference, and one that loses it twice has both
  ends there.

So no edge's cover falls. The sizes add up as before, so the bound stays.
"""

import heapq

import numpy as np

from matchbench.model import Duals, Int64s
from matchbench.solvers.cutting_plane.duals.forest import nest, packed

Weighted = list[tuple[Int64s, int]]
"""Sets, each with a positive z."""

STEPS_PER_PAIR = 100
"""Uncrossing takes at most this many steps for each pair of sets, however large their duals."""


def uncrossed(scale: int, y: Int64s, sets: list[Int64s], z: Int64s) -> Duals:
    """Laminar duals with the same bound, which cover every edge at least as well.

    The sets must be odd and not empty. One whose z is not positive is left out, which lowers no
    cover. No y falls. Sets that are already nested cost one pass over their members. Otherwise k
    sets take O(k^2) steps, each of which compares a bit mask with those placed so far. If the
    steps run out, the bound rises, which leaves a gap for a refinement to close.
    """
    y = y.copy()
    family = [(members, dual) for members, dual in zip(sets, z.tolist(), strict=True) if dual > 0]
    while True:  # twice at most
        family.sort(key=lambda weighted: len(weighted[0]))
        ends, flat = packed([members for members, _ in family])
        innermost, parent, crosses = nest(len(y), ends, flat)
        if not crosses.any():
            return Duals(scale, y, innermost, np.array([w for _, w in family], np.int64), parent)
        # A set that meets no crossing one is inside or outside each set that does, and so each
        # set that uncrossing can make of those.
        touched = np.zeros(len(y), np.bool_)
        touched[flat[np.repeat(crosses, np.diff(ends))]] = True
        involved = np.logical_or.reduceat(touched[flat], ends[:-1])
        apart, nested, to_insert = (
            [family[index] for index in np.flatnonzero(chosen)]
            for chosen in (~involved, involved & ~crosses, crosses)
        )
        family = apart + _Uncrossing(y, nested).insert(to_insert)


class _Uncrossing:
    """A laminar family that takes in more sets. Sets are bit masks here, and `y` is changed.

    The heaviest set goes first. Else a light one could wear two heavy ones down by tiny steps.
    """

    def __init__(self, y: Int64s, laminar: Weighted) -> None:
        self._y = y
        self._placed: dict[int, int] = {}  # z, by set
        self._waiting: dict[int, int] = {}
        self._heap: list[tuple[int, int]] = []  # (-z, set); stale unless the set is waiting
        for members, z in laminar:
            self._place(self._mask(members), z)

    def insert(self, sets: Weighted) -> Weighted:
        """The whole family, once these are in."""
        for members, z in sets:
            self._enqueue(self._mask(members), z)
        steps = STEPS_PER_PAIR * (len(self._placed) + len(sets)) ** 2
        while self._heap and steps:
            _, mask = heapq.heappop(self._heap)
            if mask in self._waiting:
                self._insert_one(mask, self._waiting.pop(mask))
                steps -= 1
        for mask, z in self._waiting.items():  # half of z at each end covers the same edges
            self._y[self._members(mask)] += (z + 1) // 2
        return [(self._members(mask), z) for mask, z in self._placed.items()]

    def _insert_one(self, s: int, z: int) -> None:
        crossed = [t for t in self._placed if s & t not in (0, s, t)]
        for t in sorted(crossed, key=self._placed.__getitem__, reverse=True):
            moved = min(z, self._placed[t])
            self._uncross(s, t, moved)
            self._place(t, -moved)
            z -= moved
            if z == 0:
                return
        self._place(s, z)

    def _uncross(self, s: int, t: int, z: int) -> None:
        shared = s & t
        if shared.bit_count() % 2 == 1:
            results = shared, s | t
        else:
            results = s ^ shared, t ^ shared
            self._y[self._members(shared)] += z
        for result in results:
            if result.bit_count() > 1:
                self._enqueue(result, z)

    def _place(self, mask: int, z: int) -> None:
        if total := self._placed.pop(mask, 0) + z:
            self._placed[mask] = total

    def _enqueue(self, mask: int, z: int) -> None:
        self._waiting[mask] = self._waiting.get(mask, 0) + z
        heapq.heappush(self._heap, (-self._waiting[mask], mask))

    def _mask(self, members: Int64s) -> int:
        bits = np.zeros(len(self._y), np.bool_)
        bits[members] = True
        return int.from_bytes(np.packbits(bits, bitorder="little").tobytes(), "little")

    def _members(self, mask: int) -> Int64s:
        packed = np.frombuffer(mask.to_bytes(len(self._y) // 8 + 1, "little"), np.uint8)
        return np.flatnonzero(np.unpackbits(packed, bitorder="little").view(np.bool_))
