"""Write a file whole or not at all, perhaps compressed; or write to standard output."""

import bz2
import contextlib
import functools
import gzip
import lzma
import os
import shutil
import stat
import sys
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import IO, Any, BinaryIO

from matchbench.support import InputError, printable

_PACKERS: dict[str, Callable[[IO[bytes]], Any]] = {
    ".gz": lambda file: gzip.GzipFile("", "wb", 6, file, mtime=0),
    ".bz2": functools.partial(bz2.BZ2File, mode="wb"),
    ".xz": functools.partial(lzma.LZMAFile, mode="wb"),
}


@contextlib.contextmanager
def replacing(path: Path, durable: bool = False) -> Iterator[BinaryIO]:
    """A draft that takes the place of `path` once it is written, and is removed otherwise.

    A `durable` file is on the disk before that, so that a power cut cannot leave it empty.
    """
    draft = path.with_name(f".{path.name[:50]}.{os.getpid()}.part")
    try:
        with draft.open("wb") as file:
            yield file
            if durable:
                file.flush()
                os.fsync(file.fileno())
        if path.is_file():
            shutil.copymode(path, draft)
        draft.replace(path)
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def is_stream(path: Path) -> bool:
    """Whether a path is a pipe, a device, or where our own output goes. None may be replaced."""
    try:
        mode = path.stat().st_mode
    except OSError:
        return False
    return stat.S_ISFIFO(mode) or stat.S_ISCHR(mode) or _own_descriptor(path) is not None


@contextlib.contextmanager
def in_place(path: Path) -> Iterator[BinaryIO]:
    """The file itself, to write.

    Opening `/dev/stdout` anew would empty a file that it is redirected to, and fails for a socket.
    """
    descriptor = _own_descriptor(path)
    if descriptor is not None:
        sys.stdout.flush()
    with path.open("wb") if descriptor is None else open(descriptor, "wb", closefd=False) as file:
        yield file


def _own_descriptor(path: Path) -> int | None:
    """Standard output, standard error or the N of `/dev/fd/N`, if that is what the path names."""
    numbered = [int(path.name)] if path.parent == Path("/dev/fd") and path.name.isdecimal() else []
    for descriptor in (*numbered, 1, 2):
        with contextlib.suppress(OSError, OverflowError):
            if os.path.samestat(path.stat(), os.fstat(descriptor)):
                return descriptor
    return None


def write_text(pieces: Iterable[str], path: str | Path) -> None:
    """Write UTF-8 to a path, packed as its extension says, or to standard output for `-`.

    A failure leaves an existing file as it was.
    """
    if str(path) == "-":
        sys.stdout.writelines(pieces)
        sys.stdout.flush()
        return
    try:
        _write(pieces, Path(path))
    except BrokenPipeError:
        raise
    except OSError as error:
        cause = error.strerror or error
        raise InputError(f"{printable(str(path))}: cannot be written: {cause}") from None


def _write(pieces: Iterable[str], path: Path) -> None:
    pack = _PACKERS.get(path.suffix.lower(), contextlib.nullcontext)
    stays = path.is_symlink() or is_stream(path) or (path.exists() and not path.is_file())
    if not stays and path.exists():
        path.open("ab").close()  # replacing would overrule a file's write protection
    with in_place(path) if stays else replacing(path) as file, pack(file) as stream:
        for piece in pieces:
            stream.write(piece.encode())
