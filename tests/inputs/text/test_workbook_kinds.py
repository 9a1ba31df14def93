"""A cell means the same in an .xlsx, an .xls and an .ods file."""

import io
import random
import struct
import tracemalloc
from datetime import date, datetime, timedelta
from typing import NamedTuple

import openpyxl
import pytest
import xlwt

from matchbench.inputs.text.source import unpack
from matchbench.support.errors import InputError
from tests.inputs.packing import parts_of, workbook, zipped
from tests.inputs.samples import edges_of, load, read


class Error(NamedTuple):
    text: str


class Shown(NamedTuple):
    """A date or a duration, in a number format."""

    value: date | timedelta
    code: str

    @property
    def days(self):
        if isinstance(self.value, timedelta):
            return self.value / timedelta(1)
        return (datetime.fromisoformat(str(self.value)) - datetime(1899, 12, 30)) / timedelta(1)


def saved(book):
    book.save(out := io.BytesIO())
    return out.getvalue()


def cells_in(rows):
    return [(r, c, x) for r, row in enumerate(rows) for c, x in enumerate(row) if x is not None]


def xlsx(*sheets, hidden=()):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for index, rows in enumerate(sheets):
        sheet = book.create_sheet(f"S{index}")
        sheet.sheet_state = "hidden" if index in hidden else "visible"
        for r, c, value in cells_in(rows):
            cell = sheet.cell(r + 1, c + 1)
            if isinstance(value, Shown):
                cell.value, cell.number_format = value.days, value.code
            else:
                cell.value = value.text if isinstance(value, Error) else value
    return saved(book)


def xls(*sheets, hidden=()):
    book = xlwt.Workbook()
    for index, rows in enumerate(sheets):
        sheet = book.add_sheet(f"S{index}")
        sheet.visibility = int(index in hidden)
        for r, c, value in cells_in(rows):
            if isinstance(value, Shown):
                sheet.write(r, c, value.days, xlwt.easyxf(num_format_str=value.code))
            elif isinstance(value, Error):
                sheet.row(r).set_cell_error(c, {"#N/A": 42, "#DIV/0!": 7}[value.text])
            else:
                sheet.write(r, c, value)
    return saved(book)


def ods_cell(value):
    """As LibreOffice writes it. What is shown of a date or a duration tells too little."""
    stored, shown = "", "Mon"
    if isinstance(value, Error):
        stored, shown = 'table:formula="of:=A1" office:value="0"', value.text
    elif isinstance(value, Shown) and isinstance(value.value, date):
        stored = f'office:date-value="{value.value.isoformat()}"'
    elif isinstance(value, Shown):
        minutes, seconds = divmod(abs(value.value.total_seconds()), 60)
        sign = "-" if value.days < 0 else ""
        stored = f'office:time-value="{sign}PT{minutes // 60:.0f}H{minutes % 60:.0f}M{seconds}S"'
    elif isinstance(value, bool):
        stored = f'office:boolean-value="{str(value).lower()}"'
    elif isinstance(value, int | float):
        stored = f'office:value="{value}"'
    else:
        marks = {" ": "<text:s/>", "\t": "<text:tab/>", "\n": "<text:line-break/>"}
        shown = (value or "").translate(str.maketrans(marks))
    return f"<table:table-cell {stored}><text:p>{shown}</text:p></table:table-cell>"


def ods(*sheets, hidden=(), prologue=""):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "style", "table", "text")
    )
    styles = tables = ""
    for index, rows in enumerate(sheets):
        display = f'<style:table-properties table:display="{str(index not in hidden).lower()}"/>'
        styles += f'<style:style style:name="t{index}">{display}</style:style>'
        tables += f'<table:table table:name="S{index}" table:style-name="t{index}">'
        for row in rows:
            tables += f"<table:table-row>{''.join(map(ods_cell, row))}</table:table-row>"
        tables += "</table:table>"
    content = (
        f"{prologue}<office:document-content {spaces}>"
        f"<office:automatic-styles>{styles}</office:automatic-styles>"
        f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
        "</office:document-content>"
    )
    return zipped({"mimetype": "", "content.xml": content, "META-INF/manifest.xml": "<a/>"})


every_kind = pytest.mark.parametrize("kind", [xlsx, xls, ods])
HEADER = ["from", "to", "cost"]
MEANINGS = [
    (Error("#N/A"), "#N/A"),
    (Error("#DIV/0!"), "#DIV/0!"),
    (Shown(date(2024, 3, 4), "ddd"), "2024-03-04 00:00:00"),
    (Shown(datetime(2024, 3, 11, 9, 30), "yyyy-mm-dd h:mm"), "2024-03-11 09:30:00"),
    (Shown(timedelta(seconds=31.25), "mm:ss.00"), "00:00:31.25"),
    (Shown(timedelta(seconds=31.234567), "mm:ss"), "00:00:31.234567"),
    (Shown(timedelta(hours=9), "h:mm AM/PM"), "09:00:00"),
    (Shown(timedelta(hours=36, seconds=10), "[h]:mm:ss"), "36:00:10"),
    (Shown(timedelta(hours=25), r"[$-409]hh\:mm;@"), "25:00:00"),
    (Shown(timedelta(seconds=-5), "[ss]"), "-00:00:05"),
    (Shown(timedelta(0), "h:mm"), "00:00:00"),
    (" Ann  Lee\tJr\nII ", "Ann Lee Jr II"),
    (True, "True"),
    (None, ""),
    (0, "0"),
    (2.5, "2.5"),
]


def cells_of(book):
    return unpack(book, "f").sheet.cells


def costs(corner):
    return [[None, "cook", "drive"], ["Ann", corner, 5], ["Bob", 7, 9]]


