"""Dual solutions, which bound the gain of every matching and so prove one optimal.

With a value y for each vertex and z >= 0 for each of some nested odd sets, duals are *feasible*
if every edge uv has

    y(u) + y(v) + the z of all sets that hold both u and v  >=  scale * gain(uv).

Let D be the sum of all y, plus z * (size - 1) / 2 for each set. Then `scale` times the gain

- of any matching is at most D, if no y is negative;
- of any matching with k edges is at most D - (n - 2k) * min(y), whatever the signs.

Gains are integers, so a matching within less than `scale` of its bound is optimal.
"""

from dataclasses import dataclass, replace

import numpy as np

from matchbench.model.arrays import NONE, Int32s, Int64s


@dataclass(frozen=True, eq=False)
class Duals:
    """Vertex duals, and a laminar family of odd sets stored as a forest in O(n) space."""

    scale: int
    vertex: Int64s  # y, by vertex
    innermost: Int32s  # by vertex: the smallest set that holds it, or NONE
    odd_set: Int64s  # z, by set
    parent: Int32s  # by set: the next larger set, which has a higher index, or NONE

    @classmethod
    def without_sets(cls, scale: int, vertex: Int64s) -> "Duals":
        """Duals on the vertices alone."""
        nowhere = np.full(len(vertex), NONE, np.int32)
        return cls(scale, vertex, nowhere, np.empty(0, np.int64), np.empty(0, np.int32))

    def renumbered(self, number: Int32s | Int64s) -> "Duals":
        """The same duals, for the graph in which each vertex v is called `number[v]`."""
        vertex, innermost = np.empty_like(self.vertex), np.empty_like(self.innermost)
        vertex[number], innermost[number] = self.vertex, self.innermost
        return replace(self, vertex=vertex, innermost=innermost)


@dataclass(frozen=True, eq=False)
class Round:
    """A step from rounded weights to finer ones, as `verifier.rounding` defines it."""

    duals: Duals | None  # feasible for the weights before the step; None for a point set
    digits: int  # how many decimals it adds
    cap: int  # in the new unit


@dataclass(frozen=True, eq=False)
class Certificate:
    """The proof of a solution.

    | Claim                                  | Needs                                          |
    |----------------------------------------|------------------------------------------------|
    | `max-weight`, a perfect objective      | `gain`                                         |
    | `cardinality`                          | `size`                                         |
    | most edges first, then weight          | both                                           |
    | there is no perfect matching           | `size`, with a bound below n/2; or an odd n    |
    """

    gain: Duals | None = None  # for the objective's gains
    size: Duals | None = None  # for a gain of 1 on every edge: an odd-set cover
    rounds: tuple[Round, ...] = ()  # from the weights as they were read to those of `gain`

    def renumbered(self, number: Int32s | Int64s) -> "Certificate":
        """The same proof, for the graph in which each vertex v is called `number[v]`."""
        gain, size = (duals and duals.renumbered(number) for duals in (self.gain, self.size))
        rounds = (replace(r, duals=r.duals and r.duals.renumbered(number)) for r in self.rounds)
        return Certificate(gain, size, tuple(rounds))
