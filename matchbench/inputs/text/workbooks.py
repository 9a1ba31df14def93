"""The cells of a workbook's sheets, as text. python-calamine parses Excel's files.

It gives an error cell as an empty one, and lays every sheet out in full however few cells it has.
So an .xlsx file is unpacked here first, within the limits, and handed on with its faults in words.
"""

import datetime
import io
import re
import shlex
import zipfile
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple, TypeAlias
from xml.etree import ElementTree

from matchbench.inputs.layout import column_number
from matchbench.inputs.numbers.parsing import UNCALCULATED
from matchbench.inputs.text.archives import Archive
from matchbench.support import InputError, listed, printable, shown

Cells: TypeAlias = list[list[str]]
Span: TypeAlias = tuple[tuple[int, int], tuple[int, int]]  # a merged range's corners, from 0
Sheets: TypeAlias = Iterator[tuple[str, bool, Callable[[], Cells]]]  # name, visible, cells

OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_TOO_WIDE = "#SPREAD!"  # the one cell of a sheet that is not handed on
_ODF = "{urn:oasis:names:tc:opendocument:xmlns:%s:1.0}"
_OFFICE, _TABLE, _TEXT = (_ODF % space for space in ("office", "table", "text"))
_PLACE = re.compile(rb"""r\s*=\s*["']([A-Za-z]*+\d++)["'][^>/]*+>""")  # of what is not empty
_NEAR = 1378 * 9999  # the cells up to AZZ9999
_NOT_NEAR = re.compile(rb'<c\b(?! r="A?[A-Z]{1,2}\d{1,4}"(?: [st]="\w*+")*+ ?/?>)')
_FORMULA = re.compile(
    rb"<((?:\w+:)?)c\b([^<>]*+)>\s*<\1f\b[^<>]*+>(?:[^<]*+</\1f>)?\s*"
    rb"(?:<\1v\s*/>|<\1v>(0?)</\1v>)?\s*</\1c>"
)


class Sheet(NamedTuple):
    """One sheet from A1 on, in rows of one length. A merged range has its value in every cell."""

    name: str
    cells: Cells
    hides_errors: bool  # an error cell looks empty, as in an .xls file


def is_workbook(archive: Archive) -> bool:
    """Whether an archive is an .xlsx or .ods file, or the like."""
    parts = set(archive.paths)
    is_excel = "xl/workbook.xml" in parts or "xl/workbook.bin" in parts
    return is_excel or {"mimetype", "content.xml"} < parts


