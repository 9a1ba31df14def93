"""Split lines of decimal numbers, keeping each number exactly, and scale those to integers."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from matchbench.jit.compiled import entry, kernel
from matchbench.model import NONE, Bytes, Int32s, Int64s
from matchbench.model.exact import POWERS

UNTAGGED = 0

_NEWLINE, _SPACE, _TAB, _FORM_FEED, _HASH, _PERCENT, _SLASH = b"\n \t\f#%/"
_PLUS, _MINUS, _POINT, _ZERO, _NINE = b"+-.09"
_A, _C, _D, _E, _Z = b"acdez"
_LOWER_CASE = 32
_FULL = 10**17  # a mantissa from here on has 18 digits, and takes no more
_MAX_EXPONENT = 9999


class Output(NamedTuple):
    """Room for a scan: at least half as many numbers as there are bytes, and a row per line."""

    tag: Bytes  # by row: its opening letter in lower case, or UNTAGGED
    width: Int32s  # by row: how many numbers it has
    line: NDArray[np.uint32]  # by row
    mantissa: Int64s  # by number, as in `Decimals`
    exponent: NDArray[np.int16]


@kernel
def _is_digit(byte: int) -> bool:
    return _ZERO <= byte <= _NINE


@kernel
def _value(digit: int) -> int:
    return digit & 15


@kernel
def _is_blank(byte: int) -> bool:
    return (byte == _SPACE) | (byte == _TAB) | (byte == _FORM_FEED)


@kernel
def _after_blanks(data: Bytes, at: int) -> int:
    while _is_blank(data[at]):
        at += 1
    return at


@kernel
def _sign(data: Bytes, at: int) -> tuple[int, int]:
    """The sign here, and the position after it."""
    if data[at] == _MINUS:
        return -1, at + 1
    return 1, at + (data[at] == _PLUS)


@kernel
def _digits(data: Bytes, at: int) -> tuple[int, int, int]:
    """Digits with at most one point: the mantissa, the exponent, and the position after or NONE."""
    mantissa = exponent = count = in_fraction = 0
    while True:
        byte = data[at]
        if _is_digit(byte):
            count += 1
            if mantissa < _FULL:
                mantissa = 10 * mantissa + _value(byte)
                exponent -= in_fraction
            else:
                exponent += 1 - in_fraction
                if byte != _ZERO and mantissa % 10 == 0:
                    mantissa += 1  # so that it does not pass for a shorter, exact number
        elif byte == _POINT and not in_fraction:
            in_fraction = 1
        else:
            return mantissa, exponent, at if count else NONE
        at += 1


@kernel
def _power(data: Bytes, at: int) -> tuple[int, int]:
    """An optional `e+02` (or Fortran's `D+02`): its value, and the position after or NONE."""
    if not _D <= data[at] | _LOWER_CASE <= _E:
        return 0, at
    sign, at = _sign(data, at + 1)
    if not _is_digit(data[at]):
        return 0, NONE
    power = 0
    while _is_digit(data[at]):
        power = min(10 * power + _value(data[at]), 2**40)
        at += 1
    return sign * power, at


@kernel
def _number(data: Bytes, at: int, out: Output, index: int) -> int:
    """Store the number that starts here. Return the position after it, or NONE if it is none."""
    sign, at = _sign(data, at)
    mantissa, exponent, at = _digits(data, at)
    if at == NONE:
        return NONE
    power, at = _power(data, at)
    if at == NONE or not (_is_blank(data[at]) or data[at] == _NEWLINE):
        return NONE
    exponent = exponent + power if mantissa else 0
    while exponent < 0 and mantissa % 10 == 0:
        mantissa, exponent = mantissa // 10, exponent + 1
    while exponent > 0 and mantissa < _FULL:
        mantissa, exponent = mantissa * 10, exponent - 1
    out.mantissa[index] = sign * mantissa
    out.exponent[index] = max(-_MAX_EXPONENT, min(exponent, _MAX_EXPONENT))
    return at


@kernel
def _holds_nothing(data: Bytes, at: int) -> bool:
    """Whether the line that starts here is empty or a comment."""
    byte = data[at]
    if byte == _SLASH:
        return data[at + 1] == _SLASH
    return (byte == _NEWLINE) | (byte == _HASH) | (byte == _PERCENT) | (byte | _LOWER_CASE == _C)


@kernel
def _row(data: Bytes, at: int, out: Output, row: int, index: int) -> int:
    """Store a row, its numbers from `index` on. Return where they end, or NONE for other text."""
    out.tag[row], out.width[row] = UNTAGGED, 0
    letter = data[at] | _LOWER_CASE
    if _A <= letter <= _Z and (_is_blank(data[at + 1]) or data[at + 1] == _NEWLINE):
        out.tag[row] = letter
        at = _after_blanks(data, at + 1)
    while data[at] != _NEWLINE and data[at] != _HASH:
        at = _number(data, at, out, index + out.width[row])
        if at == NONE:
            return NONE
        out.width[row] += 1
        at = _after_blanks(data, at)
    return at


@entry
def scan(data: Bytes, line: int, out: Output) -> tuple[int, int, int, int]:
    """Read rows, each an optional letter and then numbers, up to the first line of other text.

    `data` ends with a line feed and starts on the given line. Blank lines and comments give no
    row. Returns the counts of rows, numbers and bytes read, and the number of the next line.
    """
    rows = numbers = start = 0
    while start < len(data):
        at = _after_blanks(data, start)
        if not _holds_nothing(data, at):
            at = _row(data, at, out, rows, numbers)
            if at == NONE:
                break
            out.line[rows] = line
            numbers += out.width[rows]
            rows += 1
        while data[at] != _NEWLINE:
            at += 1
        start, line = at + 1, line + 1
    return rows, numbers, start, line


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
