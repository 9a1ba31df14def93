"""What the benchmarks share: choosing rows by name, and printing them as a Markdown table."""

import argparse
import os
import platform
import re
from collections.abc import Callable, Iterable, Sequence
from typing import Protocol, TypeVar

from matchbench.bench.system import processor_name
from matchbench.version import __version__


class Skipped(Exception):
    """A row cannot be measured on this machine."""


class Failed(Exception):
    """A row's answer is wrong, unproved or missing, so its time means nothing."""


class Named(Protocol):
    """A row of a benchmark."""

    @property
    def name(self) -> str: ...


R = TypeVar("R", bound=Named)


def chosen(rows: Sequence[R], description: str | None) -> list[R]:
    """The rows that the command line asks for."""
    parser = argparse.ArgumentParser(
        description=description, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("pattern", nargs="?", default="", help="a regular expression for row names")
    parser.add_argument("--list", action="store_true", help="print the names and measure nothing")
    arguments = parser.parse_args()
    try:
        found = [row for row in rows if re.search(arguments.pattern, row.name)]
    except re.error as error:
        parser.error(f"{arguments.pattern!r} is not a regular expression: {error}")
    if not found:
        parser.error(f"no row matches {arguments.pattern!r}; --list prints their names")
    if arguments.list:
        print(*(row.name for row in found), sep="\n")
        parser.exit()
    return found


def print_table(
    columns: Sequence[str], rows: Iterable[R], measure: Callable[[R], Sequence[str]]
) -> int:
    """Print each row as soon as it is measured. The exit code is 1 if any of them failed."""
    machine = f"{processor_name()}, {os.cpu_count()} cores"
    print(f"\nmatchbench {__version__}, Python {platform.python_version()}, {machine}\n")
    _print_line(["Row", *columns])
    _print_line(["---"] * (len(columns) + 1))
    blank, code = [""] * (len(columns) - 1), 0
    for row in rows:
        try:
            cells = measure(row)
        except Skipped as reason:
            cells = [*blank, f"skipped: {reason}"]
        except Failed as reason:
            cells, code = [*blank, f"FAILED: {reason}"], 1
        _print_line([row.name, *cells])
    return code


def outcome(met: bool) -> str:
    """The last cell of a measured row."""
    return "met" if met else "**missed**"


def figure(value: float) -> str:
    """Three significant digits, without an exponent for large values."""
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def duration(seconds: float) -> str:
    """A time in seconds or milliseconds."""
    return f"{figure(seconds)} s" if seconds >= 1 else f"{figure(seconds * 1e3)} ms"


def megabytes(size: float) -> str:
    """A number of bytes in millions."""
    return f"{figure(size / 1e6)} MB"


def _print_line(cells: Sequence[str]) -> None:
    texts = (" ".join(cell.split()).replace("|", r"\|") for cell in cells)
    print("| " + " | ".join(texts) + " |", flush=True)
