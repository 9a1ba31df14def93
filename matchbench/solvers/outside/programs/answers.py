"""A program's claim, as it printed or wrote it. Whether it is true is for the verifier to say."""

import math
import re

import numpy as np

from matchbench.model import Int32s, Solution
from matchbench.solvers.outside.programs.process import Printed, ProgramError, quote

_INTEGER = re.compile(r"[-+]?[0-9]{1,18}")
_COUNT = re.compile(
    rf"^[ \t]*c[ \t]+count[ \t]+(\S+)[ \t]+({_INTEGER.pattern})[ \t\r]*$", re.MULTILINE
)


def read_answer(text: str, n: int) -> Solution:
    """`s` and `m` lines, with vertices from 1."""
    stated: str | None = None
    ends: list[int] = []
    seconds = None
    for number, line in enumerate(text.split("\n"), 1):
        match line.split():
            case ["m", u, v] if _INTEGER.fullmatch(u) and _INTEGER.fullmatch(v):
                ends += int(u), int(v)
            case ["s", total] if stated is None and (
                total == "infeasible" or _INTEGER.fullmatch(total)
            ):
                stated = total
            case ["c", "seconds", value] if (seconds := _seconds(value)) is not None:
                pass
            case [] | ["c", *_] as words if words[1:2] != ["seconds"]:
                pass
            case words:
                raise ProgramError(
                    f"output line {number}: expected {_expected(words[0])}, found {quote(line)}"
                )
    if stated is None:
        raise ProgramError("the program printed no `s WEIGHT` or `s infeasible` line")
    if stated == "infeasible":
        if ends:
            raise ProgramError("the program printed both `s infeasible` and `m` lines")
        return Solution(None, own_seconds=seconds)
    return Solution(_pairs(ends, n, first=1), own_seconds=seconds, claimed_weight=int(stated))


def read_pairs(text: str, n: int, perfect: bool) -> Solution:
    """`U V` or `U V WEIGHT` lines with vertices from 0, perhaps after the counts `N PAIRS`.

    No vertex is numbered N, so the counts cannot be mistaken for a pair. Where the matching must
    be `perfect`, no pairs at all are the claim that there is none.
    """
    ends: list[int] = []
    count = None
    for number, line in enumerate(text.split("\n"), 1):
        match line.split():
            case [u, v] | [u, v, _] if _INTEGER.fullmatch(u) and _INTEGER.fullmatch(v):
                if not ends and count is None and int(u) == n:
                    count = int(v)
                else:
                    ends += int(u), int(v)
            case [] | ["c" | "#", *_]:
                pass
            case _:
                raise ProgramError(
                    f"line {number} of its pairs: expected `U V` with two vertex numbers, "
                    f"found {quote(line)}"
                )
    if count is not None and 2 * count != len(ends):
        raise ProgramError(f"its line of counts says {count} pairs, and {len(ends) // 2} follow")
    return Solution(None if perfect and n and not ends else _pairs(ends, n, first=0))


def read_counters(text: str) -> dict[str, int]:
    """The lines `c count NAME INTEGER`. A name's last line counts."""
    return {name: int(count) for name, count in _COUNT.findall(text) if name.isprintable()}


def read_time(pattern: str, printed: Printed) -> float | None:
    """Group 1 of the last match in standard output, or else in standard error."""
    for text in printed:
        if matches := list(re.finditer(pattern, text, re.MULTILINE)):
            word = matches[-1][1] or ""
            if (seconds := _seconds(word)) is None:
                raise ProgramError(f"--reported-time found {quote(word)}, which is no time")
            return seconds
    return None


def without_time(pattern: str, output: str) -> str:
    """The output with the lines that report the time left blank, so that they may have any form."""
    lines = output.split("\n")
    for found in re.finditer(pattern, output, re.MULTILINE):
        number = output.count("\n", 0, found.start(1))
        if lines[number].split()[:1] not in (["s"], ["m"]):
            lines[number] = ""
    return "\n".join(lines)


def _pairs(ends: list[int], n: int, first: int) -> Int32s:
    # Clipping keeps a stray vertex out of range, where a cast alone could wrap it into range.
    return np.clip(np.array(ends, np.int64) - first, -1, n).astype(np.int32).reshape(-1, 2)


def _seconds(text: str) -> float | None:
    try:
        seconds = float(text)
    except ValueError:
        return None
    return seconds if 0 <= seconds < math.inf else None


def _expected(kind: str) -> str:
    return {
        "m": "`m U V` with two vertex numbers",
        "s": "one `s WEIGHT` with an integer, or `s infeasible`",
        "c": "`c seconds T` with a time of at least 0",
    }.get(kind, "an `s`, `m` or `c` line")
