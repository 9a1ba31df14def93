"""A user's program at work: what it printed, and how it ended."""

import contextlib
import errno
import os
import queue
import re
import signal
import subprocess
import threading
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import IO, NamedTuple, cast

from matchbench.solvers.outside.programs.pipes import Pipe
from matchbench.support.errors import MachineFault

_QUOTED = 200  # the most characters of a program's output in a message
_ANSWER = re.compile(r"^[ \t]*[smc](?:[ \t].*)?\r?$\n?", re.MULTILINE)
_EXHAUSTED = (errno.EAGAIN, errno.ENOMEM, errno.EMFILE, errno.ENFILE)
_END = re.compile(rb"^[^\S\n]*end[^\S\n]*\n", re.MULTILINE)


class ProgramError(RuntimeError):
    """The program failed, or gave something other than an answer."""


class Printed(NamedTuple):
    """A program's two streams."""

    output: str
    errors: str

    def last_words(self) -> str:
        """The end of its standard error for a message, or else of its output without the answer."""
        text = self.errors or _ANSWER.sub("", self.output).strip()
        return f": {quote(text[-_QUOTED:])}" if text else ""

    def all_last_words(self) -> str:
        """The ends of both. A JVM that cannot start says why on standard output."""
        ends = [quote(text[-_QUOTED:]) for text in self if text.strip()]
        return f": {' and '.join(ends)}" if ends else ""


def quote(text: str) -> str:
    """A short piece of a program's output that cannot act on a terminal."""
    return repr(text.strip()[:_QUOTED])


class Process:
    """A running program, in its owner's process group. Call `begin` before each answer."""

    def __init__(self, arguments: Sequence[str], stdin: int, folder: str | None) -> None:
        self.answered_at = 0.0  # by `perf_counter`: its exit, or its last line `end`
        self._output, self._errors = Pipe(self._kill), Pipe(self._kill)
        self._heard: queue.SimpleQueue[bytes] = queue.SimpleQueue()  # standard error, mark by mark
        try:
            self._process = subprocess.Popen(
                arguments, 0, None, stdin, self._output.inlet, self._errors.inlet, cwd=folder
            )
        except OSError as error:
            self._close_pipes()
            raise _why_not_started(arguments[0], error) from None
        self._waiter = threading.Thread(target=self._wait, daemon=True)
        self._listener = threading.Thread(target=self._listen, daemon=True)
        self._closing = False

    def begin(self, limit: int, copies: Path | None) -> None:
        """Expect an answer, of at most `limit` bytes of each stream. More ends the program.

        The streams are copied as they come into the folder `copies`, if one is given.
        """
        self._output.expect(limit, copies and copies / "stdout.txt")
        self._errors.expect(limit, copies and copies / "stderr.txt")
        if self._waiter.ident is None:
            self._waiter.start()
            self._listener.start()

    def finish(self) -> Printed:
        """All that it prints until it exits, if it ends well."""
        printed = self._printed(self._output.read()[0])
        if code := self._process.returncode:
            raise ProgramError(_ending(code) + printed.last_words())
        return printed

    def ask(self, request: str) -> Printed:
        """What a resident program prints before its line `end`."""
        with contextlib.suppress(OSError):  # it has ended, and the mark will show it
            cast(IO[bytes], self._process.stdin).write(os.fsencode(f"{request}\n"))
        output, has_exited = self._output.read(until=_END)
        self.answered_at = time.perf_counter()
        printed = self._printed(output)
        if not has_exited:
            return printed
        if output.rpartition(b"\n")[2].strip() == b"end":  # a last line need not be ended
            self._output.mark()
            return printed._replace(output=printed.output.rpartition("\n")[0])
        code = self._process.returncode
        ending = _ending(code) if code else "the program ended before it printed `end`"
        raise ProgramError(ending + printed.all_last_words())

    def new_errors(self) -> str:
        """All that it has written to standard error since this was last asked."""
        self._errors.mark()
        return self._heard.get().decode(errors="replace")

    def close(self) -> None:
        """End it now."""
        self._kill()
        self._process.wait()
        if self._waiter.ident is not None:
            self._closing = True
            self._errors.mark()
            self._listener.join()
            self._output.abandon()
            self._waiter.join()
        if self._process.stdin:
            self._process.stdin.close()
        self._close_pipes()

    def _kill(self) -> None:
        self._process.kill()

    def _close_pipes(self) -> None:
        self._output.close()
        self._errors.close()

    def _wait(self) -> None:
        self._process.wait()
        self.answered_at = time.perf_counter()
        self._output.mark()

    def _listen(self) -> None:
        while True:
            errors, _ = self._errors.read()
            if self._closing:
                return
            self._heard.put(errors)

    def _printed(self, output: bytes) -> Printed:
        errors = self.new_errors()
        for pipe in (self._output, self._errors):
            if pipe.fault:
                raise pipe.fault
            if pipe.is_flooded:
                limit = f"{pipe.limit:,} bytes"
                raise ProgramError(f"the program printed more than {limit}, and was stopped")
        return Printed(output.decode("utf-8-sig", "replace"), errors)


def _why_not_started(program: str, error: OSError) -> Exception:
    cause = f"cannot start {program}: {error.strerror}"
    if error.errno in _EXHAUSTED:
        return MachineFault(f"{cause}; end other work, or raise this machine's limits")
    if error.errno in (errno.ENOENT, errno.ENOEXEC) and Path(program).is_file():
        cause += "; a script needs a first line `#!INTERPRETER`, with a Unix line end"
    return ProgramError(cause)


def _ending(code: int) -> str:
    if code > 0:
        return f"the program exited with code {code}"
    return f"the program was ended by signal {-code} ({signal.strsignal(-code)})"


_idle: dict[tuple[int, tuple[str, ...], str | None], list[Process]] = {}
"""By the owner's process, since a fork must not talk to its parent's programs, and by command."""


@contextlib.contextmanager
def resident(command: tuple[str, ...], folder: str | None) -> Iterator[Process]:
    """A running program for one thread's use. After any failure the next use starts another."""
    idle = _idle.setdefault((os.getpid(), command, folder), [])
    try:
        program = idle.pop()
    except IndexError:
        program = Process(command, subprocess.PIPE, folder)
    try:
        yield program
    except BaseException:
        program.close()
        raise
    idle.append(program)
