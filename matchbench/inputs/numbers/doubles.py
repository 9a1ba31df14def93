"""Conversions between doubles and decimal digits, for whole arrays and without double rounding."""

import numpy as np
from numpy.typing import NDArray

from matchbench.model import Floats, Int64s

EXACT_POWERS = np.array([float(10**power) for power in range(23)])
"""The powers of ten that doubles hold exactly."""

SMALLEST, LARGEST = 1e-7, 1e14
"""The magnitudes that `digits_of` takes."""

_LARGEST_SINGLE = 1e6  # beyond it, six digits do not reach the decimal point


def _halves(values: Floats) -> tuple[Floats, Floats]:
    """Split doubles into two of 26 bits, whose products are exact (Veltkamp)."""
    spread = values * (2.0**27 + 1)
    high = spread - (spread - values)
    return high, values - high


def _product(first: Floats, second: Floats) -> tuple[Floats, Floats]:
    """The rounded product, and exactly what it falls short by (Dekker)."""
    (a, b), (c, d) = _halves(first), _halves(second)
    product = first * second
    return product, ((a * c - product) + a * d + b * c) + b * d


def quotients(integers: Int64s, divisors: Floats) -> Floats:
    """Division rounded once, although an integer beyond 2**53 is rounded when it is converted."""
    rounded = integers.astype(np.float64)
    estimates = rounded / divisors
    lost = integers - rounded.astype(np.int64)
    if not lost.any():
        return estimates
    product, shortfall = _product(estimates, divisors)
    return estimates + ((rounded - product) - shortfall + lost) / divisors


def as_printed(singles: NDArray[np.float32]) -> Floats:
    """For each float of 32 bits, the double that is nearest to the decimal that it prints as."""
    values = singles.astype(np.float64)
    sizes = np.abs(values)
    # Below a power of two, floats lie closer than above it, so the nearest digits may not serve.
    is_usual = (sizes >= SMALLEST) & (sizes < _LARGEST_SINGLE) & (np.frexp(sizes)[0] != 0.5)
    others = ~is_usual & (sizes != 0)
    values[others] = singles[others].astype(str).astype(np.float64)
    left = np.flatnonzero(is_usual)
    for digits in (6, 7, 8, 9):  # fewer are six with zeros at their end, and nine always serve
        scale = EXACT_POWERS[digits - 1 - np.floor(np.log10(sizes[left])).astype(np.int64)]
        rounded = np.rint(values[left] * scale) / scale
        reads_back = rounded.astype(np.float32) == singles[left]
        values[left[reads_back]], left = rounded[reads_back], left[~reads_back]
    return values


def digits_of(values: Floats) -> tuple[Int64s, Int64s]:
    """Mantissas and exponents as in `Decimals`.

    They give the decimal that a value prints as if that has up to 15 digits, and otherwise the
    first 18 digits of the double itself.
    """
    sizes = np.abs(values)
    places = 14 - np.floor(np.log10(sizes)).astype(np.int64)
    product, shortfall = _product(sizes, EXACT_POWERS[places])
    short = np.rint(product)
    mantissa = short.astype(np.int64)
    long = 1000 * mantissa + np.floor(1000 * ((product - short) + shortfall)).astype(np.int64)
    is_long = short / EXACT_POWERS[places] != sizes
    mantissa = np.where(is_long, long + (long % 10 == 0), mantissa)
    places += 3 * is_long
    for step in (8, 4, 2, 1):
        shorter = mantissa // 10**step
        has_zeros = (shorter * 10**step == mantissa) & (places >= step)
        mantissa = np.where(has_zeros, shorter, mantissa)
        places -= step * has_zeros
    return np.where(values < 0, -mantissa, mantissa), -places
