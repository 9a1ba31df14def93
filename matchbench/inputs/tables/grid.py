"""Delimited text and sheets as rows of cells, and the blocks of numbers among them."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import islice
from typing import NamedTuple, TypeAlias

import numpy as np

from matchbench.inputs.layout import Area
from matchbench.inputs.limits import check_memory
from matchbench.inputs.tables.cells import FORBIDDEN, WHOLE, is_numeric, is_word, trimmed
from matchbench.inputs.tables.headers import is_telling
from matchbench.inputs.text.decoding import Text, plain, plain_bytes
from matchbench.model import Bools

BLANKS = " "  # as a delimiter: any run of spaces and tabs
MARKS = ("#", "%", "//", "```")  # they open a comment; or a name, if no blank follows
SAMPLE = 300  # so many rows are enough for most guesses

Row: TypeAlias = tuple[int, list[str]]  # a line and its cells

_COMMENT = re.compile(r"\s*(([#%]+|//)(\s|$)|```)")
_DECIMAL_COMMAS = re.compile(r"(?:\s*+-?\d++(?:,\d++)?+){2,}+\s*")
_R_INDEX = re.compile(r"\s*\[(,1|1,)\]")  # as R prints the first column or row, if it has no name
_BYTES_PER_CELL = 100


class Grid(NamedTuple):
    """The cells of an area. A long text is split only as it is read."""

    area: Area
    delimiter: str  # empty for a sheet
    head: list[Row]  # the first rows, or all of a grid that is wide enough to be square
    is_whole: bool
    rows: Callable[[int], Iterator[Row]]  # from a line on, with their cells not yet `stripped`


def stripped(row: Row) -> Row:
    """A row without blanks round its cells."""
    line, cells = row
    return line, list(map(str.strip, cells if "".join(cells).isascii() else map(plain, cells)))


def usual_width(rows: Iterable[list[str]]) -> int:
    """The commonest number of cells up to a row's last filled one."""
    counts = Counter(filter(None, (len(trimmed(cells)) for cells in rows)))
    return max(counts, key=lambda width: (counts[width], width), default=0)


def grid_of_rows(cells: list[list[str]], area: Area) -> Grid:
    """The grid of a sheet or a DataFrame."""
    numbered = enumerate(cells[area.top - 1 : area.bottom], area.top)
    rows = [(line, row[area.left - 1 : area.right]) for line, row in numbered]
    return Grid(area, "", rows, True, lambda top: islice(rows, top - area.top, None))


def grid_of(text: Text, area: Area) -> Grid:
    """The cells of a sheet, or of a text under its likeliest delimiter."""
    if text.sheet:
        return grid_of_rows(text.sheet.cells, area)
    numbered = islice(enumerate(io.BytesIO(text.data), 1), area.top - 1, area.bottom)
    first = islice(((line, raw) for line, raw in numbered if raw.strip()), SAMPLE)
    lines = {line: raw[:100_000].decode(errors="ignore").strip("\n") for line, raw in first}
    body = {line: raw for line, raw in lines.items() if not raw.lstrip().startswith(MARKS)}
    delimiter, width = _delimiter(list(body.values())[:30])
    rows, start = partial(_rows, text, delimiter, area), min(body, default=area.top)
    size = body.get(start, "") if delimiter == BLANKS else ""
    if square := _unwrapped(size, rows(start + 1), len(text.data)):
        return Grid(area, BLANKS, square, True, lambda top: iter(square))
    splits = text.data.count(delimiter.encode()) + (delimiter == BLANKS) * text.data.count(b"\t")
    is_whole = len(lines) < SAMPLE or 10 * splits >= (text.last_line() - 40) ** 2
    check_memory(text.place, is_whole * _BYTES_PER_CELL * min(splits, len(text.data) // 2))
    head = list(map(stripped, islice(rows(start, strict=False), None if is_whole else SAMPLE)))
    head = [row for row in head if not row[1][0].startswith(MARKS) or len(row[1]) >= width]
    for line in [line for line in lines if line < start][::-1][:30]:
        if not head or is_telling(trimmed(head[0][1])):
            break
        cells = _split(lines[line].lstrip("#%/ "), delimiter)
        is_next = delimiter != BLANKS and line == head[0][0] - 1 and len(cells) == width
        if is_next and not _COMMENT.match(lines[line]):  # `#1,a,3` is a row
            head.insert(0, (line, _split(lines[line], delimiter)[area.left - 1 : area.right]))
            continue
        is_header = is_telling(cells) or (is_next and all(map(is_numeric, head[0][1][1:2])))
        if is_header and len(set(cells)) == width and not any(map(is_numeric, cells)):
            head.insert(0, (line, cells[area.left - 1 : area.right]))  # as in `# x y`
            break
    return Grid(area, delimiter, head, is_whole, rows)


def _unwrapped(size: str, rows: Iterator[Row], most: int) -> list[Row]:
    """The rows of a matrix as OR-Library writes it: n, then n * n costs in lines of any length."""
    if not WHOLE.fullmatch(size.strip()) or not 4 < (n := int(size)) ** 2 <= most // 2:
        return []
    cells = [(line, cell) for line, row in islice(rows, n * n + 1) for cell in row if cell]
    if len(cells) != n * n or cells[0][0] != cells[2][0]:  # a triangle starts with fewer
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


def blocks_in(grid: Grid) -> Iterator[Area]:
    """Those between rows and columns without numbers, each with the names along its sides."""
    width = max((len(cells) for _, cells in grid.head), default=0)
    if not width or not grid.is_whole or width * grid.head[-1][0] > 500_000:
        return
    numbers, words = np.zeros((2, grid.head[-1][0] + 1, width + 1), np.bool_)  # from 1
    for line, cells in grid.head:
        words[line, 1 : len(cells) + 1] = list(map(is_word, cells))
        numbers[line, 1 : len(cells) + 1] = [cell not in FORBIDDEN for cell in cells]
    numbers &= ~words
    for start, end in _runs(numbers):
        for left, right in _runs(numbers[start:end].T):
            for top, bottom in _runs(numbers[start:end, left:right], start):
                named = np.logical_and.reduce(words[top:bottom, :left])[::-1]
                most = 1 + (right - left == 1)  # one column of weights has two ends
                first = left - int(named[:most].cumprod().sum())
                has_header = bool(words[top - 1, left:right].all())
                if bottom - top > 1 and right - first > 1:
                    yield Area(top - has_header, first, bottom - 1, right - 1)


def _runs(marks: Bools, offset: int = 0) -> list[list[int]]:
    """The start and the end of each run of rows that have a mark."""
    changes = np.flatnonzero(np.diff(np.r_[0, marks.any(axis=1), 0]))
    return list((changes + offset).reshape(-1, 2).tolist())
