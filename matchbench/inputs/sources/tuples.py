"""Text as Python prints a list of tuples or of lists: `[(0, 1, 3), (1, 2, 10)]`."""

import re

from matchbench.inputs.layout import Area
from matchbench.inputs.tables.grid import Grid, grid_of_rows
from matchbench.inputs.text.decoding import CUT_SHORT, Text, plain
from matchbench.support import shown

_QUOTED = r"""'[^'\n]*+'|"[^"\n]*+\""""
_SCALAR = r"np\.\w++\((?:[^()\n]*+)\)"  # as NumPy prints its own
_PLAIN = r"""[^\s,'"()\[\]{}]++"""
_CELL = re.compile(f"{_QUOTED}|{_SCALAR}|{_PLAIN}")
_CELLS = rf"\s*+(?:{_CELL.pattern})(?:\s*+,\s*+(?:{_CELL.pattern}))++[\s,]*+"
_ROW = re.compile(rf"\s*+([(\[])({_CELLS})[)\]][ \t]*+(?:,|(?=[\n)\]}}]))")
_START = re.compile(r"(?:\s*+#.*+)*+\s*+(?:\w++ *+= *+)?([(\[{](?=\s*+[(\[]))?")


def tuples_grid(text: Text, area: Area) -> Grid | None:
    """One row for each tuple, in a list or on a line each. None for a text of another kind."""
    opening = plain(text.data[:10_000].decode(errors="ignore"))
    start = _START.match(opening)
    if not start or not (first := _ROW.match(opening, start.end())):
        return None
    content, end, rows = plain(text.data.decode()), start.end(), []
    while row := _ROW.match(content, end):
        rows.append([_bare(cell) for cell in _CELL.findall(row[2])])
        end = row.end()
        if len(rows[-1]) != len(rows[0]):
            cause = f"expected {len(rows[0])} values, found {shown(row[2])}"
            raise text.error(content.count("\n", 0, end) + 1, cause)
    rest = content[end:].strip()
    if rest not in ((")", "]", "}") if start[1] else ("",)):
        cause = f"expected a row of plain values, found {shown(rest)}" if rest else CUT_SHORT
        raise text.error(content.count("\n", 0, content.index(rest, end)) + 1, cause)
    return grid_of_rows(rows, area)._replace(is_tuples=first[1] == "(")


def _bare(cell: str) -> str:
    value = cell.partition("(")[2][:-1] if re.fullmatch(_SCALAR, cell) else cell
    return value[1:-1].strip() if value.startswith(("'", '"')) else value
