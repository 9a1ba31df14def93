"""The user's own weights, kept beside the integers where those had to be rounded."""

import decimal
import math
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matchbench.model.arrays import Floats, Int64s

EXACT = decimal.Context(prec=1000)
"""Holds any total: weights are below 10**309, and have hardly more decimals than that."""

LONGEST = 400
"""The most digits of a mantissa."""

POWERS = 10 ** np.arange(19, dtype=np.int64)


@dataclass(frozen=True, eq=False)
class Exact:
    """The numbers mantissa * 10**exponent. Mantissas of over 18 digits make an array of objects."""

    mantissa: NDArray[Any]
    exponent: NDArray[np.int16]

    def __getitem__(self, index: Any) -> "Exact":
        return Exact(self.mantissa[index], self.exponent[index])

    @cached_property
    def whole(self) -> bool:
        """Whether all are integers."""
        return bool(self.exponent.min(initial=0) >= 0)

    def values(self) -> list[Decimal]:
        """Each number."""
        parts = zip(self.mantissa.tolist(), self.exponent.tolist(), strict=True)
        return [Decimal(f"{mantissa}e{exponent}") for mantissa, exponent in parts]

    def total(self, index: Any) -> int | Decimal:
        """The sum of some of the numbers: an int if all are whole, whichever are taken."""
        mantissa, exponent = self.mantissa[index].tolist(), self.exponent[index].tolist()
        least = min(0, min(exponent, default=0))
        total = sum(m * 10 ** (e - least) for m, e in zip(mantissa, exponent, strict=True))
        return total if self.whole else Decimal(total).scaleb(least, EXACT)

    def logarithms(self) -> Floats:
        """Of the magnitudes, to base 10."""
        sizes = np.abs(self.mantissa)
        if sizes.dtype == object:
            logs = np.array([math.log10(size) if size else -math.inf for size in sizes])
        else:
            with np.errstate(divide="ignore"):
                logs = np.log10(sizes)
        logs += self.exponent
        return logs

    def split(self, digits: int, bound: int) -> tuple[Int64s, "Exact"]:
        """The nearest multiples of 10**-digits, and exactly what each falls short by.

        A half is rounded away from 0. The multiples are cut off at `bound`, which is below 10**18.
        """
        powers = POWERS
        if self.mantissa.dtype == object:
            powers = 10 ** np.arange(LONGEST + 1, dtype=object)
        places, sign = self.exponent.astype(np.int64) + digits, np.sign(self.mantissa)
        down, up = powers[(-places).clip(0, len(powers) - 1)], POWERS[places.clip(0, 18)]
        kept = np.where(-places < len(powers), (np.abs(self.mantissa) + down // 2) // down, 0)
        multiples = sign * np.where(kept > bound // up, bound, kept * up)
        return multiples.astype(np.int64), Exact(self.mantissa - sign * kept * down, self.exponent)
