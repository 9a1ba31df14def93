"""The counts that open a list of edges."""

import re
from dataclasses import replace
from typing import NamedTuple

from matchbench.formats.text.cursor import Cursor
from matchbench.formats.text.decoding import Text

SNAP_COUNTS = re.compile(rb"^#\s*Nodes:\s*(\d{1,18}),?\s+Edges:\s*(\d{1,18})", re.I | re.M)

_SNAP_TITLE = re.compile(rb"\s*#\s*(un)?directed (\w+ )?graph", re.I)
_COMMAS = re.compile(r"\d+(, ?[-+.\deE]+)+")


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
