"""The cells of a workbook's sheet, as text. Each kind of workbook has a module."""

from collections.abc import Iterator
from typing import NamedTuple

from matchbench.inputs.text.archives import Archive
from matchbench.inputs.text.workbooks.cells import Cells, Tab, TooWide
from matchbench.support import Fault, InputError, Mend, Remark, listed, printable, shown

OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_MOST_NAMED = 5  # other sheets, in a warning


class Sheet(NamedTuple):
    """One sheet from A1 on, in rows of one length. A merged range has its value in every cell."""

    name: str
    cells: Cells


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
    doubts: list[str] = []
    try:
        tabs = list(_tabs(book, place, most, doubts))
        if wanted is None:
            tabs = [tab for tab in tabs if tab.is_visible]
        else:
            tabs = [_named(tabs, wanted, place)]
        sheet, later = _first_in_use(tabs, place, most)
        warnings = [f"{place}: {doubt}" for doubt in doubts]
        has_others = any(map(_is_in_use, later))
    except (InputError, MemoryError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in calamine is no Exception
        cause = f"the workbook is damaged or encrypted: {printable(str(error)[:100])}"
        raise Fault(place, cause.removesuffix(": ")) from None
    if sheet is None:
        raise InputError(f"{place}: the {'workbook' if wanted is None else 'sheet'} is empty")
    if has_others:
        first, *more = (printable(tab.name) for tab in later[:_MOST_NAMED])
        mends = [Mend("for another, pass {}", sheet=first), *(Mend("or {}", sheet=x) for x in more)]
        warnings.append(Remark(place, f"read the sheet {shown(sheet.name)}", *mends))
    return sheet, warnings


def _tabs(book: Archive | bytes, place: str, most: int, doubts: list[str]) -> Iterator[Tab]:
    from matchbench.inputs.text.workbooks import ods, xls, xlsx  # most files are no workbooks

    if isinstance(book, bytes):
        return xls.tabs(book, most, doubts.append)
    if "xl/workbook.bin" in book.paths:
        raise InputError(f"{place}: this is an .xlsb workbook: save it as .xlsx")
    if "content.xml" in book.paths:
        return ods.tabs(book.read("content.xml"), most)
    return xlsx.tabs(book, most)


def _named(tabs: list[Tab], wanted: str | int, place: str) -> Tab:
    by_name = {str(number): tab for number, tab in enumerate(tabs, 1)}
    if isinstance(wanted, str):
        by_name |= {tab.name.casefold(): tab for tab in tabs}
    if found := by_name.get(str(wanted).casefold()):
        return found
    names = listed([shown(tab.name) for tab in tabs], 20)
    raise Fault(place, f"there is no sheet {shown(wanted)}", Mend("{} takes " + names, sheet=...))


def _first_in_use(tabs: list[Tab], place: str, most: int) -> tuple[Sheet | None, list[Tab]]:
    """That sheet, and the tabs after it."""
    for index, tab in enumerate(tabs):
        try:
            if cells := tab.load():
                return Sheet(tab.name, cells), tabs[index + 1 :]
        except TooWide:
            cause = f"the sheet {shown(tab.name)} spans more than {most:,} cells"
            raise InputError(f"{place}: {cause}: delete what lies far from the table") from None
    return None, []


def _is_in_use(tab: Tab) -> bool:
    try:
        return bool(tab.load())
    except TooWide:
        return True
