"""One run of a user's program: what it printed, and how it ended."""

import signal
import subprocess
import threading
from typing import IO, NamedTuple, cast

_QUOTED = 200  # the most characters of a program's output in a message


class ProgramError(RuntimeError):
    """The program failed, or gave something other than an answer."""


class Printed(NamedTuple):
    """A program's two streams."""

    output: str
    errors: str

    @classmethod
    def of(cls, output: bytes | bytearray, errors: bytes | bytearray) -> "Printed":
        """Any bytes as text."""
        return cls(output.decode("utf-8-sig", "replace"), errors.decode(errors="replace"))

    def last_words(self, from_output: bool) -> str:
        """The end of its standard error for a message, or else of its output if that may serve."""
        text = self.errors or (self.output if from_output else "")
        return f": {quote(text[-_QUOTED:])}" if text else ""


def quote(text: str) -> str:
    """A short piece of a program's output that cannot act on a terminal."""
    return repr(text.strip()[:_QUOTED])


def start(arguments: list[str], stdin: int) -> "subprocess.Popen[bytes]":
    """A program whose two streams are unbuffered pipes."""
    pipe = subprocess.PIPE
    try:
        return subprocess.Popen(arguments, 0, stdin=stdin, stdout=pipe, stderr=pipe)
    except OSError as error:
        raise ProgramError(f"cannot start {arguments[0]}: {error.strerror}") from None


def run(arguments: list[str], limit: int, free_output: bool, wait_for_errors: bool) -> Printed:
    """What a program that ended well printed, at most `limit` bytes to each stream.

    With `free_output` the answer goes elsewhere, so standard output may explain a failure.
    Without `wait_for_errors` the end of standard error may be missing.
    """
    process = start(arguments, subprocess.DEVNULL)
    output, errors = bytearray(), bytearray()
    listener = threading.Thread(
        target=_drain, args=(process, process.stderr, errors, limit), daemon=True
    )
    try:
        listener.start()
        _drain(process, cast(IO[bytes], process.stdout), output, limit)
        code = process.wait()
    finally:
        process.kill()
        process.wait()
    if code or wait_for_errors:
        listener.join(1.0)  # no longer, since a child of the program may keep the pipe open
    if max(len(output), len(errors)) > limit:
        raise flood(limit)
    printed = Printed.of(output, errors)
    if code:
        raise ProgramError(ending(code) + printed.last_words(free_output))
    return printed


def _drain(
    process: "subprocess.Popen[bytes]", stream: IO[bytes], into: bytearray, limit: int
) -> None:
    with stream:
        while chunk := stream.read(2**16):
            into += chunk
            if len(into) > limit:
                process.kill()
                return


def flood(limit: int) -> ProgramError:
    """The error of a program that printed too much."""
    return ProgramError(f"the program printed more than {limit:,} bytes, and was stopped")


def ending(code: int) -> str:
    """How a program ended, from a return code other than 0."""
    if code > 0:
        return f"the program exited with code {code}"
    return f"the program was ended by signal {-code} ({signal.strsignal(-code)})"
