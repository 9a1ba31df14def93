"""T-joins and postman tours, by the reduction in `model.joins`."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from matchbench.api.streets import Streets, as_streets
from matchbench.generate.joins import reduction
from matchbench.inputs.building.from_networkx import Weight
from matchbench.inputs.building.graphs import EdgeList, simplify
from matchbench.inputs.numbers.decimals import Decimals
from matchbench.inputs.objects.arrays import NAME
from matchbench.inputs.problem import warn_of
from matchbench.model import Bools, Int64s, Objective, mates_of
from matchbench.model.totals import as_number
from matchbench.solvers.registry import parse_spec
from matchbench.solving.outcomes import solve_here
from matchbench.support import InputError

Edge = tuple[Any, ...]


@dataclass(frozen=True, eq=False)
class Join:
    """A lightest T-join."""

    edges: list[Edge]  # (u, v), or (u, v, key) in a multigraph
    weight: int | float
    certified: bool  # the independent verifier accepted the proof of the matching behind it


@dataclass(frozen=True, eq=False)
class Tour:
    """A shortest closed walk that takes every edge."""

    walk: list[Hashable]  # its vertices, with the first one again at the end
    edges: list[Edge]  # its steps in order: (from, to), or (from, to, key) in a multigraph
    weight: int | float
    certified: bool


def t_join(graph: object, terminals: Iterable[Hashable], *, weight: Weight = "weight") -> Join:
    """The lightest set of edges in which the terminals, and no other vertices, have odd degree.

    These are shortest paths that pair the terminals up. `graph` is a networkx graph, edge arrays,
    rows of edges or a DataFrame of edges; it may have parallel edges and loops, and no negative
    length. Raises `InputError` if some connected component has an odd number of terminals.

    >>> t_join([("a", "b", 3), ("b", "c", 4), ("a", "c", 9)], ["a", "c"]).edges
    [('a', 'b'), ('b', 'c')]
    """
    streets = as_streets(graph, weight)
    terminal = streets.marked(terminals)
    component = streets.components()
    odd = np.bincount(component[terminal], minlength=len(component)) % 2 == 1
    if odd.any():
        stranded = streets.labels[int(np.argmax(terminal & odd[component]))]
        raise InputError(
            f"the terminals cannot be paired: the connected component of {stranded!r} has an "
            "odd number of them. Add or drop a terminal there, or join it to another component"
        )
    chosen, certified = _lightest_join(streets, terminal)
    edges = streets.named(chosen, streets.u[chosen], streets.v[chosen])
    return Join(edges, as_number(streets.lengths.exact().total(chosen)), certified)


def postman(graph: object, *, weight: Weight = "weight", start: Hashable | None = None) -> Tour:
    """The shortest closed walk along every edge, from `start` or else from the first edge's end.

    `graph` is as for `t_join`, and its edges must be connected. The walk takes a second time the
    edges of a lightest T-join of the vertices of odd degree.

    >>> postman([("a", "b", 3), ("b", "c", 4)], start="b").walk
    ['b', 'c', 'b', 'a', 'b']
    """
    streets = as_streets(graph, weight, takes_all=True)
    u, v, labels = streets.u, streets.v, streets.labels
    first = u[:1] if start is None else np.flatnonzero(streets.marked([start], "start"))
    component = streets.components()
    if len(u) and (apart := component[u] != component[u[0]]).any():
        raise InputError(
            f"no walk takes every edge, since none leads from {labels[u[0]]!r} to "
            f"{labels[u[apart.argmax()]]!r}: keep one connected component, as with "
            "G.subgraph(max(networkx.connected_components(G), key=len))"
        )
    if len(u) and component[first[0]] != component[u[0]]:
        raise InputError(f"the start {start!r} has no edge: start at a vertex that has one")
    odd = np.bincount(np.concatenate((u, v)), minlength=len(labels)) % 2 == 1
    again, certified = _lightest_join(streets, odd)
    taken = np.concatenate((np.arange(len(u)), again))
    steps, walk = _euler_tour(len(labels), u[taken], v[taken], first.tolist())
    _check_tour(streets, taken, steps, walk)
    return Tour(
        [labels[vertex] for vertex in walk.tolist()],
        streets.named(taken[steps], walk[:-1], walk[1:]),
        as_number(streets.lengths.exact().total(taken)),
        certified,
    )


def _lightest_join(streets: Streets, terminal: Bools) -> tuple[Int64s, bool]:
    """The positions of its edges, and whether it is proved. There must be a join."""
    proper = np.flatnonzero(streets.u != streets.v)
    n, one, other = reduction(streets.u[proper], streets.v[proper], terminal)
    zeros = Decimals.whole(np.zeros(len(one) - len(proper), np.int64))
    lengths = Decimals.joined([streets.lengths[proper], zeros])
    tails, heads = one.astype(np.int32), other.astype(np.int32)
    links = EdgeList(n, tails, heads, lengths, lambda link: streets.locate(proper[link]))
    objective = Objective.MIN_PERFECT
    problem = simplify(NAME, NAME, links, objective)
    _, solution, verdict = solve_here(problem.instance, objective, parse_spec("edmonds"))
    assert solution.pairs is not None
    mate = mates_of(n, solution.pairs)
    chosen = proper[mate[one[: len(proper)]] == other[: len(proper)]]
    ends = np.concatenate((streets.u[chosen], streets.v[chosen]))
    if (np.bincount(ends, minlength=len(terminal)) % 2 != terminal).any():
        raise RuntimeError("the edges that were found do not pair up the terminals")
    warn_of(problem, verdict.warning, stacklevel=4)
    return chosen, verdict.certified


def _check_tour(streets: Streets, taken: Int64s, steps: Int64s, walk: Int64s) -> None:
    """Raise unless the walk is closed, and goes once along each of the edges that are `taken`."""
    if len(taken) == 0:
        return
    ends = np.sort([streets.u[taken[steps]], streets.v[taken[steps]]], axis=0)
    follows = np.array_equal(ends, np.sort([walk[:-1], walk[1:]], axis=0))
    if not (follows and walk[0] == walk[-1] and np.array_equal(np.sort(steps), range(len(taken)))):
        raise RuntimeError("the walk that was found is not closed, or misses an edge")


def _euler_tour(n: int, u: Any, v: Any, start: list[int]) -> tuple[Int64s, Int64s]:
    """Hierholzer's walk through a connected graph of even degrees: its edges and its vertices."""
    unused: list[list[int]] = [[] for _ in range(n)]
    for edge, ends in enumerate(zip(u.tolist(), v.tolist(), strict=True)):
        for end in ends:
            unused[end].append(edge)
    both_ends, used = (u ^ v).tolist(), [False] * len(u)
    path, path_edges, walk, steps = start, [], [], []
    while path:
        waiting = unused[path[-1]]
        while waiting and used[waiting[-1]]:
            waiting.pop()
        if waiting:
            used[edge := waiting.pop()] = True
            path.append(both_ends[edge] ^ path[-1])
            path_edges.append(edge)
        else:  # a dead end is final, so the walk comes out backwards, which is as good
            walk.append(path.pop())
            if path_edges:
                steps.append(path_edges.pop())
    return np.array(steps, np.int64), np.array(walk, np.int64)
