"""The kinds of value that options and keys take: sizes, lists, durations, amounts of memory."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from matchbench.generate.variants import DELAUNAY
from matchbench.support import shown

T = TypeVar("T")

MOST_SIZES = 10_000
_NUMBER = r"(\d+\.?\d*(?:e[+-]?\d+)?|\.\d+)"
_SECONDS = {"": 1, "us": 1e-6, "ms": 1e-3, "s": 1, "m": 60, "min": 60, "h": 3600}
_TYPES = {bool: "true or false", int: "a number", str: "a text in quotes", list: "a list"}


@dataclass(frozen=True)
class Kind:
    """How a flag's text or a file's value is read, and how a file holds it."""

    name: str  # stands for the value in `--help`
    parse: Callable[[str], Any]  # raises ValueError
    types: tuple[type, ...] = (str,)  # those that a file may give
    show: Callable[[Any], Any] = lambda value: value
    words: tuple[str, ...] = ()  # offered to the shell
    repeats: bool = False  # the flag may be repeated, and gives a tuple

    def read(self, value: Any) -> Any:
        """The meaning of a file's value. A list stands for a comma list, or a repeated flag."""
        require_type(value, self.types)
        items = value if isinstance(value, list) else [value]
        if not items:
            raise ValueError("expected at least one value")
        for item in items:
            require_type(item, tuple(each for each in self.types if each is not list))
        if self.repeats:
            return tuple(map(self.parse, items))
        return self.parse(",".join(map(str, items)))


def require_type(value: Any, types: tuple[type, ...]) -> None:
    """Refuse a file's value of another type. True is no number here."""
    if type(value) not in types:
        expected = " or ".join(_TYPES[each] for each in types if each in _TYPES)
        raise ValueError(f"expected {expected}, not {shown(value)}")


def _tidy(parse: Callable[[str], T]) -> Callable[[str], T]:
    return lambda text: parse(text.strip().lower())


def _list_of(parse: Callable[[str], T]) -> Callable[[str], tuple[T, ...]]:
    return lambda text: tuple(dict.fromkeys(map(_tidy(parse), text.split(","))))


def choice(*choices: str, meaning: Callable[[str], Any] = str) -> Kind:
    """One of these words."""

    def one(text: str) -> Any:
        if text not in choices:
            raise ValueError(f"choose from {', '.join(choices)}")
        return meaning(text)

    return Kind("name", one, show=str, words=choices)


def words(*choices: str) -> Kind:
    """A comma list of some of these words."""
    return Kind("list", _list_of(choice(*choices).parse), (str, list), list, choices)


def integer(low: int, high: int | None = None) -> Kind:
    """A whole number in a range."""

    def parse(text: str) -> int:
        if re.fullmatch(r"\+?\d{1,30}", text) and low <= int(text) <= (high or math.inf):
            return int(text)
        top = f"to {high:,}" if high else "upwards"
        raise ValueError(f"expected a whole number from {low} {top}")

    return Kind("integer", _tidy(parse), (int, float))


def text(name: str, repeats: bool = False) -> Kind:
    """Any text."""
    return Kind(name, str, (str, list) if repeats else (str,), repeats=repeats)


def _sizes(text: str) -> tuple[int, ...]:
    sizes = {size for group in _list_of(_size_range)(text) for size in group}
    return tuple(sorted(sizes))


def _size_range(text: str) -> tuple[int, ...]:
    match = re.fullmatch(r"(\d{1,18})(?:\.\.(\d{1,18})(?::(\d{1,18}))?)?", text)
    if not match:
        raise ValueError("expected sizes such as 100,200 or 50..3200 (doubling) or 100..500:100")
    low, high = int(match[1]), int(match[2] or match[1])
    if not 0 < low <= high or int(match[3] or 1) == 0:
        raise ValueError("sizes and steps start at 1, and a range goes upwards")
    if match[3] is None:
        return tuple(low << doublings for doublings in range((high // low).bit_length()))
    steps = range(low, high + 1, int(match[3]))
    if len(steps) > MOST_SIZES:
        raise ValueError(f"that is {len(steps):,} sizes, and the most is {MOST_SIZES:,}")
    return tuple(steps)


def _amount(text: str, units: dict[str, float], expected: str, zero: bool = False) -> float:
    match = re.fullmatch(rf"{_NUMBER} *([a-z]*)", text)
    if match and match[2] in units:
        amount = float(match[1]) * units[match[2]]
        if math.isfinite(amount) and (amount > 0 or zero):
            return amount
    raise ValueError(f"expected {expected}")


def _density(text: str) -> float:
    expected = "edge probabilities above 0 and up to 1, such as 0.1,0.3"
    if (density := _amount(text, {"": 1}, expected)) > 1:
        raise ValueError(f"expected {expected}")
    return density


def _timeout(text: str) -> tuple[float | None, float | None]:
    """A multiple or some seconds."""
    if text.endswith("x"):
        return _amount(text, {"x": 1}, "a multiple above 0, such as 60x"), None
    units = {unit: seconds for unit, seconds in _SECONDS.items() if unit}
    return None, _amount(text, units, "a multiple such as 60x, or a time such as 90s")


def _memory(text: str) -> int:
    units: dict[str, float] = {
        prefix + suffix: 1024**power
        for power, prefix in enumerate("kmgt", 1)
        for suffix in ("", "b", "ib")
    }
    return math.ceil(_amount(text, units, "an amount with its unit, such as 500M or 4G"))


def _show_timeout(limit: tuple[float | None, float | None]) -> str:
    multiple, seconds = limit
    return f"{_digits(multiple)}x" if multiple else f"{_digits(seconds or 0)}s"


def _show_memory(size: int) -> str:
    power = max((power for power in (2, 3) if size % 1024**power == 0), default=1)
    return f"{_digits(size / 1024**power)}{'KMG'[power - 1]}"


def _digits(number: float) -> str:
    return repr(number).removesuffix(".0")


def _time(expected: str, zero: bool = False) -> Kind:
    parse = _tidy(lambda text: _amount(text, _SECONDS, expected, zero))
    return Kind("time", parse, (str, int, float), lambda seconds: f"{_digits(seconds)}s")


def _neighbours(text: str) -> str | int:
    if text == DELAUNAY:
        return text
    if not re.fullmatch(r"[1-9]\d{0,8}", text):
        raise ValueError(f"expected {DELAUNAY}, or how many of the nearest points, such as 10")
    return int(text)


def _degree(text: str) -> float:
    return _amount(text, {"": 1}, "mean degrees above 0")


_NUMBERS = (str, int, float, list)

FLAG = Kind("flag", lambda text: text == "True", (bool,))
SIZES = Kind("sizes", _sizes, _NUMBERS, list)
DENSITIES = Kind("list", _list_of(_density), _NUMBERS, list)
DEGREES = Kind("list", _list_of(_degree), _NUMBERS, list)
NEIGHBOURS = Kind("list", _list_of(_neighbours), _NUMBERS, list, (DELAUNAY,))
TIMEOUT = Kind("limit", _tidy(_timeout), show=_show_timeout)
TIME = _time("a time above 0, such as 90s or 10m")
FLOOR = _time("a time such as 30s, or 0", zero=True)
MEMORY = Kind("size", _tidy(_memory), show=_show_memory)
