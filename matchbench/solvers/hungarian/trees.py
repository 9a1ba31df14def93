"""One alternating tree from each row in turn, over the edges whose labels add up to their gain.

The thesis completes the graph with edges of weight 0. Here a row whose label falls to 0 is left
free instead, which is the same and adds no edge. The changes of label, alpha, are summed as a
tree grows and applied once when it is done, so a tree costs O(m log m).
"""

import heapq
from typing import NamedTuple

import numpy as np

from matchbench.jit.compiled import entry, kernel, shared
from matchbench.model import NONE, Bools, Int32s, Int64s
from matchbench.solvers.adjacency import Arcs

COUNTERS = ("augmentations", "dual_steps", "edges_scanned")
_AUGMENTATIONS, _DUAL_STEPS, _EDGES_SCANNED = range(len(COUNTERS))
_NEVER = np.iinfo(np.int64).max


class Search(NamedTuple):
    """The matching, its labels and the current tree. Indexed by vertex."""

    arcs: Arcs  # from rows to columns
    mate: Int32s
    label: Int64s  # never negative; 0 at free columns, and at free rows that have had their tree
    joins_at: Int64s  # the sum of alpha at which a column joins the tree; _NEVER between trees
    parent: Int32s  # the row that gives a column its `joins_at`
    touched: Int32s  # a list: the columns with a `joins_at`
    counters: Int64s


def new_search(arcs: Arcs) -> Search:
    """An empty matching."""
    n = len(arcs.first) - 1
    return Search(
        arcs,
        mate=np.full(n, NONE, np.int32),
        label=np.zeros(n, np.int64),
        joins_at=np.full(n, _NEVER, np.int64),
        parent=np.empty(n, np.int32),
        touched=np.empty(n, np.int32),
        counters=np.zeros(len(COUNTERS), np.int64),
    )


@entry
def match_rows(search: Search, rows: Int64s, is_row: Bools, need_all: bool) -> None:
    """Reach the matching of most gain; or, with `need_all`, stop once a row has to stay free."""
    arcs, label = search.arcs, search.label
    for row in rows:
        for arc in range(arcs.first[row], arcs.first[row + 1]):
            label[row] = max(label[row], arcs.gain[arc])
    for root in rows:
        end, alpha, count = _grow(search, root)
        _change_labels(search, root, alpha, count)
        _augment(search, end, is_row[end])
        if need_all and is_row[end]:
            return


@shared
def _grow(search: Search, root: int) -> tuple[int, int, int]:
    """Grow a tree until it ends at a free column, or at a row whose label reaches 0.

    Returns that end, the sum of alpha there, and the length of the list `touched`.
    """
    arcs, label, joins_at = search.arcs, search.label, search.joins_at
    row, alpha, count = root, 0, 0
    end, ends_at = root, label[root]
    heap = [(alpha, column) for column in search.touched[:0]]  # empty, with a type for Numba
    while True:
        if alpha + label[row] < ends_at:
            end, ends_at = row, alpha + label[row]
        for arc in range(arcs.first[row], arcs.first[row + 1]):
            if ends_at == alpha:
                break
            search.counters[_EDGES_SCANNED] += 1
            column = arcs.head[arc]
            tight_at = alpha + label[row] + label[column] - arcs.gain[arc]
            if tight_at < min(ends_at, joins_at[column]):
                if joins_at[column] == _NEVER:
                    search.touched[count] = column
                    count += 1
                joins_at[column], search.parent[column] = tight_at, row
                if search.mate[column] == NONE:
                    end, ends_at = column, tight_at
                else:
                    heapq.heappush(heap, (tight_at, column))
        while heap and heap[0][0] != joins_at[heap[0][1]]:
            heapq.heappop(heap)
        if not heap or heap[0][0] >= ends_at:
            if ends_at > alpha:
                search.counters[_DUAL_STEPS] += 1
            return end, ends_at, count
        if heap[0][0] > alpha:
            search.counters[_DUAL_STEPS] += 1
        alpha, joined = heapq.heappop(heap)
        row = search.mate[joined]


@kernel
def _change_labels(search: Search, root: int, alpha: int, count: int) -> None:
    """Lower the tree's rows and raise its columns, each by the alpha that came after it joined."""
    search.label[root] -= alpha
    for i in range(count):
        column = search.touched[i]
        change = alpha - search.joins_at[column]
        if change > 0:
            search.label[column] += change
            search.label[search.mate[column]] -= change
        search.joins_at[column] = _NEVER


@kernel
def _augment(search: Search, end: int, at_row: bool) -> None:
    """Swap the matched and the unmatched edges on the path from the tree's end to its root."""
    mate, column = search.mate, end
    if at_row:
        column, mate[end] = mate[end], NONE
    else:
        search.counters[_AUGMENTATIONS] += 1
    while column != NONE:
        row = search.parent[column]
        earlier = mate[row]
        mate[row], mate[column] = column, row
        column = earlier


@entry
def reachable(arcs: Arcs, mate: Int32s, roots: Int64s) -> Bools:
    """The vertices on alternating paths from free rows, none of which may reach a free column."""
    reached = np.zeros(len(mate), np.bool_)
    rows = list(roots)
    while rows:
        row = rows.pop()
        reached[row] = True
        for column in arcs.head[arcs.first[row] : arcs.first[row + 1]]:
            if not reached[column]:
                reached[column] = True
                rows.append(mate[column])
    return reached
