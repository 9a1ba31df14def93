"""How a solver's time grows with the number of vertices."""

import math
from statistics import geometric_mean, linear_regression
from typing import NamedTuple

from matchbench.report.results import Cell

FITTED_SIZES = 4
"""The exponent is that of the largest sizes, since fixed costs hide it at the small ones."""

EXPONENT = (
    "k is the exponent of growth: the slope, on logarithmic axes, of the least-squares line "
    f"through the {FITTED_SIZES} largest sizes at which no run was stopped."
)


class Point(NamedTuple):
    """One solver in one cell."""

    vertices: int
    value: float
    stopped: bool  # some run was stopped, so the value is only a lower bound


def time_point(cell: Cell, solver: str) -> Point | None:
    """The geometric mean time, with each run that timed out counted at its limit."""
    stopped = cell.stopped(solver)
    limits = [run.limit_seconds for run in stopped if run.status == "timeout" and run.limit_seconds]
    times = cell.times(solver) + limits
    return Point(cell.place.vertices, geometric_mean(times), bool(stopped)) if times else None


def fitted_exponent(points: list[Point]) -> float | None:
    """The exponent over the largest sizes at which no run was stopped; it takes three."""
    whole = [point for point in points if point.vertices and not point.stopped][-FITTED_SIZES:]
    if len({point.vertices for point in whole}) < 3:
        return None
    sizes = [math.log(point.vertices) for point in whole]
    return linear_regression(sizes, [math.log(point.value) for point in whole]).slope
