"""Dual feasibility for long edges in the plane, without visiting most pairs.

Weights are Euclidean distances, scaled and rounded, and gains are weights. The argument:

1. Of u - v and v - u, one points into the upper half-plane. That is cut into *wedges*, each the
   vectors sa + tb with s, t >= 0, for two unit vectors a and b at most a right angle apart.
2. Let m = (a + b) / (1 + a·b), so that m·a = m·b = 1. Then |sa + tb| <= s + t = m·(sa + tb): in the
   wedge, the distance of u and v is at most m·u - m·v.
3. Let the *core* be any one odd set, and Z(u) the z of the sets that hold both u and the core, over
   the scale. Those sets are nested, so u and v share at least the lesser of Z(u) and Z(v).
4. Gains are integers, so an uncovered pair has scale * gain >= supply + 1. A gain is at most the
   distance plus r, the most that rounding adds. Give each point the *credit*
   c(u) = (y(u) + 1/2) / scale - r/2. An uncovered pair in the wedge then has

       (c(u) - m·u)  +  (c(v) + m·v)  +  min(Z(u), Z(v))  <=  0.

Call the first two the *terms* of u as a far end and of v as a near end. A far end is cleared if the
sum is above 0 in both cases: with its own Z and the least near term, and with the least of any near
end's term and Z together. Near ends are cleared likewise. The others go on to both halves of the
wedge. In a narrow wedge, each pair whose sum is not above 0 is decided in integers.

The terms are computed in doubles. With eps their spacing at 1, and |p| the sum of the magnitudes of
a point's coordinates after it has been moved by a common centre and scaled to units of weight:

- Moving and scaling change a coordinate by under 3 eps of itself, and the model's own distance is
  off by under 4 eps (|p| + |q|).
- The computed a and b have a length within 2 eps of 1, and each is shared exactly by the two wedges
  beside it. So m·a and m·b are within 12 eps of 1, and s + t is under 2 (|p| + |q|).
- A sum takes under ten operations for each end, on values below 2 |p| + (|y| + 1) / scale + Z + 1.

Each credit is lowered by 64 eps of all those sizes, and a little more for squares that underflow in
the model. Precision therefore affects the time, and never the verdict.
"""

import math
from typing import NamedTuple

import numpy as np

from matchbench.jit.compiled import entry, kernel
from matchbench.model import NONE, Floats, Int32s, PointSet
from matchbench.model.distance import ATT, DOWN, EUCLIDEAN, NEAREST, UP, Metric, point_weight
from matchbench.verifier.duals import Supply, covers
from matchbench.verifier.nesting import shared_z

FEW_PAIRS = 256
"""A wedge with no more is not halved."""
NARROW = 1 / 4
"""Nor is one whose bound errs by under this share of a weight, or of its least sum of terms."""
EXACT_COST = 8
"""What a pair that is decided in integers costs, in sums of two terms."""
MOST_WORK = 1 / 8
"""The share of all pairs, in such sums, at which the tiles become the cheaper."""
LEAST_BUDGET = 10**7
"""So much work costs less than compiling or loading the tiles."""

_LEVELS = 40
"""Of halving. Distances are below 2^46, so a wedge is narrow before the 30th."""
_ROUNDING_ADDS = {NEAREST: 0.5, UP: 1.0, DOWN: 0.0}


class Plane(NamedTuple):
    """The points, by vertex."""

    coords: Floats  # as in the instance
    metric: Metric
    place: Floats  # moved, and in units of weight
    credit: Floats
    with_core: Floats  # Z
    extent: float  # the greatest |p|


class Ends(NamedTuple):
    """The far or the near ends. Those that a wedge has not cleared come first."""

    vertex: Int32s
    term: Floats  # beside `vertex`
    sign: float  # of m in the term


class Wedges(NamedTuple):
    """A stack of those that wait."""

    a: Floats  # by wedge, then axis
    b: Floats
    far: Int32s  # how many far ends its parent left
    near: Int32s


def applies(points: PointSet, sign: int) -> bool:
    """Whether the argument above holds for these gains."""
    return sign > 0 and points.coords.shape[1] == 2 and points.metric.norm in (EUCLIDEAN, ATT)


def search_directions(points: PointSet, supply: Supply) -> tuple[int, int, int] | None:
    """The ends of an uncovered pair, or NONE twice, and the work. None if it clears too few."""
    far, near = (
        Ends(np.arange(points.n, dtype=np.int32), np.empty(points.n), sign) for sign in (-1.0, 1.0)
    )
    wedges = Wedges(
        np.zeros((_LEVELS, 2)),
        np.zeros((_LEVELS, 2)),
        np.full(_LEVELS, points.n, np.int32),
        np.full(_LEVELS, points.n, np.int32),
    )
    wedges.a[:2], wedges.b[:2] = ((1, 0), (0, 1)), ((0, 1), (-1, 0))
    budget = int(max(MOST_WORK * points.m, LEAST_BUDGET))
    u, v, work = _search_wedges(_plane(points, supply), supply, wedges, far, near, budget)
    return None if u == NONE and work > budget else (u, v, work)


