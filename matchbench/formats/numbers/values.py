"""Table cells and Python's numbers as exact decimals."""

import decimal
import numbers
from dataclasses import replace
from typing import Any

import numpy as np

from matchbench.formats.kernels.scanner import UNTAGGED
from matchbench.formats.numbers import doubles
from matchbench.formats.numbers.decimals import BATCH, Decimals, Locate
from matchbench.formats.numbers.rows import NUMBER, scan_block, why_not_a_number
from matchbench.model.arrays import Floats
from matchbench.model.errors import InputError
from matchbench.model.exact import LONGEST
from matchbench.model.text import shown

_FEW = 50_000  # a simple graph with more edges cannot keep a 16th digit of its weights


def parse_cells(cells: str, locate: Locate, first: int = 0) -> Decimals:
    """Cells that each end with a line feed. `locate` knows the first by the index `first`."""
    data = cells.encode(errors="replace")
    parts, offset, index = [], 0, 0
    while offset < len(data):
        start = index
        rows, offset, index = scan_block(data, offset, index)
        if index == start or len(rows) != index - start:
            break
        if (rows.tag != UNTAGGED).any() or (rows.width != 1).any():
            break
        parts.append(rows.numbers)
    else:
        if "#" not in cells:  # which the scanner takes for a comment
            return _with_uncut(Decimals.joined(parts), cells)
    words = (cell.strip(" \t\f") for cell in cells.split("\n"))
    index, word = next(cell for cell in enumerate(words) if not NUMBER.fullmatch(cell[1]))
    raise InputError(f"{locate(first + index)}: {why_not_a_number(word)}")


def _with_uncut(read: Decimals, cells: str) -> Decimals:
    """Keep all the digits of numbers from 10**9 on, such as the 19 of 2**63 - 1."""
    if np.abs(read.mantissa).max(initial=0) < 10**17:
        return read
    cut = read.may_be_cut() & (read.exponent >= -8) & (read.exponent < LONGEST)
    if not cut.any():
        return read
    words, uncut = cells.split("\n"), np.full(len(read), None)
    for index in np.flatnonzero(cut):
        if len(words[index]) <= LONGEST:
            uncut[index] = decimal.Decimal(words[index].strip().lower().replace("d", "e"))
    return replace(read, uncut=uncut)


def to_decimals(values: Any, locate: Locate) -> Decimals:
    """A flat sequence of any real numbers. A float stands for the decimal that it prints as."""
    array = values if isinstance(values, np.ndarray) else _as_array(list(values))
    if array.dtype.kind in "biuf" and _all_whole(array):
        return Decimals.whole(array)
    if array.dtype == np.float64 and len(array) > _FEW:
        return _from_doubles(array, locate)
    return _from_text(array, locate)


def _from_text(array: np.ndarray, locate: Locate) -> Decimals:
    parts = []
    for start in range(0, len(array), BATCH):
        batch = array[start : start + BATCH]
        if batch.dtype == np.float64:
            cells = list(map(repr, batch.tolist()))
        elif batch.dtype.kind == "f":
            cells = batch.astype(str).tolist()
        else:
            cells = [_as_text(value, locate, start + i) for i, value in enumerate(batch)]
        parts.append(parse_cells("\n".join(cells) + "\n", locate, start))
    return Decimals.joined(parts)


def _from_doubles(array: Floats, locate: Locate) -> Decimals:
    """By arithmetic where it is exact, since printing a double takes far longer than solving."""
    result = Decimals(np.zeros(len(array), np.int64), np.zeros(len(array), np.int16))
    usual = (np.abs(array) >= doubles.SMALLEST) & (np.abs(array) < doubles.LARGEST)
    for start in range(0, len(array), BATCH):
        part = start + np.flatnonzero(usual[start : start + BATCH])
        result.mantissa[part], result.exponent[part] = doubles.digits_of(array[part])
    others = np.flatnonzero(~usual & (array != 0))
    printed = _from_text(array[others], lambda index: locate(others[index]))
    result.mantissa[others], result.exponent[others] = printed.mantissa, printed.exponent
    return result


def _as_array(values: list[Any]) -> np.ndarray:
    """Without numpy's own promotion, which rounds large integers that are mixed with floats."""
    kinds = set(map(type, values))
    if kinds <= {float, np.float64}:
        return np.array(values, np.float64)
    if kinds <= {int, np.int32, np.int64} and -(2**62) < min(values) <= max(values) < 2**62:
        return np.array(values, np.int64)
    return np.fromiter(values, object, len(values))


def _all_whole(array: np.ndarray) -> bool:
    if array.dtype.kind == "f" and not (np.rint(array) == array).all():
        return False
    return max(float(array.max(initial=0)), -float(array.min(initial=0))) < 1e17


def _as_text(value: Any, locate: Locate, index: int) -> str:
    if isinstance(value, (numbers.Integral, np.bool_)):
        return str(decimal.Decimal(int(value)))  # `str` refuses very long integers
    if isinstance(value, numbers.Rational):
        above, below = int(value.numerator), int(value.denominator)
        whole = min((above // below).bit_length() // 3, LONGEST - 50)  # digits before the point
        context = decimal.Context(prec=40 + whole, rounding=decimal.ROUND_05UP)
        return str(context.divide(above, below))
    if isinstance(value, (numbers.Real, decimal.Decimal, str)):
        return str(value).strip().replace("\n", " ")
    if value is None:
        return ""
    raise InputError(f"{locate(index)}: expected a real number, found {shown(value)}")
