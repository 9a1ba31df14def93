"""How a solver's figures grow with the number of vertices."""

import math
from statistics import linear_regression
from typing import NamedTuple

from matchbench.report.cells import Cell
from matchbench.report.measure import Measure

FITTED_SIZES = 4
"""The exponent is that of the largest sizes, since fixed costs hide it at the small ones."""

EXPONENT = (
    f"k is the exponent of growth, fitted to the {FITTED_SIZES} largest sizes at which no run "
    "was stopped"
)


class Point(NamedTuple):
    """One solver in one cell."""

    vertices: int
    value: float
    stopped: bool  # some run was stopped, so the value is only a lower bound


def mean_point(cell: Cell, solver: str, measure: Measure) -> Point | None:
    """The solver's average, with each run that timed out counted at its limit."""
    average = measure.average(cell.records(solver))
    return average and Point(cell.place.vertices, average.value, bool(cell.stopped(solver)))


def fitted_exponent(points: list[Point]) -> float | None:
    """The exponent over the largest sizes at which no run was stopped; it takes three."""
    whole = [p for p in points if min(p.vertices, p.value) > 0 and not p.stopped][-FITTED_SIZES:]
    if len({point.vertices for point in whole}) < 3:
        return None
    sizes = [math.log(point.vertices) for point in whole]
    return linear_regression(sizes, [math.log(point.value) for point in whole]).slope
