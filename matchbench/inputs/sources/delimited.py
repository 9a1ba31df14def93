"""Text whose cells stand between commas, semicolons, tabs, bars or blanks."""

import csv
import io
import re
from collections.abc import Iterator
from functools import partial
from itertools import islice

from matchbench.inputs.layout import Area
from matchbench.inputs.limits import check_memory
from matchbench.inputs.tables.cells import WHOLE, is_numeric, is_triple, trimmed
from matchbench.inputs.tables.grid import BLANKS, MARKS, SAMPLE, Grid, Row, stripped, usual_width
from matchbench.inputs.tables.headers import is_telling
from matchbench.inputs.text.decoding import Text, plain, plain_bytes

_COMMENT = re.compile(r"\s*(([#%]+|//)(\s|$)|```)")
_DECIMAL_COMMAS = re.compile(r"(?:\s*+-?\d++(?:,\d++)?+){2,}+\s*")
_R_INDEX = re.compile(r"\s*\[(,1|1,)\]")  # as R prints the first column or row, if it has no name
_BYTES_PER_CELL = 100
_FEW_LINES = 30  # so many show the delimiter, or may be comments above a table


def delimited_grid(text: Text, area: Area) -> Grid:
    """The cells of a text under its likeliest delimiter."""
    numbered = islice(enumerate(io.BytesIO(text.data), 1), area.top - 1, area.bottom)
    first = islice(((line, raw) for line, raw in numbered if raw.strip()), SAMPLE)
    lines = {line: raw[:100_000].decode(errors="ignore").strip("\n") for line, raw in first}
    body = {line: raw for line, raw in lines.items() if not raw.lstrip().startswith(MARKS)}
    delimiter, width = _delimiter(list(body.values())[:_FEW_LINES])
    rows, start = partial(_rows, text, delimiter, area), min(body, default=area.top)
    size = body.get(start, "") if delimiter == BLANKS else ""
    if square := _unwrapped(size, rows(start + 1), len(text.data)):
        return Grid(area, BLANKS, square, True, lambda top: iter(square))
    splits = text.data.count(delimiter.encode())
    splits += text.data.count(b"\t") if delimiter == BLANKS else 0
    is_whole = len(lines) < SAMPLE or 10 * splits >= (text.last_line() - 40) ** 2
    if is_whole:
        check_memory(text.place, _BYTES_PER_CELL * min(splits, len(text.data) // 2))
    head = list(map(stripped, islice(rows(start, strict=False), None if is_whole else SAMPLE)))
    head = [row for row in head if not row[1][0].startswith(MARKS) or len(row[1]) >= width]
    grid = Grid(area, delimiter, head, is_whole, rows)
    _take_in_marked(grid, {line: raw for line, raw in lines.items() if line < start}, width)
    return grid


def _take_in_marked(grid: Grid, above: dict[int, str], width: int) -> None:
    """Add to the head those lines above it that only look like comments: `#1,a,3` and `# x y`."""
    head, delimiter, part = grid.head, grid.delimiter, slice(grid.area.left - 1, grid.area.right)
    for line in islice(reversed(above), _FEW_LINES):
        if not head or is_telling(trimmed(head[0][1])):
            return
        cells = _split(above[line].lstrip("#%/ "), delimiter)
        is_next = delimiter != BLANKS and line == head[0][0] - 1 and len(cells) == width
        if is_next and not _COMMENT.match(above[line]):
            head.insert(0, (line, _split(above[line], delimiter)[part]))
            continue
        is_header = is_telling(cells) or (is_next and all(map(is_numeric, head[0][1][1:2])))
        if is_header and len(set(cells)) == width and not any(map(is_numeric, cells)):
            head.insert(0, (line, cells[part]))
            return


def _unwrapped(size: str, rows: Iterator[Row], most: int) -> list[Row]:
    """The rows of a matrix as OR-Library writes it: n, then n * n costs in lines of any length."""
    if not WHOLE.fullmatch(size.strip()) or not 4 < (n := int(size)) ** 2 <= most // 2:
        return []
    lines = list(islice(rows, n * n + 1))
    cells = [(line, cell) for line, row in lines for cell in row if cell]
    if len(cells) != n * n or cells[0][0] != cells[2][0]:  # a triangle starts with fewer
        return []
    if n > 3 and all(is_triple(row, n) for _, row in lines):
        return []
    return [(cells[i][0], [cell for _, cell in cells[i : i + n]]) for i in range(0, n * n, n)]


def _split(line: str, delimiter: str) -> list[str]:
    line = plain(line).replace("\t", " ") if delimiter == BLANKS else line
    row = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    return trimmed([cell.strip() for cell in row])


def _delimiter(lines: list[str]) -> tuple[str, int]:
    """That of a known header, or else the one that splits most lines alike; and into how many."""
    spaced = all(_DECIMAL_COMMAS.fullmatch(line) and " " in line.strip() for line in lines)
    spaced |= any(map(_R_INDEX.match, lines))

    def merit(delimiter: str) -> tuple[bool, bool, bool, int, int]:
        rows = [_split(line, delimiter) for line in lines]
        width, is_mark = usual_width(rows), delimiter != BLANKS
        known = any(is_telling(row) and (is_mark or len(row) == width) for row in rows[:5])
        alike = sum(len(row) == width or (width == 1 and len(row) > 1) for row in rows if row[1:])
        known = known and (is_mark or is_telling(rows[0]))
        return known, width > 1, is_mark and alike > 0, alike, width

    delimiter = BLANKS if spaced else max("\t;,|" + BLANKS, key=lambda each: merit(each)[:-1])
    return delimiter, merit(delimiter)[-1]


def _rows(text: Text, delimiter: str, area: Area, top: int, strict: bool = True) -> Iterator[Row]:
    """The rows that are neither blank nor comments."""
    data, part, line = text.data, slice(area.left - 1, area.right), top
    if delimiter == BLANKS:
        data = plain_bytes(data).replace(b"\t", b" ").replace(b" \n", b"\n")
    elif b'" ' in data:  # the csv module takes no padding after a closing quote
        data = re.sub(rb'" ++(?=[\n%s])' % re.escape(delimiter.encode()), b'"', data)
    lines = islice(io.TextIOWrapper(io.BytesIO(data), "utf-8", newline="\n"), top - 1, area.bottom)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)
    is_cut = (area.left, area.right) != (1, Area().right)
    try:
        for row in reader:
            if row and (row[0][:1] not in "#%/`\t\u00a0" or _is_row(row)):
                yield line, (row[part] or [""]) if is_cut else row
            line = top + reader.line_num
    except csv.Error as error:
        cause = f"cannot split this row ({error}): a quote is missing or out of place"
        raise text.error(line, cause) from None


def _is_row(cells: list[str]) -> bool:
    return not _COMMENT.match(cells[0]) and bool(len(cells) > 1 or cells[0].strip())
