"""Step through a text whose words are split by blanks: headers by line, numbers by block."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from matchbench.inputs.kernels.scanner import UNTAGGED
from matchbench.inputs.numbers.parsing import NOT_FINITE, NUMBER, Rows, scan_block, why_not_a_number
from matchbench.inputs.text.decoding import CUT_SHORT, Text, plain_bytes
from matchbench.model import Int32s
from matchbench.support import InputError, counted, shown

_MOST_TITLE_LINES = 5
_NOTHING = re.compile(rb"(?:[ \t\f\n]++|(?:[cC#%]|//)[^\n]*+\n)*+")

_LINES = 50

SNAP_COUNTS = re.compile(rb"^#\s*Nodes:\s*(\d{1,18}),?\s+Edges:\s*(\d{1,18})", re.I | re.M)

_SNAP_TITLE = re.compile(rb"\s*#\s*(un)?directed (\w+ )?graph", re.I)
_COMMAS = re.compile(r"\d+(, ?[-+.\deE]+)+")


def is_title(line: str) -> bool:
    """Whether a line is words, and not a row of numbers or a damaged one."""
    words = line.split()
    if len(words) > 1 and words[0].lower() in ("v", "e", "a", "n"):
        del words[0]
    return any(
        not (NUMBER.match(word) or NOT_FINITE.fullmatch(word) or word.upper() in ("NA", "N/A"))
        for word in words[:1]
    )


class Cursor:
    """A position in a text. Blank lines are passed over, and those that open with c, #, % or //."""

    def __init__(self, text: Text) -> None:
        self.text = text
        self.data = plain_bytes(text.data)
        self.offset = 0
        self.line = 1  # the number of the line at `offset`

    def peek(self) -> str:
        """Move to the next line that holds something and return it, or "" at the end."""
        nothing = _NOTHING.match(self.data, self.offset)
        assert nothing is not None
        self.line += self.data.count(b"\n", self.offset, nothing.end())
        self.offset = nothing.end()
        line = self.data[self.offset : self.data.find(b"\n", self.offset)]
        return line.rstrip(b" \t\f").decode()

    def words(self) -> list[str]:
        """The words of the line that `peek` moves to, without a comment at its end."""
        return self.peek().partition("#")[0].split()

    def advance(self) -> None:
        """Move past the line that `peek` returned."""
        self.offset = self.data.find(b"\n", self.offset) + 1 or len(self.data)
        self.line += 1

    def skip_title(self) -> None:
        """Move past a few lines of words, with a warning for each."""
        for _ in range(_MOST_TITLE_LINES):
            if not is_title(line := self.peek()):
                return
            self.text.warn(self.line, f"took {shown(line)} for a title")
            self.advance()

    def error(self, cause: str, line: int | None = None) -> InputError:
        """An error on the given line or the current one, which may be a cut last line."""
        line = self.line if line is None else int(line)
        if not self.text.terminated and line == self.text.last_line():
            cause += f" (this last line has no line end: perhaps {CUT_SHORT})"
        return self.text.error(line, cause)

    def blocks(self) -> Iterator[Rows]:
        """The rows up to the next line of other text."""
        while True:
            start = self.offset
            rows, self.offset, self.line = scan_block(self.data, start, self.line)
            if self.offset == start:
                return
            if len(rows):
                yield rows

    def expect_end(self) -> None:
        """Refuse whatever follows the rows, but for a closing `EOF`."""
        if self.peek().upper() == "EOF":
            self.advance()
            if self.peek():
                raise self.error("found more text after EOF")
        elif self.peek():
            raise self.not_a_row()

    def not_a_row(self) -> InputError:
        """The error for the current line, at which `blocks` stopped."""
        words = re.split(r"[ \t\f]+", self.peek())
        if len(words) > 1 and len(words[0]) == 1 and words[0].isalpha():
            if words[0].lower() == "p":
                return self.error("found a second `p` line: a file holds one instance")
            del words[0]
        odd = next((word for word in words if not NUMBER.fullmatch(word)), words[0])
        return self.error(why_not_a_number(odd))

    def count(self, word: str, what: str) -> int:
        """A count on the current line."""
        if NUMBER.fullmatch(word):
            value = float(word.lower().replace("d", "e"))
            if value >= 2**53:
                raise self.error(f"the {what}, {shown(word)}, is far beyond the limit")
            if value >= 0 and value.is_integer():
                return int(value)
        raise self.error(f"expected the {what}, found {shown(word)}")

    def require_tags(self, rows: Rows, tags: bytes, expected: str) -> None:
        """Refuse a row that opens with none of the letters."""
        allowed = np.zeros(256, np.bool_)
        allowed[list(tags)] = True
        if not (valid := allowed[rows.tag]).all():
            tag = int(rows.tag[valid.argmin()])
            found = "bare numbers" if tag == UNTAGGED else f"a line that opens with `{chr(tag)}`"
            raise self.error(f"expected {expected}, found {found}", rows.line[valid.argmin()])

    def require_width(self, rows: Rows, width: int, noun: str, hint: str = "") -> None:
        """Refuse a row with another count of numbers."""
        if (wrong := rows.width != width).any():
            row = wrong.argmax()
            cause = f"expected {counted(width, noun)}{hint}, found {rows.width[row]}"
            raise self.error(cause, rows.line[row])

    def vertices(self, rows: Rows, column: int, n: int, base: int) -> Int32s:
        """A column of vertices that are numbered from `base`, now numbered from 0."""
        numbers = rows.column(column)
        vertices = numbers.mantissa - base
        if (wrong := (vertices < 0) | (vertices >= n) | (numbers.exponent != 0)).any():
            row = int(wrong.argmax())
            cause = f"vertex {numbers.text(row)} is out of range: the header allows "
            cause += f"{base} to {n - 1 + base}" if n else "none"
            if numbers.exponent[row] == 0 and numbers.mantissa[row] == (0 if base else n):
                cause += f" (this format numbers vertices from {base}, not from {1 - base})"
            raise self.error(cause, rows.line[row])
        return vertices.astype(np.int32)

    def require_count(self, found: int, declared: int, noun: str, header_line: int) -> None:
        """Refuse more or fewer items than the header declares."""
        if found != declared:
            cause = f"the header declares {counted(declared, noun)}, but the file has {found:,}"
            mend = f"{CUT_SHORT}, or the header is wrong" if found < declared else "mend the header"
            raise self.text.error(header_line, f"{cause}: {mend}")


