"""What the table of families says about each one."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

WEIGHTS = ("random", "unit", "tied", "spread")


@dataclass(frozen=True)
class Parameter:
    """A number that a family takes beside its size. It is a field of recipes and of records."""

    name: str
    letter: str  # stands for it in the names of instances
    low: int
    high: int
    default: float  # of `matchbench generate`


@dataclass(frozen=True)
class Family:
    """A way to make instances.

    `builder` is `module:function` within this package, a function from a recipe to an instance.
    It is a text so that listing the families imports neither numpy nor Numba.
    """

    name: str
    title: str  # heads its part of a report
    description: str
    hard_for: str
    builder: str
    edges: Callable[[int, float], int]  # about how many, given n and the parameter or 0
    parameter: Parameter | None = None
    weights: tuple[str, ...] = WEIGHTS  # the kinds that it has; the first is the default
    max_weight: Literal["weight", "side"] | None = "weight"  # what that sets, for random weights
    points: bool = False  # it builds a point set, which stores no edges
    nearest_size: Callable[[int], int] = int  # of those that the construction can make
    memory: tuple[int, int] = (64, 80)  # the builder's peak, in bytes per vertex and per edge

    def takes_max_weight(self, weights: str) -> bool:
        """Whether `max_weight` changes its instances with this kind of weights."""
        return self.max_weight is not None and weights == "random"


def pairs(n: int, parameter: float = 0) -> int:
    """The edges of a complete graph."""
    return n * (n - 1) // 2


def per_vertex(edges: float) -> Callable[[int, float], int]:
    """The `edges` of a sparse family."""
    return lambda n, parameter: min(pairs(n), int(edges * n))


def nearest_even_square(n: int) -> int:
    """The smaller one, if two are as near."""
    root = math.isqrt(n) // 2 * 2
    return min(root**2, (root + 2) ** 2, key=lambda square: abs(square - n))
