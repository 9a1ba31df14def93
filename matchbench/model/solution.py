"""What a solver returns, and what becomes of it."""

from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum

import numpy as np

from matchbench.model.arrays import NONE, Int32s
from matchbench.model.certificate import Certificate


class Status(StrEnum):
    """The outcome of one solver on one instance."""

    OPTIMAL = "optimal"
    APPROXIMATE = "approximate"  # a valid matching from a solver that does not promise the optimum
    INFEASIBLE = "infeasible"
    TIMEOUT = "timeout"
    MEMORY = "memory"
    ERROR = "error"
    WRONG = "wrong"
    SKIPPED = "skipped"


@dataclass(frozen=True, eq=False)
class Solution:
    """A solver's claim, not yet checked."""

    pairs: Int32s | None  # one row per edge; None claims that no perfect matching exists
    certificate: Certificate | None = None  # None where the solver has no proof
    counters: dict[str, int] = field(default_factory=dict)  # deterministic counts of work
    phases: dict[str, float] = field(default_factory=dict)  # seconds by part of the algorithm
    own_seconds: float | None = None  # the solve time, where an external program reported it
    claimed_weight: int | Decimal | None = None  # a stated total: in integers, or the user's units


def mates_of(n: int, pairs: Int32s) -> Int32s:
    """Each vertex's mate, or NONE, given disjoint pairs."""
    mate = np.full(n, NONE, np.int32)
    mate[pairs] = pairs[:, ::-1]
    return mate


def pairs_of(mate: Int32s) -> Int32s:
    """The edges of a matching given as each vertex's mate, or NONE."""
    (lower,) = (mate > np.arange(len(mate))).nonzero()
    pairs = np.empty((len(lower), 2), np.int32)
    pairs[:, 0], pairs[:, 1] = lower, mate[lower]
    return pairs
