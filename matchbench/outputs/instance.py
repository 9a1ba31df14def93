"""Write instances as DIMACS files, or as TSPLIB where only that can name the metric."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from decimal import Decimal
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

from matchbench.inputs.building.points import METRICS, RULES, default_rounding, dimension_of
from matchbench.model import WHOLE, Graph, Instance, PointSet
from matchbench.model.distance import EUCLIDEAN, NEAREST
from matchbench.model.totals import user_weights
from matchbench.outputs.atomic import write_text
from matchbench.support import printable

_BATCH = 2**15


def write_instance(instance: Instance, path: str | Path) -> None:
    """Write a file that reads back with the same weights. Vertices become 1 to n."""
    lines = _graph_lines(instance) if isinstance(instance, Graph) else _point_lines(instance)
    write_text(lines, path)


def write_edge_file(graph: Graph, path: str | Path) -> None:
    """Write plain `p edge` for other programs: no comment, integer weights, vertices from 1."""
    write_text(_graph_lines(replace(graph, name="", units=WHOLE, left=None)), path)


def write_blossom_file(graph: Graph, path: str | Path) -> None:
    """Write `N M` and then `U V W` lines for other programs: integer weights, vertices from 0."""

    def columns(part: slice) -> list[Any]:
        return [column[part].tolist() for column in (graph.u, graph.v, graph.weight)]

    write_text(chain([f"{graph.n} {graph.m}\n"], _lines("%d %d %d\n", graph.m, columns)), path)


def _lines(template: str, count: int, columns: Callable[[slice], list[Any]]) -> Iterator[str]:
    """Rows in batches, each formatted by a single `%`."""
    for start in range(0, count, _BATCH):
        batch = columns(slice(start, start + _BATCH))
        cells: list[Any] = [None] * (len(batch) * len(batch[0]))
        for index, column in enumerate(batch):
            cells[index :: len(batch)] = column
        yield template * len(batch[0]) % tuple(cells)


def _graph_lines(graph: Graph) -> Iterator[str]:
    left = graph.left
    if graph.name:
        yield f"c {printable(graph.name)}\n"
    yield f"p {'edge' if left is None else 'asn'} {graph.n} {graph.m}\n"
    if left is not None:
        listed = np.flatnonzero(left) + 1
        yield from _lines("n %d\n", len(listed), lambda part: [listed[part].tolist()])

    def columns(part: slice) -> list[Any]:
        u, v, weights = graph.u[part], graph.v[part], graph.weight[part].tolist()
        if left is not None:
            u, v = np.where(left[u], u, v), np.where(left[u], v, u)
        if graph.units.digits or graph.units.exact:
            edges = np.arange(part.start, part.start + len(u))
            weights = [f"{Decimal(weight):f}" for weight in user_weights(graph, edges)]
        return [(u + 1).tolist(), (v + 1).tolist(), weights]

    yield from _lines(f"{'e' if left is None else 'a'} %d %d %s\n", graph.m, columns)


def _point_lines(points: PointSet) -> Iterator[str]:
    dimension, whole = points.coords.shape[1], default_rounding(points.coords) == "nearest"
    numbers = (" %d" if whole else " %r") * dimension + "\n"
    unscaled, scale = points.metric._replace(stretch=1.0), points.metric.stretch
    kinds = [kind for kind, metric in METRICS.items() if metric == unscaled]
    kinds = [kind for kind in kinds if dimension_of(kind) == dimension]
    if rounding := _rounding_of(points):
        yield f"c {printable(points.name)}\n"
        if rounding != default_rounding(points.coords):
            yield f"c rounding: {rounding}\n"
        yield f"p geom {points.n} {dimension}\n"
        yield from _lines("v" + numbers, points.n, lambda part: points.coords[part].T.tolist())
    elif kinds:
        yield f"NAME : {printable(points.name)}\nTYPE : TSP\nDIMENSION : {points.n}\n"
        if scale != 1:
            yield f"SCALE : {scale:.0f}\n"
        yield f"EDGE_WEIGHT_TYPE : {kinds[0]}\nNODE_COORD_SECTION\n"
        table = np.column_stack((np.arange(1, points.n + 1), points.coords))
        yield from _lines("%d" + numbers, points.n, lambda part: table[part].T.tolist())
        yield "EOF\n"
    else:
        yield from _graph_lines(points.as_graph())


def _rounding_of(points: PointSet) -> str | None:
    """The `--rounding` that gives this metric, if there is one."""
    norm, rule, stretch = points.metric
    if norm != EUCLIDEAN:
        return None
    if points.units.error and rule == NEAREST:
        return "none"
    return next(name for name in RULES if RULES[name] == rule) if stretch == 1 else None
