"""Sets of edges, sorted by their ends. The random ones take linear time."""

import math

import numpy as np
from numpy.typing import NDArray

from matchbench.generate.stream import Stream
from matchbench.jit.compiled import entry, kernel
from matchbench.model import Floats, Int32s, Int64s

_RESOLUTION = 2.0**-53
_GAP_BITS = 56  # enough to step over all pairs of the largest graph


def distinct_edges(n: int, *groups: NDArray) -> tuple[Int64s, Int64s]:
    """The pairs in the rows of some arrays, each once, whatever order they came in."""
    ends = (group.astype(np.int64).T for group in groups)
    keys = np.concatenate([np.minimum(u, v) * n + np.maximum(u, v) for u, v in ends])
    keys.sort()
    return np.divmod(keys[np.diff(keys, prepend=-1) > 0], n)


def sparse_edges(stream: Stream, n: int, expected: int) -> tuple[Int32s, Int32s]:
    """A matching of n // 2 edges hidden in G(n, p), which alone would have isolated vertices."""
    half = n // 2
    density = (expected - half) / max(1, n * (n - 1) // 2 - half)
    u, v = independent_edges(stream, n, density)
    ends = stream.permutation(n)[: 2 * half].reshape(half, 2)
    planted = np.sort(ends.min(axis=1) * n + ends.max(axis=1))
    drawn = u * np.int64(n) + v
    places = np.searchsorted(drawn, planted)
    new = places == np.searchsorted(drawn, planted, side="right")
    planted, places = planted[new], places[new]
    return np.insert(u, places, planted // n), np.insert(v, places, planted % n)


def independent_edges(
    stream: Stream, n: int, density: float, left: int | None = None
) -> tuple[Int32s, Int32s]:
    """Each pair with the given probability; only pairs across the first `left`, if that is set."""
    pairs = n * (n - 1) // 2 if left is None else left * (n - left)
    mean = pairs * density
    most = min(pairs, int(mean + 12 * math.sqrt(mean)) + 100)  # exceeded once in 10**30
    u, v = np.empty(most, np.int32), np.empty(most, np.int32)
    rows, first_column = (n, 0) if left is None else (left, left)
    count = _walk(stream.bits(most), _miss_chances(density), n, rows, first_column, u, v)
    return u[:count], v[:count]


def _miss_chances(density: float) -> Floats:
    """By k: the chance that 2**k pairs in a row are no edges."""
    chances: list[float] = []
    chance = 1.0 - density
    while chance >= _RESOLUTION and len(chances) < _GAP_BITS:
        chances.append(chance)
        chance *= chance
    return np.array(chances, np.float64)


@kernel
def _gap(word: np.uint64, miss_chances: Floats) -> int:
    """A geometric number of pairs to pass over, found bit by bit so as to need no logarithm."""
    uniform = (word >> np.uint64(11)) * _RESOLUTION
    gap, chance = 0, 1.0
    for bit in range(len(miss_chances) - 1, -1, -1):
        longer = chance * miss_chances[bit]
        missed = longer > uniform
        chance = longer if missed else chance
        gap = 2 * gap + missed
    return gap


@entry
def _walk(
    words: NDArray[np.uint64],
    miss_chances: Floats,
    n: int,
    rows: int,
    first_column: int,
    u: Int32s,
    v: Int32s,
) -> int:
    """Jump from edge to edge above the diagonal of the adjacency matrix; return their number."""
    row, column = 0, max(1, first_column)
    for count in range(len(words)):
        column += _gap(words[count], miss_chances)
        while column >= n and row < rows:
            row += 1
            column += max(row + 1, first_column) - n
        if row >= rows:
            return count
        u[count], v[count] = row, column
        column += 1
    return len(words)
