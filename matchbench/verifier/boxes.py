"""The tree of boxes around the points, and the most gain that the gaps between boxes allow.

Box 0 holds all the points, and box b is cut at a median into boxes 2b + 1 and 2b + 2.
"""

import math
from typing import NamedTuple

import numpy as np

from matchbench.jit.compiled import entry, kernel
from matchbench.model import Floats, Int32s, Int64s, PointSet
from matchbench.model.distance import GEO, Metric, finish
from matchbench.verifier.duals import Supply
from matchbench.verifier.nesting import smallest_common

_EARTH_RADIUS = 6378.388
_GEO_RANGE = 10_000.0
_GEO_MARGIN = 0.05
"""In kilometres. Within `_GEO_RANGE` degrees, a cosine is off by under 1e-12 and an arc by 0.01."""
LEAF_SIZE = 48
"""The most points in a leaf: enough for vector instructions to pay, and few enough to prune."""


class Space(NamedTuple):
    """The gains of a point set: `sign` times the weight."""

    coords: Floats  # by vertex, as in the instance
    metric: Metric
    sign: int  # 1 or -1
    margin: float  # the most that an arc between GEO places can differ from TSPLIB's distance


def lay_out(points: PointSet, sign: int) -> tuple[Space, Floats]:
    """The space, and a place with at least one axis for each point. GEO's lie on a unit sphere."""
    coords = points.coords
    if points.metric.norm != GEO:
        places = coords if coords.shape[1] else np.zeros((points.n, 1))
        return Space(coords, points.metric, sign, 0.0), places
    degrees = np.trunc(coords[:, :2])
    latitude, longitude = (3.141592 * (degrees + (coords[:, :2] - degrees) / 0.6) / 180).T
    ring = np.cos(latitude)
    places = np.column_stack((ring * np.cos(longitude), ring * np.sin(longitude), np.sin(latitude)))
    margin = _GEO_MARGIN if np.abs(coords).max() <= _GEO_RANGE else 4 * _EARTH_RADIUS
    return Space(coords, points.metric, sign, margin), places


@kernel
def best_gap(space: Space, low_a: float, high_a: float, low_b: float, high_b: float) -> float:
    """The gap between two intervals that gains most: the widest, or the narrowest."""
    if space.sign > 0:
        return max(high_a - low_b, high_b - low_a)
    return max(0.0, max(low_a - high_b, low_b - high_a))


@kernel
def most_gain(space: Space, total: float) -> int:
    """A bound on the gain of any pair whose gaps gain no more than those behind `total`."""
    if space.metric.norm == GEO:
        arc = 2.0 * _EARTH_RADIUS * math.asin(min(1.0, 0.5 * math.sqrt(total)))
        return space.sign * int(arc + 1.0 + space.sign * space.margin)
    return space.sign * finish(space.metric, total)


class Row(NamedTuple):
    """The points, in an order that keeps those of each box together. Indexed by position."""

    place: Floats  # by axis, then position
    vertex: Int32s
    y: Int64s


class Boxes(NamedTuple):
    """Indexed by box. The leaves are the later half."""

    start: Int32s  # the position of its first point
    stop: Int32s  # the position after its last
    low: Floats  # by box, then axis
    high: Floats
    width: Floats  # along its longest axis
    least_y: Int64s
    common: Int32s  # the smallest set that holds all its points


def build(places: Floats, supply: Supply) -> tuple[Row, Boxes]:
    """The tree over at least one point, in O(n log n) time and O(n) memory."""
    n, axes = places.shape
    count = 2 * 2 ** ((n - 1) // LEAF_SIZE).bit_length() - 1
    row = Row(np.array(places.T, order="C"), np.arange(n, dtype=np.int32), np.empty(n, np.int64))
    boxes = Boxes(
        start=np.zeros(count, np.int32),
        stop=np.full(count, n, np.int32),
        low=np.empty((count, axes)),
        high=np.empty((count, axes)),
        width=np.empty(count),
        least_y=np.empty(count, np.int64),
        common=np.empty(count, np.int32),
    )
    _fill(row, boxes, supply)
    return row, boxes


@kernel
def is_leaf(boxes: Boxes, box: int) -> bool:
    """Whether a box has no halves."""
    return 2 * box + 1 >= len(boxes.start)


@entry
def _fill(row: Row, boxes: Boxes, supply: Supply) -> None:
    for box in range(len(boxes.start)):
        longest = _measure(row, boxes, box)
        if not is_leaf(boxes, box):
            start, stop = boxes.start[box], boxes.stop[box]
            middle = (start + stop) // 2
            _select(row, longest, start, stop - 1, middle)
            boxes.start[2 * box + 1], boxes.stop[2 * box + 1] = start, middle
            boxes.start[2 * box + 2], boxes.stop[2 * box + 2] = middle, stop
    for box in range(len(boxes.start) - 1, -1, -1):
        _bound_duals(row, boxes, supply, box)


@kernel
def _measure(row: Row, boxes: Boxes, box: int) -> int:
    """Fit a box to its points, and return its longest axis."""
    longest, boxes.width[box] = 0, 0.0
    for axis in range(len(row.place)):
        low = high = row.place[axis, boxes.start[box]]
        for at in range(boxes.start[box], boxes.stop[box]):
            low, high = min(low, row.place[axis, at]), max(high, row.place[axis, at])
        boxes.low[box, axis], boxes.high[box, axis] = low, high
        if high - low > boxes.width[box]:
            longest, boxes.width[box] = axis, high - low
    return longest


@kernel
def _select(row: Row, axis: int, first: int, last: int, middle: int) -> None:
    """Hoare's selection, with scattered pivots. It stops at ties, so duplicates split evenly."""
    state = middle
    while first < last:
        state = (state * 1_103_515_245 + 12_345) & 0x7FFFFFFF
        pivot = row.place[axis, first + (state * (last - first + 1) >> 31)]
        up, down = first, last
        while up <= down:
            while row.place[axis, up] < pivot:
                up += 1
            while row.place[axis, down] > pivot:
                down -= 1
            if up <= down:
                _swap(row, up, down)
                up, down = up + 1, down - 1
        if down < middle:
            first = up
        if middle < up:
            last = down


@kernel
def _swap(row: Row, a: int, b: int) -> None:
    row.vertex[a], row.vertex[b] = row.vertex[b], row.vertex[a]
    for axis in range(len(row.place)):
        row.place[axis, a], row.place[axis, b] = row.place[axis, b], row.place[axis, a]


@kernel
def _bound_duals(row: Row, boxes: Boxes, supply: Supply, box: int) -> None:
    if is_leaf(boxes, box):
        first = row.vertex[boxes.start[box]]
        least, common = supply.y[first], supply.innermost[first]
        for at in range(boxes.start[box], boxes.stop[box]):
            row.y[at] = supply.y[row.vertex[at]]
            least = min(least, row.y[at])
            common = smallest_common(supply.nesting, common, supply.innermost[row.vertex[at]])
    else:
        left, right = 2 * box + 1, 2 * box + 2
        least = min(boxes.least_y[left], boxes.least_y[right])
        common = smallest_common(supply.nesting, boxes.common[left], boxes.common[right])
    boxes.least_y[box], boxes.common[box] = least, common
