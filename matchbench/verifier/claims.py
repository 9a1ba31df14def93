"""Untrusted values: nothing reaches a kernel until its type, shape and range are known."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from matchbench.jit.compiled import kernel
from matchbench.model import NONE, Int32s, Int64s


class Flaw(Exception):
    """A broken condition. The message names it in the user's labels and units."""


def integers(values: object, what: str, kind: type[Any] = np.int64) -> NDArray[Any]:
    """An array of any integer type as a plain one of this kind, whose largest stands for more."""
    if type(values) is np.ndarray and values.dtype == kind and values.flags.carray:
        return values
    try:
        array = np.asarray(values)
    except (ValueError, TypeError):
        raise Flaw(f"{what} are not an array") from None
    if array.size == 0:
        return np.empty(array.shape, kind)
    if array.dtype.kind not in "iu":
        raise Flaw(f"{what} are not 64-bit integers")
    ours, theirs = np.iinfo(kind), np.iinfo(array.dtype)
    array = array.clip(max(ours.min, theirs.min), min(ours.max, theirs.max))
    return np.array(array, kind, order="C")


@kernel
def first_outside(array: Int32s | Int64s, low: int, high: int) -> int:
    """The index of the first value that is not from `low` to `high`, or NONE."""
    for index in range(len(array)):
        if not low <= array[index] <= high:
            return index
    return NONE


def is_integer(value: object) -> bool:
    """Whether `value` is one of Python's or NumPy's integers."""
    return isinstance(value, (int, np.integer)) and not isinstance(value, bool)
