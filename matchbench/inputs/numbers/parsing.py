"""Lines, table cells and Python's numbers as exact decimals. Large texts are read in blocks."""

import decimal
import numbers
import re
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matchbench.inputs.kernels.scanner import UNTAGGED, Bytes, Output, scan
from matchbench.inputs.numbers.decimals import BATCH, Decimals, Locate
from matchbench.inputs.numbers.doubles import LARGEST, SMALLEST, as_printed, digits_of
from matchbench.model import Bools, Floats, Int32s, Int64s
from matchbench.model.exact import LONGEST
from matchbench.support import InputError, shown

NUMBER = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eEdD][+-]?[0-9]+)?")
"""What the scanner takes for a number."""

NOT_FINITE = re.compile(r"[+-]?(s?nan|inf|infinity|∞)", re.I)

UNCALCULATED = "#UNCALCULATED!"
"""What stands in a sheet's cell for a formula that has no value."""

ERROR = re.compile(r"#(?:[A-Z_/0]{3,13}[!?]|N/A)|Err:5\d\d")
"""What a spreadsheet shows for a formula that fails."""

_BLOCK = 2**20

_FEW = 50_000  # a simple graph with more edges cannot keep a 16th digit of its weights


@dataclass(frozen=True)
class Rows:
    """Some lines, each an optional letter and then numbers. All but `numbers` are by row."""

    tag: Bytes  # the letter in lower case, or UNTAGGED
    width: Int32s
    line: NDArray[np.uint32]
    first: Int64s  # where the row starts in `numbers`
    numbers: Decimals

    def __len__(self) -> int:
        return len(self.tag)

    def where(self, keep: Bools) -> "Rows":
        """Some of the rows."""
        if keep.all():
            return self
        return Rows(
            self.tag[keep], self.width[keep], self.line[keep], self.first[keep], self.numbers
        )

    def column(self, index: int) -> Decimals:
        """One number of every row."""
        return self.numbers[self.first + index]


def scan_block(data: bytes, offset: int, line: int) -> tuple[Rows, int, int]:
    """Some rows from the start of a line on, then the offset and the line that follow them.

    The offset stays as it was only at the end, or at a line that is not a row.
    """
    end = data.find(b"\n", offset + _BLOCK) + 1 or len(data)
    most = (end - offset) // 2 + 1
    types = (np.uint8, np.int32, np.uint32, np.int64, np.int16)
    out = Output(*(np.empty(most, dtype) for dtype in types))  # type: ignore[arg-type]
    rows, count, used, line = scan(np.frombuffer(data, np.uint8)[offset:end], line, out)
    width = out.width[:rows]
    first = np.cumsum(width, dtype=np.int64) - width
    numbers = Decimals(out.mantissa[:count].copy(), out.exponent[:count].copy())
    return Rows(out.tag[:rows], width, out.line[:rows].copy(), first, numbers), offset + used, line


def why_not_a_number(word: str) -> str:
    """The cause and the mend, for text that stands where a number should."""
    if not word.strip():
        return "a number is missing: fill it in, or delete the row"
    if word == UNCALCULATED:
        return "this formula has no value: open the workbook in a spreadsheet, and save it"
    if ERROR.fullmatch(word):
        return f"found the error {shown(word)}: mend the formula"
    if NOT_FINITE.fullmatch(word):
        return f"{shown(word)} is not a finite number"
    if re.fullmatch(r"\d+:\d\d", word):
        return f"{shown(word)} could be hours or minutes: write a duration as h:mm:ss"
    if NUMBER.fullmatch(word.replace(",", ".", 1)):
        return f"{shown(word)} has a comma: write a decimal point, and no thousands separator"
    return f"expected a number, found {shown(word)}"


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
    if array.dtype == np.float32 and len(array) > _FEW:
        return from_doubles(as_printed(array), locate)
    if array.dtype == np.float64 and len(array) > _FEW:
        return from_doubles(array, locate)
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


def from_doubles(array: Floats, locate: Locate) -> Decimals:
    """By arithmetic where it is exact, since printing a double takes far longer than solving."""
    result = Decimals(np.zeros(len(array), np.int64), np.zeros(len(array), np.int16))
    usual = (np.abs(array) >= SMALLEST) & (np.abs(array) < LARGEST)
    for start in range(0, len(array), BATCH):
        part = start + np.flatnonzero(usual[start : start + BATCH])
        result.mantissa[part], result.exponent[part] = digits_of(array[part])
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
