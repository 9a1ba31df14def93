"""Dual feasibility over all pairs of a point set, tile by tile, for where boxes clear too few.

Gains are integers, so a pair is covered if its gain is below floor(supply / scale) + 1. That is
first tested in floating point, in loops that vectorise, with every error counted against the pair.
A pair that fails is then decided exactly. So precision affects the time, and never the verdict.

The errors, with eps the spacing of the floats at 1, d axes, and |p| the norm of a point p after it
has been moved by a common centre and scaled to units of weight:

- Moving, scaling and narrowing change each coordinate by under 3 eps of itself, and so the distance
  of p and q by under 3 eps (|p| + |q|).
- That distance is at most |p| + |q|. Its sum over the axes is off by under (d + 2) eps / 2 of it,
  and the model's own by under (d + 6) eps / 2.
- The comparison subtracts twice and squares, on values no larger than |p| + |q| + 2 where it is
  close: under 3 eps of that.

So each point is allowed (d + 12) eps (|p| + 1), and a little more for squares that underflow in the
model. Each y and z is lowered by 4 eps of itself, which outweighs converting and adding them.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from matchbench.jit.compiled import entry, kernel
from matchbench.model import NONE, Int32s
from matchbench.model.distance import (
    ATT,
    EUCLIDEAN,
    MANHATTAN,
    MAXIMUM,
    NEAREST,
    UP,
    accumulate,
    point_weight,
)
from matchbench.verifier.boxes import Space
from matchbench.verifier.duals import Supply, covers
from matchbench.verifier.nesting import depth_first_rank, shared_z

SIDE = 64
"""The points along a side of a tile, which must fit the first-level cache."""

DOUBT_LIMIT = 1 / 64
"""Single precision is given up once it leaves this share of a strip's pairs in doubt."""

FEW_POINTS = 1000
"""Up to so many, those doubts cost less than compiling for a second precision."""


class Sketch(NamedTuple):
    """The points in groups of SIDE, as floats of one width. Spare cells hold zeros."""

    vertex: Int32s  # by position: those of each set are together
    place: NDArray[Any]  # by group, axis and member; the axes are a multiple of four
    y: NDArray[Any]  # by position: below (y + 1/4) / scale
    allowance: NDArray[Any]  # by position: its errors, and half of what rounding gains, less 1/2
    sign: Any
    shrink: float  # takes z to below z / scale
    tile: NDArray[Any]  # the totals between two groups


def search_tiles(space: Space, supply: Supply) -> tuple[int, int, int]:
    """The ends of an uncovered pair, or NONE twice; and the number of pairs decided exactly."""
    rank = depth_first_rank(supply.nesting.parent)
    vertex = np.argsort(rank[supply.innermost], kind="stable").astype(np.int32)
    sketch = _sketch(space, supply, vertex, np.float32)
    groups, decided = len(sketch.place), 0
    for group in range(groups):
        u, v, doubts = _search_strip(space, supply, sketch, group)
        decided += doubts
        if u != NONE:
            return u, v, decided
        is_wasteful = len(vertex) > FEW_POINTS and doubts > DOUBT_LIMIT * SIDE * len(vertex)
        if is_wasteful and sketch.y.dtype == np.float32:
            sketch = _sketch(space, supply, vertex, np.float64)
    return NONE, NONE, decided


