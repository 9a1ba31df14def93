"""A file's text to a `Problem`: by its format's mark, by the flag, or as a table."""

from dataclasses import replace
from functools import cached_property
from itertools import islice

from matchbench.inputs.guessing import laid_out, read_guessed
from matchbench.inputs.guessing.areas import blocks_in
from matchbench.inputs.guessing.start import find_table
from matchbench.inputs.layout import Layout
from matchbench.inputs.problem import Problem
from matchbench.inputs.registry import FORMATS
from matchbench.inputs.request import Request
from matchbench.inputs.sources import grid_of
from matchbench.inputs.sources.tuples import opens_as_tuples
from matchbench.inputs.tables.headers import coordinate_columns
from matchbench.inputs.tables.table import Table
from matchbench.inputs.text.cursor import Head, head_of
from matchbench.inputs.text.decoding import Text
from matchbench.model import Graph, Instance, Objective
from matchbench.model.distance import GEO
from matchbench.support import Fault, InputError, Mend, Remark, counted

_MOST_BLOCKS = 8


def parse_instance(
    text: Text, objective: Objective, layout: Layout, rounding: str | None
) -> Problem:
    """The problem in a text, with every remark made on the way."""
    file, head, flag = _File(text, objective, layout, rounding), head_of(text), layout.format
    if marked := _marked_format(head, flag):
        return file.by_reader(marked, layout)
    if flag and flag != "geom" and not FORMATS[flag].table:
        return file.read_as(flag)
    try:
        return read_guessed(head, file.table, layout, file.read_as)
    except InputError as error:
        raise file.with_other_parts(Fault.of(error)) from None


def _marked_format(head: Head, flag: str | None) -> str | None:
    """The first format that knows the text by a mark of its own, and that the flag allows."""
    for name, format in FORMATS.items():
        is_allowed = format.module and (flag in (None, name) or flag in format.serves)
        if is_allowed and hasattr(format.reader, "recognises") and format.reader.recognises(head):
            return name
    return None


class _File:
    """A text with the user's choices. Each reading of it keeps its remarks to itself."""

    def __init__(self, text: Text, objective: Objective, layout: Layout, rounding: str | None):
        self.text, self.objective, self.layout, self.rounding = text, objective, layout, rounding
        self.must_be_table = bool(text.sheet or layout.table_flags)

    @cached_property
    def table(self) -> Table:
        return find_table(self.text, grid_of(self.text, self.layout), self.layout)

    def read_as(self, name: str) -> Problem:
        """The text in this format, which has left no mark on it."""
        if name == "geom" and (self.must_be_table or coordinate_columns(self.table.keys)):
            name = "points"
        layout = replace(self.layout, format=name)
        if not FORMATS[name].table:
            return self.by_reader(name, layout)
        request = self._request(name, layout)
        table, layout = laid_out(replace(self.table, text=request.text), layout)
        problem = FORMATS[name].tables.build(replace(request, layout=layout), table)
        return self._summarised(request.with_doubts(problem), name, table.layout(layout))

    def by_reader(self, name: str, layout: Layout) -> Problem:
        """The text in a format that is no table."""
        cause = f"is for tables, and not for {FORMATS[name].description}"
        if flags := layout.table_flags:
            raise Fault(self.text.place, "", Mend("{} " + cause, **{flags[0]: ...}))
        if self.text.sheet:
            raise self.text.error(None, f"a workbook {cause}")
        request = self._request(name, layout)
        problem = FORMATS[name].reader.read(request).noting(*request.text.notes)
        problem = replace(problem, warnings=request.text.warnings + problem.warnings)
        return self._summarised(problem, name, layout)

    def _summarised(self, problem: Problem, name: str, layout: Layout) -> Problem:
        summary = problem.summary or _summary(problem.instance, FORMATS[name].description)
        # Nothing is left to guess. But releases split tuples at their commas, which no flag says.
        layout = replace(layout, released=layout.released and opens_as_tuples(self.text))
        return replace(problem, summary=summary, layout=layout.keywords())

    def _request(self, name: str, layout: Layout) -> Request:
        is_flagged = self.layout.format == name
        return Request(self.text.draft(), self.objective, self.rounding, layout, is_flagged)

    def with_other_parts(self, fault: Fault) -> Fault:
        """The fault, with the blocks of numbers and the sheets that the user may have meant."""
        advised = {option for mend in fault.mends for option in mend.options}
        if self.layout.range or "range" in advised or (advised and not self.text.sheet):
            return fault
        areas = list(map(str, islice(blocks_in(self.table.grid), _MOST_BLOCKS)))
        if len(areas) == 1 and not (self.text.sheet and self._gets_past(fault, areas[0])):
            areas = []
        mends = [Mend("for one block of numbers, pass {}", range=area) for area in areas[:1]]
        mends += [Mend("or {}", range=area) for area in areas[1:]]
        for warning in self.text.warnings:
            if self.text.sheet and isinstance(warning, Remark):
                mends += [Mend(warning.cause), *warning.mends]
        return fault.advising(*mends)

    def _gets_past(self, fault: Fault, area: str) -> bool:
        try:
            parse_instance(self.text, self.objective, replace(self.layout, range=area), None)
        except InputError as error:
            return str(error) != str(fault)
        return True


def _summary(instance: Instance, source: str) -> str:
    if isinstance(instance, Graph):
        return f"{counted(instance.n, 'vertex')} and {counted(instance.m, 'edge')} from {source}"
    dimension = instance.coords.shape[1]
    spaces = {1: "on a line", 2: "on the globe" if instance.metric.norm == GEO else "in the plane"}
    return f"{counted(instance.n, 'point')} {spaces.get(dimension, f'in {dimension:,} dimensions')}"
