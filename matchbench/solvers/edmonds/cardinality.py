"""Edmonds' search for a matching with the most edges, and the odd-set cover that proves it.

A phase grows a tree from every unmatched vertex, breadth first, and retires the two trees of each
augmenting path. Blossoms are sets in a union-find structure. A phase takes nearly linear time, and
the forest of the one that finds no path gives the cover: there, every edge of an even vertex leads
to an odd one or stays within its blossom. There are at most n / 2 phases, and usually a few.
"""

from typing import NamedTuple

import numpy as np

from matchbench.jit.compiled import kernel, prefetch, record, shared
from matchbench.model import NONE, Int32s, Int64s, Records
from matchbench.solvers.edmonds.adjacency import Adjacency
from matchbench.solvers.edmonds.karp_sipser import match_greedily
from matchbench.solvers.edmonds.state import CACHED_VERTICES, EVEN, ODD, UNLABELLED

LABEL = record(
    parity=np.int32,
    root=np.int32,  # if labelled
    towards_base=np.int32,  # the union-find link; a blossom's base points at itself
    parent=np.int32,  # if it was ever odd: the even vertex that reached it
    bridge_near=np.int32,  # if a blossom made it even: its side's end of the closing edge,
    bridge_far=np.int32,  # and the other end; else NONE
    visit=np.int64,  # the last search for a common ancestor that passed here
)
PROGRESS = record(queued=np.int64, visits=np.int64, edges_scanned=np.int64)


class Forest(NamedTuple):
    """A matching, and the alternating trees of the current phase."""

    mate: Int32s  # or NONE; a tree whose root has a mate is retired
    label: Records  # LABEL
    queue: Int32s  # the even vertices, in the order found
    pending: Int32s  # a vertex, its new mate, and so on: what an augmentation has yet to carry out
    progress: Records  # one PROGRESS


@shared
def forest_for(mate: Int32s) -> Forest:
    """Room for the phases that extend a matching."""
    n = len(mate)
    queue, pending = np.empty(n, np.int32), np.empty(2 * n + 2, np.int32)
    return Forest(mate, np.empty(n, LABEL), queue, pending, np.empty(1, PROGRESS))


@kernel
def maximise(forest: Forest, graph: Adjacency) -> int:
    """Extend the forest's matching to a maximum one, and return its size."""
    progress, matched = forest.progress[0], 0
    progress.edges_scanned = match_greedily(forest.mate, graph, forest.queue, forest.pending)
    progress.queued, progress.visits = len(forest.mate), 0
    for vertex in range(len(forest.mate)):
        forest.queue[vertex], forest.label[vertex].visit = vertex, 0
    while _phase(forest, graph):
        pass
    for vertex in range(len(forest.mate)):
        matched += forest.mate[vertex] != NONE
    return matched // 2


@kernel
def write_cover(forest: Forest, y: Int64s, innermost: Int32s) -> int:
    """The odd-set cover of a maximum matching's last forest. Returns the number of sets.

    It holds each odd vertex and each even blossom. The vertices outside are matched among
    themselves, and are covered by one of them and the odd set of the others.
    """
    number, outside, second, sets = forest.queue, 0, NONE, 0  # each base's set
    for vertex in range(len(y)):
        number[vertex] = NONE
    for vertex in range(len(y)):
        base, parity = _base(forest, vertex), forest.label[vertex].parity
        if parity == UNLABELLED:
            outside += 1
            second = vertex if outside <= 2 else second
            base = second
        y[vertex] = parity == ODD or (parity == UNLABELLED and outside == 1)
        if base != vertex and number[base] == NONE:
            number[base], sets = sets, sets + 1
        innermost[vertex] = base
    for vertex in range(len(y)):
        innermost[vertex] = number[innermost[vertex]]
    return sets


