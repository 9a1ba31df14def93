"""What a cell holds: a number, a word, or a sign for the lack of a value."""

import re
import unicodedata
from collections.abc import Sequence

from matchbench.inputs.numbers.parsing import ERROR, NOT_FINITE
from matchbench.inputs.text.decoding import plain

MISSING = ("", "na", "n/a", "#n/a", "nan", "null", "none", "-", "?")
"""What programs write for a missing value, in lower case."""

_ABSENT = {*MISSING, "<na>", "NaN", "."}
_ABSENT |= {sign + word for sign in ("", "+", "-") for word in ("inf", "infinity", "∞")}
FORBIDDEN = frozenset(spell(word) for word in _ABSENT for spell in (str, str.upper, str.title))
"""The cells of a matrix that forbid their pair."""

WHOLE = re.compile(r"\d{1,18}")
FRACTION = re.compile(r"-?\d+[.,]0*[1-9]\d*$")

_NUMERIC = re.compile(r"[+\-\u2212]?[.,]?\d[\d.,'\u2019\s]*(?:[eEdD][+-]?\d*)?")


class Duration(str):
    """A cell such as `0:00:31.25`, in a table where that is a number and no name."""


def is_numeric(cell: str) -> bool:
    """Whether a cell is meant as a number, in any country's spelling."""
    return bool(_NUMERIC.fullmatch(cell) or NOT_FINITE.fullmatch(cell) or type(cell) is Duration)


def is_word(cell: str) -> bool:
    """Whether a cell is neither a number, nor a sign for the lack of one, nor an error."""
    return cell not in FORBIDDEN and not is_numeric(cell) and not ERROR.fullmatch(cell)


def trimmed(cells: list[str]) -> list[str]:
    """A row without the empty cells at its end."""
    end = len(cells)
    while end and not cells[end - 1]:
        end -= 1
    return cells[:end]


def split_names(column: str) -> list[str]:
    """A column's cells. An accent is the same whether or not it is composed with its letter."""
    return unicodedata.normalize("NFC", plain(column)).split("\n")[:-1]


def are_ids(cells: Sequence[str]) -> bool:
    """Whether some cells are distinct whole numbers."""
    return len(set(cells)) == len(cells) > 1 and all(map(WHOLE.fullmatch, cells))


def counts(cells: Sequence[str], *firsts: int) -> bool:
    """Whether some cells count up by one, from one of the `firsts` if any are given."""
    if not are_ids(cells) or int(cells[0]) not in (firsts or [int(cells[0])]):
        return False
    return all(int(cell) == number for number, cell in enumerate(cells, int(cells[0])))


def is_triple(row: list[str], n: int) -> bool:
    """Whether a row is `i j w`, with two ends of at most n."""
    return len(trimmed(row)) == 3 and all(WHOLE.fullmatch(end) and int(end) <= n for end in row[:2])


def are_made_up(names: list[str]) -> bool:
    """Whether these are the names that R and pandas give where there are none."""
    return all(re.fullmatch(r"[VX]?\d+", name) for name in names)
