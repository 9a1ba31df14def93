"""Read an instance in any format."""

from dataclasses import replace
from functools import cache
from itertools import islice
from pathlib import Path
from typing import Any

from matchbench.inputs.building.graphs import Loaded
from matchbench.inputs.detect import read_detected
from matchbench.inputs.layout import Layout, check_choice
from matchbench.inputs.registry import FORMATS, ROUNDINGS
from matchbench.inputs.request import Request
from matchbench.inputs.tables.frame import find_table
from matchbench.inputs.tables.grid import blocks_in, grid_of
from matchbench.inputs.tables.headers import coordinate_columns
from matchbench.inputs.tables.table import Table
from matchbench.inputs.text.cursor import head_of
from matchbench.inputs.text.decoding import Text, read_text
from matchbench.model import Graph, Instance, Objective
from matchbench.model.distance import GEO
from matchbench.support import InputError, counted, shown


def read_instance(
    source: str | Path,
    objective: Objective = Objective.MAX_WEIGHT,
    *,
    rounding: str | None = None,
    encoding: str | None = None,
    **fields: Any,
) -> Loaded:
    """Read a file, or standard input for `-`. Any fault in it is an `InputError`.

    The objective decides which of several parallel edges is kept. `fields` are those of `Layout`.
    """
    layout = Layout(**fields)
    check_choice("rounding", rounding, ROUNDINGS)
    try:
        text = read_text(source, encoding, layout.sheet)
        return parse_instance(text, objective, layout, rounding)
    except MemoryError:
        raise InputError(f"there is not enough memory to read {shown(source)}") from None


def parse_instance(
    text: Text, objective: Objective, layout: Layout, rounding: str | None
) -> Loaded:
    """The instance in a text, with every remark made on the way."""
    flag, head, is_table = layout.format, head_of(text), bool(text.sheet or layout.table_flags)
    table = cache(lambda: find_table(text, grid_of(text, layout.area), layout))

    def read(name: str, is_marked: bool = False) -> Loaded:
        if name == "geom" and (is_table or coordinate_columns(table().keys)):
            name = "points"
        format, chosen = FORMATS[name], layout if is_marked else replace(layout, format=name)
        request = Request(text.draft(), objective, rounding, chosen, is_flagged=flag == name)
        if format.table and not is_marked:
            loaded = _read_table(request, replace(table(), text=request.text))
        elif is_table:
            what = layout.table_flags[0] if layout.table_flags else "a workbook"
            raise text.error(None, f"{what} is for tables, and not for {format.description}")
        else:
            loaded = format.reader.read(request)._replace(layout=chosen.keywords())
        return loaded._replace(
            warnings=request.text.warnings + loaded.warnings,
            notes=request.text.notes + loaded.notes,
            summary=loaded.summary or _summary(loaded.instance, format.description),
        )

    for name, format in FORMATS.items():
        is_allowed = format.module and (flag in (None, name) or flag in format.serves)
        if is_allowed and hasattr(format.reader, "recognises") and format.reader.recognises(head):
            return read(name, is_marked=True)
    if flag and flag != "geom" and not FORMATS[flag].table:
        return read(flag)
    try:
        return read_detected(head, table(), layout, read)
    except InputError as error:
        if layout.range or ("pass --range" if text.sheet else "pass --") in str(error):
            raise
        blocks = [replace(layout, range=str(area)) for area in islice(blocks_in(table().grid), 8)]
        if not blocks[1:] and not (text.sheet and blocks and _mends(text, blocks[0], error)):
            blocks = []
        flags = " or ".join(f"--range {block.range}" for block in blocks)
        mends = [f"For one block of numbers, pass {flags}"] * bool(blocks)
        other_sheets = text.warnings if text.sheet else []
        raise InputError(". ".join([str(error), *mends, *other_sheets])) from None


def _mends(text: Text, layout: Layout, fault: InputError) -> bool:
    """Whether a layout gets past a fault."""
    try:
        parse_instance(text, Objective.MAX_WEIGHT, layout, None)
    except InputError as error:
        return str(error) != str(fault)
    return True


def _read_table(request: Request, table: Table) -> Loaded:
    """Guess what the layout leaves open, and build the instance from the full one."""
    layout = request.layout
    kind = FORMATS[layout.format or ""].tables
    if None in (layout.range, layout.header, layout.names, layout.columns):
        table, name = kind.guess(table, layout)
        layout = replace(layout, format=name)
    else:
        table = table.under(layout)
    if table.names in table.columns:
        raise table.error(f"{table.name(table.names or 0)} is in use: choose another for --names")
    loaded: Loaded = kind.build(replace(request, layout=layout), table)
    doubts = (*request.text.warnings, *loaded.doubts)
    return loaded._replace(doubts=doubts, layout=table.layout(layout).keywords())


def _summary(instance: Instance, source: str) -> str:
    if isinstance(instance, Graph):
        return f"{counted(instance.n, 'vertex')} and {counted(instance.m, 'edge')} from {source}"
    dimension = instance.coords.shape[1]
    spaces = {1: "on a line", 2: "on the globe" if instance.metric.norm == GEO else "in the plane"}
    return f"{counted(instance.n, 'point')} {spaces.get(dimension, f'in {dimension:,} dimensions')}"
