"""Any list of edges to a simple graph with integer weights, and what its user should know."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from matchbench.inputs.kernels.parallel import mark_parallel, orient
from matchbench.inputs.limits import check_memory, check_size
from matchbench.inputs.numbers.decimals import Decimals, Locate, integer_weights
from matchbench.inputs.numbers.parsing import parse_cells, to_decimals
from matchbench.inputs.problem import Problem
from matchbench.model import Graph, Objective, Units
from matchbench.model.arrays import Bools, Int32s, Int64s
from matchbench.model.exact import Exact
from matchbench.support import Remark, counted, printable, shown

Labels: TypeAlias = Sequence[Hashable]

_PLACES = 20  # more decimals of a mean than a weight keeps


@dataclass(frozen=True)
class EdgeList:
    """Edges as an input gave them, loops and repeats included. `simplify` overwrites the arrays."""

    n: int
    u: Int32s  # from 0 to n - 1
    v: Int32s
    weights: Decimals
    locate: Locate  # by edge
    labels: Labels = ()
    left: Bools | None = None
    is_ordered: bool = False  # a pair is to be shown in the order of its ends here

    def where(self, keep: Bools) -> "EdgeList":
        """Some of the edges."""
        if keep.all():
            return self

        def locate(edge: int) -> str:
            return self.locate(np.flatnonzero(keep)[edge])

        kept = self.weights[keep]
        return replace(self, u=self.u[keep], v=self.v[keep], weights=kept, locate=locate)


def build_graph(
    name: str, n: int, u: Any, v: Any, weights: Any, objective: Objective, labels: Labels = ()
) -> Problem:
    """The graph of the edges (u[i], v[i]), from 0 to n - 1. The arguments are not changed.

    Weights are any real numbers, or None for 1 each. Loops are dropped, and of parallel edges
    the best for the objective is kept.
    """
    place, (tails, heads) = printable(name), np.array([u, v], np.int32)
    return simplify(name, place, listed_edges(place, n, tails, heads, weights, labels), objective)


def listed_edges(place: str, n: int, u: Any, v: Any, weights: Any, labels: Labels) -> EdgeList:
    """Edges between valid vertices, with their weights checked. It takes over `u` and `v`."""
    tails, heads = u.astype(np.int32, copy=False), v.astype(np.int32, copy=False)
    weights = np.ones(len(tails), np.int8) if weights is None else weights

    def locate(edge: int) -> str:
        ends = [labels[end] if len(labels) else end for end in (tails[edge], heads[edge])]
        return f"{place}: edge {shown(ends[0])} to {shown(ends[1])}"

    return EdgeList(n, tails, heads, to_decimals(weights, locate), locate, labels)


def simplify(name: str, place: str, edges: EdgeList, objective: Objective) -> Problem:
    """Drop loops, scale the weights, and keep the best of parallel edges. O(n + m)."""
    check_size(place, edges.n, len(edges.u))
    u, v = np.ascontiguousarray(edges.u), np.ascontiguousarray(edges.v)
    dropped = np.empty(len(u), np.bool_)
    flipped = u > v if edges.is_ordered else None
    loops, ascending = orient(u, v, dropped)
    if loops:  # they must not set the scale
        edges.weights.mantissa[dropped] = edges.weights.exponent[dropped] = 0
    weight, units = integer_weights(edges.n, edges.weights, edges.locate)
    sign = Objective(objective).sign
    differ = not ascending and _mark_parallel(edges.n, u, v, weight, sign, dropped)
    if units.exact and np.count_nonzero(dropped) > loops:
        differ = _mark_parallel_exactly(edges.n, u, v, units.exact, sign, dropped)
    warnings: list[str] = []
    if np.count_nonzero(dropped):
        parallel = int(np.count_nonzero(dropped)) - loops
        warnings.append(Remark(place, _what_was_dropped(loops, parallel, sign)))
        units = replace(units, exact=units.exact and units.exact[~dropped])
        u, v, weight = (_compacted(column, ~dropped) for column in (u, v, weight))
        flipped = None if flipped is None else flipped[~dropped]
    graph = Graph(name, edges.n, u, v, weight, units, edges.labels, edges.left, flipped)
    return Problem(
        graph, precision_notes(units), warnings, merged_for=objective if differ else None
    )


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
    parallel = np.isin(pair, pair[dropped])
    rank[parallel] = np.unique(np.array(exact[parallel].values()), return_inverse=True)[1]
    np.equal(u, v, out=dropped)
    return _mark_parallel(n, u, v, rank, sign, dropped)


def _what_was_dropped(loops: int, parallel: int, sign: int) -> str:
    parts = [counted(loops, "self-loop")] if loops else []
    if parallel:
        best = {1: "heaviest", -1: "lightest", 0: "first"}[sign]
        parts.append(f"{counted(parallel, 'parallel edge')}, keeping the {best} of each pair")
    return "dropped " + " and ".join(parts)


def precision_notes(units: Units) -> tuple[str, ...]:
    """What to say of how the weights were scaled."""
    if units.coarse:
        return ("the weights span more digits than solvers take, so they are solved by refinement",)
    decimals = counted(units.digits, "decimal")
    if units.error:
        return (f"solvers get the weights rounded to {decimals}, each by at most {units.error:g}",)
    return (f"weights are exact, with {decimals}",) if units.digits > 0 else ()


def combined(edges: EdgeList, how: str) -> EdgeList:
    """Each pair once, with the `mean`, `sum`, `min` or `max` of the weights listed for it."""
    if len(edges.u) == 0:
        return edges
    pairs = np.minimum(edges.u, edges.v) * np.int64(edges.n) + np.maximum(edges.u, edges.v)
    order = np.argsort(pairs, kind="stable")
    starts = np.flatnonzero(np.diff(pairs[order], prepend=-1))
    exact = edges.weights.exact()[order]
    least = int(exact.exponent.min()) - (_PLACES if how == "mean" else 0)
    values = exact.mantissa.astype(object) * 10 ** (exact.exponent.astype(object) - least)
    values = {"min": np.minimum, "max": np.maximum}.get(how, np.add).reduceat(values, starts)
    if how == "mean":
        values //= np.diff(starts, append=len(order)).astype(object)
    first = order[starts]

    def locate(edge: int) -> str:
        return edges.locate(first[edge])

    weights = parse_cells("".join(f"{Decimal(value)}e{least}\n" for value in values), locate)
    return replace(edges, u=edges.u[first], v=edges.v[first], weights=weights, locate=locate)


def with_two_sides(place: str, entries: EdgeList, rows: int, columns: int) -> EdgeList:
    """The bipartite graph of rows against columns, in which the columns come after the rows."""
    check_size(place, rows + columns)
    check_memory(place, rows + columns)
    left = np.zeros(rows + columns, np.bool_)
    left[:rows] = True
    return replace(entries, n=rows + columns, v=entries.v + rows, left=left)
