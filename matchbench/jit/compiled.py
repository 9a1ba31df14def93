"""How hot loops are declared. The same source runs as plain Python, or compiled by Numba.

Only an `entry` chooses between the two, by the rules in `tiers`. Numba is not imported until one
chooses compiled code, and `native` then compiles it with all that it calls.

Compiled code must not recurse, since a cached function that calls a recursive one crashes on the
second start. The constants that it reads must come from its own folder or from `model`.
"""

import functools
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numpy as np

from matchbench.jit import tiers

F = TypeVar("F", bound=Callable[..., Any])

CACHE_LINE = 64
"""In bytes."""

_NARROW = frozenset({int, np.int8, np.int16, np.int32, np.uint8, np.uint16, np.uint32})


def kernel(function: F) -> F:
    """A small step, which is compiled into its callers. It cannot allocate."""
    return _inner(function, "kernel")


def routine(function: F) -> F:
    """Like `kernel`, for a large step with several callers, which should not be copied."""
    return _inner(function, "routine")


def shared(function: F) -> F:
    """A function that may allocate, and that both Python and an `entry` can call."""
    function.role = "shared"  # type: ignore[attr-defined]
    return function


def entry(function: F) -> F:
    """A function that Python calls. Compiled, it is cached, and releases the GIL.

    Its time should be about linear in its arrays, unless its caller has used `tiers.expect`.
    """
    return _outer(function, nogil=True)


def brief_entry(function: F) -> F:
    """Like `entry`, for one cheap pass. It keeps the GIL, which costs more to win back."""
    return _outer(function, nogil=False)


def _inner(function: F, role: str) -> F:
    """Compiled code does its arithmetic in 64 bits, so plain Python gets integers that wide."""

    @functools.wraps(function)
    def run(*arguments: Any) -> Any:
        result = function(*[np.int64(a) if type(a) in _NARROW else a for a in arguments])
        return np.int64(result) if type(result) in _NARROW else result

    run.role = role  # type: ignore[attr-defined]
    return cast(F, run)


def _outer(function: F, nogil: bool) -> F:
    interpreted, compiled = _inner(function, "shared"), None

    @functools.wraps(function)
    def run(*arguments: Any) -> Any:
        nonlocal compiled
        if compiled is None or tiers.only_python:
            if tiers.should_interpret(function, arguments):
                with tiers.interpreting(), np.errstate(all="ignore"):  # integers wrap in silence
                    return _plain(interpreted(*arguments))
            from matchbench.jit import native

            compiled = native.entry(function, nogil)
        return compiled(*arguments)

    run.role = "shared"  # type: ignore[attr-defined]
    return cast(F, run)


def _plain(value: Any) -> Any:
    if isinstance(value, tuple):
        return getattr(value, "_make", tuple)(map(_plain, value))
    return value.item() if isinstance(value, np.generic) else value


def prefetch(array: Any, index: int) -> None:
    """Start to load an element of a contiguous array into the cache. Any index is harmless."""


prefetch.role = "prefetch"  # type: ignore[attr-defined]


def record(**fields: type) -> np.dtype[np.void]:
    """The dtype of an array of records with these fields."""
    return _with_attributes(np.dtype(list(fields.items())))


def in_cache_line(fields: np.dtype[np.void], offset: int) -> np.dtype[np.void]:
    """The same record, from an offset on in a cache line that other records may share."""
    assert fields.fields and offset + fields.itemsize <= CACHE_LINE
    placed = {name: (field[0], offset + field[1]) for name, field in fields.fields.items()}
    formats, offsets = zip(*placed.values(), strict=True)
    layout = {"names": [*placed], "formats": formats, "offsets": offsets, "itemsize": CACHE_LINE}
    return _with_attributes(np.dtype(cast(Any, layout)))


def _with_attributes(layout: np.dtype[np.void]) -> np.dtype[np.void]:
    """In plain Python too, the fields of an element are then attributes, and 64 bits wide."""

    def attribute(name: str) -> property:
        def wide(element: Any) -> Any:
            return np.int64(element[name])

        def write(element: Any, value: Any) -> None:
            element[name] = value

        return property(wide if layout[name].type in _NARROW else lambda e: e[name], write)

    attributes = {name: attribute(name) for name in layout.names or ()}
    return np.dtype((type("Record", (np.void,), attributes), layout))
