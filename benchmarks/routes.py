"""Postman tours and T-joins on a grid of streets. These are the `routes/` rows of `make bench`."""

import functools
import importlib.util
import multiprocessing
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import networkx as nx
import numpy as np
from scipy.sparse import csc_array

import matchbench
from benchmarks import contestants, instances
from benchmarks.contestants import Timing
from benchmarks.table import Failed, Skipped, duration, figure, outcome
from matchbench.generate.gadgets import street_grid
from matchbench.generate.stream import Stream
from matchbench.model.arrays import Int64s

JUNCTIONS = 100_000
TOUR_SECONDS = 5.0
RIVAL_SECONDS = 15.0
"""PyMatching is stopped after this long, and the ratio is then a lower bound."""
SETUP_SECONDS = 3.0  # allowed for its import, which is off its clock
SEEDS = range(instances.SEED, instances.SEED + 5)
"""PyMatching's time differs widely from grid to grid."""
COLUMNS = ["Value", "Ours", "Rival", "Rival's time", "Rival / ours", "Target", "Result"]


@dataclass(frozen=True)
class Row:
    """A row that measures itself."""

    name: str
    measure: Callable[[], list[str]]


@functools.cache
def _streets(seed: int) -> tuple[Int64s, Int64s, Int64s]:
    """The largest connected part of a grid, with lengths from 50 to 200."""
    stream = Stream(f"streets {seed}")
    u, v = street_grid(stream, 8 * JUNCTIONS // 5)
    largest = max(nx.connected_components(nx.Graph(np.column_stack((u, v)).tolist())), key=len)
    kept = np.isin(u, list(largest))
    return u[kept], v[kept], 50 + stream.below(151, int(kept.sum()))


def _proved(found: Any) -> int:
    if not found.certified:
        raise Failed("the answer is not certified")
    return int(found.weight)


def _tour() -> list[str]:
    graph = nx.MultiGraph()
    graph.add_weighted_edges_from(np.column_stack(_streets(instances.SEED)).tolist())
    side = contestants.in_process(lambda: matchbench.postman(graph), _proved)
    side(1)  # loads the compiled code
    ours = contestants.race({"ours": side})["ours"]
    target = [f"ours in {duration(TOUR_SECONDS)}", outcome(ours.seconds <= TOUR_SECONDS)]
    return [str(ours.value), duration(ours.seconds), "", "", "", *target]


def _by_pymatching(seed: int) -> Timing:
    import pymatching

    u, v, length = _streets(seed)
    odd = np.bincount(np.concatenate((u, v))) % 2
    length_of = dict(zip(zip(u.tolist(), v.tolist(), strict=True), length.tolist(), strict=True))

    def solve() -> Any:
        ends = np.column_stack((u, v)).ravel()
        incidence = csc_array((np.ones(len(ends), np.uint8), ends, 2 * np.arange(len(u) + 1)))
        untracked = csc_array((0, len(u)), dtype=np.uint8)  # a fault id per edge would slow it down
        matching = pymatching.Matching.from_check_matrix(
            incidence, weights=length, faults_matrix=untracked
        )
        return matching.decode_to_edges_array(odd)

    def total(edges: Any) -> int:
        return sum(length_of[min(edge), max(edge)] for edge in edges.tolist())

    return contestants.in_process(solve, total)(1)


def _within_limit(seed: int, repeats: int) -> Timing:
    with multiprocessing.Pool(1) as pool:
        try:
            return pool.apply_async(_by_pymatching, (seed,)).get(RIVAL_SECONDS + SETUP_SECONDS)
        except multiprocessing.TimeoutError:
            return Timing(RIVAL_SECONDS, None, stopped=True)


def _join(seed: int) -> list[str]:
    """Both sides go from edge arrays to the join's edges. Ours checks its proof on the clock."""
    if importlib.util.find_spec("pymatching") is None:
        raise Skipped("no PyMatching: pip install pymatching")
    u, v, length = _streets(seed)
    odd = np.flatnonzero(np.bincount(np.concatenate((u, v))) % 2)
    ours = contestants.in_process(lambda: matchbench.t_join((u, v, length), odd), _proved)
    ours(1)  # loads the compiled code
    theirs = functools.partial(_within_limit, seed)
    own, rival = contestants.race({"ours": ours, "theirs": theirs}).values()
    ratio, sign = rival.seconds / own.seconds, "> " * rival.stopped
    against = ["PyMatching", sign + duration(rival.seconds), sign + figure(ratio)]
    return [str(own.value), duration(own.seconds), *against, "1", outcome(ratio >= 1)]


ROWS = [
    Row(f"routes/postman-{JUNCTIONS}", _tour),
    *(Row(f"routes/t-join-{JUNCTIONS}-s{s}", functools.partial(_join, s)) for s in SEEDS),
]
