"""Results go to standard output. Everything else is said on standard error, as plain text."""

import errno
import json
import os
import sys
import time
from decimal import Decimal
from typing import TYPE_CHECKING, TextIO

from matchbench.jit import tiers
from matchbench.support import printable_lines

if TYPE_CHECKING:
    from rich.console import Console

_compiled: list[float] = []  # when news of it came


def console(stderr: bool = False) -> "Console":
    """A console that honours `NO_COLOR`, and reads no markup in users' text."""
    from rich.console import Console

    class PipeAwareConsole(Console):
        def on_broken_pipe(self) -> None:
            # Rich would exit with 1, which here means a wrong answer.
            raise BrokenPipeError(errno.EPIPE, os.strerror(errno.EPIPE))

    return PipeAwareConsole(stderr=stderr, markup=False, highlight=False, emoji=False)


def say(text: str) -> None:
    """Print on standard error. Work goes on if nobody listens."""
    try:
        print(printable_lines(text), file=sys.stderr, flush=True)
    except OSError:
        discard(sys.stderr)


def json_object(value: object) -> str:
    """JSON on one line. A `Decimal` keeps all its digits, of which a float would lose some."""
    if isinstance(value, dict):
        members = (f"{json.dumps(key)}: {json_object(each)}" for key, each in value.items())
        return f"{{{', '.join(members)}}}"
    if isinstance(value, list) and any(isinstance(each, dict) for each in value):
        return f"[{', '.join(map(json_object, value))}]"
    return f"{value:f}" if isinstance(value, Decimal) else json.dumps(value)


def discard(stream: TextIO) -> None:
    """Send a broken stream to nowhere, so that it does not fail again at exit."""
    with open(os.devnull, "w") as nowhere:  # noqa: PTH123
        os.dup2(nowhere.fileno(), stream.fileno())


def say_compiling(entry: str = "") -> None:
    """Explain the wait of a first start, and every five seconds say that it goes on."""
    _compiled.append(time.monotonic())
    if len(_compiled) == 1:
        say("Compiling for this machine. Later starts reuse the result.")
    elif (waited := _compiled[-1] - _compiled[0]) // 5 > (_compiled[-2] - _compiled[0]) // 5:
        say(f"Still compiling after {waited:.0f} s.")


def announce_compiling() -> None:
    """Call `say_compiling` if this process comes to compile anything."""
    tiers.on_compile[:] = [say_compiling]
