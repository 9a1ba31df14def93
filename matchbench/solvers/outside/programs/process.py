"""A user's program at work: what it printed, and how it ended."""

import contextlib
import io
import os
import signal
import subprocess
import threading
from collections.abc import Iterator, Sequence
from typing import IO, NamedTuple, cast

_QUOTED = 200  # the most characters of a program's output in a message


class ProgramError(RuntimeError):
    """The program failed, or gave something other than an answer."""


class Printed(NamedTuple):
    """A program's two streams."""

    output: str
    errors: str

    def last_words(self, from_output: bool) -> str:
        """The end of its standard error for a message, or else of its output if that may serve."""
        text = self.errors or (self.output if from_output else "")
        return f": {quote(text[-_QUOTED:])}" if text else ""


def quote(text: str) -> str:
    """A short piece of a program's output that cannot act on a terminal."""
    return repr(text.strip()[:_QUOTED])


class Process:
    """A running program, in its owner's process group: a worker's limits and end hold for it too.

    One answer may take `limit` bytes of each stream. More is a flood, which ends the program.
    """

    def __init__(
        self, arguments: Sequence[str], limit: int, stdin: int, folder: str | None
    ) -> None:
        self.limit = limit
        pipe = subprocess.PIPE
        try:
            self._process = subprocess.Popen(
                arguments, 0, stdin=stdin, stdout=pipe, stderr=pipe, cwd=folder
            )
        except OSError as error:
            raise ProgramError(f"cannot start {arguments[0]}: {error.strerror}") from None
        self._output = io.BufferedReader(cast(io.FileIO, self._process.stdout))
        self._errors = bytearray()
        self._listener = threading.Thread(target=self._listen, daemon=True)
        self._listener.start()

    def finish(self, free_output: bool, wait_for_errors: bool) -> Printed:
        """All that it prints from here on, if it ends well.

        With `free_output` the answer goes elsewhere, so standard output may explain a failure.
        Without `wait_for_errors` the end of standard error may be missing.
        """
        output = self._output.read(self.limit + 1)
        code = self._process.wait() if len(output) <= self.limit else 0
        if code or wait_for_errors:
            self._listener.join(1.0)  # no longer, since a child of it may keep the pipe open
        printed = self._printed(output)
        if code:
            raise ProgramError(_ending(code) + printed.last_words(free_output))
        return printed

    def ask(self, request: str) -> Printed:
        """What a resident program prints before its line `end`."""
        requests, output = cast(IO[bytes], self._process.stdin), bytearray()
        self._errors.clear()
        with contextlib.suppress(OSError):  # it has ended, and the end of its output will show it
            requests.write(os.fsencode(f"{request}\n"))
        while line := self._output.readline(self.limit + 1):
            if line.strip() == b"end":
                return self._printed(output)
            output += line
            if len(output) > self.limit:
                raise self._flood()
        requests.close()
        last_words = self.finish(free_output=False, wait_for_errors=True).last_words(False)
        raise ProgramError(f"the program ended before it printed `end`{last_words}")

    def close(self) -> None:
        """End it now."""
        self._process.kill()
        self._process.wait()
        for stream in filter(None, (self._process.stdin, self._output)):
            stream.close()

    def _listen(self) -> None:
        with cast(IO[bytes], self._process.stderr) as stream:
            while chunk := stream.read(2**16):
                self._errors.extend(chunk)
                if len(self._errors) > self.limit:
                    self._process.kill()
                    return

    def _printed(self, output: bytes | bytearray) -> Printed:
        if max(len(output), len(self._errors)) > self.limit:
            raise self._flood()
        return Printed(output.decode("utf-8-sig", "replace"), self._errors.decode(errors="replace"))

    def _flood(self) -> ProgramError:
        return ProgramError(f"the program printed more than {self.limit:,} bytes, and was stopped")


def _ending(code: int) -> str:
    if code > 0:
        return f"the program exited with code {code}"
    return f"the program was ended by signal {-code} ({signal.strsignal(-code)})"


_idle: dict[tuple[int, tuple[str, ...], str | None], list[Process]] = {}
"""By the owner's process, since a fork must not talk to its parent's programs, and by command."""


@contextlib.contextmanager
def resident(command: tuple[str, ...], limit: int, folder: str | None) -> Iterator[Process]:
    """A running program for one thread's use. After any failure the next use starts another."""
    idle = _idle.setdefault((os.getpid(), command, folder), [])
    try:
        program = idle.pop()
        program.limit = limit
    except IndexError:
        program = Process(command, limit, subprocess.PIPE, folder)
    try:
        yield program
    except BaseException:
        program.close()
        raise
    idle.append(program)