@np.errstate(over="ignore")  # what overflows is left in doubt
def _sketch(space: Space, supply: Supply, vertex: Int32s, real: Any) -> Sketch:
    (n, axes), (norm, rounding, stretch) = space.coords.shape, space.metric
    groups, eps = (n + SIDE - 1) // SIDE, float(np.finfo(real).eps)
    moved = np.zeros((groups * SIDE, (max(axes, 1) + 3) // 4 * 4))
    centre = np.quantile(space.coords[:: n // 100 + 1], 0.5, axis=0, method="lower")
    moved[:n, :axes] = space.coords[vertex] - centre
    moved *= stretch * (0.1**0.5 if norm == ATT else 1.0)
    size = np.linalg.norm(moved, 1 if norm == MANHATTAN else np.inf if norm == MAXIMUM else 2, 1)
    rounding_gains = 0.5 if rounding == NEAREST else float((rounding == UP) == (space.sign > 0))
    allowance = (axes + 12) * eps * (size + 1) + 2.0**-500 * stretch + (rounding_gains - 1) / 2
    y = np.full(groups * SIDE, np.inf)
    y[:n] = supply.y[vertex] + 0.25  # two quarters change no floor, and keep a tight pair clear
    y[:n] = (y[:n] - 4 * eps * np.abs(y[:n])) / supply.scale
    return Sketch(
        vertex,
        np.array(moved.reshape(groups, SIDE, -1).swapaxes(1, 2), real, order="C"),
        y.astype(real),
        allowance.astype(real),
        real(space.sign),
        (1 - 4 * eps) / supply.scale,
        np.empty((SIDE, SIDE), real),
    )


@entry
def _search_strip(space: Space, supply: Supply, sketch: Sketch, group: int) -> tuple[int, int, int]:
    """Meet a group with itself and all later ones."""
    vertex, innermost, nesting = sketch.vertex, supply.innermost, supply.nesting
    first, doubts = group * SIDE, 0
    for other in range(group, len(sketch.place)):
        start, stop = other * SIDE, min(other * SIDE + SIDE, len(vertex))
        _measure_tile(space.metric.norm, sketch.place[group], sketch.place[other], sketch.tile)
        # A set that holds two positions holds all between them.
        z = shared_z(nesting, innermost[vertex[first]], innermost[vertex[stop - 1]])
        for at in range(first, min(first + SIDE, len(vertex))):
            totals = sketch.tile[at - first]
            if _all_clear(space, sketch, _own(sketch, at, z), start, totals):
                continue
            for to in range(max(start, at + 1), stop):
                u, v, total = vertex[at], vertex[to], totals[to - start]
                if _is_clear(space, sketch, _own(sketch, at, z), _own(sketch, to, 0), total):
                    continue
                with_sets = _own(sketch, at, shared_z(nesting, innermost[u], innermost[v]))
                if _is_clear(space, sketch, with_sets, _own(sketch, to, 0), total):
                    continue
                doubts += 1
                gain = space.sign * point_weight(space.metric, space.coords, u, v)
                if not covers(supply, u, v, gain):
                    return u, v, doubts
    return NONE, NONE, doubts


@kernel
def _own(sketch: Sketch, at: int, z: int) -> tuple[Any, Any]:
    """What a point supplies, together with some z, and its allowance."""
    return sketch.y[at] + sketch.y.dtype.type(z * sketch.shrink), sketch.allowance[at]


@kernel
def _all_clear(
    space: Space, sketch: Sketch, one: tuple[Any, Any], start: int, totals: NDArray[Any]
) -> bool:
    """One point against a group. With no exit, the loop vectorises."""
    y, allowance = sketch.y[start:], sketch.allowance[start:]
    clear = True
    for i in range(len(totals)):
        clear &= _is_clear(space, sketch, one, (y[i], allowance[i]), totals[i])
    return clear


@kernel
def _is_clear(
    space: Space, sketch: Sketch, one: tuple[Any, Any], other: tuple[Any, Any], total: Any
) -> bool:
    """Whether a pair is surely covered. A NaN is not."""
    limit = np.floor(one[0] + other[0]) - (one[1] + other[1])
    if space.metric.norm == EUCLIDEAN or space.metric.norm == ATT:
        limit *= abs(limit)
    return bool(sketch.sign * total < limit)


@kernel
def _measure_tile(norm: int, ours: NDArray[Any], theirs: NDArray[Any], tile: NDArray[Any]) -> None:
    """Each norm gets a loop of its own, with no branch in it."""
    if norm == MAXIMUM:
        _sum_axes(MAXIMUM, ours, theirs, tile)
    elif norm == MANHATTAN:
        _sum_axes(MANHATTAN, ours, theirs, tile)
    else:
        _sum_axes(EUCLIDEAN, ours, theirs, tile)


@kernel
def _sum_axes(norm: int, ours: NDArray[Any], theirs: NDArray[Any], tile: NDArray[Any]) -> None:
    """Four axes of two points at a time, so that each value loaded is used more than once."""
    for row in tile:
        for i in range(len(row)):
            row[i] = 0
    for axis in range(0, len(ours), 4):
        w, x, y, z = theirs[axis], theirs[axis + 1], theirs[axis + 2], theirs[axis + 3]
        for at in range(0, len(tile), 2):
            even, odd = tile[at], tile[at + 1]
            p, q = _corner(ours, axis, at), _corner(ours, axis, at + 1)
            for i in range(len(even)):
                there = w[i], x[i], y[i], z[i]
                even[i], odd[i] = _extend(norm, even[i], p, there), _extend(norm, odd[i], q, there)


@kernel
def _corner(group: NDArray[Any], axis: int, at: int) -> tuple[Any, ...]:
    return group[axis, at], group[axis + 1, at], group[axis + 2, at], group[axis + 3, at]


@kernel
def _extend(norm: int, total: Any, here: tuple[Any, ...], there: tuple[Any, ...]) -> Any:
    total = accumulate(norm, total, here[0] - there[0])
    total = accumulate(norm, total, here[1] - there[1])
    total = accumulate(norm, total, here[2] - there[2])
    return accumulate(norm, total, here[3] - there[3])
