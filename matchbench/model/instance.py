"""Instances: a graph as edge arrays, or a complete graph as points and a metric.

Vertices are 0 to n - 1 and weights are integers. `labels` and `units` lead back to the user's.
"""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import TypeAlias

import numpy as np

from matchbench.model.arrays import Bools, Floats, Int32s, Int64s
from matchbench.model.certificate import Round
from matchbench.model.distance import Metric, point_weights
from matchbench.model.exact import Exact


@dataclass(frozen=True)
class Units:
    """An integer weight w stands for the user's w / 10**digits, and what is known if not exactly.

    After some `rounds` that holds only up to what `verifier.rounding` has spent of the gains.
    """

    digits: int = 0
    error: float = 0.0  # the most that rounding moved one weight, in the user's units
    exact: Exact | None = None  # by edge: the user's own weights, if a graph's were rounded
    coarse: bool = False  # so much was lost that a total within a millionth would be no comfort
    cut: Decimal | None = None  # if `exact` lacks digits: bounds those of a pair that can cancel
    finest: int = 0  # the most `digits` that a point set can have
    rounds: tuple[Round, ...] = ()
    rest: Exact | None = None  # by edge, after a round: what its integer falls short by
    spent: Decimal = Decimal(0)
    spent_per_pair: Decimal = Decimal(0)

    @classmethod
    def rounded(cls, digits: int) -> "Units":
        """For weights that are rounded to the nearest at so many decimals."""
        return cls(digits, float(f"5e{-digits - 1}"))

    @property
    def half(self) -> Decimal:
        """`error`, exactly."""
        return Decimal(f"5e{-self.digits - 1}" if self.error else 0)

    @property
    def are_rounded(self) -> bool:
        """Whether reading had to round, whatever the rounds have won back since."""
        return bool(self.error or self.rounds)

    def to_user(self, weight: int) -> int | Decimal:
        """An integer weight or total in the user's units, exactly."""
        if self.digits > 0:
            return Decimal(f"{weight}e{-self.digits}")
        return int(weight) * int(10**-self.digits)


WHOLE = Units()


@dataclass(frozen=True, eq=False)
class Graph:
    """A simple undirected graph. Whoever builds one sees to it that u < v, with no pair twice.

    Weights are within `limits.max_weight(n)`. The edges are in no particular order.
    """

    name: str
    n: int
    u: Int32s
    v: Int32s
    weight: Int64s
    units: Units = WHOLE
    labels: Sequence[Hashable] = ()  # the user's name for each vertex; 1 to n if not given
    left: Bools | None = None  # one side of a bipartition, where the input declared one
    flipped: Bools | None = None  # by edge: its row named v before u, if it came from a table

    def __post_init__(self) -> None:
        for name, dtype in (("u", np.int32), ("v", np.int32), ("weight", np.int64)):
            array = getattr(self, name)
            if type(array) is not np.ndarray or array.dtype != dtype or not array.flags.carray:
                object.__setattr__(self, name, np.require(array, dtype, ["C", "W", "E"]))
        if not len(self.u) == len(self.v) == len(self.weight):
            raise ValueError("the edge arrays differ in length")
        _label(self)

    @property
    def m(self) -> int:
        """The number of edges."""
        return len(self.weight)

    def ends(self, edges: Int32s | Int64s) -> tuple[Int32s, Int32s]:
        """`u` and `v` of some edges."""
        return self.u[edges], self.v[edges]

    def edges_to(self, mate: Int32s) -> Int64s:
        """The positions of the edges that join a vertex to its mate."""
        return np.flatnonzero(mate[self.u] == self.v)

    def as_graph(self) -> "Graph":
        """The instance as edge arrays."""
        return self


@dataclass(frozen=True, eq=False)
class PointSet:
    """The complete graph on some points, weighted by distance. No pair is stored.

    Weights are within `limits.MAX_DISTANCE` and `limits.max_weight(n)`.
    """

    name: str
    coords: Floats  # finite; one row per point
    metric: Metric = Metric()  # noqa: RUF009 (a tuple, so immutable)
    units: Units = WHOLE
    labels: Sequence[Hashable] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "coords", np.require(self.coords, np.float64, ["C", "W"]))
        norm, rounding, stretch = self.metric
        object.__setattr__(self, "metric", Metric(int(norm), int(rounding), float(stretch)))
        if self.coords.ndim != 2:
            raise ValueError("coordinates need one row per point")
        _label(self)

    @property
    def n(self) -> int:
        """The number of vertices."""
        return len(self.coords)

    @property
    def m(self) -> int:
        """The number of edges."""
        return self.n * (self.n - 1) // 2

    def weights(self, u: Int32s, v: Int32s) -> Int64s:
        """The weight of each pair (u[i], v[i]) of valid vertices."""
        u, v = np.require(u, np.int32, ["C", "W"]), np.require(v, np.int32, ["C", "W"])
        return point_weights(self.metric, self.coords, u, v)

    def as_graph(self) -> Graph:
        """All n(n - 1)/2 edges, for solvers that cannot work on points."""
        u, v = (ends.astype(np.int32) for ends in np.triu_indices(self.n, 1))
        return Graph(self.name, self.n, u, v, self.weights(u, v), self.units, self.labels)


Instance: TypeAlias = Graph | PointSet


def _label(instance: Instance) -> None:
    if len(instance.labels) == 0:
        object.__setattr__(instance, "labels", range(1, instance.n + 1))
    elif len(instance.labels) != instance.n:
        raise ValueError("there must be one label per vertex")
