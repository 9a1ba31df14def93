"""Gather blocks of rows into edges or coordinates, and judge whether the last one is whole."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matchbench.inputs.building.graphs import EdgeList
from matchbench.inputs.numbers.decimals import Decimals, Locate
from matchbench.inputs.numbers.parsing import Rows
from matchbench.inputs.text.cursor import Cursor
from matchbench.inputs.text.decoding import CUT_SHORT, UNWEIGHTED, Text
from matchbench.model import Floats, Int64s
from matchbench.support import shown

POINT_TAGS = b"v\0"
"""A point's line opens with `v`, or with its first number."""

_WITNESSES = 12  # lines that must agree before a layout counts as fixed
_TAIL = re.compile(rb"([0-9]+)([.,][0-9]*)?([eE][+-]?[0-9]*)?$")


class Column:
    """An array that grows in place, so that a large one is never held twice."""

    def __init__(self, dtype: type) -> None:
        self._dtype, self._bytes = dtype, bytearray()

    def extend(self, values: NDArray[Any]) -> None:
        """Append some values."""
        self._bytes += values.astype(self._dtype, copy=False).tobytes()

    def array(self) -> NDArray[Any]:
        """All values. Nothing can be appended afterwards."""
        return np.frombuffer(self._bytes, self._dtype)


class EdgeRows:
    """Rows of `U V W`, or else all of `U V` with a weight of 1."""

    def __init__(self, cursor: Cursor, sizes: tuple[int, int], base: int, width: int = 0) -> None:
        """`sizes` counts the values that U and V may take, from `base` on."""
        self._cursor, self._sizes, self._base = cursor, sizes, base
        self._width, self._hint = width, ""
        self._u, self._v, self._line = Column(np.int32), Column(np.int32), Column(np.uint32)
        self._mantissa, self._exponent = Column(np.int64), Column(np.int16)

    def add(self, rows: Rows) -> None:
        """Check and keep some more edges."""
        if len(rows) == 0:
            return
        if not self._width:
            self._width = 2 if rows.width[0] == 2 else 3
            self._hint = f" as on line {rows.line[0]}" if rows.width[0] == self._width else ""
        shape = " (U V)" if self._width == 2 else " (U V WEIGHT)"
        self._cursor.require_width(rows, self._width, "number", shape + self._hint)
        self._u.extend(self._cursor.vertices(rows, 0, self._sizes[0], self._base))
        self._v.extend(self._cursor.vertices(rows, 1, self._sizes[1], self._base))
        weights = rows.column(2) if self._width == 3 else Decimals.whole(np.ones(len(rows)))
        self._mantissa.extend(weights.mantissa)
        self._exponent.extend(weights.exponent)
        self._line.extend(rows.line)

    def finish(self) -> EdgeList:
        """The edges, once the text is at its end."""
        text, lines = self._cursor.text, self._line.array()
        self._cursor.expect_end()
        check_ending(text, lines)
        if self._width == 2:
            text.notes.append(UNWEIGHTED)
        weights = Decimals(self._mantissa.array(), self._exponent.array())
        u, v = self._u.array(), self._v.array()
        return EdgeList(self._sizes[0], u, v, weights, text.by_line(lines))


def edges_in(
    cursor: Cursor, blocks: Iterable[Rows], sizes: tuple[int, int], base: int, width: int = 0
) -> EdgeList:
    """As `EdgeRows`, for rows of bare numbers that end the text."""
    edge_rows = EdgeRows(cursor, sizes, base, width)
    for rows in blocks:
        cursor.require_tags(rows, b"\0", "`U V WEIGHT`")
        edge_rows.add(rows)
    return edge_rows.finish()


def read_coordinates(
    cursor: Cursor, width: int | None, tags: bytes, noun: str = "coordinate"
) -> tuple[Floats, NDArray[np.uint32]]:
    """The next rows as a matrix, and their lines. `width` defaults to that of the first row."""
    values, lines = Column(np.float64), Column(np.uint32)
    for rows in cursor.blocks():
        width = width or max(1, int(rows.width[0]))
        cursor.require_tags(rows, tags, "a point")
        cursor.require_width(rows, width, noun)
        values.extend(rows.numbers.floats())
        lines.extend(rows.line)
    check_ending(cursor.text, lines.array())
    return values.array().reshape(-1, width or 2), lines.array()


def all_rows(cursor: Cursor) -> Rows:
    """The rows up to the next line of other text, for a reader that must see them all at once."""
    tag, width, line = Column(np.uint8), Column(np.int32), Column(np.uint32)
    mantissa, exponent = Column(np.int64), Column(np.int16)
    for rows in cursor.blocks():
        tag.extend(rows.tag)
        width.extend(rows.width)
        line.extend(rows.line)
        mantissa.extend(rows.numbers.mantissa)
        exponent.extend(rows.numbers.exponent)
    first = np.cumsum(width.array(), dtype=np.int64) - width.array()
    numbers = Decimals(mantissa.array(), exponent.array())
    return Rows(tag.array(), width.array(), line.array(), first, numbers)


def ends_of(rows: Rows) -> Int64s | None:
    """The first two numbers of each row, as a row each, if all could be ids of vertices."""
    if (rows.width < 2).any() or rows.tag.any():
        return None
    ends = rows.numbers[rows.first[:, None] + np.arange(2)]
    return None if ends.exponent.any() or (ends.mantissa < 0).any() else ends.mantissa


def renumber(rows: Rows, ends: Int64s) -> list[int]:
    """Number the `ends_of` the rows from 0 as they first appear, in place. Returns their ids."""
    ids, seen_at, vertices = np.unique(ends.ravel(), return_index=True, return_inverse=True)
    order = np.argsort(seen_at)
    renumbered = np.argsort(order)[vertices].reshape(-1, 2)
    rows.numbers.mantissa[rows.first[:, None] + np.arange(2)] = renumbered
    return ids[order].tolist()


def read_stream(cursor: Cursor) -> tuple[Decimals, Locate]:
    """The next numbers, however they are spread over lines."""
    rows = all_rows(cursor)
    cursor.require_tags(rows, b"\0", "numbers")
    check_ending(cursor.text, rows.line)
    first, lines = rows.first, rows.line

    def locate(index: int) -> str:
        return cursor.text.at(int(lines[np.searchsorted(first, index, side="right") - 1]))

    return rows.numbers, locate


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
