"""What a user says a table holds. What is left open is guessed. This module is light to import."""

import csv
import io
import re
import sys
from dataclasses import dataclass
from typing import Any, NamedTuple

from matchbench.inputs.registry import COMBINATIONS, FORMATS
from matchbench.support import Fault, InputError, Mend, shown

NO_NAMES = "none"
TABLE_FLAGS = ("sheet", "range", "header", "names", "columns")
KEYWORDS = ("format", "rounding", "encoding", *TABLE_FLAGS, "combine", "standardize")
"""Those of `read_instance` that are flags too."""

_RANGE = re.compile(r"([A-Z]{0,4})([1-9]\d{0,9})?:([A-Z]{0,4})([1-9]\d{0,9})?")


class Area(NamedTuple):
    """A rectangle of cells. Rows and columns count from 1, and the last ones belong to it."""

    top: int = 1
    left: int = 1
    bottom: int = sys.maxsize
    right: int = sys.maxsize

    def __str__(self) -> str:
        column = letters_of(self.right) if self.right < sys.maxsize else ""
        row = self.bottom if self.bottom < sys.maxsize else ""
        return f"{letters_of(self.left)}{self.top}:{column}{row}"


@dataclass(frozen=True)
class Layout:
    """The values of the flags of these names. A column is its header, its number or its letter."""

    format: str | None = None
    sheet: str | int | None = None
    range: str | None = None
    header: bool | None = None
    names: str | int | None = None
    columns: Any = None  # a sequence, or text with commas
    combine: str | None = None
    standardize: bool | None = None
    released: bool = False  # read as the release did that began a run

    def __post_init__(self) -> None:
        check_choice("format", self.format, tuple(FORMATS))
        check_choice("combine", self.combine, COMBINATIONS)
        check_choice("header", self.header, (True, False))
        check_choice("standardize", self.standardize, (True, False))
        object.__setattr__(self, "standardize", True if self.standardize else None)
        if isinstance(columns := self.columns, str):
            columns = next(csv.reader([" ".join(columns.splitlines())], skipinitialspace=True))
        if columns is not None:
            if not hasattr(columns, "__len__") or len(columns) == 0:
                raise Fault("", "", Mend("{} takes a list of columns, such as A,B,C", columns=...))
            object.__setattr__(self, "columns", list(columns))

    @property
    def area(self) -> Area:
        """The cells that count."""
        if self.range is None:
            return Area()
        if found := _RANGE.fullmatch(str(self.range).upper().replace("$", "").strip()):
            first, top, last, bottom = found.groups()
            ends = int(bottom or sys.maxsize), column_number(last) or sys.maxsize
            area = Area(int(top or 1), column_number(first) or 1, *ends)
            if area.top <= area.bottom and area.left <= area.right:
                return area
        advice = "{} takes two corners, such as B3:E6, and not " + shown(self.range)
        raise Fault("", "", Mend(advice, range=...))

    @property
    def table_flags(self) -> list[str]:
        """The names of the flags that are set, of those that only a table takes."""
        return [name for name in TABLE_FLAGS if getattr(self, name) is not None]

    def keywords(self) -> dict[str, Any]:
        """The fields that are set, as keywords of `read_instance`."""
        fields = vars(self) | {"released": self.released or None}
        return {key: value for key, value in fields.items() if value is not None}


def as_flags(keywords: dict[str, Any]) -> list[str]:
    """The words of a command that stand for these keywords."""
    flags = []
    for name, value in keywords.items():
        if isinstance(value, list):
            csv.writer(row := io.StringIO(), lineterminator="").writerow(value)
            value = row.getvalue()
        if value is True:
            flags.append(f"--{name}")
        elif value is False and name == "header":
            flags.append("--no-header")
        elif value:
            flags.append(f"--{name}={value}")
    return flags


def check_choice(name: str, value: object, choices: tuple[object, ...]) -> None:
    """Refuse a value that is neither None nor one of the choices."""
    if value is not None and value not in choices:
        known = ", ".join(map(str, choices))
        raise InputError(f"unknown {name} {shown(value)}: choose from {known}")


def column_number(letters: str) -> int:
    """1 for A, 27 for AA, and 0 for no letters."""
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(letters[::-1]))


def letters_of(number: int) -> str:
    """The reverse of `column_number`."""
    return letters_of((number - 1) // 26) + chr(65 + (number - 1) % 26) if number else ""
