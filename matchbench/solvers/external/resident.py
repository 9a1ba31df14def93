"""A program that stays running, and answers one request after another."""

import contextlib
import io
import os
import subprocess
import threading
from collections.abc import Iterator
from typing import IO, cast

from matchbench.solvers.external.process import Printed, ProgramError, ending, flood, start

_KEPT_ERRORS = 2**16  # bytes at the end of its standard error


class Resident:
    """One process, in its owner's process group: a worker's limits and its end hold for it too."""

    def __init__(self, command: tuple[str, ...]) -> None:
        self._process = start(list(command), subprocess.PIPE)
        self._requests = cast(IO[bytes], self._process.stdin)
        self._answers = io.BufferedReader(cast(io.FileIO, self._process.stdout))
        self._errors = b""
        self._listener = threading.Thread(target=self._listen, daemon=True)
        self._listener.start()

    def ask(self, request: str, limit: int) -> Printed:
        """What it prints before its line `end`, which may be at most `limit` bytes."""
        self._errors, output = b"", bytearray()
        with contextlib.suppress(OSError):  # it has ended, and the end of its output will show it
            self._requests.write(os.fsencode(f"{request}\n"))
        while (line := self._answers.readline(limit + 1)) and line.strip() != b"end":
            output += line
            if len(output) > limit:
                raise flood(limit)
        if line:
            return Printed.of(output, self._errors)
        self._requests.close()
        code = self._process.wait()
        self._listener.join(1.0)  # no longer, since a child of the program may keep the pipe open
        cause = ending(code) if code else "the program ended before it printed `end`"
        raise ProgramError(cause + Printed.of(output, self._errors).last_words(False))

    def stop(self) -> None:
        """End it now."""
        self._process.kill()
        self._process.wait()
        self._requests.close()
        self._answers.close()

    def _listen(self) -> None:
        with cast(IO[bytes], self._process.stderr) as stream:
            while chunk := stream.read(_KEPT_ERRORS):
                self._errors = (self._errors + chunk)[-_KEPT_ERRORS:]


_idle: dict[tuple[int, tuple[str, ...]], list[Resident]] = {}
"""By the owner's process, since a fork must not talk to its parent's programs, and by command."""


@contextlib.contextmanager
def borrowed(command: tuple[str, ...]) -> Iterator[Resident]:
    """A running program for one thread's use. After any failure the next use starts another."""
    idle = _idle.setdefault((os.getpid(), command), [])
    try:
        program = idle.pop()
    except IndexError:
        program = Resident(command)
    try:
        yield program
    except BaseException:
        program.stop()
        raise
    idle.append(program)
