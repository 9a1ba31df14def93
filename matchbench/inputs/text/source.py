"""The bytes of a file or of standard input, unpacked."""

import bz2
import gzip
import io
import lzma
import re
import sys
import zlib
from collections.abc import Callable, Sequence
from pathlib import Path, PurePosixPath
from typing import IO, Any, NamedTuple

from matchbench.inputs import limits
from matchbench.inputs.text.archives import open_archive, the_graph_in
from matchbench.inputs.text.foreign import FROM_NPZ, refuse_foreign
from matchbench.inputs.text.workbooks import OLD_EXCEL, Sheet, is_workbook, read_sheet
from matchbench.support import Fault, InputError, Mend, printable
from matchbench.support.memory import usable_memory

_CHUNK = 2**22
_BYTES_PER_CELL = 8  # what a cell of a sheet counts for, even an empty one
_MEMORY_PER_BYTE = 3  # what reading a file takes at the least, in multiples of its size

_PACKINGS: tuple[tuple[str, bytes, Callable[..., Any]], ...] = (
    ("gzip", rb"\x1f\x8b", gzip.open),
    ("bz2", rb"BZh[1-9](1AY&SY|\x17rE8P\x90)", bz2.open),
    ("xz", rb"\xfd7zXZ\x00", lzma.open),
)


class Content(NamedTuple):
    """What a file holds, once it is unpacked."""

    data: bytes
    name: str  # whose suffix may hint at the format
    warnings: Sequence[str] = ()
    is_member: bool = False  # of an archive
    sheet: Sheet | None = None  # of a workbook, which has no `data`


def read_bytes(source: str | Path, place: str) -> bytes:
    """The content of a path, or of standard input for `-`. Messages say `place`."""
    try:
        if str(source) != "-":
            with Path(source).open("rb") as file:
                return _drain(file, place)
        if sys.stdin is None:
            raise InputError(f"{place}: standard input is closed")
        return _drain(sys.stdin.buffer, place)
    except InputError:
        raise
    except (OSError, ValueError) as error:  # ValueError: a NUL in the path
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"{place}: cannot be read: {cause}") from None


def unpack(data: bytes, place: str, sheet: str | int | None = None) -> Content:
    """Undo compression, and take the graph out of an archive, or a sheet out of a workbook."""
    most = left = max(limits.SMALL_BYTES, limits.MAX_EXPANSION * len(data))

    def drain(member: IO[bytes]) -> bytes:  # all members together keep to the limit
        nonlocal left
        left -= len(unpacked := _drain(member, place, left))
        return unpacked

    content = Content(_decompressed(data, place, most), Path(place).name)
    archive = open_archive(content.data, place, drain)
    if is_workbook(archive) if archive else content.data.startswith(OLD_EXCEL):
        room = min(most, limits.MAX_BYTES, usable_memory().free // 8) // _BYTES_PER_CELL
        found, remarks = read_sheet(archive or content.data, place, sheet, room)
        return Content(b"", content.name, remarks, sheet=found)
    if archive:
        if {PurePosixPath(path).suffix for path in archive.paths} == {".npy"}:
            raise Fault(place, "this is a NumPy .npz archive", Mend(FROM_NPZ))
        member, remarks = the_graph_in(archive, place)
        name = printable(PurePosixPath(member).name)
        content = Content(_decompressed(archive.read(member), place, most), name, remarks, True)
    refuse_foreign(content.data, place, "holds" if archive else "is")
    return content


def _decompressed(data: bytes, place: str, most: int) -> bytes:
    """Undo gzip, bz2 or xz, as the first bytes say."""
    for name, magic, opener in _PACKINGS:
        if re.match(magic, data):
            try:
                with opener(io.BytesIO(data)) as stream:
                    return _drain(stream, place, most)
            except EOFError:
                raise InputError(f"{place}: the {name} data is cut short") from None
            except (OSError, zlib.error, lzma.LZMAError) as error:
                raise InputError(f"{place}: the {name} data is damaged: {error}") from None
    return data


def _drain(stream: IO[bytes], place: str, most: int | None = None) -> bytes:
    """Read to the end, or to the first limit that is passed."""
    content = io.BytesIO()
    while chunk := stream.read(_CHUNK):
        content.write(chunk)
        _check_size(place, content.tell(), most)
    return content.getvalue()


def _check_size(place: str, size: int, most: int | None) -> None:
    """Refuse content beyond the limits, or beyond the `most` that its packed size allows."""
    if size > limits.MAX_BYTES:
        raise InputError(f"{place}: the content is larger than the limit of 4 GiB")
    if most is not None and size > most:
        cause = f"this unpacks to more than {limits.MAX_EXPANSION} times its size"
        raise InputError(f"{place}: {cause}: if that is right, unpack it first")
    limits.check_memory(place, _MEMORY_PER_BYTE * size)
