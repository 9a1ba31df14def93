"""Decimal numbers to integers, one pass for each question."""

import numpy as np
from numpy.typing import NDArray

from matchbench.model.arrays import Int64s
from matchbench.model.compiled import brief_entry, entry
from matchbench.model.exact import POWERS


@brief_entry
def extent(mantissa: Int64s, exponent: NDArray[np.int16]) -> tuple[int, int, int]:
    """The least and the greatest exponent, 0 among them, and the largest mantissa's magnitude."""
    least = greatest = largest = 0
    for index in range(len(mantissa)):
        least, greatest = min(least, exponent[index]), max(greatest, exponent[index])
        largest = max(largest, abs(mantissa[index]))
    return least, greatest, largest


@entry
def shift(mantissa: Int64s, exponent: NDArray[np.int16], digits: int, integers: Int64s) -> int:
    """Write each number times 10**digits, with a half rounded away from 0, and cut off at 10**18.

    Returns the largest magnitude.
    """
    largest = 0
    for index in range(len(mantissa)):
        size, places = abs(mantissa[index]), exponent[index] + digits
        factor = POWERS[min(abs(places), 18)]
        if places >= 0:
            size = min(size, POWERS[18] // factor) * factor
        else:
            size = (size + factor // 2) // factor if places >= -18 else 0
        largest = max(largest, size)
        integers[index] = -size if mantissa[index] < 0 else size
    return largest