@kernel
def _phase(forest: Forest, graph: Adjacency) -> bool:
    """Grow a fresh forest, and return whether the matching grew. O(m log n) at worst."""
    mate, label, progress = forest.mate, forest.label, forest.progress[0]
    # Only the last forest is cleared: its even vertices, and their mates, which are the odd ones.
    former, progress.queued = progress.queued, 0
    for place in range(former):
        even = forest.queue[place]
        for vertex in (even, even if mate[even] == NONE else mate[even]):
            label[vertex].parity, label[vertex].towards_base = UNLABELLED, vertex
        if mate[even] == NONE:
            _make_even(forest, even, even, NONE, NONE)
    grew, done = False, 0
    while done < progress.queued:
        u = forest.queue[done]
        done += 1
        if len(mate) > CACHED_VERTICES and done + 8 < progress.queued:
            prefetch(graph.start, forest.queue[done + 8])
            prefetch(graph.head, graph.start[forest.queue[done + 4]] + 0)
            soon = forest.queue[done + 1]
            for arc in range(graph.start[soon], min(graph.start[soon + 1], graph.start[soon] + 4)):
                prefetch(label, graph.head[arc])
        if mate[label[u].root] == NONE:
            grew |= _scan(forest, graph, u)
    return grew


@kernel
def _scan(forest: Forest, graph: Adjacency, u: int) -> bool:
    """Follow the edges of an even vertex, and return whether one gave an augmenting path."""
    mate, label = forest.mate, forest.label
    root = label[u].root
    for arc in range(graph.start[u], graph.start[u + 1]):
        v = graph.head[arc]
        forest.progress[0].edges_scanned += 1
        if label[v].parity == UNLABELLED:
            label[v].parity, label[v].parent = ODD, u
            _make_even(forest, mate[v], root, NONE, NONE)
        elif label[v].parity == ODD:
            continue
        elif label[v].root == root:
            _shrink(forest, u, v)
        elif mate[label[v].root] == NONE:
            _augment(forest, u, v)
            return True
    return False


@kernel
def _make_even(forest: Forest, vertex: int, root: int, near: int, far: int) -> None:
    label, progress = forest.label[vertex], forest.progress[0]
    label.parity, label.root, label.bridge_near, label.bridge_far = EVEN, root, near, far
    forest.queue[progress.queued] = vertex
    progress.queued += 1


@kernel
def _base(forest: Forest, vertex: int) -> int:
    label = forest.label
    while label[vertex].towards_base != vertex:
        label[vertex].towards_base = label[label[vertex].towards_base].towards_base
        vertex = label[vertex].towards_base
    return vertex


@kernel
def _common_base(forest: Forest, one: int, other: int) -> int:
    """Climb from two bases in turn until their paths meet."""
    label, progress = forest.label, forest.progress[0]
    progress.visits += 1
    while one == NONE or label[one].visit != progress.visits:
        if one != NONE:
            label[one].visit = progress.visits
            odd = forest.mate[one]
            one = NONE if odd == NONE else _base(forest, label[odd].parent)
        one, other = other, one
    return one


@kernel
def _shrink(forest: Forest, u: int, v: int) -> None:
    label = forest.label
    if _base(forest, u) == _base(forest, v):
        return
    top = _common_base(forest, _base(forest, u), _base(forest, v))
    for near, far in ((u, v), (v, u)):
        even = _base(forest, near)
        while even != top:
            odd = forest.mate[even]
            label[even].towards_base = label[odd].towards_base = top
            _make_even(forest, odd, label[u].root, near, far)
            even = _base(forest, label[odd].parent)


@kernel
def _augment(forest: Forest, u: int, v: int) -> None:
    """Match u to v and flip both paths to the roots, crossing blossoms by their bridges."""
    mate, label = forest.mate, forest.label
    count = _push_both_ways(forest.pending, 0, u, v)
    while count:
        count -= 2
        vertex, new_mate = forest.pending[count], forest.pending[count + 1]
        while True:
            old_mate, mate[vertex] = mate[vertex], new_mate
            if old_mate == NONE or mate[old_mate] != vertex:
                break  # the root, or the part of the path that is flipped already
            near, far = label[vertex].bridge_near, label[vertex].bridge_far
            if near != NONE:
                count = _push_both_ways(forest.pending, count, near, far)
                break
            vertex, new_mate = label[old_mate].parent, old_mate
            mate[old_mate] = vertex


@kernel
def _push_both_ways(pending: Int32s, count: int, near: int, far: int) -> int:
    pending[count], pending[count + 1] = far, near
    pending[count + 2], pending[count + 3] = near, far
    return count + 4
