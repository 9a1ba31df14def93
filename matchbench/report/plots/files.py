"""A figure of each file and solver, in a row under the file's name."""

from collections.abc import Callable

from matplotlib.figure import Figure

from matchbench.report.cells import Cell, Series
from matchbench.report.growth import Point
from matchbench.report.measure import Measure
from matchbench.report.plots.style import (
    STOPPED_MARKER,
    add_legend,
    label,
    line_style,
    measure_axis,
    panels,
)
from matchbench.report.results import Results
from matchbench.report.words import DAGGER

MOST_FILES = 60
"""More names would not fit a page."""

_ROW_INCHES, _SOLVER_INCHES = 0.16, 0.02  # a row's height, and what each solver adds to it
_SPREAD = 0.7  # the share of a row over which its solvers stand, so that none hides another


def files_figure(
    results: Results, series: Series, measure: Measure, point: Callable[[Cell, str], Point | None]
) -> Figure | None:
    """The smallest file is at the top."""
    found = {
        solver: [(row, p) for row, cell in enumerate(series.cells) if (p := point(cell, solver))]
        for solver in results.solvers
    }
    shown = [solver for solver in found if found[solver]]
    if not shown:
        return None
    height = len(series.cells) * (_ROW_INCHES + _SOLVER_INCHES * len(shown))
    drawn, (axes,) = panels(1, min(0.5 + height, 8))
    for index, solver in enumerate(shown):
        shift = _SPREAD * ((index + 0.5) / len(shown) - 0.5)
        style = line_style(results, solver, linestyle="none", markersize=4.5)
        for stopped, look in ((False, style), (True, style | STOPPED_MARKER)):
            dots = [(p.value, row + shift) for row, p in found[solver] if p.stopped == stopped]
            if dots:
                axes.plot(*zip(*dots, strict=True), **look)
    names = [f"{c.place.file} {DAGGER}" if c.infeasible else c.place.file for c in series.cells]
    axes.set_yticks(range(len(names)), [label(name, 48) for name in names])
    axes.set(ylim=(len(names) - 0.5, -0.5), xlabel=measure.title)
    axes.grid(False, axis="y")
    for row in range(0, len(names), 2):
        axes.axhspan(row - 0.5, row + 0.5, color="#f3f3f3", linewidth=0, zorder=0)
    measure_axis(axes, "x", measure)
    any_stopped = any(p.stopped for points in found.values() for _, p in points)
    add_legend(drawn, results, shown, "stopped: a lower bound" if any_stopped else "")
    return drawn
