"""The work that a solve has done."""

import contextlib
import time
from collections.abc import Iterator

from matchbench.model import Int64s

COUNTERS = (
    "lps",
    "pivots",
    "nonzeros",  # summed over the LPs
    "columns",  # edges that entered an LP
    "pricing_rounds",
    "cuts_heuristic_1",
    "cuts_heuristic_2",
    "cuts_padberg_rao",
    "cuts_uncrossed",
    "cuts_dropped",
    "refinements",
)


class Work:
    """A solution's counters and phases."""

    def __init__(self) -> None:
        self.counters = dict.fromkeys(COUNTERS, 0)
        self.phases = dict.fromkeys(("lp", "separation", "pricing"), 0.0)

    def count(self, counter: str, amount: int = 1) -> None:
        """Raise one of the counters."""
        self.counters[counter] += int(amount)

    def count_cuts(self, found: dict[str, list[Int64s]]) -> list[Int64s]:
        """Count odd sets for the routines that found them, and return them all."""
        for routine, sets in found.items():
            self.count(f"cuts_{routine}", len(sets))
        return [members for sets in found.values() for members in sets]

    @contextlib.contextmanager
    def phase(self, name: str) -> Iterator[None]:
        """Charge a block's time to a phase. Blocks do not nest."""
        start = time.perf_counter()
        yield
        self.phases[name] += time.perf_counter() - start