def _plane(points: PointSet, supply: Supply) -> Plane:
    norm, rounding, stretch = points.metric
    centre = np.quantile(points.coords[:: points.n // 100 + 1], 0.5, axis=0, method="lower")
    place = (points.coords - centre) * (stretch * (0.1**0.5 if norm == ATT else 1.0))
    size = np.abs(place).sum(axis=1)
    y, with_core = supply.y.astype(np.float64), _z_with_core(supply) / supply.scale
    credit = (y + 0.5) / supply.scale - _ROUNDING_ADDS[rounding] / 2
    sizes = size + (np.abs(y) + 1) / supply.scale + with_core + 1
    credit -= 64 * np.finfo(np.float64).eps * sizes + 2.0**-500 * stretch
    return Plane(points.coords, points.metric, place, credit, with_core, float(size.max()))


@entry
def _z_with_core(supply: Supply) -> Floats:
    """By vertex. The core is the smallest set with over half of the vertices."""
    parent, n = supply.nesting.parent, len(supply.y)
    size, core = np.zeros(len(parent), np.int64), 0
    for vertex in range(n):
        size[supply.innermost[vertex]] += 1
    while 2 * size[core] <= n:  # a set comes after its subsets, and the last one holds all
        size[parent[core]] += size[core]
        core += 1
    with_core = np.empty(n)
    for vertex in range(n):
        with_core[vertex] = shared_z(supply.nesting, supply.innermost[vertex], core)
    return with_core


@entry
def _search_wedges(
    plane: Plane, supply: Supply, wedges: Wedges, far: Ends, near: Ends, budget: int
) -> tuple[int, int, int]:
    """A wedge only reorders the ends that its parent left, so its sibling still finds them."""
    top, work = 1, 0
    while top >= 0 and work <= budget:
        a, b = wedges.a[top], wedges.b[top]
        cosine = a[0] * b[0] + a[1] * b[1]
        x, y = (a[0] + b[0]) / (1 + cosine), (a[1] + b[1]) / (1 + cosine)
        least_far = _fill_terms(plane, far, wedges.far[top], x, y)
        least_near = _fill_terms(plane, near, wedges.near[top], x, y)
        work += wedges.far[top] + wedges.near[top]
        far_left = _not_cleared(plane, far, wedges.far[top], least_near)
        near_left = _not_cleared(plane, near, wedges.near[top], least_far)
        excess = plane.extent * ((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2) / 4
        least_sum = min(least_far[0] + least_near[1], least_far[1] + least_near[0])
        is_wide = excess > NARROW * max(1.0, -least_sum)
        if far_left * near_left > FEW_PAIRS and is_wide and top + 1 < len(wedges.far):
            _halve(wedges, top, far_left, near_left)
            top += 1
            continue
        for at in range(far_left):
            v, decided = _uncovered_partner(plane, supply, far, at, near, near_left)
            work += near_left + EXACT_COST * decided
            if v != NONE or work > budget:
                return far.vertex[at] if v != NONE else NONE, v, work
        top -= 1
    return NONE, NONE, work


@kernel
def _halve(wedges: Wedges, top: int, far_left: int, near_left: int) -> None:
    """Put a wedge's two halves in its place."""
    a, b = wedges.a, wedges.b
    x, y = a[top, 0] + b[top, 0], a[top, 1] + b[top, 1]
    length = math.sqrt(x * x + y * y)
    b[top + 1, 0], b[top + 1, 1] = b[top, 0], b[top, 1]
    a[top + 1, 0] = b[top, 0] = x / length
    a[top + 1, 1] = b[top, 1] = y / length
    wedges.far[top] = wedges.far[top + 1] = far_left
    wedges.near[top] = wedges.near[top + 1] = near_left


@kernel
def _fill_terms(plane: Plane, ends: Ends, count: int, x: float, y: float) -> tuple[float, float]:
    """The terms of the first ends for m = (x, y). Returns the least, without Z and with it."""
    least = least_with_z = np.inf
    for at in range(count):
        vertex = ends.vertex[at]
        along = x * plane.place[vertex, 0] + y * plane.place[vertex, 1]
        term = ends.term[at] = plane.credit[vertex] + ends.sign * along
        least, least_with_z = min(least, term), min(least_with_z, term + plane.with_core[vertex])
    return least, least_with_z


@kernel
def _not_cleared(plane: Plane, ends: Ends, count: int, least_other: tuple[float, float]) -> int:
    """Bring those ends to the front, with their terms, and count them."""
    left = 0
    for at in range(count):
        least_rest = min(least_other[0] + plane.with_core[ends.vertex[at]], least_other[1])
        if not ends.term[at] + least_rest > 0:
            ends.vertex[at], ends.vertex[left] = ends.vertex[left], ends.vertex[at]
            ends.term[left] = ends.term[at]
            left += 1
    return left


@kernel
def _uncovered_partner(
    plane: Plane, supply: Supply, far: Ends, at: int, near: Ends, count: int
) -> tuple[int, int]:
    """One of the first near ends for a far one, or NONE; and the pairs decided in integers."""
    u, term, decided = far.vertex[at], far.term[at], 0
    for other in range(count):
        v = near.vertex[other]
        if term + near.term[other] + min(plane.with_core[u], plane.with_core[v]) > 0 or u == v:
            continue
        decided += 1
        if not covers(supply, u, v, point_weight(plane.metric, plane.coords, u, v)):
            return v, decided
    return NONE, decided
