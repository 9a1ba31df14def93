"""Any list of edges to a simple graph with integer weights."""

import operator
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matchbench.formats.build.loaded import Loaded
from matchbench.formats.kernels.parallel import mark_parallel, orient
from matchbench.formats.limits import check_size
from matchbench.formats.numbers.decimals import Decimals, Locate
from matchbench.formats.numbers.values import to_decimals
from matchbench.formats.numbers.weights import integer_weights
from matchbench.model.arrays import Bools, Int32s, Int64s
from matchbench.model.errors import InputError
from matchbench.model.exact import Exact
from matchbench.model.instance import Graph, Units
from matchbench.model.objective import Objective
from matchbench.model.text import counted, printable, shown


@dataclass(frozen=True)
class EdgeList:
    """Edges as an input gave them, loops and repeats included. `simplify` overwrites the arrays."""

    n: int
    u: Int32s  # from 0 to n - 1
    v: Int32s
    weights: Decimals
    locate: Locate  # by edge
    labels: Sequence[Hashable] = ()
    left: Bools | None = None

    def where(self, keep: Bools) -> "EdgeList":
        """Some of the edges."""
        if keep.all():
            return self

        def locate(edge: int) -> str:
            return self.locate(np.flatnonzero(keep)[edge])

        return replace(
            self, u=self.u[keep], v=self.v[keep], weights=self.weights[keep], locate=locate
        )


def build_graph(
    name: str,
    n: int,
    u: Any,
    v: Any,
    weights: Any,
    objective: Objective,
    labels: Sequence[Hashable] = (),
) -> Loaded:
    """Check and scale the edges (u[i], v[i]), numbered from 0. The arguments are not changed.

    Weights are any real numbers, or None for 1 each. Loops are dropped, and of parallel edges
    the best for the objective is kept.
    """
    place, n = printable(name), operator.index(n)
    if n < 0 or len(labels) not in (0, n):
        raise InputError(f"{place}: there are {n} vertices and {counted(len(labels), 'label')}")
    check_size(place, n)
    edges = listed_edges(place, n, _vertices(place, n, u), _vertices(place, n, v), weights, labels)
    return simplify(name, place, edges, objective)


def listed_edges(
    place: str, n: int, u: Any, v: Any, weights: Any, labels: Sequence[Hashable]
) -> EdgeList:
    """Edges between valid vertices, with their weights checked. It takes over `u` and `v`."""
    tails, heads = u.astype(np.int32, copy=False), v.astype(np.int32, copy=False)
    if weights is None:
        weights = np.ones(len(tails), np.int8)
    elif hasattr(weights, "__array__"):
        weights = np.asarray(weights)
    flat = hasattr(weights, "__len__") and getattr(weights, "ndim", 1) == 1
    if not flat or not len(tails) == len(heads) == len(weights):
        raise InputError(f"{place}: the ends and the weights must be flat arrays of one length")

    def locate(edge: int) -> str:
        ends = [labels[end] if len(labels) else end for end in (tails[edge], heads[edge])]
        return f"{place}: edge {shown(ends[0])} to {shown(ends[1])}"

    return EdgeList(n, tails, heads, to_decimals(weights, locate), locate, labels)


def _vertices(place: str, n: int, ends: Any) -> Int32s:
    try:
        array = np.asarray(ends)
    except ValueError:  # ragged
        array = np.empty((0, 0))
    if array.ndim != 1 or (len(array) and array.dtype.kind not in "iuf"):
        raise InputError(f"{place}: the ends of the edges must be a flat array of integers")
    if len(array) == 0:
        return np.empty(0, np.int32)
    valid = (array >= 0) & (array < n)
    if array.dtype.kind == "f":
        valid &= np.rint(array) == array
    if not valid.all():
        raise InputError(f"{place}: vertex {array[valid.argmin()]} is not one of 0 to {n - 1}")
    return array.astype(np.int32)


