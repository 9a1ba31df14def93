"""Lines of numbers, read in blocks so that a large file costs little more than its result."""

import re
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from matchbench.formats.kernels.scanner import Bytes, Output, scan
from matchbench.formats.numbers.decimals import Decimals
from matchbench.model.arrays import Bools, Int32s, Int64s
from matchbench.model.text import shown

NUMBER = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eEdD][+-]?[0-9]+)?")
"""What the scanner takes for a number."""

NOT_FINITE = re.compile(r"[+-]?(s?nan|inf|infinity|∞)", re.I)

UNCALCULATED = "#UNCALCULATED!"
"""What stands in a sheet's cell for a formula that has no value."""

ERROR = re.compile(r"#(?:[A-Z_/0]{3,13}[!?]|N/A)|Err:5\d\d")
"""What a spreadsheet shows for a formula that fails."""

_BLOCK = 2**20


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
    if NUMBER.fullmatch(word.replace(",", ".", 1)):
        return f"{shown(word)} has a comma: write a decimal point, and no thousands separator"
    return f"expected a number, found {shown(word)}"
