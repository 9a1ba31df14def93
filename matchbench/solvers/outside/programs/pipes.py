"""One stream of a program.

The end of a pipe says nothing of the program, since a child of it may keep the pipe open, and two
pipes have no order. So we write a *mark* into the pipe ourselves: all that the program printed
until then comes before it.
"""

import contextlib
import os
import re
from collections.abc import Callable
from pathlib import Path

from matchbench.support.errors import MachineFault, temporary_files

_MARK = b"\0" + os.urandom(8).hex().encode()
_CHUNK = 2**16
_OVERLAP = 256  # bytes that are searched again, since a mark or a line may span two chunks


class Pipe:
    """The program writes to `inlet`. One thread reads, and any other may mark."""

    def __init__(self, stop_program: Callable[[], None]) -> None:
        outlet, self.inlet = os.pipe()
        self.limit = 0
        self.is_flooded = False
        self.fault: MachineFault | None = None  # why the copy is not whole
        self._outlet = os.fdopen(outlet, "rb", 0)
        self._stop_program = stop_program
        self._unread = bytearray()
        self._copy: Path | None = None

    def expect(self, limit: int, copy: Path | None) -> None:
        """From now on allow so many bytes for one `read`, and add them to this file, if any."""
        self.limit, self._copy = limit, copy

    def mark(self) -> None:
        """End a `read` at this point of the stream."""
        with contextlib.suppress(OSError):  # nobody reads any more
            os.write(self.inlet, _MARK)

    def read(self, until: re.Pattern[bytes] | None = None) -> tuple[bytes, bool]:
        """The bytes before the next mark or line that matches, and whether it was a mark."""
        unread, seen = self._unread, 0
        while True:
            start = max(seen - _OVERLAP, 0)
            if until and (line := until.search(unread, start)):
                return self._take(line.start(), line.end()), False
            if (mark := unread.find(_MARK, start)) >= 0:
                return self._take(mark, mark + len(_MARK)), True
            if len(unread) > self.limit + len(_MARK):
                self.is_flooded, self._copy = True, None
                self._stop_program()
                del unread[: -len(_MARK)]
            seen = len(unread)
            unread += self._next_chunk()

    def abandon(self) -> None:
        """Read no more, so that nobody waits to write."""
        self._outlet.close()

    def close(self) -> None:
        """Once no thread uses it."""
        self.abandon()
        os.close(self.inlet)

    def _take(self, end: int, rest: int) -> bytes:
        taken = bytes(self._unread[:end])
        del self._unread[:rest]
        self.is_flooded |= len(taken) > self.limit
        return taken

    def _next_chunk(self) -> bytes:
        chunk = self._outlet.read(_CHUNK)
        if copy := self._copy:
            try:
                with temporary_files(), copy.open("ab") as file:
                    file.write(chunk.replace(_MARK, b""))
            except MachineFault as fault:
                self.fault = fault
        return chunk
