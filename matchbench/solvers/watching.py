"""How a built-in solver tells a watcher of each LP or pricing round, as it ends.

A solver asks `watcher()` once in a round, and works nothing out unless there is one.
"""

import contextlib
from collections.abc import Callable, Iterator, Mapping
from contextvars import ContextVar
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from matchbench.model import Floats, Int64s
from matchbench.solvers.pricing.edges import Edges


class Lp(NamedTuple):
    """A solved LP, and what the next one gains.

    Its vertices are the instance's, unless a presolve has removed some, as it does only from a
    large graph, or `formulation=perfect` has added one.
    """

    edges: Edges
    x: Floats  # by edge
    cuts: Mapping[str, list[Int64s]]  # the odd sets that join it, by the routine that found them
    entering: Edges  # those that pricing adds
    sets: list[Int64s]  # the odd sets that it had


class Progress(NamedTuple):
    """One LP of the cutting planes, or one pricing round of Edmonds' algorithm."""

    edges: int  # of the subgraph
    gain: int | Fraction | None  # its optimum; None if it has none, or only pairs were counted
    added_edges: int = 0
    pairs: int = 0  # of that optimum; for an LP, the sum of x, rounded
    lp: Lp | None = None  # None for Edmonds' algorithm, and for an LP that is infeasible


Watcher: TypeAlias = Callable[[Progress], None]

_WATCHER: ContextVar[Watcher | None] = ContextVar("watcher", default=None)
watcher = _WATCHER.get


@contextlib.contextmanager
def watched_by(listener: Watcher) -> Iterator[None]:
    """Tell a watcher of the solves that this thread makes within the block."""
    token = _WATCHER.set(listener)
    try:
        yield
    finally:
        _WATCHER.reset(token)
