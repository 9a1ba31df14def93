"""Sizes that are refused before anything is allocated for them."""

from matchbench.model.limits import MAX_EDGES, MAX_VERTICES
from matchbench.support import InputError
from matchbench.support.memory import usable_memory

MAX_BYTES = 2**32 - 1
"""The most that a file may unpack to. Line numbers then fit in 32 bits."""

SMALL_BYTES = 2**25
"""Below this, nothing is checked against the free memory or `MAX_EXPANSION`."""

MAX_EXPANSION = 200
"""How many times its size a compressed file may unpack to. Real graphs reach about ten."""

MAX_DIMENSIONS = 10_000

MAX_DEPTH = 100
"""How deep XML and JSON may nest. Real graphs reach about ten."""

_MEMORY_PER_BYTE = 15  # the least memory that a parsed document takes, in multiples of its size


def check_size(place: str, vertices: int, edges: int = 0) -> None:
    """Refuse a graph beyond the limits."""
    for count, most, noun in ((vertices, MAX_VERTICES, "vertices"), (edges, MAX_EDGES, "edges")):
        if count > most:
            raise InputError(f"{place}: {count:,} {noun} are more than the limit of {most:,}")


def check_memory(place: str, needed: int) -> None:
    """Refuse to go on where that would take more bytes than are free."""
    if needed > SMALL_BYTES and needed > (free := usable_memory().free):
        cause = f"this needs at least {needed / 1e9:.1f} GB of memory"
        raise InputError(f"{place}: {cause}, and {free / 1e9:.1f} GB are free")


def check_parsing(place: str, size: int) -> None:
    """Refuse a text of this size, if it would not fit in memory as Python's objects."""
    check_memory(place, _MEMORY_PER_BYTE * size)
