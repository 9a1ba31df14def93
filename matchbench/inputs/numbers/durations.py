"""Lengths of time, as spreadsheets, Python and pandas write them, in seconds."""

import re

IN_SECONDS = "the durations are in seconds"

CLOCK = re.compile(r"-?(?:(\d{1,9}) days?,? )?(?:(\d{1,9}):)?(\d{1,9}):([0-5]\d)([.,]\d+)?")
"""`1 day, 2:03:04.5`, with less at either end."""


def seconds_in(cell: str) -> str | None:
    """A duration as a number, exactly. None for other text, and for `1:30`, which has no unit."""
    if not (found := CLOCK.fullmatch(cell)) or not (found[2] or found[5]):
        return None
    if found[1] and cell.startswith("-"):  # Python counts on from so many days back
        return None
    days, hours, minutes, seconds = (int(part or 0) for part in found.groups()[:4])
    whole = ((days * 24 + hours) * 60 + minutes) * 60 + seconds
    fraction = f".{found[5][1:]}e0" if found[5] else ""  # `e0` rules out a thousands separator
    return f"{'-' if cell.startswith('-') else ''}{whole}{fraction}"
