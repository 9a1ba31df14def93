"""What the cutting planes ask of an LP solver."""

from typing import Any, NamedTuple, Protocol, TypeAlias

from matchbench.model import Floats, Int64s

Sparse: TypeAlias = Any
"""A scipy.sparse array."""

PRESOLVE_ABOVE = 20_000
"""Rows. A presolve removes only chains and trees, which cost little in a smaller LP."""


def pivot_limit(rows: int, columns: int) -> int:
    """Far more than any solve needs, so that a simplex method that cycles is stopped."""
    return min(100 * (rows + columns) + 10_000, 2**31 - 1)


class Optimum(NamedTuple):
    """A basic optimal solution."""

    x: Floats  # by column
    reduced_cost: Floats  # by column
    activity: Floats  # by row
    dual: Floats  # by row; a column's reduced cost is its cost less the duals times its entries
    pivots: int


class Program(Protocol):
    """A minimisation over x >= 0 that changes between solves, each of which starts from the last.

    Rows and columns are numbered in the order of their arrival, without gaps.
    """

    def add_columns(self, cost: Floats, entries: Sparse) -> None:
        """Append columns, given as a CSC array over the present rows."""

    def add_rows(self, lower: Floats, upper: Floats, entries: Sparse) -> None:
        """Append rows, given as a CSR array. The bounds are equal, or one is infinite."""

    def delete_rows(self, rows: Int64s) -> None:
        """Remove rows, listed in rising order, that had no dual in the last optimum."""

    def solve(self) -> Optimum | None:
        """The optimum, or None if there is no feasible point. There must be a column."""
