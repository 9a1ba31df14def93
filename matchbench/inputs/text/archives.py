"""The one graph in a zip or tar archive. Nothing is written to the disk."""

import contextlib
import io
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from pathlib import PurePosixPath
from typing import IO, NamedTuple

from matchbench.inputs.registry import FORMATS, suffix_of
from matchbench.support import InputError, listed, printable, shown

_NO_DATA = re.compile(r"^(\.|meta\.|ent\.)|\.(html?|md|pdf|bib|png|jpe?g|svg)$")
_DOCUMENT = re.compile(r"readme|(licen[cs]e|citation)(?![a-z])")
_EXPORTS = (".gexf", ".net", ".paj", ".lgf", ".g6", ".s6")  # often a copy of the data beside it
_FAULTS = (
    *(zipfile.BadZipFile, tarfile.TarError, zlib.error),
    *(EOFError, IndexError, OSError, OverflowError, RuntimeError, ValueError),
)


class Archive(NamedTuple):
    """The regular files of an archive."""

    paths: list[str]
    read: Callable[[str], bytes]


class _Headers(io.BytesIO):
    """A tar file with a bound on the work of listing it.

    A negative size sends `tarfile` round in a circle, and a long header takes it quadratic time.
    """

    work: float = 2**28  # what is left, in squared bytes

    def read(self, size: int | None = -1) -> bytes:
        data = super().read(size)
        self.work -= len(data) ** 2 if len(data) > tarfile.BLOCKSIZE else 2**15
        if self.work < 0:
            raise tarfile.TarError("its headers are too many or too long")
        return data


def open_archive(data: bytes, place: str, drain: Callable[[IO[bytes]], bytes]) -> Archive | None:
    """The archive, if the bytes are one. `drain` reads a member within the limits."""
    with _unpacking(place):
        if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            paths, opener = _open_zip(data, place)
        elif data[257:263] in (b"ustar ", b"ustar\0"):
            paths, opener = _open_tar(data)
        else:
            return None

    def read(path: str) -> bytes:
        with _unpacking(place):
            return drain(opener(path))

    return Archive(paths, read)


@contextlib.contextmanager
def _unpacking(place: str) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except _FAULTS as error:
        cause = printable(str(error)[:100])
        raise InputError(f"{place}: the archive is cut short or damaged: {cause}") from None


def _open_zip(data: bytes, place: str) -> tuple[list[str], Callable[[str], IO[bytes]]]:
    archive = zipfile.ZipFile(io.BytesIO(data))
    # Some libraries on Windows part folders by backslashes.
    entries = {each.filename.replace("\\", "/"): each for each in archive.infolist()}
    members = {path: each for path, each in entries.items() if not path.endswith("/")}
    for member in members.values():
        # Python unpacks the other methods without a bound on the size.
        usual = member.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
        if not usual or member.flag_bits & 1:
            raise InputError(f"{place}: this zip archive is encrypted or unusual: unpack it")
    return list(members), lambda path: archive.open(members[path])


def _open_tar(data: bytes) -> tuple[list[str], Callable[[str], IO[bytes]]]:
    archive = tarfile.TarFile(fileobj=(headers := _Headers(data)))
    members = {each.name: each for each in archive if each.isfile()}
    if any(member.size < 0 for member in members.values()):
        raise tarfile.TarError("a member has a negative size")
    headers.work = float("inf")
    return list(members), lambda path: archive.extractfile(members[path]) or io.BytesIO()


def the_graph_in(archive: Archive, place: str) -> tuple[str, list[str]]:
    """The member that holds the graph, and a warning if other data is passed over."""
    suffixes = {".csv", ".tsv"}.union(*(format.suffixes for format in FORMATS.values()))
    stem = PurePosixPath(place).name.lower().partition(".")[0]
    clues: tuple[Callable[[str], bool], ...] = (
        lambda name: name.startswith("out.") or suffix_of(name) in suffixes,
        # An archive may be named for one of two unrelated tables, which says nothing of the other.
        lambda name: name.partition(".")[0] == stem or _is_other_table(name, stem),
        lambda name: bool(re.search(r"(\b|_)edges\b", name)),
        lambda name: suffix_of(name) not in _EXPORTS,
    )
    names = {path: PurePosixPath(path).name.lower() for path in archive.paths}
    found = data = [
        path
        for path, name in names.items()
        if not _NO_DATA.search(name) and (clues[0](name) or not _DOCUMENT.match(name))
    ]
    for clue in clues:
        found = [path for path in found if clue(names[path])] or found
    if not found:
        raise InputError(f"{place}: the archive holds no graph")
    if len(found) > 1:
        raise InputError(f"{place}: the archive holds {_listed(found)}: unpack it, and pass one")
    others = [path for path in data if path != found[0]]
    warning = f"{place}: read {shown(found[0])}, and not {_listed(others)}"
    return found[0], [warning] if others else []


def _is_other_table(name: str, stem: str) -> bool:
    is_related = stem in name or re.search("node|vertices|label|meta", name)
    return suffix_of(name) in (".csv", ".tsv") and not is_related


def _listed(paths: list[str]) -> str:
    return listed([shown(PurePosixPath(path).name) for path in paths])
