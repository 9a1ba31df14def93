"""For each vertex, the k entries of least slack seen so far."""

from typing import NamedTuple

import numpy as np

from matchbench.jit.compiled import kernel
from matchbench.model import NONE, Int32s, Int64s

ANY_SLACK = 2**63 - 1
_GOLDEN = 0x9E3779B97F4A7C15  # 2^64 over the golden ratio


class Shortlists(NamedTuple):
    """One row per vertex, sorted by (slack, tie)."""

    bar: Int64s  # by vertex: the slack of its last place; nothing above it can enter
    slack: Int64s
    tie: Int32s
    item: Int32s  # an edge or a vertex, as the caller likes; NONE in an empty place


def empty_shortlists(n: int, k: int, below: int) -> Shortlists:
    """Lists that take only slacks under `below`."""
    shape = (n, max(1, min(k, n - 1)))
    return Shortlists(
        bar=np.full(n, below, np.int64),
        slack=np.full(shape, below, np.int64),
        tie=np.full(shape, -1, np.int32),
        item=np.full(shape, NONE, np.int32),
    )


def scattered_order(n: int) -> Int32s:
    """A fixed order of 0 to n - 1, by the golden ratio, in which every stretch is evenly spread."""
    return np.argsort(np.arange(n, dtype=np.uint64) * np.uint64(_GOLDEN)).astype(np.int32)


@kernel
def scatter(u: int, v: int) -> int:
    """A fixed pseudo-random 31-bit number for a pair.

    Ties that went to the lowest index would pile every vertex's choices onto the same few.
    """
    mixed = np.uint64(u) * np.uint64(_GOLDEN) + np.uint64(v)
    mixed = (mixed ^ (mixed >> np.uint64(29))) * np.uint64(0xBF58476D1CE4E5B9)
    mixed = (mixed ^ (mixed >> np.uint64(32))) * np.uint64(0x94D049BB133111EB)
    return np.int64(mixed >> np.uint64(33))  # type: ignore[return-value]


@kernel
def _beats(lists: Shortlists, vertex: int, place: int, slack: int, tie: int) -> bool:
    held = lists.slack[vertex, place]
    return slack < held or (slack == held and tie < lists.tie[vertex, place])


@kernel
def offer(lists: Shortlists, vertex: int, item: int, slack: int, tie: int) -> None:
    """Put an item on a vertex's list if it beats the last one there. O(k)."""
    last = lists.item.shape[1] - 1
    if not _beats(lists, vertex, last, slack, tie):
        return
    place = last
    while place > 0 and _beats(lists, vertex, place - 1, slack, tie):
        lists.slack[vertex, place] = lists.slack[vertex, place - 1]
        lists.tie[vertex, place] = lists.tie[vertex, place - 1]
        lists.item[vertex, place] = lists.item[vertex, place - 1]
        place -= 1
    lists.slack[vertex, place] = slack
    lists.tie[vertex, place] = tie
    lists.item[vertex, place] = item
    lists.bar[vertex] = lists.slack[vertex, last]
