"""Random numbers that are the same on every platform and under every version of numpy.

numpy promises a stable stream for its bit generators alone, not for its distributions, and
logarithms differ between maths libraries. So everything here comes from raw bits by arithmetic.
"""

import hashlib

import numpy as np
from numpy.typing import NDArray

from matchbench.model import Floats, Int64s


class Stream:
    """The random numbers that a text stands for."""

    def __init__(self, key: str) -> None:
        digest = hashlib.sha256(key.encode()).digest()
        self._source = np.random.PCG64(int.from_bytes(digest))

    def bits(self, count: int) -> NDArray[np.uint64]:
        """Uniform 64-bit words."""
        return self._source.random_raw(count)

    def below(self, bound: int, count: int) -> Int64s:
        """Integers from 0 to bound - 1, uniform to within bound / 2**64."""
        words = self.bits(count)
        words %= np.uint64(bound)
        return words.view(np.int64)

    def fractions(self, count: int) -> Floats:
        """Uniform doubles from 0 to below 1."""
        return (self.bits(count) >> np.uint64(11)) * 2.0**-53

    def permutation(self, count: int) -> Int64s:
        """0 to count - 1, shuffled."""
        return np.argsort(self.bits(count), kind="stable")

    def normal_points(self, count: int) -> Floats:
        """Rows of two standard normal coordinates, by the polar method."""
        x, y = 2 * self.fractions(4 * count + 200).reshape(2, -1) - 1
        square = x * x + y * y
        inside = np.flatnonzero((square > 0) & (square < 1))[:count]
        stretch = np.sqrt(-2 * _logarithm(square[inside]) / square[inside])
        return np.column_stack([x[inside] * stretch, y[inside] * stretch])


def _logarithm(values: Floats) -> Floats:
    """By the series of artanh, which has converged after 18 terms for a mantissa."""
    mantissa, exponent = np.frexp(values)
    ratio, series = (mantissa - 1) / (mantissa + 1), np.zeros(len(values))
    for odd in range(35, 0, -2):
        series = series * ratio * ratio + 1 / odd
    logarithms: Floats = 2 * ratio * series + exponent * 0.6931471805599453
    return logarithms
