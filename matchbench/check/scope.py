"""Which instances a solver supports. Drawing and shrinking both keep to them."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from matchbench.model import Objective, limits
from matchbench.support import InputError

if TYPE_CHECKING:
    from matchbench.model import Instance

PROPERTIES = ("feasible", "connected", "bipartite", "complete")
LARGEST_SIZE = 2000

NESTED = "nested"
"""Odd cycles of odd cycles: a family that only `check` draws, beside those of the table."""


@dataclass(frozen=True)
class Scope:
    """The objective, the ranges of vertices and weights, and the `PROPERTIES` that must hold."""

    objective: Objective = Objective.MAX_WEIGHT
    min_size: int = 2
    max_size: int = 60
    min_weight: int = -1_000_000
    max_weight: int = 1_000_000
    only: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        for what in ("size", "weight"):
            low, high = getattr(self, f"min_{what}"), getattr(self, f"max_{what}")
            if low > high:
                raise InputError(f"--min-{what} {low} is above --max-{what} {high}: change one")
        if max(-self.min_weight, self.max_weight) > (most := limits.max_weight(self.max_size)):
            raise InputError(
                f"on {self.max_size} vertices, --min-weight and --max-weight must lie "
                f"within {most:,} of zero"
            )
        if {"bipartite", "complete"} <= set(self.only):
            raise InputError("--only: no triangle is both bipartite and complete; keep one")
        if self.needs_perfect_matching and self.min_size == self.max_size and self.min_size % 2:
            raise InputError(f"--only feasible needs an even size, and {self.min_size} is odd")

    @property
    def needs_perfect_matching(self) -> bool:
        """Under the other objectives every instance is feasible."""
        return "feasible" in self.only and self.objective.perfect

    def nearest_weight(self, weight: int) -> int:
        """The closest one in range."""
        return min(max(weight, self.min_weight), self.max_weight)

    def has_shape(self, instance: "Instance") -> bool:
        """Whether it has the properties, but for `feasible`, which takes a solve to tell."""
        n = instance.n
        if instance.m == n * (n - 1) // 2:  # a point set's edges need not be listed
            return n < 3 or "bipartite" not in self.only
        if "complete" in self.only:
            return False
        if not {"connected", "bipartite"} & set(self.only):
            return True
        from networkx import is_bipartite, number_connected_components

        from matchbench.check.graphs import to_networkx

        graph = to_networkx(instance.as_graph())
        if "connected" in self.only and number_connected_components(graph) > 1:
            return False
        return "bipartite" not in self.only or is_bipartite(graph)
