"""From whatever a user holds to a `Problem`. What could be read in two ways is refused."""

import os
import sys
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, Literal, get_args

import numpy as np

from matchbench.inputs.building.from_networkx import graph_from_networkx
from matchbench.inputs.layout import check_choice
from matchbench.inputs.objects import frames, matrices, tables
from matchbench.inputs.objects.tables import Content
from matchbench.inputs.problem import Problem, fit_for, problem_of, read
from matchbench.inputs.registry import COMBINATIONS
from matchbench.model import Instance, Objective
from matchbench.support import InputError

Kind = Literal["matrix", "distances", "costs", "edges", "points"]


def as_problem(
    graph: Any,
    objective: Objective,
    weight: Hashable | None,
    kind: Kind | None,
    rounding: str | None,
    combine: str | None = None,
) -> Problem:
    """The problem that `graph` stands for. The arguments are those of `solve`."""
    if kind not in (None, *get_args(Kind)):
        raise InputError(f"kind must be one of {', '.join(get_args(Kind))}, not {kind!r}")
    check_choice("combine", combine, COMBINATIONS)
    if is_a(graph, "networkx", "Graph"):
        _refuse("a networkx graph", kind=kind, rounding=rounding, combine=combine)
        return problem_of(graph_from_networkx(graph, objective, weight, tables.NAME), objective)
    if not (is_frame := is_a(graph, "pandas", "DataFrame")):
        require_default_weight(weight)
    if isinstance(graph, str | os.PathLike):
        _refuse("a file", kind=kind)
        return read(graph, objective, rounding=rounding, combine=combine)
    if isinstance(graph, Problem):
        _refuse("a problem that is read already", kind=kind, rounding=rounding, combine=combine)
        return fit_for(graph, objective)
    held = frames.content_of(graph, kind, weight) if is_frame else _content_of(graph, kind)
    if held.kind == "points":
        _refuse("points", combine=combine)
        return problem_of(tables.from_points(held.cells, rounding, held.rows), objective)
    _refuse("edge weights", rounding=rounding)
    if held.kind == "edges":
        return problem_of(tables.from_edges(held.cells, objective, combine), objective)
    return matrices.from_matrix(held.cells, held.kind, objective, held.rows, held.columns, combine)


def require_default_weight(weight: Hashable | None) -> None:
    """Refuse `weight=` for an input that has no named columns or attributes."""
    if weight != "weight":
        raise InputError(
            "weight= names an attribute of a networkx graph or a column of a DataFrame. To ignore "
            "other weights, leave them out of the edges or use the objective 'cardinality'"
        )


def _content_of(data: Any, kind: str | None) -> Content:
    if is_a(data, "scipy.sparse", "sparray") or is_a(data, "scipy.sparse", "spmatrix"):
        _refuse("a sparse matrix", kind=None if kind in matrices.KINDS else kind)
        return Content(kind or "matrix", data)
    if isinstance(data, Instance):
        raise InputError("pass the Problem that matchbench.read returned, and not its instance")
    if isinstance(data, Mapping | bytes) or not isinstance(data, Iterable):
        raise InputError(
            f"cannot read a graph from a {type(data).__name__}: pass a networkx graph, a matrix, "
            "edges, a DataFrame, points, a path, or what matchbench.read returned"
        )
    if kind in (None, "edges") and tables.are_columns(data):
        return Content("edges", data)
    if kind == "distances" and isinstance(data, np.ndarray) and data.ndim == 1:
        return Content(kind, matrices.square_of(data))
    table = tables.as_table(data)
    kind = kind or tables.kind_of(table)
    return Content(kind, table.T if kind == "edges" else table)


def is_a(value: object, module: str, name: str) -> bool:
    """`isinstance`, without importing a package that the caller has not imported."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def _refuse(subject: str, **keywords: object) -> None:
    for keyword, value in keywords.items():
        if value is not None:
            raise InputError(f"{keyword}={value!r} does not apply to {subject}")
