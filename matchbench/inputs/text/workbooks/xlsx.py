"""Excel's .xlsx files, through python-calamine.

It gives an error cell as an empty one, cuts durations to milliseconds and to one day, takes a date
before 1900 for a time of day, and lays every sheet out in full however few cells it has. So the
file is unpacked here first, within the limits, and handed on with those cells as text.
"""

import io
import re
import zipfile
from collections.abc import Iterator
from functools import partial

from matchbench.inputs.layout import column_number
from matchbench.inputs.numbers.parsing import UNCALCULATED
from matchbench.inputs.text.archives import Archive
from matchbench.inputs.text.workbooks.cells import (
    Cells,
    Tab,
    TooWide,
    as_text,
    laid_out,
    of_days,
    parse_part,
    shows_a_duration,
)

_TOO_WIDE = "#SPREAD!"  # the one cell of a sheet that is not handed on
_PLACE = re.compile(rb"""r\s*=\s*["']([A-Za-z]*+\d++)["'][^>/]*+>""")  # of what is not empty
_NEAR = 1378 * 9999  # the cells up to AZZ9999
_NOT_NEAR = re.compile(rb'<c\b(?! r="A?[A-Z]{1,2}\d{1,4}"(?: [st]="\w*+")*+ ?/?>)')
_BUILT_IN_DATES = {14, 15, 16, 17, 22}  # Excel's formats, by number
_BELOW_ONE = re.compile(rb"v>(?:[-0]|[\d.]++[eE]-)")
_FORMULA = re.compile(
    rb"<((?:\w+:)?)c\b([^<>]*+)>\s*<\1f\b[^<>]*+>(?:[^<]*+</\1f>)?\s*"
    rb"(?:<\1v\s*/>|<\1v>(0?)</\1v>)?\s*</\1c>"
)
_STYLED_NUMBER = re.compile(
    rb"""<((?:\w+:)?)c\b((?=[^<>]*\ss=["'](\d++))(?![^<>]*\st=["'][^n])[^<>]*+)>\s*"""
    rb"(?:<\1f\b[^<>]*+>(?:[^<]*+</\1f>)?\s*)?<\1v>([^<]++)</\1v>\s*</\1c>"
)


def tabs(archive: Archive, most: int) -> Iterator[Tab]:
    """The sheets, which may each span `most` cells."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(_repacked(archive, most))

    def load(name: str) -> Cells:
        sheet = book.get_sheet_by_name(name)
        rows = [list(map(as_text, row)) for row in sheet.to_python(skip_empty_area=False)]
        if rows == [[_TOO_WIDE]]:
            raise TooWide
        return laid_out(rows, sheet.merged_cell_ranges or [])

    for sheet in book.sheets_metadata:
        seen = sheet.visible == SheetVisibleEnum.Visible and sheet.typ == SheetTypeEnum.WorkSheet
        yield Tab(sheet.name, seen, partial(load, sheet.name))


def _repacked(book: Archive, most: int) -> io.BytesIO:
    """An .xlsx file in which errors, durations and formulas that have no value are text."""
    out = io.BytesIO()
    parts = {path: book.read(path) for path in book.paths if path.endswith((".xml", ".rels"))}
    # XlsxWriter stores 0 for every formula, and asks the spreadsheet to calculate them.
    is_stale = bool(re.search(rb'fullCalcOnLoad="(1|true)"', parts["xl/workbook.xml"]))
    times = _styles_of_times(parts.get("xl/styles.xml", b"<none/>"))
    with zipfile.ZipFile(out, "w") as archive:
        for path, part in parts.items():
            if b"sheetData" in part and path.startswith("xl/") and "sharedStrings" not in path:
                part = _within(_spelled_out(part, is_stale, times), most)
            archive.writestr(path, part)
    out.seek(0)
    return out


def _styles_of_times(part: bytes) -> dict[int, bool]:
    """For each style that may show a date or a duration, whether it shows a duration."""
    styles = parse_part(part)
    codes = {
        format.get("numFmtId"): format.get("formatCode")
        for format in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    numbers = [style.get("numFmtId", "0") for style in styles.iterfind("{*}cellXfs/{*}xf")]
    times = {}
    for style, key in enumerate(numbers):
        is_duration = shows_a_duration(int(key), code := codes.get(key))
        if is_duration or int(key) in _BUILT_IN_DATES or re.search("(?i)[dmyhs]", code or ""):
            times[style] = is_duration
    return times


def _spelled_out(sheet: bytes, is_stale: bool, times: dict[int, bool]) -> bytes:
    def text_cell(cell: re.Match[bytes], text: str) -> bytes:
        attributes = re.sub(rb"""\st=["']\w*["']""", b"", cell[2])
        return b'<c%s t="str"><v>%s</v></c>' % (attributes, text.encode())

    def formula(cell: re.Match[bytes]) -> bytes:
        has_value = not is_stale if cell[3] else b't="str"' in cell[2]
        return cell[0] if has_value else text_cell(cell, UNCALCULATED)

    def number(cell: re.Match[bytes]) -> bytes:
        style = int(cell[3])
        value = of_days(float(cell[4]), times[style]) if style in times else None
        return cell[0] if value is None else text_cell(cell, as_text(value))

    if b"f>" in sheet:
        sheet = _FORMULA.sub(formula, sheet)
    if any(times.values()) or (times and _BELOW_ONE.search(sheet)):
        sheet = _STYLED_NUMBER.sub(number, sheet)
    return sheet.replace(b' t="e"', b' t="str"').replace(b" t='e'", b' t="str"')


def _within(sheet: bytes, most: int) -> bytes:
    """The sheet, or one that only says that it spans more cells."""
    is_near = most >= _NEAR and b":c>" not in sheet and not _NOT_NEAR.search(sheet)
    if is_near or _extent(sheet) <= most:
        return sheet
    row = f'<row><c r="A1" t="str"><v>{_TOO_WIDE}</v></c></row>'
    return f"<worksheet><sheetData>{row}</sheetData></worksheet>".encode()


def _extent(sheet: bytes) -> int:
    """How many cells lie between A1 and the last row and column that hold anything."""
    places = _PLACE.findall(sheet)
    cells, width = b" ".join(place for place in places if not place.isdigit()), 0
    if sheet.count(b"</c>") + sheet.count(b":c>") > cells.count(b" ") + 1:  # some follow in turn
        cells, width = b" ".join(places), max(row.count(b"c>") for row in sheet.split(b"row>"))
    letters = set(cells.translate(None, b"0123456789").upper().split())
    rows = set(cells.upper().translate(None, bytes(range(65, 91))).split())
    width += max((column_number(each[:9].decode()) for each in letters), default=0)
    return width * (max((int(row[:18]) for row in rows), default=0) or sheet.count(b"row>") // 2)
