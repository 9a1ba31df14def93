"""Lines of `U V {'weight': 3}`, as `networkx.write_edgelist` writes them.

networkx's own reader is not used: it merges parallel edges, names no line, and cannot read the
NumPy scalars that it wrote.
"""

import ast
import re
from collections.abc import Iterator

from matchbench.inputs.networkx_files import Edge, from_numbered, without_numpy_types
from matchbench.inputs.problem import Problem
from matchbench.inputs.request import Request
from matchbench.inputs.text.columns import check_ending
from matchbench.inputs.text.cursor import Head
from matchbench.inputs.text.decoding import Text, plain
from matchbench.support import shown

_ENDS_WITH_DICT = re.compile(r"[^{]+([ \t,;|])\{(?:'.*)?\}")
_ESCAPE = re.compile(r"\\.")  # no weight has one, and Python warns of those that it does not know
_ONE_NUMBER = re.compile(r"\{'(\w++)': ([-+.\d]++(?:e[-+]\d++)?|-?inf|nan)\}")


def recognises(head: Head) -> bool:
    """By the attributes."""
    return _delimiter_of(head.text) is not None


def _delimiter_of(text: Text) -> str | None:
    """What stands before the first line's attributes; None for a text of another kind."""
    lines = plain(text.data[:100_000].decode(errors="ignore")).split("\n")
    found = _ENDS_WITH_DICT.fullmatch(next(filter(_is_row, map(str.strip, lines)), ""))
    return found[1] if found else None


def _is_row(line: str) -> bool:
    return bool(line) and line[0] != "#"


def read(request: Request) -> Problem:
    """Read the edges. Vertices are numbered in the order in which they first appear."""
    text = request.text
    index: dict[str, int] = {}
    lines, edges = [], []
    for line, (*ends, literal) in _rows(text, _delimiter_of(text) or " "):
        u, v = (index.setdefault(name.strip(), len(index)) for name in ends)
        edges.append(Edge(u, v, _attributes(text, line, literal), text.at(line)))
        lines.append(line)
    check_ending(text, lines)
    return from_numbered(request, len(index), list(index), edges)


def _rows(text: Text, delimiter: str) -> Iterator[tuple[int, tuple[str, ...]]]:
    name = rf"(\([^()]*+\)|[^{delimiter}]++)[{delimiter}]++"  # a tuple may hold the delimiter
    row = re.compile(rf"{name}{name} *+(\{{.*\}})")
    for number, raw in enumerate(plain(text.data.decode()).split("\n"), 1):
        if not _is_row(line := raw.strip()):
            continue
        if not (found := row.fullmatch(line)):
            cause = f"expected two names and {{attributes}}, found {shown(line)}"
            raise text.error(number, f"{cause}: a name cannot hold {shown(delimiter)}")
        yield number, found.groups()


def _attributes(text: Text, line: int, literal: str) -> dict[str, str]:
    literal = without_numpy_types(literal)
    if usual := _ONE_NUMBER.fullmatch(literal):
        return {usual[1]: usual[2]}
    try:
        attributes = ast.literal_eval(_ESCAPE.sub("_", literal))
        return {str(key): str(value) for key, value in attributes.items()}
    except (ArithmeticError, AttributeError, RecursionError, SyntaxError, TypeError, ValueError):
        raise text.error(line, f"{shown(literal)} is not a dict of plain values") from None
