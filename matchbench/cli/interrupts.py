"""Ctrl-C during compiled code, which runs no handler of Python's until it returns."""

import contextlib
import signal
import sys
from collections.abc import Iterator


@contextlib.contextmanager
def at_once() -> Iterator[None]:
    """On a terminal, let Ctrl-C end the process on the spot. For steps that write no output.

    The janitor cleans up, and a shell shows 130 all the same. A program that waits for this one
    would see the signal instead, so without a terminal the handler stays.
    """
    handled = signal.getsignal(signal.SIGINT) is signal.default_int_handler
    if sys.platform == "win32" or not handled or not sys.stderr.isatty():
        yield
        return
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)


@contextlib.contextmanager
def gently() -> Iterator[None]:
    """Undo `at_once` for a step that only waits, so that Ctrl-C leaves time to tidy up."""
    if signal.getsignal(signal.SIGINT) is not signal.SIG_DFL:
        yield
        return
    signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
