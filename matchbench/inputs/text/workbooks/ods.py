"""OpenDocument's .ods files. calamine tells neither their errors nor their merged cells."""

import datetime
import re
from collections.abc import Iterator
from functools import partial
from xml.etree.ElementTree import Element

from matchbench.inputs.numbers.parsing import ERROR, UNCALCULATED
from matchbench.inputs.text.workbooks.cells import (
    Cells,
    Span,
    Tab,
    TooWide,
    as_text,
    laid_out,
    parse_part,
)

_ODF = "{urn:oasis:names:tc:opendocument:xmlns:%s:1.0}"
_OFFICE, _STYLE, _TABLE, _TEXT = (_ODF % space for space in ("office", "style", "table", "text"))
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")

# An error is stored only as it was shown, in the language of the user's spreadsheet.
_ANY_ERROR = re.compile(r"#[^\W\d][^\s#]*|[^\W\d]+ ?: ?5\d\d")
_NOT_AVAILABLE = ("#NV", "#N/D", "#N/B", "#N/DISP")


def tabs(content: bytes, most: int) -> Iterator[Tab]:
    """The sheets, which may each span `most` cells."""
    root = parse_part(content)
    for tag in ("s", "tab", "line-break"):
        for space in root.iter(_TEXT + tag):
            space.text = " "
    hiding = f"{_STYLE}table-properties[@{_TABLE}display='false']"
    hidden = {
        style.get(f"{_STYLE}name")
        for style in root.iter(f"{_STYLE}style")
        if style.find(hiding) is not None
    }
    for table in root.iterfind(f".//{_OFFICE}spreadsheet/{_TABLE}table"):
        is_visible = table.get(f"{_TABLE}style-name", "") not in hidden
        yield Tab(table.get(f"{_TABLE}name", ""), is_visible, partial(_cells, table, most))


def _cells(table: Element, most: int) -> Cells:
    rows: Cells = []
    spans, top, width = list[Span](), 0, 0
    for row in table.iter(f"{_TABLE}table-row"):
        cells, left, copies = list[str](), 0, _count(row, "rows-repeated")
        for cell in row:
            repeats = _count(cell, "columns-repeated")
            if value := _value(cell):
                width = max(width, left + repeats)
                if (top + copies) * width > most:
                    raise TooWide
                cells += [""] * (left - len(cells)) + [value] * repeats
                height, breadth = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
                if height * breadth > 1:
                    spans.append(((top, left), (top + height - 1, left + breadth - 1)))
            left += repeats
        if cells:
            rows += [[]] * (top - len(rows)) + [cells] * copies
        top += copies
    return laid_out(rows, spans)


def _count(element: Element, what: str) -> int:
    return max(1, int(element.get(f"{_TABLE}number-{what}", 1)))


def _value(cell: Element) -> str:
    """What a cell holds, which may be more than it shows."""
    lines = cell.findall(f"{_TEXT}p")
    shown = as_text(" ".join(["".join(line.itertext()) for line in lines]))
    if _is_error(cell, shown):
        if shown in _NOT_AVAILABLE:
            return "#N/A"
        return shown if ERROR.fullmatch(shown) else "#ERROR!"
    if number := cell.get(f"{_OFFICE}value"):
        return number
    if date := cell.get(f"{_OFFICE}date-value"):
        return as_text(datetime.datetime.fromisoformat(date))
    if duration := _DURATION.fullmatch(cell.get(f"{_OFFICE}time-value", "")):
        days, hours, minutes, seconds = (float(part or 0) for part in duration.groups()[1:])
        length = datetime.timedelta(days, seconds, minutes=minutes, hours=hours)
        return as_text(-length if duration[1] else length)
    if truth := cell.get(f"{_OFFICE}boolean-value"):
        return as_text(truth == "true")
    text = as_text(cell.get(f"{_OFFICE}string-value") or shown)
    is_uncalculated = f"{_TABLE}formula" in cell.attrib and not text and not lines
    return UNCALCULATED if is_uncalculated else text


def _is_error(cell: Element, shown: str) -> bool:
    """LibreOffice stores 0 or an empty string beside the text of an error."""
    stored = cell.get(f"{_OFFICE}value", cell.get(f"{_OFFICE}string-value"))
    return stored in ("0", "") and bool(_ANY_ERROR.fullmatch(shown))
