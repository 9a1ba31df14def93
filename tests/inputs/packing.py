"""Archives and workbooks, made in memory."""

import io
import tarfile
import zipfile

import openpyxl

from tests.inputs.samples import SAMPLES


def zipped(files, method=zipfile.ZIP_DEFLATED):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, method)
    return out.getvalue()


def parts_of(book):
    with zipfile.ZipFile(io.BytesIO(book)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def tarred(files):
    out = io.BytesIO()
    with tarfile.open(fileobj=out, mode="w") as archive:
        for name, content in files.items():
            data = content.encode() if isinstance(content, str) else content
            member = tarfile.TarInfo(name)
            member.size = len(data)
            archive.addfile(member, io.BytesIO(data))
    return out.getvalue()


def workbook(*sheets, merged=()):
    book, out = openpyxl.Workbook(), io.BytesIO()
    for index, rows in enumerate(sheets):
        sheet = book.create_sheet() if index else book.active
        for row in rows:
            sheet.append(row)
    for cells in merged:
        book.active.merge_cells(cells)
    book.save(out)
    return out.getvalue()


PACKED = {
    "zip": zipped({"a.edge": SAMPLES["edge"][0], "readme": "x"}),
    "tar": tarred({"out.a": SAMPLES["konect"][0]})[:2048],
    "xlsx": workbook([[None, "a", "b"], ["a", 0, 1.5], ["b", 1.5, 0]]),
}
