"""Small seeded graphs, and optima from brute force and networkx to hold the solvers against."""

import functools
import itertools
import random

import networkx as nx

from matchbench.check.instances import mixed_scales
from matchbench.model.instance import Graph
from matchbench.model.objective import Objective

WEIGHT_RANGES = [(1, 1), (1, 2), (0, 3), (-5, 5), (-9, -1), (1, 20), (1, 10**6), (-1000, 1000)]


def graph_of(n, edges):
    """A graph from (u, v, weight) triples, numbered from 0."""
    return Graph(
        "test",
        n,
        [min(u, v) for u, v, _ in edges],
        [max(u, v) for u, v, _ in edges],
        [w for _, _, w in edges],
    )


@functools.cache  # so a test must leave it as it is
def random_graph(seed, most=10):
    """Up to `most` vertices, any density, with ties, zeros, negatives and mixed scales."""
    rng = random.Random(seed)
    n = rng.randint(0, most)
    density = rng.choice([1.5 / (n + 1), 3 / (n + 1), 0.3, 0.6, 1.0])
    low, high = rng.choice(WEIGHT_RANGES)
    pairs = [pair for pair in itertools.combinations(range(n), 2) if rng.random() < density]
    rng.shuffle(pairs)
    weights = [rng.randint(low, high) for _ in pairs]
    if rng.random() < 0.25:
        weights = mixed_scales(len(pairs), -(2**30), 2**30, rng)
    return graph_of(n, [(u, v, w) for (u, v), w in zip(pairs, weights, strict=True)])


def nested_blossoms(depth):
    """Each blossom is the last one and two more vertices; a pendant edge must open them all."""
    edges = []
    for level in range(1, depth + 1):
        a, b, weight = 2 * level - 1, 2 * level, 4 * (depth - level) + 10
        edges += [(a, b, weight), (a, max(a - 2, 0), weight), (b, b - 2, weight)]
    return graph_of(2 * depth + 2, [*edges, (0, 2 * depth + 1, 1)])


def weight_table(instance):
    graph = instance.as_graph()
    ends = zip(graph.u.tolist(), graph.v.tolist(), strict=True)
    return dict(zip(ends, graph.weight.tolist(), strict=True))


def _rank(objective, size, weight):
    """What the objective maximises."""
    gain = objective.sign * weight
    return gain if objective is Objective.MAX_WEIGHT else (size, gain)


def value_of(instance, objective, pairs):
    """A matching's value, comparable with the oracles'; None stands for infeasible."""
    if pairs is None:
        return None
    pairs = [(min(int(u), int(v)), max(int(u), int(v))) for u, v in pairs]
    assert len({end for pair in pairs for end in pair}) == 2 * len(pairs)
    table = weight_table(instance)
    return _rank(objective, len(pairs), sum(table[pair] for pair in pairs))


def brute_force(instance, objective):
    """The optimal value, by trying every mate for the lowest vertex left."""
    heaviest = _heaviest_by_size(
        instance.n, frozenset(weight_table(instance).items()), objective.sign
    )
    if objective.perfect and 2 * max(heaviest) < instance.n:
        return None
    return max(_rank(objective, size, objective.sign * gain) for size, gain in heaviest.items())


@functools.cache  # every solver meets the same seeded graphs, and objectives of one sign share them
def _heaviest_by_size(n, edges, sign):
    """The greatest gain of a matching, for each size that one can have."""
    table = dict(edges)

    @functools.cache
    def best(left):
        if not left:
            return {0: 0}
        u, rest = left[0], left[1:]
        found = dict(best(rest))
        for i, v in enumerate(rest):
            if (u, v) in table:
                for size, gain in best(rest[:i] + rest[i + 1 :]).items():
                    total = gain + sign * table[u, v]
                    found[size + 1] = max(total, found.get(size + 1, total))
        return found

    return best(tuple(range(n)))


def by_networkx(instance, objective):
    """The optimal value according to networkx."""
    gains = tuple((*edge, objective.sign * w) for edge, w in weight_table(instance).items())
    pairs = _networkx_pairs(gains, most_edges=objective is not Objective.MAX_WEIGHT)
    if objective.perfect and 2 * len(pairs) < instance.n:
        return None
    return value_of(instance, objective, pairs)


@functools.cache
def _networkx_pairs(gains, most_edges):
    shift = 1 + max((abs(gain) for *_, gain in gains), default=0) if most_edges else 0
    graph = nx.Graph()
    graph.add_weighted_edges_from((u, v, gain + shift) for u, v, gain in gains)
    return nx.max_weight_matching(graph, maxcardinality=most_edges)
