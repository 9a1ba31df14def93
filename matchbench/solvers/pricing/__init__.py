"""Candidates and pricing, for both methods: solve a few edges, then ask which others matter.

Both are one question: which edges of each vertex have the least slack under some duals? The
candidates ask it of guessed duals, and pricing asks it of the duals of the solved subgraph.
"""

from typing import Protocol

from matchbench.model import Duals, Floats, Instance, Int64s, PointSet
from matchbench.solvers.pricing.edges import Edges
from matchbench.solvers.pricing.graphs import GraphPricer
from matchbench.solvers.pricing.points import PointPricer, spatial_order

__all__ = ["Edges", "Pricer", "pricer_for", "spatial_order"]


class Pricer(Protocol):
    """The edges of an instance, served a few at a time."""

    guess: Floats
    """The vertex duals by which `candidates` chose, in units of gain. Empty where they were 0."""

    @property
    def largest_gain(self) -> int:
        """A bound on the magnitude of every gain."""

    def everything(self) -> Edges:
        """All the edges."""

    def candidates(self, k: int) -> Edges:
        """About the k most promising edges of each vertex, with ties spread.

        Those of a point set also hold a matching with n // 2 edges.
        """

    def sample(self, k: int) -> Edges:
        """Up to about k edges per vertex, whatever their gain, without reading the others.

        Those of a point set are a matching with n // 2 edges.
        """

    def violated(self, duals: Duals, k: int = 3, tolerance: int = 0) -> tuple[Edges, Int64s]:
        """Each vertex's k worst edges among those with slack below `-tolerance`.

        Also returns each edge's violation, on the duals' scale. Exact; odd sets are counted.
        """

    def spread(self, duals: Duals, k: int, tolerance: int) -> Edges:
        """Edges with slack below `-tolerance`, of which no vertex has more than k.

        They serve where the worst edges all meet a few vertices, so that a matching could use few
        of those. A graph gives some unless there are none. A point set gives none.
        """

    def uncovered(self, cover: Duals, k: int = 3) -> Edges:
        """Like `violated`, for duals that bound the number of edges. The edges keep their gains."""


def pricer_for(instance: Instance, sign: int) -> Pricer:
    """A pricer whose gains are `sign * weight`, or 1 where the sign is 0."""
    if isinstance(instance, PointSet):
        return PointPricer(instance, sign)
    return GraphPricer(instance, sign)
