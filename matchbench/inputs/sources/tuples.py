"""Text as Python prints a list of tuples or of lists: `[(0, 1, 3), (1, 2, 10)]`."""

import re

from matchbench.inputs.layout import Area
from matchbench.inputs.tables.grid import Grid, grid_of_rows
from matchbench.inputs.text.decoding import CUT_SHORT, Text, plain
from matchbench.support import shown

_QUOTED = r"""'[^'\n]*+'|"[^"\n]*+\""""
_SCALAR = r"np\.\w++\((?:[^()\n]*+)\)"  # as NumPy prints its own
_PLAIN = r"""[^\s,'"()\[\]{}]++"""
_WEIGHT = rf"""\{{['"]weight['"]: *+(?:{_SCALAR}|{_PLAIN})\}}"""  # as networkx prints its edges
_CELL = re.compile(f"{_QUOTED}|{_SCALAR}|{_WEIGHT}|{_PLAIN}")
_CELLS = rf"\s*+(?:{_CELL.pattern})(?:\s*+,\s*+(?:{_CELL.pattern}))++(?:, \{{\}})?[\s,]*+"
_ROW = re.compile(rf"\s*+([(\[])({_CELLS})[)\]][ \t]*+(?:,|(?=[\n)\]}}]))")
_START = re.compile(
    r"(?:\s*+#.*+)*+\s*+(?:\w++ *+= *+)?"  # comments, and a variable
    r"(?P<type>\w++\((?=\[[(\[]))?(?P<list>[(\[{](?=\s*+[(\[]))?"  # as in `array([[`
)
_WITH_ATTRIBUTES = re.compile(rf"\({_CELLS}\{{")


def opens_as_tuples(text: Text) -> bool:
    """Whether a text starts with a list of rows, or with a row in brackets."""
    opening = plain(text.data[:10_000].decode(errors="ignore"))
    start = _START.match(opening)
    assert start is not None
    rest = opening[start.end() :]
    return bool(start["list"] or _ROW.match(rest) or _WITH_ATTRIBUTES.match(rest))


def tuples_grid(text: Text, area: Area) -> Grid:
    """One row for each tuple, in a list or on a line each."""
    start = _START.match(content := plain(text.data.decode()))
    assert start is not None
    end, rows = start.end(), []
    while row := _ROW.match(content, end):
        rows.append([_bare(cell) for cell in _CELL.findall(row[2])])
        end = row.end()
        if len(rows[-1]) != len(rows[0]):
            cause = f"expected {len(rows[0])} values, found {shown(row[2])}"
            raise text.error(content.count("\n", 0, end) + 1, cause)
    rest = content[end:].strip()
    endings = ("])",) if start["type"] else (")", "]", "}") if start["list"] else ("",)
    if rest not in endings:
        cause = f"expected a row of plain values, found {shown(rest)}" if rest else CUT_SHORT
        raise text.error(content.count("\n", 0, content.index(rest, end)) + 1, cause)
    are_tuples = content[start.end() :].lstrip().startswith("(")
    return grid_of_rows(rows, area)._replace(is_tuples=are_tuples)


def _bare(cell: str) -> str:
    if cell.startswith("{"):
        return _bare(cell[:-1].partition(":")[2].strip())
    value = cell.partition("(")[2][:-1] if re.fullmatch(_SCALAR, cell) else cell
    return value[1:-1].strip() if value.startswith(("'", '"')) else value
