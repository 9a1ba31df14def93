"""Graphs, DataFrames, arrays and lists to a `Problem`."""

import sys
from collections.abc import Hashable
from dataclasses import replace
from typing import Any

from matchbench.inputs.building.from_networkx import graph_from_networkx
from matchbench.inputs.building.points import as_coordinates
from matchbench.inputs.guessing import UnknownFormat, read_guessed
from matchbench.inputs.layout import Layout
from matchbench.inputs.objects import arrays, defaults, frames, matrices
from matchbench.inputs.objects.arrays import NAME, Content
from matchbench.inputs.problem import Problem
from matchbench.inputs.request import Request
from matchbench.inputs.tables.edges import doubt_sides
from matchbench.inputs.tables.points import subjects
from matchbench.inputs.text.cursor import Head
from matchbench.inputs.text.labels import near_spellings
from matchbench.model import Objective
from matchbench.support import Fault, InputError, Mend


def read_object(
    data: Any,
    objective: Objective,
    weight: Hashable | None,
    kind: str | None,
    rounding: str | None,
    layout: Layout,
) -> Problem:
    """The source's own defaults come first. What they leave open in a DataFrame is as in a file."""
    if is_a(data, "networkx", "Graph"):
        refuse("a networkx graph", kind=kind, rounding=rounding, **layout.keywords())
        return graph_from_networkx(data, objective, weight, NAME)
    request = Request(arrays.no_text(), objective, rounding, layout, is_flagged=kind is not None)
    if not is_a(data, "pandas", "DataFrame"):
        return _built(request, defaults.content_of_array(request.text, data, kind))
    named = kind or defaults.kind_by_labels(data)
    if named and (content := defaults.content_of_frame(data, named, weight, kind is not None)):
        return _built(request, content)

    def read_as(format: str) -> Problem:
        own = replace(request, text=request.text.draft())
        content = frames.content_of(own.text, data, format, weight, layout)
        if kind == "distances" and content.kind == "costs":
            raise Fault(NAME, "its rows and columns are different things", matrices.AS_COSTS)
        return _built(own, content)

    if named:
        return read_as("matrix" if named == "distances" else named)
    table = frames.table_of(request.text, data)
    if frames.has_row_as_header(table):
        request.text.warn(None, "the header looks like a row: read its file with header=None")
    try:
        return read_guessed(Head(request.text, []), table, layout, read_as)
    except UnknownFormat:
        cause = f"the columns {list(data.columns)} do not say what the DataFrame holds"
        raise Fault("", cause, Mend("call them source and target, or pass {}", kind=...)) from None


def _built(request: Request, content: Content) -> Problem:
    if content.kind == "points":
        refuse("points", combine=request.layout.combine)
        return request.with_doubts(_points(request, content))
    refuse("edge weights", rounding=request.rounding, standardize=request.layout.standardize)
    build = _edges if content.kind == "edges" else matrices.build
    return request.with_doubts(build(request, content))


def _edges(request: Request, content: Content) -> Problem:
    edges = arrays.edge_list(request.text, content.cells)
    if content.guessed:
        doubt_sides(request, content.guessed, edges.labels, edges.u, edges.v)
    if doubt := near_spellings(label for label in edges.labels if isinstance(label, str)):
        request.text.warn(None, doubt)
    return request.graph(edges)


def _points(request: Request, content: Content) -> Problem:
    """Those with labels are taken for subjects, whose units matter."""
    rows = arrays.in_seconds(request.text, arrays.unmasked(content.cells, "coordinates", "points"))
    labels = content.rows or range(len(rows))
    coords, locate = as_coordinates(NAME, rows, labels)
    if not content.rows:
        return request.points(coords, locate, labels)
    return subjects(request, coords, locate, labels, list(map(str, content.columns)))


def is_a(value: object, module: str, name: str) -> bool:
    """`isinstance`, without importing a package that the caller has not imported."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def check_weight(data: object, weight: Hashable | None) -> None:
    """Refuse `weight=` for an input that has no named columns or attributes."""
    if not isinstance(weight, Hashable) and not callable(weight):
        raise InputError(f"weight= takes one name, and not {weight!r}")
    if is_a(data, "networkx", "Graph"):
        return
    if callable(weight):
        raise InputError(
            "weight= is a function only for a networkx graph: compute a column instead"
        )
    if weight != "weight" and not is_a(data, "pandas", "DataFrame"):
        raise InputError(
            "weight= names an attribute of a networkx graph or a column of a DataFrame. To ignore "
            "other weights, leave them out of the edges or use the objective 'cardinality'"
        )


def refuse(subject: str, **keywords: object) -> None:
    """Refuse those of these keywords that are set."""
    for keyword, value in keywords.items():
        if value is not None:
            raise InputError(f"{keyword}={value!r} does not apply to {subject}")
