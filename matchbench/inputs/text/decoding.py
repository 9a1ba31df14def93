"""A file's text in one encoding and with one kind of line end, however it was saved."""

import codecs
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from numpy.typing import NDArray

from matchbench.inputs.registry import suffix_of
from matchbench.inputs.text.source import read_bytes, unpack
from matchbench.inputs.text.workbooks import Sheet
from matchbench.support import Fault, InputError, Mend, Remark, printable, shown

CUT_SHORT = "the file is cut short"
DIRECTED = "the graph is directed: ignored the directions"
UNWEIGHTED = "the edges have no weights: each counts 1"

_TYPESET = {"\u00a0": " ", "\u2009": " ", "\u202f": " ", "\u3000": " ", "\u2212": "-", "\u200b": ""}
_MARKS = (  # UTF-32's marks start with UTF-16's
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_XML_ENCODING = re.compile(rb"\s*<\?xml[^>]{0,100}?encoding\s*=\s*[\"']((?!utf)[\w.-]+)", re.I)

# Bytes that are no UTF-8 as Windows-1252, with Latin-1 for its five holes. Going byte by byte
# keeps a name the same in the UTF-8 and the legacy lines of one file.
_WESTERN = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)
}


@dataclass
class Text:
    """The content of one input, and the remarks made while reading it."""

    place: str  # the path as given, printable; it starts every message
    name: str  # the file's, without its folder
    suffix: str  # of the unpacked file, in lower case
    data: bytes  # UTF-8; every line ends with a line feed
    terminated: bool  # whether the input's own last line had a line end
    guessed: bool  # whether the encoding is a guess
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    sheet: Sheet | None = None  # the cells of a workbook, which has no lines

    def draft(self) -> "Text":
        """A copy to try a reading on, whose remarks are its own."""
        return replace(self, warnings=[*self.warnings], notes=[*self.notes])

    def at(self, line: int | None) -> str:
        """`file:line`, or the file alone."""
        return self.place if line is None else f"{self.place}:{line}"

    def by_line(self, lines: Sequence[int] | NDArray[Any]) -> Callable[[int], str]:
        """The place of each element of an array, given the line of each."""
        return lambda index: self.at(int(lines[index]))

    def error(self, line: int | None, cause: str, *mends: Mend) -> Fault:
        """The error to raise for a fault on a line, or in the whole."""
        return Fault(self.at(line), cause, *mends)

    def warn(self, line: int | None, remark: str, *mends: Mend) -> None:
        """Tell the user of something dropped or assumed."""
        self.warnings.append(Remark(self.at(line), remark, *mends))

    def last_line(self) -> int:
        """The number of the last line."""
        return self.data.count(b"\n")


def plain_bytes(data: bytes) -> bytes:
    """UTF-8 with the spaces and minus signs of word processors made plain; no copy without them."""
    if not data.isascii():
        for typeset, simple in _TYPESET.items():
            data = data.replace(typeset.encode(), simple.encode())
    return data


def plain(text: str) -> str:
    """As `plain_bytes`."""
    return text if text.isascii() else plain_bytes(text.encode(errors="replace")).decode()


def read_text(
    source: str | Path, encoding: str | None = None, sheet: str | int | None = None
) -> Text:
    """Read a path, or standard input for `-`."""
    place = "stdin" if str(source) == "-" else printable(str(source))
    return decode(read_bytes(source, place), place, encoding, sheet)


def decode(
    packed: bytes, place: str, encoding: str | None = None, sheet: str | int | None = None
) -> Text:
    """Unpack. Decode by the byte-order mark, else as told, else as UTF-8, else as Windows-1252."""
    content, file = unpack(packed, place, sheet), Path(place).name
    if content.sheet:
        return Text(place, file, "", b"\n", True, False, [*content.warnings], [], content.sheet)
    if sheet is not None:
        raise Fault(place, "this is no workbook", Mend("leave out {}", sheet=...))
    data, place = content.data, f"{place}({content.name})" if content.is_member else place
    del packed
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    encoding = marked or encoding or _evident_encoding(data)
    guessed = False
    if encoding is not None:
        data = _recode(data, place, encoding)
    elif not data.isascii():
        try:
            data.decode()
        except UnicodeDecodeError:
            data, guessed = re.sub(rb"[\x80-\xff]+", _as_western, data), True
    if not data.isascii():
        data = data.replace(codecs.BOM_UTF8, b"")  # files joined by `cat` have several
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    data = data.removesuffix(b"\x1a")  # the end-of-file mark of DOS
    if (zero := data.find(b"\0")) >= 0:
        line = data.count(b"\n", 0, zero) + 1
        raise InputError(f"{place}:{line}: found a zero byte: the file is binary or damaged")
    terminated = data.endswith(b"\n")
    data, suffix = data if terminated else data + b"\n", suffix_of(content.name)
    return Text(place, file, suffix, data, terminated, guessed, [*content.warnings])


def _as_western(run: re.Match[bytes]) -> bytes:
    return run[0].decode(errors="surrogateescape").translate(_WESTERN).encode()


def _evident_encoding(data: bytes) -> str | None:
    """What an XML declaration says, or the zero bytes of UTF-16 without a mark."""
    if declared := _XML_ENCODING.match(data):
        return declared[1].decode()
    even, odd = data[0:400:2], data[1:400:2]
    for zeros, letters, name in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > len(zeros) / 2 and letters.count(0) < len(letters) / 8:
            return name
    return None


def _recode(data: bytes, place: str, encoding: str) -> bytes:
    try:
        return data.decode(encoding).encode()
    except UnicodeDecodeError as error:
        cause = f"{error.reason} at byte {error.start:,}"
    except UnicodeError:
        cause = "it holds invalid characters"
    except (LookupError, TypeError, ValueError):
        raise InputError(f"{place}: unknown text encoding {shown(encoding)}") from None
    mend = Mend("the file is cut short or damaged, or needs another {}", encoding=...)
    raise Fault(place, f"this is not {shown(encoding)} text ({cause})", mend)
