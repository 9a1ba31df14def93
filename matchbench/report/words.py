"""Numbers and names as people read them."""

import math
import re
from collections.abc import Callable
from typing import NamedTuple

ABSENT = "\N{EN DASH}"
MICRO = "\N{MICRO SIGN}"
DAGGER, DOUBLE_DAGGER = "\N{DAGGER}", "\N{DOUBLE DAGGER}"


def figure(value: float) -> str:
    """Three significant digits, or all the whole ones. Only extremes get an exponent."""
    if not 1e-9 <= abs(value) < 1e15:
        return f"{value:.3g}"
    magnitude = math.floor(math.log10(abs(float(f"{value:.3g}"))))
    return f"{value:,.{max(0, 2 - magnitude)}f}"


def percent(share: float) -> str:
    """A fraction, such as a gap."""
    return f"{figure(100 * share)}%"


def duration(seconds: float) -> str:
    """A time in the unit that gives it one to three digits before the point."""
    for unit, size in ((f"{MICRO}s", 1e-6), ("ms", 1e-3)):
        if 0 < seconds < 999.5 * size:
            return f"{figure(seconds / size)} {unit}"
    return f"{figure(seconds)} s"


def memory(size: float) -> str:
    """A number of bytes, in binary units."""
    for unit, step in (("KiB", 2**10), ("MiB", 2**20)):
        if size < 999.5 * step:
            return f"{figure(size / step)} {unit}"
    return f"{figure(size / 2**30)} GiB"


class Scale(NamedTuple):
    """How figures of one kind are written."""

    key: str  # the unit of the unrounded figure, as CSV names it
    show: Callable[[float], str]  # with a unit of its own
    noun: str = ""
    units: tuple[tuple[str, float], ...] = ()  # those that a whole table may share, and their sizes


TIMES = Scale("seconds", duration, "times", (("s", 1), ("ms", 1e-3), (f"{MICRO}s", 1e-6)))
SIZES = Scale("bytes", memory, "memory", (("MiB", 2**20), ("GiB", 2**30), ("KiB", 2**10)))
GAPS = Scale("", percent, "gaps", (("%", 0.01),))
PLAIN = Scale("", figure)
COUNTS = Scale("", lambda count: f"{count:,.0f}" if count == round(count) else figure(count))


def listed(items: list[str]) -> str:
    """Such as `a, b and c`."""
    return " and ".join(filter(None, (", ".join(items[:-1]), *items[-1:])))


def folded(name: str, width: int) -> list[str]:
    """At least one line, none wider than `width`. A SPEC breaks before its options."""
    lines = [""]
    words = re.findall(r":?[^: ]* *", name)
    for word in (piece for whole in words for piece in _pieces(whole, width)):
        if lines[-1] and len(lines[-1] + word.rstrip()) > width:
            lines.append("")
        lines[-1] += word
    cut = (line.rstrip() for line in lines)
    return [line[i : i + width] for line in cut for i in range(0, len(line), width)] or [""]


def _pieces(word: str, width: int) -> list[str]:
    """A word, or if it is too long its parts up to each hyphen or slash."""
    return re.split(r"(?<=[-/_+])", word) if len(word.rstrip()) > width else [word]
