"""What all kinds of workbook share, so that a value is the same text in each."""

import datetime
import re
from collections.abc import Callable
from typing import NamedTuple, TypeAlias
from xml.etree import ElementTree

Cells: TypeAlias = list[list[str]]
Span: TypeAlias = tuple[tuple[int, int], tuple[int, int]]  # a merged range's corners, from 0

_LAST_DAY = 2_958_465  # of the year 9999

_BUILT_IN_CLOCKS = {18, 19, 20, 21, 32, 33, 45, 46, 47}  # Excel's formats for times, by number
_DECORATION = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|am/pm|a/p|;.*|\s')
_CLOCK = re.compile(r"(?=.*[hs\]])[\[hms][\[\]hms:.,0]*")


class Tab(NamedTuple):
    """A sheet that is not read yet."""

    name: str
    is_visible: bool
    load: Callable[[], Cells]  # gives no rows if the sheet is empty, and may raise `TooWide`


class TooWide(Exception):
    """A sheet spans more cells than may be laid out."""


def as_text(value: object) -> str:
    """A cell's value. A date has its time, and any run of spaces is one."""
    if type(value) is float:
        return repr(value).removesuffix(".0")
    if type(value) is datetime.date:
        return f"{value} 00:00:00"
    if isinstance(value, datetime.timedelta):
        return _on_a_clock(value)
    return " ".join(str(value).split())


def _on_a_clock(duration: datetime.timedelta) -> str:
    """As in `00:00:31.25` or `-36:00:00`. A time of day is the duration since midnight."""
    sign, length = "-" if duration.days < 0 else "", abs(duration)
    minutes, seconds = divmod(length // datetime.timedelta(seconds=1), 60)
    fraction = f".{length.microseconds:06}".rstrip(".0")
    return f"{sign}{minutes // 60:02}:{minutes % 60:02}:{seconds:02}{fraction}"


def shows_a_duration(number: int, code: str | None) -> bool:
    """Whether one of Excel's number formats shows hours, minutes or seconds, and no date."""
    if not code:
        return number in _BUILT_IN_CLOCKS
    return bool(_CLOCK.fullmatch(_DECORATION.sub("", code.lower())))


def of_days(days: float, is_duration: bool) -> datetime.timedelta | float | None:
    """What a number is whose format shows a duration, or else a date. None if it is that date.

    Outside Excel's calendar, it is a plain number whatever its format.
    """
    if is_duration:
        return datetime.timedelta(days) if abs(days) <= _LAST_DAY else days
    return None if 1 <= days <= _LAST_DAY else days


def laid_out(rows: Cells, spans: list[Span]) -> Cells:
    """The rows at one length, with the value of a merged range in each of its cells."""
    if not any(map(any, rows)):
        return []
    width = max(map(len, rows))
    rows = [row + [""] * (width - len(row)) for row in rows]
    room = len(rows) * (width + 1) + len(spans)  # ranges that do not overlap cover no more
    for (top, left), (bottom, right) in spans:
        for row in rows[top : bottom + 1]:
            covered = len(row[left : right + 1])
            row[left : right + 1] = rows[top][left : left + 1] * covered
            room -= max(1, covered)
            if room < 0:
                raise ValueError("its merged cells overlap")
    return rows


def parse_part(part: bytes) -> ElementTree.Element:
    """One of the XML documents in a workbook. No spreadsheet writes entities."""
    if b"<!ENTITY" in part.replace(b"\0", b""):  # which finds them in UTF-16 too
        raise ValueError("it declares XML entities")
    return ElementTree.fromstring(part)
