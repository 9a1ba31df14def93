"""Arrays of exact decimal numbers, and how they become integer weights or coordinates."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from matchbench.inputs.kernels.scanner import shift
from matchbench.inputs.numbers.doubles import EXACT_POWERS, quotients
from matchbench.model import WHOLE, Bools, Floats, Int64s, Units
from matchbench.model.exact import EXACT, POWERS, Exact
from matchbench.model.limits import MAX_DIGITS, max_weight
from matchbench.support import InputError

Locate: TypeAlias = Callable[[int], str]
"""The place of an array's element, as the start of a message."""

BATCH = 2**16
"""How many numbers are worked on at a time, so that temporaries stay in the cache."""

_LARGEST = 309  # as a logarithm; every double is below it
_PENALTY = 9  # as a logarithm; a total with such a weight hides what the others add up to
FEW_DIGITS, FEW_EDGES = 6, 0.01


@dataclass(frozen=True)
class Decimals:
    """The numbers mantissa * 10**exponent.

    The exponent is 0 for integers below 10**18, and negative only if the mantissa does not end
    in 0. A longer number is cut to 18 digits, which is more than a scaled weight can keep.
    """

    mantissa: Int64s
    exponent: NDArray[np.int16]
    uncut: NDArray[np.object_] | None = None  # for a huge number that was cut, its Decimal or None

    @classmethod
    def whole(cls, integers: NDArray[Any]) -> "Decimals":
        """Integers below 10**18."""
        return cls(integers.astype(np.int64), np.zeros(len(integers), np.int16))

    @classmethod
    def joined(cls, parts: Sequence["Decimals"]) -> "Decimals":
        """The parts, one after another."""
        uncut = None
        if any(part.uncut is not None for part in parts):
            uncut = np.concatenate(
                [np.full(len(part), None) if part.uncut is None else part.uncut for part in parts]
            )
        return cls(
            np.concatenate([np.empty(0, np.int64), *(part.mantissa for part in parts)]),
            np.concatenate([np.empty(0, np.int16), *(part.exponent for part in parts)]),
            uncut,
        )

    def __len__(self) -> int:
        return len(self.mantissa)

    def __getitem__(self, index: Any) -> "Decimals":
        uncut = None if self.uncut is None else self.uncut[index]
        return Decimals(self.mantissa[index], self.exponent[index], uncut)

    def differs(self, other: "Decimals") -> Bools:
        """Where the two arrays have different numbers."""
        return (self.mantissa != other.mantissa) | (self.exponent != other.exponent)

    def is_shorter(self, other: "Decimals") -> Bools:
        """Where this array's number has fewer decimals, or as many and is smaller."""
        alike = self.exponent == other.exponent
        return np.where(alike, self.mantissa < other.mantissa, self.exponent > other.exponent)

    def text(self, index: int) -> str:
        """One number, for a message."""
        number = Decimal(f"{self.mantissa[index]}e{self.exponent[index]}")
        return f"{number.normalize() if self.exponent[index] else number:g}"

    def floats(self) -> Floats:
        """The nearest doubles."""
        values = self.mantissa.astype(np.float64)
        plain = (self.exponent < 0) & (self.exponent > -len(EXACT_POWERS))
        values[plain] = quotients(self.mantissa[plain], EXACT_POWERS[-self.exponent[plain]])
        for index in np.flatnonzero(~plain & (self.exponent != 0)):
            values[index] = float(f"{self.mantissa[index]}e{self.exponent[index]}")
        return values

    def exact(self) -> Exact:
        """The same numbers, with all the digits that are known."""
        if self.uncut is None:
            return Exact(self.mantissa, self.exponent)
        mantissa, exponent = self.mantissa.astype(object), self.exponent.copy()
        for index in np.flatnonzero(self.uncut.astype(np.bool_) & (self.mantissa != 0)):
            number = self.uncut[index].normalize(EXACT)
            exponent[index] = power = number.as_tuple().exponent
            mantissa[index] = int(number.scaleb(-power, EXACT))
        return Exact(mantissa, exponent)

    def may_be_cut(self) -> Bools:
        """Where a number has 18 significant digits, and so may have had more."""
        cut: Bools = (np.abs(self.mantissa) >= POWERS[17]) & (self.mantissa % 10 != 0)
        return cut

    def scaled(self, limit: int) -> tuple[Int64s, Units]:
        """Integers within `limit`, by one power of ten: exact if possible, else the most precise.

        `limit` is below 10**17.
        """
        size = max(self.mantissa.max(initial=0), -self.mantissa.min(initial=0))
        if size <= limit and not self.exponent.any():
            return self.mantissa, WHOLE
        least = int(self.exponent.min(initial=0))
        largest = float(Exact(self.mantissa, self.exponent).logarithms().max())
        digits = min(-least, MAX_DIGITS, math.floor(math.log10(limit) - largest + 0.01))
        integers = np.empty(len(self), np.int64)
        while shift(self.mantissa, self.exponent, digits, integers) > limit:
            digits -= 1
        return integers, Units(digits) if digits == -least else Units.rounded(digits)


def integer_weights(n: int, weights: Decimals, locate: Locate) -> tuple[Int64s, Units]:
    """Weights within the limit. Where they are rounded, the units hold the user's own too."""
    integers, units = weights.scaled(max_weight(n))
    if not units.error:
        return integers, units
    exact = weights.exact()
    logs = exact.logarithms()
    if logs.max() >= _LARGEST:
        index = int(logs.argmax())
        raise InputError(
            f"{locate(index)}: the weight {weights.text(index)} could overflow: weights go up to "
            "the largest float, about 1.8e308. Use a larger unit"
        )
    if units.digits < 0 and not exact.split(units.digits, 1)[1].mantissa.any():
        return integers, Units(units.digits)
    blurred = np.count_nonzero((logs < FEW_DIGITS - units.digits) & np.isfinite(logs))
    coarse = bool(logs.max() >= _PENALTY or blurred > FEW_EDGES * len(logs))
    return integers, replace(units, exact=exact, coarse=coarse, cut=_cut(weights, logs))


def _cut(weights: Decimals, logs: Floats) -> Decimal | None:
    """The value of `Units.cut`."""
    cut = weights.may_be_cut()
    if weights.uncut is not None:
        cut &= np.equal(weights.uncut, np.array(None))
    if not cut.any():
        return None
    kinds = (cut, weights.mantissa > 0, weights.mantissa < 0)
    return 2 * 10 ** Decimal(min(logs.max(where=kind, initial=-np.inf) for kind in kinds))
