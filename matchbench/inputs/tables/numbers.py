"""Columns of numbers with a decimal point or a decimal comma, and perhaps thousands separators."""

import re

from matchbench.inputs.numbers.decimals import Decimals, Locate
from matchbench.inputs.numbers.durations import IN_SECONDS, seconds_in
from matchbench.inputs.numbers.parsing import NUMBER, parse_cells
from matchbench.inputs.tables.table import Table
from matchbench.inputs.text.decoding import plain
from matchbench.support import InputError, shown

_OTHER = {".": ",", ",": "."}
_FULL_WIDTH = {code + 0xFEE0: code for code in b"0123456789+-.,"}
_NAMES = {".": "point", ",": "comma"}


def _grouped(mark: str) -> re.Pattern[str]:
    """Cells that have thousands separators, where `mark` is the decimal mark."""
    groups = rf"([{_OTHER[mark]} '\u2019])\d{{3}}(?:\1\d{{3}})*"
    return re.compile(rf"^[+-]?[1-9]\d{{0,2}}{groups}(?:[{mark}]\d*)?$", re.M)


def _proves(mark: str) -> re.Pattern[str]:
    """Cells that make sense only where `mark` is the decimal mark."""
    other = _OTHER[mark]
    unsure = rf"[+-]?[1-9]\d{{0,2}}[{mark}]\d{{3}}$"
    decimal = rf"(?!{unsure})[+-]?[\d {other}'\u2019]*+[{mark}]\d*+(?:[eE][+-]?\d+)?"
    return re.compile(rf"^(?:{decimal}|[+-]?\d{{1,3}}(?:[{other}]\d{{3}}){{2,}})$", re.M)


def parse_columns(table: Table, columns: list[str], places: list[Locate]) -> list[Decimals]:
    """All columns under one decimal mark. Each has cells that end with a line feed."""
    columns = [each if each.isascii() else plain(each).translate(_FULL_WIDTH) for each in columns]
    columns = [_with_seconds(table, column) if ":" in column else column for column in columns]
    located = list(zip(columns, places, strict=True))
    mark = _decimal_mark(table, located)
    return [parse_cells(_standard(column, at, mark), at) for column, at in located]


def _with_seconds(table: Table, column: str) -> str:
    cells = column.split("\n")
    if any(map(NUMBER.fullmatch, set(cells) - {"0"})):
        table.text.warn(None, "took the plain numbers among the durations for seconds")
    if IN_SECONDS not in table.text.notes:
        table.text.notes.append(IN_SECONDS)
    return "\n".join(seconds_in(cell) or cell for cell in cells)


def _first(pattern: re.Pattern[str], columns: list[tuple[str, Locate]]) -> tuple[str, str] | None:
    """The place and the text of a cell that matches."""
    for column, locate in columns:
        if found := pattern.search(column):
            return locate(column.count("\n", 0, found.start())), shown(found[0])
    return None


def _decimal_mark(table: Table, columns: list[tuple[str, Locate]]) -> str:
    """What some cell proves. Otherwise every mark is followed by three digits, as in `1,250`."""
    semicolons = table.grid.delimiter == ";"
    if not semicolons and not any("," in column for column, _ in columns):
        return "."
    for mark in ",.":
        if _first(_proves(mark), columns):
            return mark
    unsure = {mark: re.compile(rf"^[+-]?\d+[{mark}]\d{{3}}$", re.M) for mark in ",."}
    comma, point = (_first(unsure[mark], columns) for mark in ",.")
    if semicolons and comma and not point:
        table.text.warnings.append(f"{comma[0]}: took the comma in {comma[1]} for a decimal comma")
        return ","
    if cell := comma or point:
        raise InputError(
            f"{cell[0]}: {cell[1]} could have a decimal mark or a thousands separator: "
            "remove the separators, or give one number a fourth decimal"
        )
    return "."


def _standard(column: str, locate: Locate, mark: str) -> str:
    """The column with decimal points and no separators."""
    other = _OTHER[mark]
    if any(separator in column for separator in f"{other} '\u2019"):
        column = _grouped(mark).sub(lambda cell: cell[0].replace(cell[1], ""), column)
    if odd := other in column and _first(re.compile(rf"^.*[{other}].*$", re.M), [(column, locate)]):
        raise InputError(
            f"{odd[0]}: {odd[1]} is no number in a table that has a decimal {_NAMES[mark]}: "
            "use one decimal mark throughout"
        )
    return column.replace(",", ".")
