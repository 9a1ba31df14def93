"""Names in a file as the labels of vertices."""

import re
import unicodedata
from collections.abc import Hashable, Iterable, Sequence

from matchbench.inputs.text.decoding import Text
from matchbench.support import Mend, shown

INTEGER = re.compile(r"0|-?[1-9][0-9]{0,17}")


def as_labels(text: Text, names: list[str]) -> Sequence[Hashable]:
    """Distinct names as integers if all are, or else as they are, with warnings where due."""
    if all(map(INTEGER.fullmatch, names)):
        return list(map(int, names))
    if text.guessed and (accented := next((name for name in names if not name.isascii()), None)):
        cause = f"not UTF-8, so read as Windows-1252, as in {shown(accented)}"
        text.warn(None, cause, Mend("if that is wrong, pass {}", encoding=...))
    if doubt := near_spellings(names):
        text.warn(None, doubt)
    return names


def near_spellings(names: Iterable[str]) -> str:
    """A warning, if two of these distinct names may be meant as one."""
    spellings: dict[str, str] = {}
    for name in names:
        if (first := spellings.setdefault(_loosely(name), name)) != name:
            return f"took {shown(first)} and {shown(name)} for different vertices"
    return ""


def two_sides(
    left: list[str], right: list[str], sides: Sequence[str], always: bool = False
) -> list[str]:
    """The names as they are if all differ, or else each after its side, as in `row A`."""
    if not always and set(left).isdisjoint(right):
        return left + right
    are_apart = len(sides) == 2 and not max(sides).startswith(min(sides))
    one, other = sides if are_apart else ("row", "column")
    return [f"{one} {name}" for name in left] + [f"{other} {name}" for name in right]


def _loosely(name: str) -> str:
    """What is left of a name without case, accents, spacing, a full stop or leading zeros."""
    if not name.isascii():
        name = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", name))
    return "".join(name.casefold().split()).removesuffix(".0").rstrip(".").lstrip("0")
