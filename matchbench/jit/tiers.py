"""When an entry runs as plain Python, and when compiled.

Python is some hundred times slower, but starts at once. So an entry is interpreted as long as the
time that this process has spent on that, with what the call is expected to take, stays below the
price of compiled code. A loop of small calls thus moves to compiled code by itself.
"""

import contextlib
import os
import sys
import time
from collections.abc import Callable, Iterator
from typing import Any

SECONDS_PER_BYTE = 1e-6
"""What an interpreted entry is expected to take, by the size of its arrays."""

SECONDS_PER_PAIR = 2e-5
"""The same for one look at an edge, or at a pair of points along one axis."""

LOADING, STARTING, COMPILING = 0.01, 0.4, 3.0
"""The price in seconds of a cached entry, of the first one, and of one that is not cached.
Compiling takes longer than that, but every later process profits from it."""

only_python = os.environ.get("NUMBA_DISABLE_JIT", "0") not in ("", "0")
"""For debuggers and coverage."""

on_compile: list[Callable[[str], None]] = []
"""Called with the name of each entry that is missing from the cache, before it is compiled."""

_spent = 0.0
_patience = COMPILING  # the most that this process spends on interpreting


def stop_interpreting() -> None:
    """From now on this process runs compiled code alone, as a timing needs."""
    global _patience
    _patience = 0.0


def expect(seconds: float, function: Callable[..., Any]) -> bool:
    """Announce work that the sizes of arrays do not show, and return whether it is interpreted.

    It would take that long in Python, and `function` is its main entry.
    """
    if not (affordable := _affords(seconds, function)):
        stop_interpreting()
    return affordable


def should_interpret(function: Callable[..., Any], arguments: tuple[Any, ...]) -> bool:
    """Whether this call of an entry is better left to Python."""
    return _affords(SECONDS_PER_BYTE * _bytes_in(arguments), function)


def _affords(seconds: float, function: Callable[..., Any]) -> bool:
    total = _spent + seconds
    if only_python or total >= _patience:
        return only_python
    if total < (LOADING if f"{__package__}.native" in sys.modules else STARTING):
        return True
    from matchbench.jit import cache

    return not cache.holds(function)


def _bytes_in(value: Any) -> int:
    if isinstance(value, tuple):
        return sum(map(_bytes_in, value))
    return int(getattr(value, "nbytes", 0))


@contextlib.contextmanager
def interpreting() -> Iterator[None]:
    """Count the time of a block as spent."""
    global _spent
    before, start = _spent, time.perf_counter()
    yield
    _spent = max(_spent, before + time.perf_counter() - start)


@contextlib.contextmanager
def python_alone() -> Iterator[None]:
    """Compile and load nothing within a block, for work that is known to be small."""
    global only_python
    before, only_python = only_python, True
    try:
        yield
    finally:
        only_python = before