@dataclass(frozen=True)
class Head:
    """A text, and its first lines that are neither blank nor comments."""

    text: Text
    lines: list[str]  # trimmed, and cut to 1,000 characters


def head_of(text: Text) -> Head:
    """The first fifty lines that hold something."""
    cursor, lines = Cursor(text), list[str]()
    while len(lines) < _LINES and (line := cursor.peek()):
        lines.append(line[:1000].partition(" #")[0].strip())
        cursor.advance()
    return Head(text, list(filter(None, lines)))


class Counts(NamedTuple):
    """What a file declares, and where."""

    vertices: int
    edges: int
    line: int


def is_snap(text: Text) -> bool:
    """Whether a text opens with the comments of the SNAP collection."""
    return bool(SNAP_COUNTS.search(text.data, 0, 10_000) or _SNAP_TITLE.match(text.data, 0, 10_000))


def with_blanks(text: Text) -> Text:
    """The text with blanks for commas, if its first line is numbers between commas."""
    if _COMMAS.fullmatch(Cursor(text).peek()):
        return replace(text, data=text.data.replace(b",", b" "))
    return text


def read_counts(cursor: Cursor) -> Counts:
    """Move past `N M`, or N and M on a line each, or `N N M` as in Matrix Market."""
    words, line = cursor.words(), cursor.line
    if len(words) == 1:
        cursor.advance()
        words += cursor.words()
    elif len(words) == 3 and words[0] == words[1]:
        del words[0]
    if len(words) != 2:
        raise cursor.error("expected the number of vertices and the number of edges", line)
    n, m = cursor.count(words[0], "number of vertices"), cursor.count(words[1], "number of edges")
    cursor.advance()
    return Counts(n, m, line)
