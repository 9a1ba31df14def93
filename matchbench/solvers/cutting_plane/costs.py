"""An LP's costs: slacks under exact *reference duals*, with a perturbation that breaks ties.

A matching's distance from the reference's bound is the sum of its edges' slacks, of its free
vertices' y (less the least y, where their number is fixed), and of z for each edge that an odd set
lacks. So the least such cost is the most gain, and the LP's duals are a correction to the
reference. Costs start out non-negative, as the dual simplex method likes. And the nearer the
reference is to optimal, the fewer digits the LP must get right, which is iterative refinement.

Among tied optima each cut would only move the LP to another fractional one, which is what makes
unit weights hard. So each gain is *perturbed*: raised by a random amount below some p. Duals that
cover the raised gains cover the true ones, and a matching gains less than p n / 2 by it. With
p = 1 / (64 n) that is below 1, so a best matching for the raised gains is a best one for the whole
ones. A larger p may change the optimum, but then leaves a gap, and never a false proof.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from matchbench.model import Duals, Floats, Int64s
from matchbench.solvers.cutting_plane.duals.forest import sets_of
from matchbench.solvers.cutting_plane.incidence import incidence, membership, with_ends
from matchbench.solvers.pricing import Edges

LARGEST_COST = 10**6
"""LP solvers tolerate errors of 1e-7, which a double still tells from 0 beside this."""

COST_NOISE = 1e-6
"""A reduced cost nearer to 0 than this means nothing."""

TIE = 0.01
"""Gains are whole, so a slack this small comes from the perturbation."""

FELT_PERTURBATION = 1e-2
"""A cost that an LP solver's own perturbation does not drown.

Among large gains it is large enough to change the optimum, and a refinement has to make up for it.
"""

TOLERATED_PERTURBATIONS = 32
"""Pricing overlooks violations of this many times the perturbation, which itself causes some."""


@dataclass(frozen=True)
class Costs:
    """Reference duals on a scale, and the way from a slack under them to a cost."""

    scale: int
    y: Int64s
    sets: list[Int64s]
    z: Int64s  # by set, positive
    unit: float  # the gain that a cost of 1 stands for
    perturbation: float  # each edge's gain is raised by up to this much, to break ties
    cap: float = math.inf  # greater slacks count as this one

    @classmethod
    def guessed(cls, n: int, edges: Edges, largest_gain: int) -> "Costs":
        """Half of each vertex's greatest gain, which covers all these edges."""
        y = np.full(n, edges.gain.min(initial=0))
        np.maximum.at(y, edges.u, edges.gain)
        np.maximum.at(y, edges.v, edges.gain)
        # A power of ten adds no digits to the costs, of which an MPS file keeps thirteen.
        unit = 10.0 ** math.ceil(math.log10(max(largest_gain, 1) / LARGEST_COST))
        costs = cls(2, y, [], np.empty(0, np.int64), unit, _harmless_perturbation(n))
        felt = FELT_PERTURBATION * unit
        ties = np.count_nonzero(costs.slack(edges) < costs.scale * felt / 100)
        if costs.perturbation < felt / 100 and ties > n:
            return replace(costs, perturbation=felt)
        return costs

    @classmethod
    def refining(cls, duals: Duals, gap: int) -> "Costs":
        """Costs for a refinement, from feasible duals whose bound is `gap` above a matching's gain.

        No cost is negative, and that matching costs `gap`. So a best one has no column that costs
        more, and a cap above the gap keeps the optimum. The cap only lowers costs, so duals that
        are feasible under it are feasible without it. The LP's range of costs then spans the gap
        in place of the gains, and its errors shrink in proportion.
        """
        cap = 4.0 * gap
        unit = cap / duals.scale / LARGEST_COST
        perturbation = max(_harmless_perturbation(len(duals.vertex)), FELT_PERTURBATION * unit)
        return cls(
            duals.scale, duals.vertex, sets_of(duals), duals.odd_set, unit, perturbation, cap
        )

    @property
    def tolerance(self) -> float:
        """The violation, as a gain, that an edge must exceed to be worth a column."""
        return max(COST_NOISE * self.unit, TOLERATED_PERTURBATIONS * self.perturbation)

    @property
    def tie(self) -> float:
        """The reduced cost up to which a column would be tight without the perturbation."""
        return (TIE + self.tolerance) / self.unit

    def cost(self, slack: Int64s) -> Floats:
        """The costs of columns with these slacks."""
        return np.minimum(slack, self.cap) / (self.scale * self.unit)

    @property
    def offset(self) -> float:
        """The cost that each end adds to a column, so that no perturbed cost is negative.

        Every vertex is the end of columns that add up to 1, so this favours no solution.
        """
        return self.perturbation / 2 / self.unit

    def edge_cost(self, edges: Edges) -> Floats:
        """The costs of these edges' columns, perturbed by seeded random amounts."""
        share = np.random.default_rng(len(edges.u)).random(len(edges.u))
        return self.cost(self.slack(edges)) + 2 * self.offset * (1 - share)

    def slack(self, edges: Edges) -> Int64s:
        """By how much the reference covers each edge's gain."""
        slack = self.y[edges.u] + self.y[edges.v] - self.scale * edges.gain
        if self.sets:
            n = len(self.y)
            meetings = membership(self.sets, n) @ incidence(edges.u, edges.v, n)
            slack += self.z @ with_ends(meetings, np.full(len(self.sets), 2))
        return slack


def _harmless_perturbation(n: int) -> float:
    """So small that raising every y by half of a tolerated violation adds 1/4 to the bound."""
    return 1 / (2 * TOLERATED_PERTURBATIONS * n)