def read_sheet(
    book: Archive | bytes, place: str, wanted: str | int | None, most: int
) -> tuple[Sheet, list[str]]:
    """The wanted sheet, or the first visible one in use with a warning if there are more.

    A sheet may span `most` cells.
    """
    try:
        if isinstance(book, bytes):
            sheets = list(_excel(book))
        elif "xl/workbook.bin" in book.paths:
            raise InputError(f"{place}: this is an .xlsb workbook: save it as .xlsx")
        elif "content.xml" in book.paths:
            sheets = list(_open_document(book.read("content.xml"), most))
        else:
            sheets = list(_excel(_repacked(book, most)))
        if wanted is not None:
            sheets = [(name, True, load) for name, _, load in [_named(sheets, wanted, place)]]
        used = ((name, cells) for name, seen, load in sheets if seen and (cells := load()))
        (name, cells), other = next(used, ("", [])), next(used, None)
    except (InputError, MemoryError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in calamine is no Exception
        cause = f"the workbook is damaged or encrypted: {printable(str(error)[:100])}"
        raise InputError(f"{place}: {cause}") from None
    if not cells:
        raise InputError(f"{place}: the {'workbook' if wanted is None else 'sheet'} is empty")
    if cells == [[_TOO_WIDE]]:
        cause = f"the sheet {shown(name)} spans more than {most:,} cells"
        raise InputError(f"{place}: {cause}: delete what lies far from the table")
    later = [each for each, seen, _ in sheets if seen]
    flags = [f"--sheet {shlex.quote(printable(each))}" for each in later[later.index(name) + 1 :]]
    doubt = f"{place}: read the sheet {shown(name)}. For another, pass {listed(flags)}"
    return Sheet(name, cells, isinstance(book, bytes)), [doubt] * bool(other)


def _named(sheets: list[Any], wanted: str | int, place: str) -> Any:
    by_name = {str(number): sheet for number, sheet in enumerate(sheets, 1)}
    by_name |= {sheet[0].casefold(): sheet for sheet in sheets if isinstance(wanted, str)}
    if found := by_name.get(str(wanted).casefold()):
        return found
    names = listed([shown(sheet[0]) for sheet in sheets], 20)
    raise InputError(f"{place}: there is no sheet {shown(wanted)}: --sheet takes {names}")


def _repacked(book: Archive, most: int) -> bytes:
    """An .xlsx file in which errors, and formulas that were never calculated, are text."""
    out = io.BytesIO()
    parts = {path: book.read(path) for path in book.paths if path.endswith((".xml", ".rels"))}
    # XlsxWriter stores 0 for every formula, and asks the spreadsheet to calculate them.
    is_stale = re.search(rb'fullCalcOnLoad="(1|true)"', parts["xl/workbook.xml"])

    def marked(cell: re.Match[bytes]) -> bytes:
        if not is_stale if cell[3] else b't="str"' in cell[2]:
            return cell[0]
        place = re.sub(rb'\st="\w*"', b"", cell[2])
        return b'<c%s t="str"><v>%s</v></c>' % (place, UNCALCULATED.encode())

    with zipfile.ZipFile(out, "w") as archive:
        for path, part in parts.items():
            if b"sheetData" in part and path.startswith("xl/") and "sharedStrings" not in path:
                part = _FORMULA.sub(marked, part) if b"f>" in part else part
                part = part.replace(b' t="e"', b' t="str"').replace(b" t='e'", b' t="str"')
                is_near = most >= _NEAR and b":c>" not in part and not _NOT_NEAR.search(part)
                if not is_near and _extent(part) > most:
                    row = f'<row><c r="A1" t="str"><v>{_TOO_WIDE}</v></c></row>'
                    part = f"<worksheet><sheetData>{row}</sheetData></worksheet>".encode()
            archive.writestr(path, part)
    return out.getvalue()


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


def _excel(data: bytes) -> Sheets:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(data))

    def load(name: str) -> Cells:
        sheet = book.get_sheet_by_name(name)
        rows = [
            [repr(x).removesuffix(".0") if type(x) is float else _as_text(x) for x in row]
            for row in sheet.to_python(skip_empty_area=False)
        ]
        return _merged(rows, sheet.merged_cell_ranges or []) if any(map(any, rows)) else []

    for sheet in book.sheets_metadata:
        seen = sheet.visible == SheetVisibleEnum.Visible and sheet.typ == SheetTypeEnum.WorkSheet
        yield sheet.name, seen, partial(load, sheet.name)


def _as_text(value: object) -> str:
    return f"{value} 00:00:00" if type(value) is datetime.date else " ".join(str(value).split())


def _merged(rows: Cells, spans: list[Span]) -> Cells:
    room = len(rows) * len(rows[0])
    for (top, left), (bottom, right) in spans:
        for row in rows[top : bottom + 1]:
            width = len(row[left : right + 1])
            row[left : right + 1] = rows[top][left : left + 1] * width
            if (room := room - max(1, width)) < -len(spans) - len(rows):
                raise ValueError("its merged cells overlap")
    return rows


def _open_document(content: bytes, most: int) -> Sheets:
    """Read here, as calamine tells neither the errors nor the merged cells of an .ods file."""
    for table in ElementTree.fromstring(content).iterfind(f".//{_OFFICE}spreadsheet/{_TABLE}table"):
        yield table.get(f"{_TABLE}name", ""), True, partial(_ods_cells, table, most)


def _ods_cells(table: ElementTree.Element, most: int) -> Cells:
    def count(element: ElementTree.Element, what: str) -> int:
        return max(1, int(element.get(f"{_TABLE}number-{what}", 1)))

    rows: Cells = []
    spans, top, width = list[Span](), 0, 0
    for row in table.iter(f"{_TABLE}table-row"):
        cells, left, copies = list[str](), 0, count(row, "rows-repeated")
        for cell in row:
            lines = ("".join(line.itertext()) for line in cell.findall(f"{_TEXT}p"))
            value = cell.get(f"{_OFFICE}value") or _as_text(" ".join(lines))
            if f"{_TABLE}formula" in cell.attrib and not value and not len(cell):
                value = UNCALCULATED
            repeats = count(cell, "columns-repeated")
            if value:
                if (top + copies) * (width := max(width, left + repeats)) > most:
                    return [[_TOO_WIDE]]
                cells += [""] * (left - len(cells)) + [value] * repeats
                height, breadth = count(cell, "rows-spanned"), count(cell, "columns-spanned")
                end = top + height - 1, left + breadth - 1
                spans += [((top, left), end)] * (end != (top, left))
            left += repeats
        if cells:
            rows += [[]] * (top - len(rows)) + [cells] * copies
        top += copies
    return _merged([row + [""] * (width - len(row)) for row in rows], spans) if rows else []