def simplify(name: str, place: str, edges: EdgeList, objective: Objective) -> Loaded:
    """Drop loops, scale the weights, and keep the best of parallel edges. O(n + m)."""
    check_size(place, edges.n, len(edges.u))
    u, v = np.ascontiguousarray(edges.u), np.ascontiguousarray(edges.v)
    dropped = np.empty(len(u), np.bool_)
    loops, ascending = orient(u, v, dropped)
    if loops:  # they must not set the scale
        edges.weights.mantissa[dropped] = edges.weights.exponent[dropped] = 0
    weight, units = integer_weights(edges.n, edges.weights, edges.locate)
    sign = Objective(objective).sign
    differ = not ascending and _mark_parallel(edges.n, u, v, weight, sign, dropped)
    if units.exact and np.count_nonzero(dropped) > loops:
        differ = _mark_parallel_exactly(edges.n, u, v, units.exact, sign, dropped)
    warnings = []
    if np.count_nonzero(dropped):
        parallel = int(np.count_nonzero(dropped)) - loops
        warnings.append(f"{place}: {_what_was_dropped(loops, parallel, sign)}")
        units = replace(units, exact=units.exact and units.exact[~dropped])
        u, v, weight = (_compacted(column, ~dropped) for column in (u, v, weight))
    graph = Graph(name, edges.n, u, v, weight, units, edges.labels, edges.left)
    return Loaded(graph, warnings, _precision(units), differ)


def _compacted(column: NDArray[Any], keep: Bools) -> NDArray[Any]:
    """The kept values, moved to the front so that a large graph is not held twice."""
    count = np.count_nonzero(keep)
    column[:count] = column[keep]
    return column[:count]


def _mark_parallel(n: int, u: Int32s, v: Int32s, weight: Int64s, sign: int, dropped: Bools) -> bool:
    span = n + 1
    if span > 16 * len(u):  # mostly isolated vertices, which are not worth their memory
        used, ends = np.unique(np.concatenate((u, v)), return_inverse=True)
        span, (u, v) = len(used) + 1, ends.astype(np.int32).reshape(2, -1)
    return mark_parallel(u, v, weight, sign, np.zeros(len(u) + 2 * span, np.int32), dropped)


def _mark_parallel_exactly(
    n: int, u: Int32s, v: Int32s, exact: Exact, sign: int, dropped: Bools
) -> bool:
    """Choose again, by the user's own weights, among those that rounding may have made equal."""
    if exact.mantissa.dtype != object:  # mostly each edge is just listed in both directions
        parts = (exact.mantissa, exact.exponent.astype(np.int64))
        if not any(_mark_parallel(n, u, v, part, 0, dropped.copy()) for part in parts):
            return False
    pair, rank = u * np.int64(n) + v, np.zeros(len(u), np.int64)
    rivals = np.isin(pair, pair[dropped])
    rank[rivals] = np.unique(np.array(exact[rivals].values()), return_inverse=True)[1]
    np.equal(u, v, out=dropped)
    return _mark_parallel(n, u, v, rank, sign, dropped)


def _what_was_dropped(loops: int, parallel: int, sign: int) -> str:
    parts = [counted(loops, "self-loop")] if loops else []
    if parallel:
        best = {1: "heaviest", -1: "lightest", 0: "first"}[sign]
        parts.append(f"{counted(parallel, 'parallel edge')}, keeping the {best} of each pair")
    return "dropped " + " and ".join(parts)


def _precision(units: Units) -> list[str]:
    if units.coarse:
        return ["the weights span more digits than solvers take, so they are solved in rounds"]
    if units.error:
        decimals = counted(units.digits, "decimal")
        return [f"solvers get the weights rounded to {decimals}, each by at most {units.error:g}"]
    exact = f"weights are exact, with {counted(units.digits, 'decimal')}"
    return [exact] if units.digits > 0 else []
