"""Integer weights for a large array of doubles, without working out each one's decimal digits.

The result is that of `integer_weights`. A sample shows which power of ten to scale by. One
multiplication then decides nearly every weight, and only those near a half are taken as decimals.
"""

from dataclasses import replace
from decimal import Decimal
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matchbench.inputs.numbers.decimals import BATCH, FEW_DIGITS, FEW_EDGES, integer_weights
from matchbench.inputs.numbers.doubles import EXACT_POWERS
from matchbench.inputs.numbers.parsing import from_doubles
from matchbench.model import Floats, Int64s, Units
from matchbench.model.exact import Exact
from matchbench.support import InputError

SAMPLE = 1000
_DOUBT = 4 * float(np.finfo(np.float64).eps)  # of a product, against that of the value's decimal


def _exact(values: Floats) -> Exact:
    return from_doubles(values, str).exact()


class _Doubles(Exact):
    """Finite doubles, not all whole, whose digits are worked out for those who ask."""

    doubles: Floats
    whole = False

    def __init__(self, doubles: Floats) -> None:
        object.__setattr__(self, "doubles", doubles)

    @cached_property
    def _all(self) -> Exact:
        return _exact(self.doubles)

    @property
    def mantissa(self) -> NDArray[Any]:
        return self._all.mantissa

    @property
    def exponent(self) -> NDArray[np.int16]:
        return self._all.exponent

    def __getitem__(self, index: Any) -> Exact:
        return _exact(self.doubles[index])

    def total(self, index: Any) -> Decimal:
        return Decimal(self[index].total(slice(None)))


def scaled_doubles(n: int, values: Floats) -> tuple[Int64s, Units] | None:
    """For finite values, which the units keep. None if they are few, or need more care."""
    if len(values) <= BATCH:
        return None
    low, high = float(values.min()), float(values.max())
    sample = np.append(values[:: len(values) // SAMPLE], (low, high))
    try:
        units = integer_weights(n, from_doubles(sample, str), str)[1]
    except InputError:
        return None
    if units.coarse or not 0 <= units.digits < len(EXACT_POWERS):
        return None
    if not units.error:
        integers = _exactly_scaled(values, units.digits)
        return None if integers is None else (integers, units)
    if (integers := _rounded(values, units.digits)) is None:
        return None
    cut = 2 * Decimal(max(0.0, min(high, -low)))  # what a pair of opposite signs can cancel
    return integers, replace(units, exact=_Doubles(values), cut=cut)


def _exactly_scaled(values: Floats, digits: int) -> Int64s | None:
    """None if a value has more decimals. The weights are below 10**15, so the test is exact."""
    integers, power = np.empty(len(values), np.int64), EXACT_POWERS[digits]
    for start in range(0, len(values), BATCH):
        part = values[start : start + BATCH]
        integers[start : start + BATCH] = nearest = np.rint(part * power)
        if (nearest / power != part).any():
            return None
    return integers


def _rounded(values: Floats, digits: int) -> Int64s | None:
    """None if the rounding is coarse."""
    integers, close, blurred = np.empty(len(values), np.int64), [], 0
    for start in range(0, len(values), BATCH):
        scaled = values[start : start + BATCH] * EXACT_POWERS[digits]
        integers[start : start + BATCH] = nearest = np.rint(scaled)
        size = np.abs(scaled)
        close.append(start + np.flatnonzero(np.abs(scaled - nearest) > 0.5 - _DOUBT * size))
        blurred += int(np.count_nonzero((size < 10**FEW_DIGITS) & (size > 0)))
    if blurred > FEW_EDGES * len(values):
        return None
    near_a_half = np.concatenate(close)
    integers[near_a_half] = _exact(values[near_a_half]).split(digits, 10**17)[0]
    return integers
