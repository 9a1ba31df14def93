"""From whatever a user holds to a `Problem`. What could be read in two ways is refused."""

import os
import sys
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, Literal, get_args

import numpy as np

from matchbench.api import frames, matrices, tables
from matchbench.api.problem import Problem, fit_for, problem_of, read
from matchbench.formats import graph_from_networkx
from matchbench.formats.build.points import coarse_rounding
from matchbench.formats.layout import check_choice
from matchbench.formats.registry import COMBINATIONS
from matchbench.model.errors import InputError
from matchbench.model.instance import Instance
from matchbench.model.objective import Objective

Kind = Literal["matrix", "distances", "costs", "edges", "points"]


def as_problem(
    graph: object,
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
    if is_a(graph, "pandas", "DataFrame"):
        return _from_frame(graph, objective, weight, kind, rounding, combine)
    require_default_weight(weight)
    if isinstance(graph, str | os.PathLike):
        _refuse("a file", kind=kind)
        return read(graph, objective, rounding=rounding, combine=combine)
    if isinstance(graph, Problem):
        _refuse("a problem that is read already", kind=kind, rounding=rounding, combine=combine)
        return fit_for(graph, objective)
    return _from_arrays(graph, objective, kind, rounding, combine)


def require_default_weight(weight: Hashable | None) -> None:
    """Refuse `weight=` for an input that has no named columns or attributes."""
    if weight != "weight":
        raise InputError(
            "weight= names an attribute of a networkx graph or a column of a DataFrame. To ignore "
            "other weights, leave them out of the edges or use the objective 'cardinality'"
        )


def _from_frame(
    frame: Any,
    objective: Objective,
    weight: Hashable | None,
    kind: str | None,
    rounding: str | None,
    combine: str | None,
) -> Problem:
    by_name, kind = kind is None, kind or frames.kind_of(frame)
    if kind == "points":
        _refuse("points", combine=combine)
        coords = frames.coordinates(frame, by_name)
        loaded = tables.from_points(coords, rounding, frame.index.tolist())
        if rounding is None and (doubt := coarse_rounding(coords.astype(np.float64))):
            loaded = loaded.doubting(f"{doubt}: to keep their decimals, pass rounding='none'")
        return problem_of(loaded, objective)
    _refuse("edge weights", rounding=rounding)
    if kind in matrices.KINDS:
        frame = frames.costs(frame) if kind == "costs" else frames.square(frame)
        rows, columns = frame.index.tolist(), frame.columns.tolist()
        return matrices.from_matrix(frame.to_numpy(), kind, objective, rows, columns, combine)
    columns = frames.edge_columns(frame, weight, by_name)
    return problem_of(tables.from_edges(columns, objective, combine), objective)


def _from_arrays(
    data: Any, objective: Objective, kind: str | None, rounding: str | None, combine: str | None
) -> Problem:
    if is_a(data, "scipy.sparse", "sparray") or is_a(data, "scipy.sparse", "spmatrix"):
        _refuse("a sparse matrix", kind=None if kind in matrices.KINDS else kind, rounding=rounding)
        return matrices.from_matrix(data, kind or "matrix", objective, combine=combine)
    if isinstance(data, Instance):
        raise InputError("pass the Problem that matchbench.read returned, and not its instance")
    if isinstance(data, Mapping | bytes) or not isinstance(data, Iterable):
        raise InputError(
            f"cannot read a graph from a {type(data).__name__}: pass a networkx graph, a matrix, "
            "edges, a DataFrame, points, a path, or what matchbench.read returned"
        )
    if kind in (None, "edges") and tables.are_columns(data):
        _refuse("edge weights", rounding=rounding)
        return problem_of(tables.from_edges(data, objective, combine), objective)
    if kind == "distances" and isinstance(data, np.ndarray) and data.ndim == 1:
        _refuse("edge weights", rounding=rounding)
        _refuse("one triangle", combine=combine)
        return matrices.from_condensed(data, objective)
    table = tables.as_table(data)
    kind = kind or tables.kind_of(table)
    if kind == "points":
        _refuse("points", combine=combine)
        return problem_of(tables.from_points(table, rounding), objective)
    _refuse("edge weights", rounding=rounding)
    if kind in matrices.KINDS:
        return matrices.from_matrix(table, kind, objective, combine=combine)
    return problem_of(tables.from_edges(table.T, objective, combine), objective)


def is_a(value: object, module: str, name: str) -> bool:
    """`isinstance`, without importing a package that the caller has not imported."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def _refuse(subject: str, **keywords: object) -> None:
    for keyword, value in keywords.items():
        if value is not None:
            raise InputError(f"{keyword}={value!r} does not apply to {subject}")
