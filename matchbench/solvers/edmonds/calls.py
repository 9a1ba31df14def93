"""The two searches, each as one compiled call from the edges to the answer and its proof.

On a small graph a call costs as much as a search, and so does each array that it is handed. So
the state and the arcs come as two plain arrays, which also carry them from one call to the next.
"""

import numpy as np

from matchbench.jit.compiled import entry, shared
from matchbench.model import NONE, Bytes, Floats, Int32s, Int64s
from matchbench.solvers.edmonds.adjacency import Adjacency, Words, adjacency_in
from matchbench.solvers.edmonds.cardinality import forest_for, maximise, write_cover
from matchbench.solvers.edmonds.export import DualArrays, collect_duals, mates
from matchbench.solvers.edmonds.search import grow_alone, grow_together
from matchbench.solvers.edmonds.start import admit_edges, lift_to_floor, start_greedily
from matchbench.solvers.edmonds.state import NEVER, isolate, state_in

ANY_SIZE, MOST_EDGES, PERFECT = range(3)
"""What comes before the gain."""

Cover = tuple[int, Int64s, Int32s, int]
"""The size of a maximum matching; and if that leaves over two vertices or more, the y and the
innermost sets of an odd-set cover, and the number of those sets."""


@entry
def greatest_gain(
    room: Bytes,
    arcs: Words,
    u: Int32s,
    v: Int32s,
    weight: Int64s,
    sign: int,
    size: int,
    largest: int,
    guess: Floats,
    most_scans: int,
) -> tuple[Int32s, DualArrays, Cover | None, tuple[int, int, int, int, int]]:
    """The pairs, the duals, a cover and the counts of `WORK`.

    `largest` bounds the gains of any edges that are yet to come. A later call goes on with the
    edges that have been appended, and with the floor as it then is. Only the first gives a cover,
    if size counts and the pairs leave two vertices or more. If the matching must be perfect, the
    first also stops when a vertex finds no mate. After `most_scans` it gives up, and all that it
    returns but the counts is void.
    """
    graph = adjacency_in(arcs, u, v, weight, sign)
    n = len(graph.start) - 1
    state = state_in(room, n)
    search, work = state.search[0], state.work[0]
    known, search.edges = search.edges, len(u)
    if known:
        lift_to_floor(state)
        admit_edges(state, u, v, weight, known)
    else:
        for edge in range(len(u)):
            largest = max(largest, abs(weight[edge]))
        # An augmenting path has fewer than n edges, so it loses less gain than this bonus.
        isolate(state, 0 if size == ANY_SIZE else -(n * largest + 1), largest)
        start_greedily(state, graph, u, v, weight, sign, guess)
    search.most_scans = most_scans
    wary = size == PERFECT and not known
    if search.most_augmentations != NEVER or grow_alone(state, graph, np.empty(n, np.int32), wary):
        grow_together(state, graph)
    mate = mates(state)
    pairs = _pairs(mate)
    cover = None
    if size != ANY_SIZE and not known and len(pairs) < n // 2:
        cover, scanned = _maximise(graph, mate)
        work.edges_scanned += scanned
    counts = work.edges_scanned, work.dual_steps, work.augmentations, work.shrinks, work.expansions
    return pairs, collect_duals(state), cover, counts


@entry
def most_edges(
    mate: Int32s, arcs: Words, u: Int32s, v: Int32s, weight: Int64s, sign: int
) -> tuple[Int32s, Cover, int]:
    """Extend `mate` to a maximum matching. Gives its pairs, a cover and the edges scanned."""
    cover, scanned = _maximise(adjacency_in(arcs, u, v, weight, sign), mate)
    return _pairs(mate), cover, scanned


@shared
def _maximise(graph: Adjacency, mate: Int32s) -> tuple[Cover, int]:
    forest = forest_for(mate)
    size = maximise(forest, graph)
    n = len(mate) if size < len(mate) // 2 else 0
    vertex, innermost = np.empty(n, np.int64), np.empty(n, np.int32)
    sets = write_cover(forest, vertex, innermost)
    return (size, vertex, innermost, sets), forest.progress[0].edges_scanned


@shared
def _pairs(mate: Int32s) -> Int32s:
    ends, count = np.empty(len(mate), np.int32), 0
    for vertex in range(len(mate)):
        if mate[vertex] != NONE and vertex < mate[vertex]:
            ends[count], ends[count + 1] = vertex, mate[vertex]
            count += 2
    return ends[:count].reshape(count // 2, 2)
