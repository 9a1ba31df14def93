"""Numbers and names as people read them."""

import math
import re

ABSENT = "\N{EN DASH}"
MICRO = "\N{MICRO SIGN}"


def figure(value: float) -> str:
    """Three significant digits, without an exponent; whole numbers from 1,000 keep all theirs."""
    if value == 0:
        return "0"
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


def listed(items: list[str]) -> str:
    """Such as `a, b and c`."""
    return " and ".join(filter(None, (", ".join(items[:-1]), *items[-1:])))


def folded(name: str, width: int) -> list[str]:
    """At least one line, none wider than `width`. A SPEC breaks before its options."""
    lines = [""]
    for word in re.findall(r":?[^: ]* *", name):
        if lines[-1] and len(lines[-1] + word.rstrip()) > width:
            lines.append("")
        lines[-1] += word
    cut = (line.rstrip() for line in lines)
    return [line[i : i + width] for line in cut for i in range(0, len(line), width)] or [""]
