"""The definition of a point set's weights.

A weight is `finish(metric, total)`, where `total` is `accumulate` over the axes in order. Both
steps are monotone in floating point too, so running them on the gaps to a box gives an exact
bound on the weights to all the points in it. That holds for every norm but GEO.
"""

import math
from typing import NamedTuple

import numpy as np

from matchbench.jit.compiled import entry, kernel
from matchbench.model.arrays import Floats, Int32s, Int64s

EUCLIDEAN, MANHATTAN, MAXIMUM, ATT, GEO = range(5)
"""Norms. ATT and GEO are TSPLIB's; GEO takes latitude and longitude as DDD.MM."""

NEAREST, UP, DOWN = range(3)
"""Roundings. NEAREST takes a half up, as TSPLIB does."""


class Metric(NamedTuple):
    """How two points give an integer weight: a norm, times `stretch`, rounded."""

    norm: int = EUCLIDEAN
    rounding: int = NEAREST
    stretch: float = 1.0  # a power of ten where the distances keep decimals


@kernel
def accumulate(norm: int, total: float, gap: float) -> float:
    """Take the gap along one more axis into a running total, which starts at 0."""
    if norm == MANHATTAN:
        return total + abs(gap)
    if norm == MAXIMUM:
        return max(total, abs(gap))
    return total + gap * gap


@kernel
def finish(metric: Metric, total: float) -> int:
    """The weight for a total over all axes."""
    if metric.norm == EUCLIDEAN:
        total = math.sqrt(total)
    elif metric.norm == ATT:
        total = math.sqrt(total / 10.0)
    total *= metric.stretch
    if metric.rounding == UP:
        return int(np.ceil(total))
    return int(total + (0.5 if metric.rounding == NEAREST else 0.0))


@kernel
def _radians(degrees_minutes: float) -> float:
    degrees = np.trunc(degrees_minutes)
    return 3.141592 * (degrees + 5.0 * (degrees_minutes - degrees) / 3.0) / 180.0


@kernel
def _geo_weight(coords: Floats, u: int, v: int) -> int:
    latitude_u, latitude_v = _radians(coords[u, 0]), _radians(coords[v, 0])
    across = math.cos(_radians(coords[u, 1]) - _radians(coords[v, 1]))
    apart, together = math.cos(latitude_u - latitude_v), math.cos(latitude_u + latitude_v)
    cosine = 0.5 * ((1.0 + across) * apart - (1.0 - across) * together)
    return int(6378.388 * math.acos(min(1.0, max(-1.0, cosine))) + 1.0)


@kernel
def point_weight(metric: Metric, coords: Floats, u: int, v: int) -> int:
    """The weight between rows u and v of `coords`."""
    if metric.norm == GEO:
        return _geo_weight(coords, u, v)
    total = 0.0
    for axis in range(coords.shape[1]):
        total = accumulate(metric.norm, total, coords[u, axis] - coords[v, axis])
    return finish(metric, total)


@entry
def point_weights(metric: Metric, coords: Floats, u: Int32s, v: Int32s) -> Int64s:
    """The weight of each pair (u[i], v[i])."""
    weights = np.empty(len(u), np.int64)
    for i in range(len(u)):
        weights[i] = point_weight(metric, coords, u[i], v[i])
    return weights
