"""Excel's old .xls files, through xlrd. calamine hides their errors, and lays out every sheet."""

import io
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from matchbench.inputs.text.workbooks.cells import (
    Cells,
    Span,
    Tab,
    TooWide,
    as_text,
    laid_out,
    of_days,
    shows_a_duration,
)


def tabs(data: bytes, most: int, warn: Callable[[str], None]) -> Iterator[Tab]:
    """The sheets, which may each span `most` cells."""
    import xlrd

    _check_chains(xlrd.compdoc.CompDoc(data, logfile=io.StringIO()))
    book = xlrd.open_workbook(
        file_contents=data, logfile=io.StringIO(), formatting_info=True, ragged_rows=True
    )
    codes = {number: format.format_str for number, format in book.format_map.items()}
    is_clock = [shows_a_duration(xf.format_key, codes.get(xf.format_key)) for xf in book.xf_list]

    def value_of(cell: Any) -> object:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        is_time = cell.ctype == xlrd.XL_CELL_DATE or is_clock[cell.xf_index]
        if not (is_time and isinstance(cell.value, float)):
            return cell.value
        value = of_days(cell.value, is_clock[cell.xf_index])
        return xlrd.xldate_as_datetime(cell.value, book.datemode) if value is None else value

    def load(sheet: Any) -> Cells:
        rows: Cells = []
        width, has_empty_text = 0, False
        for top in range(sheet.nrows):
            values = sheet.row_values(top)
            if values.count("") < len(values):
                row = sheet.row(top)
                cells = [as_text(value_of(cell)) for cell in row]
                while cells and not cells[-1]:  # a format alone does not widen the sheet
                    cells.pop()
                if cells:
                    width = max(width, len(cells))
                    if (top + 1) * width > most:
                        raise TooWide
                    rows += [[]] * (top - len(rows)) + [cells]
                has_empty_text |= ("", xlrd.XL_CELL_TEXT) in ((c.value, c.ctype) for c in row)
        if has_empty_text:
            warn("a formula gives empty text, or has no value: then open the workbook, and save it")
        return laid_out(rows, [_span(*bounds) for bounds in sheet.merged_cells])

    for sheet in book.sheets():
        yield Tab(sheet.name, sheet.visibility == 0, partial(load, sheet))


def _span(top: int, below: int, left: int, beyond: int) -> Span:
    return (top, left), (below - 1, beyond - 1)


def _check_chains(container: Any) -> None:
    """xlrd would follow a circle of short sectors until the memory is full."""
    for stream in container.dirlist:
        is_short = stream.tot_size < container.min_size_std_stream
        if is_short and stream.name.lower() in ("workbook", "book"):
            sector, seen = stream.first_SID, set()
            while sector >= 0:
                if sector in seen:
                    raise ValueError("its sectors form a circle")
                seen.add(sector)
                sector = container.SSAT[sector]
