"""From an instance that fails to a simpler one that fails too, one small change at a time.

Each change lowers `complexity`, so shrinking ends. Where it ends, no single change of the kinds
below still fails; a smaller instance may exist elsewhere.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from matchbench.check.graphs import as_edges, digest, with_edges, with_vertices
from matchbench.check.scope import Scope
from matchbench.check.trials import Trial
from matchbench.model import Bools, Graph, Instance, Int64s, PointSet


def complexity(instance: Instance, scope: Scope) -> tuple[int, int, bool, int]:
    """Fewer edges come first, then fewer vertices, a graph before points, and weights near 1."""
    if isinstance(instance, PointSet):
        return instance.m, instance.n, True, 0
    distances = np.abs(instance.weight - scope.nearest_weight(1))
    return instance.m, instance.n, False, sum(distances.tolist())


class Shrinker:
    """`fails` gives an instance's trial if it fails in the right way, and None otherwise.

    It may raise, and `shrink` can then be called again. `reached` gets the steps after each one.
    """

    def __init__(
        self,
        start: Trial,
        scope: Scope,
        fails: Callable[[Instance], Trial | None],
        reached: Callable[[list[Trial]], None],
    ) -> None:
        self._steps = [start]
        self._scope = scope
        self._fails = fails
        self._reached = reached
        self._tried: set[str] = set()

    def shrink(self) -> None:
        """Go on until nothing helps. Simpler weights often let more edges go."""
        self._list_edges()
        while True:
            count = len(self._steps)
            self._drop_vertices()
            self._drop_matched_pairs()
            self._list_edges()
            if isinstance(self.best, Graph):
                self._drop_edges()
                self._drop_vertices()
                self._shorten_paths()
                if len(self._steps) == count:
                    self._simplify_weights()
            if len(self._steps) == count:
                return

    @property
    def best(self) -> Instance:
        """The simplest instance so far."""
        return self._steps[-1].instance

    @property
    def _graph(self) -> Graph:
        return self.best.as_graph()

    def _try(self, candidate: Instance) -> bool:
        scope = self._scope
        if candidate.n < min(scope.min_size, self.best.n):
            return False
        if complexity(candidate, scope) >= complexity(self.best, scope):
            return False
        if (key := digest(candidate)) in self._tried:
            return False
        trial = self._fails(candidate)
        self._tried.add(key)
        if trial:
            self._steps = [*self._steps, trial]
            self._reached(self._steps)
        return trial is not None

    def _list_edges(self) -> None:
        """Points become a graph, whose edges can go and whose weights can change."""
        if graph := as_edges(self.best):
            self._try(graph)

    def _drop_runs(self, count: Callable[[], int], keeping: Callable[[Bools], Instance]) -> None:
        """Drop halves, then quarters, and so on down to single items."""
        length = count()
        while length > 0:
            start = 0
            while start < count():
                keep = np.ones(count(), np.bool_)
                keep[start : start + length] = False
                if not self._try(keeping(keep)):
                    start += length
            length = (length + 1) // 2 if length > 1 else 0

    def _drop_vertices(self) -> None:
        self._drop_runs(lambda: self.best.n, lambda keep: with_vertices(self.best, keep))

    def _drop_edges(self) -> None:
        self._drop_runs(lambda: self._graph.m, lambda keep: with_edges(self._graph, keep))

    def _drop_matched_pairs(self) -> None:
        """Without a pair of the optimum, the rest is still optimal, and still perfect if it was."""
        index = 0
        while optimum := self._steps[-1].optimum:
            if optimum.solution.pairs is None or index >= len(optimum.solution.pairs):
                return
            keep = np.ones(self.best.n, np.bool_)
            keep[optimum.solution.pairs[index]] = False
            if not self._try(with_vertices(self.best, keep)):
                index += 1

    def _shorten_paths(self) -> None:
        edge = 0
        while edge < self._graph.m:
            if not any(map(self._try, _bypasses(self._graph, edge))):
                edge += 1

    def _simplify_weights(self) -> None:
        """Move weights towards 1: all together, then those of a vertex, equal ones, and each."""
        graph, target = self._graph, self._scope.nearest_weight(1)
        levels, rank = np.unique(graph.weight, return_inverse=True)
        self._try_weights(np.full(graph.m, target))
        self._try_weights(_between(rank + target - np.searchsorted(levels, target), graph, target))
        for divisor in (1000, 10, 3, 2):
            while self._try_weights(target + _divided(self._graph.weight - target, divisor)):
                pass
        self._lower(np.ones(graph.m, np.bool_), target)
        for vertex in range(graph.n):
            self._lower((graph.u == vertex) | (graph.v == vertex), target)
        for level in np.unique(self._graph.weight):
            self._lower(self._graph.weight == level, target)
        for edge in range(graph.m):
            self._lower(np.arange(graph.m) == edge, target)

    def _lower(self, edges: Bools, target: int) -> None:
        """Move some weights by the same amount, as far as halving the step finds."""
        step = int(np.abs(self._graph.weight[edges] - target).max(initial=0))
        while step:
            weight = self._graph.weight
            self._try_weights(weight - np.where(edges, np.clip(weight - target, -step, step), 0))
            step //= 2

    def _try_weights(self, weight: Int64s) -> bool:
        return self._try(replace(self._graph, weight=weight))


def _divided(values: Int64s, divisor: int) -> Int64s:
    """Rounded towards zero."""
    return np.sign(values) * (np.abs(values) // divisor)


def _between(weight: Int64s, graph: Graph, target: int) -> Int64s:
    """Each kept between the graph's own and the target, and so within the solver's range."""
    return np.clip(weight, np.minimum(graph.weight, target), np.maximum(graph.weight, target))


def _bypasses(graph: Graph, edge: int) -> Iterator[Instance]:
    """Graphs in which a path x, a, b, y through this edge is one edge x, y, and a and b are gone.

    Cycles keep their parity, and an alternating path gains the same as before.
    """
    a, b = graph.u[edge], graph.v[edge]
    at_a, at_b = (np.flatnonzero((graph.u == end) | (graph.v == end)) for end in (a, b))
    if len(at_a) + len(at_b) > 6:
        return
    keep = np.ones(graph.n, np.bool_)
    keep[[a, b]] = False
    for first in at_a[at_a != edge]:
        for last in at_b[at_b != edge]:
            ends = graph.u[first] + graph.v[first] - a, graph.u[last] + graph.v[last] - b
            x, y = sorted(ends)
            if x != y and not ((graph.u == x) & (graph.v == y)).any():
                u, v, weight = graph.u.copy(), graph.v.copy(), graph.weight.copy()
                total = weight[first] - weight[edge] + weight[last]
                u[first], v[first], weight[first] = x, y, total.clip(weight.min(), weight.max())
                yield with_vertices(replace(graph, u=u, v=v, weight=weight), keep)
