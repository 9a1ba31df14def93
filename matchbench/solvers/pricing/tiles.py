"""Approximate distances between two blocks of points, in loops that vectorise.

A point's *position* is its offset from the points' centre, in units of weight, rounded to single or
double precision. Let u be that precision's unit roundoff, d the number of axes, and r the norm of
a position. Five roundings at most make a coordinate, so by the triangle inequality they move the
distance of a pair by 5u(r + r'). The distance itself is at most r + r'. Summing it errs by
(d + 2)u of that, here and again in `model.distance`, which then rounds four times more. That makes
(2d + 13)u(r + r'). Each point's *margin* is (2d + 32)u(r + 1), which leaves room for the few
operations of a comparison and for underflow here. A last term covers underflow in `model.distance`.
"""

import math
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from matchbench.jit.compiled import kernel
from matchbench.model import Floats
from matchbench.model.distance import (
    ATT,
    DOWN,
    EUCLIDEAN,
    MANHATTAN,
    MAXIMUM,
    NEAREST,
    UP,
    Metric,
    accumulate,
)

Reals: TypeAlias = NDArray[np.floating[Any]]
"""In single or double precision. Kernels are compiled for each, and must not mix the two."""

BLOCK = 64
"""Points a block. The totals of two blocks, a *tile*, must fit the first-level cache."""

_UNDERFLOW = 1e-150  # more than the root of all the squares that a double can lose


def positions(coords: Floats, metric: Metric) -> Floats:
    """[point, axis]. A weight is the rounded distance of two positions. Not for GEO."""
    sample = coords[:: len(coords) // 64 + 1]
    centre = np.sort(sample, axis=0)[len(sample) // 2]  # a median, which outliers do not move
    return (coords - centre) * unit_length(metric)


def unit_length(metric: Metric) -> float:
    """The weight of a unit of the coordinates."""
    return metric.stretch / math.sqrt(10 if metric.norm == ATT else 1)


def margins(position: Floats, metric: Metric, precision: type[np.floating[Any]]) -> Floats:
    """By point. The margins of a pair together bound the error of its distance."""
    order = {MANHATTAN: 1, MAXIMUM: np.inf}.get(metric.norm, 2)
    radius = np.linalg.norm(position, order, axis=1) if position.size else np.zeros(len(position))
    share = (position.shape[1] + 16) * float(np.finfo(precision).eps)
    return share * (radius + 1) + _UNDERFLOW * metric.stretch


def rounding_gain(metric: Metric, sign: int) -> float:
    """The most that rounding a distance to a weight adds to `sign` times it."""
    return {NEAREST: 0.5, UP: float(sign > 0), DOWN: float(sign < 0)}[metric.rounding]


def in_blocks(position: Floats, precision: type[np.floating[Any]]) -> Reals:
    """[block, axis, point of the block]. Zeros fill the last block, and the last four axes."""
    n, axes = position.shape
    blocks = -(-n // BLOCK)
    padded = np.zeros((blocks * BLOCK, axes + -axes % 4), precision)
    padded[:n, :axes] = position
    return np.ascontiguousarray(padded.reshape(blocks, BLOCK, padded.shape[1]).transpose(0, 2, 1))


@kernel
def is_squared(norm: int) -> bool:
    """Whether a total over the axes is the square of the distance, and not the distance."""
    return norm != MANHATTAN and norm != MAXIMUM


@kernel
def fill_tile(norm: int, rows: Reals, columns: Reals, totals: Reals) -> None:
    """Set `totals[i, j]` for point i of one block and point j of another."""
    for i in range(len(totals)):
        for j in range(totals.shape[1]):
            totals[i, j] = 0
    for axis in range(0, len(rows), 4):
        if norm == MANHATTAN:  # a constant norm takes the branches out of the loop
            _add_four_axes(MANHATTAN, rows, columns, totals, axis)
        elif norm == MAXIMUM:
            _add_four_axes(MAXIMUM, rows, columns, totals, axis)
        else:
            _add_four_axes(EUCLIDEAN, rows, columns, totals, axis)


@kernel
def _add_four_axes(norm: int, rows: Reals, columns: Reals, totals: Reals, axis: int) -> None:
    """Two rows at a time. Their eight coordinates stay in registers, so memory sets no limit."""
    for i in range(0, len(totals), 2):
        upper, lower = totals[i], totals[i + 1]
        one, two = _four_axes(rows, axis, i), _four_axes(rows, axis, i + 1)
        for j in range(len(upper)):
            other = _four_axes(columns, axis, j)
            upper[j], lower[j] = _add(norm, upper[j], one, other), _add(norm, lower[j], two, other)


@kernel
def _four_axes(block: Reals, axis: int, i: int) -> tuple[float, ...]:
    return block[axis][i], block[axis + 1][i], block[axis + 2][i], block[axis + 3][i]


@kernel
def _add(norm: int, total: float, a: tuple[float, ...], b: tuple[float, ...]) -> float:
    total = accumulate(norm, accumulate(norm, total, a[0] - b[0]), a[1] - b[1])
    return accumulate(norm, accumulate(norm, total, a[2] - b[2]), a[3] - b[3])
