"""Random points with integer coordinates, in the square from 0 to the largest weight."""

import math
from collections.abc import Callable

import numpy as np

from matchbench.generate.recipe import Recipe
from matchbench.generate.stream import Stream
from matchbench.model import Int64s, PointSet

_CLUSTER_SIZE = 100
_ODD_SIZE = 11  # the ten nearest neighbours of a point are then all in its own cluster
_SLOT = 16  # a board is a grid of slots of this many holes per side, with at most one part in each
_PART = 13  # a part is at most this many holes per side


def _builder(place: Callable[[Stream, int, int], Int64s]) -> Callable[[Recipe], PointSet]:
    """A family's builder, from a way to place n points in a square with a given side."""

    def build(recipe: Recipe) -> PointSet:
        coords = place(recipe.stream("points"), recipe.n, recipe.max_weight)
        return PointSet(recipe.name, coords.astype(np.float64))

    return build


def _uniform(stream: Stream, n: int, side: int) -> Int64s:
    return stream.below(side + 1, 2 * n).reshape(n, 2)


uniform = _builder(_uniform)


@_builder
def clustered(stream: Stream, n: int, side: int) -> Int64s:
    """Each point is a random centre plus a sum of uniform steps, which is nearly normal."""
    steps = 4
    step = side // (steps * (2 + math.isqrt(n) // 4))
    clusters = n // _CLUSTER_SIZE + 1
    coords = _uniform(stream, clusters, side - steps * step)[stream.below(clusters, n)]
    for _ in range(steps):
        coords += _uniform(stream, n, step)
    return coords


@_builder
def odd_clusters(stream: Stream, n: int, side: int) -> Int64s:
    """A cluster is a hundredth as wide as the mean spacing. The last ones may be smaller."""
    cluster = np.arange(n) // _ODD_SIZE
    if n % _ODD_SIZE and n % _ODD_SIZE % 2 == 0:
        cluster[-1] += 1
    count = n // _ODD_SIZE + 2
    width = side // (100 * math.isqrt(count))
    centres = _uniform(stream, count, side - width)
    return centres[cluster[stream.permutation(n)]] + _uniform(stream, n, width)


def _parts() -> list[Int64s]:
    """The holes of each kind of part: chips, connectors and pin arrays, both ways round."""
    parts = [[(x, y) for x in range(pins) for y in (0, 3)] for pins in (4, 7, 8, 10)]
    parts.append([(x, y) for x in range(12) for y in (0, 6)])
    parts += [[(x, y) for x in range(_PART) for y in range(rows)] for rows in (1, 2)]
    parts.append([(x, y) for x in range(7) for y in range(7) if not (1 < x < 5 and 1 < y < 5)])
    parts += [[(x, y) for x in range(0, 2 * count, 2) for y in (0, 5)] for count in (1, 3)]
    parts.append([(0, 0), (5, 2), (11, 7)])
    upright = [np.array(part, np.int64) for part in parts]
    return upright + [part[:, ::-1] for part in upright]


@_builder
def board(stream: Stream, n: int, side: int) -> Int64s:
    """Parts in random slots. The pitch is a power of ten; at 1 the board may outgrow the square."""
    parts = _parts()
    sizes = np.array([len(part) for part in parts])
    kinds = stream.below(len(parts), n // int(sizes.min()) + 1)
    ends = np.cumsum(sizes[kinds])
    count = int(np.searchsorted(ends, n)) + 1
    across = math.isqrt(count * 5 // 4) + 1
    slots = np.column_stack(np.divmod(stream.permutation(across**2)[:count], across))
    corners = slots * _SLOT + _uniform(stream, count, _SLOT - _PART)
    owner = np.repeat(np.arange(count), sizes[kinds[:count]])[:n]
    hole = np.cumsum(sizes)[kinds[owner]] - (ends[owner] - np.arange(n))
    pitch = 10 ** (len(str(side // (across * _SLOT))) - 1)
    return (corners[owner] + np.concatenate(parts)[hole]) * pitch
