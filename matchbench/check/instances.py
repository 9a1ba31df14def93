"""Small seeded instances from every family, roughened so that they reach a solver's rare paths."""

import itertools
import random
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from matchbench.check.graphs import with_vertices
from matchbench.check.scope import NESTED, Scope
from matchbench.generate import FAMILIES, Recipe
from matchbench.model import Graph, Instance, PointSet

Edges = dict[tuple[int, int], int]
"""The weight of each edge, by its lower and its higher end."""

_SPREADS = (1, 2, 3, 5, 10, 20, 20, 100, 1000)  # from the least weight to the greatest


def draw(scope: Scope, families: Sequence[str], seed: int) -> Iterator[Instance]:
    """Instances without end. The families take turns, and the first instances are the smallest."""
    for index, family in enumerate(itertools.cycle(families)):
        rng = random.Random(f"{seed} {index}")
        n = _size(scope, index, rng)
        instance = _nested(n, scope, rng) if family == NESTED else _of_family(family, n, rng)
        instance = with_vertices(instance, np.arange(instance.n) < n)
        if not _can_stay_points(instance, n, scope) or rng.random() < 0.5:
            instance = _roughened(instance.as_graph(), n, scope, rng)
        yield replace(instance, name=f"instance {index + 1} ({family})")


def _size(scope: Scope, index: int, rng: random.Random) -> int:
    """Under a perfect objective most sizes are even, since an odd one is infeasible at a glance."""
    low, high = scope.min_size, min(scope.max_size, scope.min_size + 4 + index // 2)
    n = rng.randint(low, rng.choice((high, high, (2 * low + high) // 3)))
    if n % 2 and _wants_perfect_matching(scope, rng):
        return n - 1 if n > low else min(n + 1, scope.max_size)
    return n


def _wants_perfect_matching(scope: Scope, rng: random.Random) -> bool:
    return scope.needs_perfect_matching or (scope.objective.perfect and rng.random() < 0.8)


def _of_family(name: str, n: int, rng: random.Random) -> Instance:
    family = FAMILIES[name]
    kinds = [kind for kind in family.weights if kind != "unit" or rng.random() < 0.2]
    recipe: dict[str, float] = {}
    if parameter := family.parameter:
        level = round(parameter.default * 2 ** rng.uniform(-2.5, 3.5), 2)
        recipe[parameter.name] = min(max(level, parameter.low), parameter.high)
    if family.points:  # in a small square, distances tie and points coincide
        recipe["max_weight"] = rng.choice((3, 10, 100, 10_000))
    weights = rng.choice(kinds or family.weights)
    return Recipe(name, n, rng.getrandbits(63), weights, **recipe).build()  # type: ignore[arg-type]


def _nested(n: int, scope: Scope, rng: random.Random) -> Graph:
    """Odd cycles of odd cycles, whose edges gain more the deeper they lie, and some stray edges."""
    gains: Edges = {}

    def join(vertices: range, depth: int) -> None:
        """Make an odd number of vertices one blossom."""
        if len(vertices) < 3:
            return
        sizes = [1] * min(len(vertices), rng.choice((3, 3, 5)))
        for _ in range((len(vertices) - len(sizes)) // 2):
            sizes[min(rng.randrange(len(sizes)), rng.randrange(len(sizes)))] += 2
        ends = [0, *itertools.accumulate(sizes)]
        children = [vertices[start:stop] for start, stop in itertools.pairwise(ends)]
        for child, following in itertools.pairwise([*children, children[0]]):
            gains[_edge(rng.choice(child), rng.choice(following))] = 8 * depth + rng.randrange(6)
            join(child, depth + 1)

    start = 0
    while start < n:
        size = rng.randrange(1, n - start + 1, 2)
        join(range(start, start + size), 2)
        start += size
    for _ in range(rng.randint(n // 4, n) if n > 1 else 0):
        gains.setdefault(_edge(*rng.sample(range(n), 2)), rng.randint(1, 30))
    if scope.objective.sign < 0:
        most = max(gains.values(), default=0)
        gains = {edge: most + 1 - gain for edge, gain in gains.items()}
    return _graph(n, list(gains.items()))


def _can_stay_points(instance: Instance, n: int, scope: Scope) -> bool:
    if not isinstance(instance, PointSet) or instance.n != n or not scope.has_shape(instance):
        return False
    weights = instance.as_graph().weight
    return bool(((scope.min_weight <= weights) & (weights <= scope.max_weight)).all())


def _roughened(graph: Graph, n: int, scope: Scope, rng: random.Random) -> Graph:
    """The graph on n vertices and in scope, perhaps with other weights and in another order."""
    ends = zip(graph.u.tolist(), graph.v.tolist(), strict=True)
    edges = _in_scope(dict(zip(ends, graph.weight.tolist(), strict=True)), n, scope, rng)
    weighted = list(zip(edges, _reweighted(list(edges.values()), scope, rng), strict=True))
    if rng.random() < 0.5:
        number = rng.sample(range(n), n)
        weighted = [(_edge(number[u], number[v]), weight) for (u, v), weight in weighted]
        rng.shuffle(weighted)
    return _graph(n, weighted)


def _in_scope(edges: Edges, n: int, scope: Scope, rng: random.Random) -> Edges:
    """Drop and add edges. Neighbours in `order` are on different sides, so any may be joined."""
    order = rng.sample(range(n), n)
    if "bipartite" in scope.only:
        left = set(order[::2])
        edges = {(u, v): weight for (u, v), weight in edges.items() if (u in left) != (v in left)}
    weights = list(edges.values()) or [1, 2, 3]

    def add(u: int, v: int) -> None:
        edges.setdefault(_edge(u, v), rng.choice(weights))

    if "complete" in scope.only:
        for u, v in itertools.combinations(range(n), 2):
            add(u, v)
    if _wants_perfect_matching(scope, rng):
        for u, v in zip(order[::2], order[1::2], strict=False):
            add(u, v)
    if "connected" in scope.only:
        from networkx.utils import UnionFind

        components = UnionFind()
        for edge in edges:
            components.union(*edge)
        for u, v in itertools.pairwise(order):
            if components[u] != components[v]:
                components.union(u, v)
                add(u, v)
    return edges


def _reweighted(weights: list[int], scope: Scope, rng: random.Random) -> list[int]:
    """The weights as they are, or of mixed scales, or in a range with ties or negatives."""
    least, greatest = min(weights, default=0), max(weights, default=0)
    if scope.min_weight <= least and greatest <= scope.max_weight and rng.random() < 0.3:
        return weights
    if rng.random() < 0.2:
        return mixed_scales(len(weights), scope.min_weight, scope.max_weight, rng)
    spread = rng.choice((*_SPREADS, scope.max_weight - scope.min_weight))
    low = scope.nearest_weight(rng.choice((1, 1, 1, 1, 0, 0, -(spread // 3), -spread)))
    spread = min(spread, scope.max_weight - low)
    if rng.random() < 0.25:
        return [low + rng.randint(0, spread) for _ in weights]
    return [low + (w - least) * (spread + 1) // (greatest - least + 1) for w in weights]


def mixed_scales(count: int, low: int, high: int, rng: random.Random) -> list[int]:
    """Weights in a range: of many magnitudes, or small ones among a few equal penalties."""
    bits, signs = max(high, -low).bit_length(), rng.choice(((1,), (1,), (1, -1)))
    if rng.random() < 0.6:
        noise = rng.choice((0, 1))
        powers = [1 << rng.randint(0, bits) for _ in range(count)]
        sizes = [power + noise * rng.randrange(power) for power in powers]
    else:
        penalty, share = 1 << rng.randint(bits // 2, bits), rng.choice((0.1, 0.4, 0.8))
        sizes = [penalty * (rng.random() < share) + rng.randrange(20) for _ in range(count)]
    side = 1 if high > 0 else -1
    return [min(max(side * rng.choice(signs) * size, low), high) for size in sizes]


def _edge(u: int, v: int) -> tuple[int, int]:
    return min(u, v), max(u, v)


def _graph(n: int, weighted: list[tuple[tuple[int, int], int]]) -> Graph:
    u, v, weight = np.array([(*edge, w) for edge, w in weighted], np.int64).reshape(-1, 3).T
    return Graph("", n, u.astype(np.int32), v.astype(np.int32), weight)
