"""A sheet is its cells: nothing is split again, and no fault passes for an empty cell or a zero."""

import io
import warnings
import zipfile
from concurrent.futures import ThreadPoolExecutor
from unittest.mock import Mock

import pytest

from matchbench.inputs.text.workbooks import xlsx
from matchbench.support.errors import InputError
from tests.inputs.packing import parts_of, workbook, zipped
from tests.inputs.samples import NAMED, SAMPLES, edges_of, load, read

HEADER = ["source", "target", "weight"]
TABLE = [HEADER, *([*ends, float(weight)] for ends, weight in NAMED.items())]
SHEET = "xl/worksheets/sheet1.xml"
FORMULA = workbook([HEADER, ["a", "b", "=5*2"]])


def edited(book, *changes):
    parts = parts_of(book)
    for old, new in changes:
        assert any(old in part for part in parts.values())
        parts = {name: part.replace(old, new) for name, part in parts.items()}
    return zipped(parts)


def open_document(*rows):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    body = "".join(f"<table:table-row>{''.join(row)}</table:table-row>" for row in rows)
    content = (
        f"<office:document-content {spaces}><office:body><office:spreadsheet>"
        f'<table:table table:name="One">{body}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": kind, "content.xml": content, "META-INF/manifest.xml": "<a/>"})


def cell(value, attributes=""):
    attributes += f' office:value="{value}"' * isinstance(value, int)
    return f"<table:table-cell {attributes}><text:p>{value}</text:p></table:table-cell>"


def test_a_sheet_is_read_wherever_its_table_starts():
    assert read(workbook(TABLE)) == NAMED
    assert read(workbook([[], [None, "My pairs"], *([None, *row] for row in TABLE)])) == NAMED


def test_a_sheet_may_hold_a_triangle_with_gaps():
    rows = [[None, "Zoë", "b c", "c", "d"], ["Zoë"], ["b c", 3], ["c", None, 10.5]]
    assert read(workbook([*rows, ["d", "#N/A", None, 200]])) == NAMED


def test_a_cell_is_neither_split_nor_a_comment():
    rows = [["Smith; J", "Lee", 3], ["Lee; K", "Wu, B", 10]]
    assert read(workbook(rows), format="edges") == {("Lee", "Smith; J"): 3, ("Lee; K", "Wu, B"): 10}
    assert read(workbook([HEADER, ["# 7", "c", 10]])) == {("# 7", "c"): 10}


def test_of_several_sheets_the_first_in_use_is_read_unless_one_is_named():
    book = workbook([], TABLE, [HEADER, ["a", "b", 1]])
    assert read(book) == NAMED and "--sheet Sheet2" in load(book).warnings[0]
    for sheet in ("Sheet2", "sheet2", "3", 3):
        loaded = load(book, sheet=sheet)
        assert (edges_of(loaded.instance), loaded.warnings) == ({("a", "b"): 1}, [])
    with pytest.raises(InputError, match="no sheet '4': --sheet takes 'Sheet', 'Sheet1', 'Sheet2'"):
        load(book, sheet=4)


def test_a_refusal_names_the_other_sheets():
    with pytest.raises(InputError, match="--sheet Sheet1"):
        load(workbook([["Exported in May"]], TABLE))


def test_no_block_is_advised_that_has_the_same_fault():
    with pytest.raises(InputError, match=r"mend the formula$"):
        load(workbook([["Title"], [], *([None, *row] for row in [*TABLE, ["d", "e", "#REF!"]])]))


def test_a_formula_counts_by_its_saved_value():
    assert read(edited(FORMULA, (b"<v />", b"<v>10</v>"))) == {("a", "b"): 10}


def test_strict_ooxml_is_read():
    usual, strict = b"schemas.openxmlformats.org/", b"purl.oclc.org/ooxml/"
    spaces = (b"spreadsheetml/2006/main", b"officeDocument/2006/relationships")
    changes = [(usual + space, strict + space.replace(b"2006/", b"")) for space in spaces]
    assert read(edited(workbook(TABLE), *changes)) == NAMED


def test_an_open_document_is_read_with_its_repeated_and_merged_cells():
    book = open_document(
        [cell(""), cell("Mon"), cell("Tue")],
        [cell("Ann"), cell(1, 'table:number-columns-spanned="2"'), "<table:covered-table-cell/>"],
        [cell("Bob"), cell(2, 'table:number-columns-repeated="2"')],
    )
    costs = {("Ann", "Mon"): 1, ("Ann", "Tue"): 1, ("Bob", "Mon"): 2, ("Bob", "Tue"): 2}
    assert read(book, format="costs") == costs


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (zipped({"xl/workbook.xml": "<"}), "the workbook is damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "the workbook is damaged"),
        (zipped({"xl/workbook.bin": "x"}), r"an \.xlsb workbook"),
        (workbook([]), "the workbook is empty"),
        (FORMULA, "f:C2: this formula has no value"),
        (edited(FORMULA, (b"<v />", b"<v>0</v>")), "f:C2: this formula has no value"),
        (workbook([*TABLE, ["d", "e", "#DIV/0!"]]), "f:C5: found the error '#DIV/0!'"),
        (workbook([*TABLE, ["d", "#VALUE!", 1]]), "f:B5: found the error '#VALUE!'"),
        (workbook([[None, "a", "b"], ["a", 0, "#REF!"], ["b", 1, 0]]), "f:C2: found the error"),
        (open_document(map(cell, HEADER), map(cell, ["a", "b", "#REF!"])), "f:C2: found the error"),
        (edited(workbook(TABLE), (b'r="C4"', b'r="XFD1000000"')), "spans more than"),
        (open_document([cell(1, 'table:number-columns-repeated="999999999"')]), "spans more than"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_fault_is_refused_with_its_cell(data, message):
    with pytest.raises(InputError, match=message):
        load(data)


@pytest.mark.slow
def test_empty_cells_far_out_on_another_sheet_are_not_laid_out(monkeypatch):
    parts = parts_of(workbook(TABLE, [["x"]]))
    rows = "".join(f'<row r="{i}"><c r="XFD{i}"/></row>' for i in range(1, 100_001))
    parts[SHEET.replace("1", "2")] = f"<worksheet><sheetData>{rows}</sheetData></worksheet>"
    monkeypatch.setattr(xlsx, "as_text", as_text := Mock(wraps=xlsx.as_text))
    assert read(zipped(parts)) == NAMED
    assert as_text.call_count == sum(map(len, TABLE))


@pytest.mark.slow
def test_a_part_that_understates_its_size_is_not_inflated():
    parts, out = parts_of(workbook(TABLE)), io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, part in parts.items():
            archive.writestr(name, part + b" " * 2**25 * (name == SHEET))
        archive.getinfo(SHEET).file_size = len(parts[SHEET])
    with pytest.raises(InputError, match="damaged"):
        load(out.getvalue())


@pytest.mark.slow
def test_all_parts_together_keep_to_the_limit():
    padding = {f"xl/{i}.xml": bytes(2**23) for i in range(5)}
    with pytest.raises(InputError, match="more than 200 times its size"):
        load(zipped(parts_of(workbook(TABLE)) | padding))


@pytest.mark.parametrize("data", [workbook(TABLE), SAMPLES["graphml"][0]], ids=["xlsx", "graphml"])
def test_reading_in_threads_leaves_the_warning_filters_alone(data):
    read(data)  # importing a library may add a filter
    before = list(warnings.filters)
    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(read, [data] * 8)) == [NAMED] * 8
    assert warnings.filters == before
