"""Judge a last line that has no line end: typed that way, or cut inside its last number?"""

import re
from collections.abc import Sequence
from typing import Any

from numpy.typing import NDArray

from matchbench.formats.text.decoding import CUT_SHORT, Text
from matchbench.model.text import shown

_WITNESSES = 12  # lines that must agree before a layout counts as fixed
_TAIL = re.compile(rb"([0-9]+)([.,][0-9]*)?([eE][+-]?[0-9]*)?$")


def check_ending(text: Text, rows: Sequence[int] | NDArray[Any], typed: bool = False) -> None:
    """Warn of an open last line, and refuse it if it falls short of its neighbours' layout.

    `rows` are the lines that held data. Counts and widths catch every earlier cut. A table
    that people may have `typed` often ends so, and gets only a note.
    """
    if text.terminated:
        return
    last_row = text.last_line()
    if len(rows) and rows[-1] != last_row:
        return
    *earlier, last = text.data[-4096:-1].split(b"\n")[-_WITNESSES - 1 :]
    word = re.split(r"[\s;]", last.decode(errors="replace").strip())[-1]
    layouts = {_layout(line) for line in earlier}
    if len(earlier) == _WITNESSES and len(layouts) == 1:
        usual, found = layouts.pop(), _layout(last)
        if usual != found and usual.startswith(found) and not usual.startswith(b","):
            cause = f"the last number, {shown(word)}, has fewer digits than those above it"
            raise text.error(last_row, f"{cause}: {CUT_SHORT}. If not, end the line")
    remark = f"the last line has no line end: make sure that {shown(word)} is not cut short"
    (text.notes if typed else text.warnings).append(f"{text.at(last_row)}: {remark}")


def _layout(line: bytes) -> bytes:
    """What follows the integer part of the last number, with all digits and signs alike."""
    tail = _TAIL.search(line.rstrip()[-60:])
    after = b"" if tail is None else (tail[2] or b"") + (tail[3] or b"")
    return after.translate(bytes.maketrans(b"123456789-E", b"000000000+e"))