@every_kind
def test_a_value_is_the_same_text_in_every_kind(kind):
    values, texts = zip(*MEANINGS, strict=True)
    assert cells_of(kind([values])) == [list(texts)]


@pytest.mark.parametrize("kind", [xlsx, xls])
def test_a_unit_in_a_number_format_makes_no_duration(kind):
    row = [Shown(timedelta(3), code) for code in ('0 "hours"', r"0.0\s", "[Red]0", "0.00E+00")]
    assert cells_of(kind([row])) == [["3"] * 4]


@every_kind
def test_not_available_forbids_a_pair_and_another_error_is_refused(kind):
    allowed = {("Ann", "drive"): 5, ("Bob", "cook"): 7, ("Bob", "drive"): 9}
    assert read(kind(costs(Error("#N/A"))), format="costs") == allowed
    with pytest.raises(InputError, match="f:B2: found the error '#DIV/0!'"):
        load(kind(costs(Error("#DIV/0!"))), format="costs")


def test_an_open_document_has_its_errors_in_the_users_language():
    row = [Error("#NV"), Error("#WERT!"), Error("Fehler:502"), Error("#NÚM!"), "#NV"]
    assert cells_of(ods([row])) == [["#N/A", "#WERT!", "#ERROR!", "#ERROR!", "#NV"]]


@every_kind
def test_a_hidden_sheet_is_read_only_by_name(kind):
    book = kind([HEADER, ["a", "b", 1]], [HEADER, ["a", "b", 8]], hidden=[0])
    assert read(book) == {("a", "b"): 8} and not load(book).warnings
    assert read(book, sheet="S0") == {("a", "b"): 1}


def test_an_old_workbook_has_merged_cells_and_warns_of_a_formula_without_a_value():
    book = xlwt.Workbook()
    sheet = book.add_sheet("S")
    sheet.write_merge(0, 1, 0, 0, "Ann")
    sheet.write(0, 1, xlwt.Formula("5*2"))
    sheet.write(1, 1, 4)
    content = unpack(saved(book), "f")
    assert content.sheet.cells == [["Ann", ""], ["Ann", "4"]]
    assert "has no value" in content.warnings[0]


def test_folders_may_be_parted_by_backslashes():
    parts = parts_of(workbook([HEADER, ["a", "b", 8]]))
    book = zipped({name.replace("/", "\\"): part for name, part in parts.items()})
    assert read(book) == {("a", "b"): 8}


@pytest.mark.slow
def test_a_far_cell_of_an_old_workbook_takes_little_memory():
    def with_last_cell(value):
        book = xlwt.Workbook()
        sheet = book.add_sheet("S")
        sheet.write(0, 0, "a")
        sheet.write(65535, 255, value)
        return saved(book)

    tracemalloc.start()
    try:
        assert cells_of(with_last_cell("")) == cells_of(with_last_cell(" ")) == [["a"]]
        with pytest.raises(InputError, match="spans more than"):
            load(with_last_cell("x"))
        assert tracemalloc.get_traced_memory()[1] < 50e6
    finally:
        tracemalloc.stop()


def test_a_circle_of_sectors_is_refused():
    book = bytearray(xls([["a"]]))
    entry = book.index("Workbook".encode("utf-16-le"))
    struct.pack_into("<ii", book, entry + 116, 0, 100)  # a short stream, from sector 0
    struct.pack_into("<ii", book, entry - 12, -2, 512)  # the size of all short streams
    struct.pack_into("<ii", book, 60, 7, 1)  # their table is padding, in which 0 leads to 0
    with pytest.raises(InputError, match="circle"):
        load(bytes(book))


@every_kind
def test_a_damaged_workbook_is_read_or_refused_in_silence(kind, capfd):
    """`make lower-bounds` holds the oldest libraries to this. Some releases abort the process."""
    rng, book, refused = random.Random(0), kind(costs(3), []), 0

    def damaged(data):
        data = bytearray(data)
        data[rng.randrange(min(len(data), 2500))] = rng.choice(b"\0\xff9Z")
        return bytes(data)

    for _ in range(60):
        parts = {} if kind is xls else parts_of(book)
        sheets = {name: damaged(part) for name, part in parts.items() if "sheet1" in name}
        if kind is ods:
            sheets = {"content.xml": damaged(parts["content.xml"])}
        try:
            cells_of(zipped(parts | sheets) if parts else damaged(book))
        except InputError:
            refused += 1
    assert refused and capfd.readouterr() == ("", "")


def test_a_string_that_a_workbook_lacks_is_refused_in_silence(capfd):
    """python-calamine panics here before 0.6."""
    parts, name = parts_of(workbook([[7]])), "xl/worksheets/sheet1.xml"
    with pytest.raises(InputError, match=r"damaged|empty"):
        load(zipped(parts | {name: parts[name].replace(b't="n"', b't="s"')}))
    assert capfd.readouterr() == ("", "")


def test_no_entity_is_expanded():
    with pytest.raises(InputError, match="entities"):
        load(ods([["&a;"]], prologue='<!DOCTYPE a [<!ENTITY a "1">]>'))


class NoDate(Shown):
    """A plain number in a date's format."""

    @property
    def days(self):
        return self.value


@pytest.mark.parametrize("write", [xlsx, xls])
@pytest.mark.parametrize("code", ["yyyy-mm-dd", "mm-dd-yy"])
@pytest.mark.parametrize("number", [-(10**15), -3_000_000, -5, 0, 0.5, 3_000_000])
def test_a_number_outside_the_calendar_is_no_date(write, code, number, capfd):
    problem = load(write([["from", "to", "weight"], ["a", "b", NoDate(number, code)]]))
    assert list(edges_of(problem.instance).values()) == [number]
    assert not problem.warnings and not capfd.readouterr().err
