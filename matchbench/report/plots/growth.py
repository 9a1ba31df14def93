"""Time and memory against the number of vertices, a panel for each density or family."""

from collections.abc import Callable

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import NullLocator

from matchbench.report.growth import EXPONENT, Point, fitted_exponent, time_point
from matchbench.report.plots.style import (
    STOPPED_MARKER,
    Plot,
    add_legend,
    label,
    line_style,
    log_ticks,
    panels,
)
from matchbench.report.protocol import caption
from matchbench.report.results import Cell, Results, Series, time_of
from matchbench.report.tables.entries import level_entry
from matchbench.report.words import duration, figure

_MIB = 2**20
_FIT = f"Geometric mean of a cell's runs. {EXPONENT}"
_STOPPED = "A hollow triangle counts runs that timed out at their limit, and is a lower bound."

Measure = Callable[[Cell, str], Point | None]
Curves = dict[str, list[Point]]
"""By solver."""


def families_plot(results: Results) -> Plot | None:
    """The table of families as a picture: a small panel for each of its rows."""
    rows = results.by_family()
    drawn = _draw(results, rows, time_point, "Time", duration, small=True)
    stopped = any(series.any_stopped for series in rows.values())
    text = caption(results, _FIT, _STOPPED if stopped else "")
    return Plot("families", "Time against size, by family", text, drawn) if drawn else None


def time_plot(results: Results, series: Series) -> Plot | None:
    """Time against size, with the fitted exponents."""
    drawn = _draw(results, _by_level(series), time_point, "Time", duration)
    notes = _FIT if series.generated else "", _STOPPED if series.any_stopped else ""
    title = f"Time against size: {series.title}"
    return Plot(f"time-{series.name}", title, caption(results, *notes), drawn) if drawn else None


def memory_plot(results: Results, series: Series) -> Plot | None:
    """Peak memory against size."""

    def peak(cell: Cell, solver: str) -> Point | None:
        stopped = cell.stopped(solver)
        runs = [run for run in cell.records(solver) if time_of(run)] + stopped
        peaks = [run.peak_bytes for run in runs if run.peak_bytes]
        if any(run.status == "memory" for run in stopped):
            peaks.append(results.parameters.get("memory_limit") or 0)
        return Point(cell.place.vertices, max(peaks) / _MIB, bool(stopped)) if any(peaks) else None

    drawn = _draw(results, _by_level(series), peak, "Peak memory (MiB)", figure)
    text = "The most that a run took beyond the interpreter and the instance; 0 is not drawn."
    if series.any_stopped:
        text += " A hollow triangle is a lower bound, since a run was stopped."
    title = f"Peak memory: {series.title}"
    return Plot(f"memory-{series.name}", title, text, drawn) if drawn else None


def _by_level(series: Series) -> dict[str, Series]:
    name = series.level_name
    return {f"{name} {level_entry(p).text}".strip(): series.only(p) for p in series.levels}


def _draw(
    results: Results,
    parts: dict[str, Series],
    measure: Measure,
    quantity: str,
    show: Callable[[float], str],
    small: bool = False,
) -> Figure | None:
    """A panel for each part that has a curve, under its name. All have one level."""
    found = {name: _curves(results, series, measure) for name, series in parts.items()}
    shown = {name: curves for name, curves in found.items() if curves}
    if not shown:
        return None
    if small:
        abreast, height = 3, 1.45 if len(shown) > 3 else 2.2
    else:
        abreast, height = 2, 2.5 if len(shown) > 1 else 3.2
    drawn, grid = panels(len(shown), height, abreast)
    for axes, (name, curves) in zip(grid, shown.items(), strict=True):
        series = parts[name]
        axes.set(xscale="log", yscale="log", title=label(name))
        for solver, points in curves.items():
            _draw_curve(axes, line_style(results, solver), points, joined=series.generated)
        _size_ticks(axes, [size for size in series.sizes if size], most=4 if small else 7)
        if measure is time_point and series.generated:
            _list_exponents(axes, results, curves)
    for axes in grid[-abreast:]:
        axes.set_xlabel("Vertices")
    for axes in grid[::abreast]:
        axes.set_ylabel(quantity)
    log_ticks(grid[0].yaxis, show)
    every = [item for curves in shown.values() for item in curves.items()]
    stopped = any(point.stopped for _, points in every for point in points)
    solvers = [solver for solver in results.solvers if solver in dict(every)]
    add_legend(drawn, results, solvers, "stopped: a lower bound" if stopped else "")
    return drawn


def _curves(results: Results, series: Series, measure: Measure) -> Curves:
    cells = [cell for cell in series.cells if cell.place.vertices]
    curves = {s: [p for cell in cells if (p := measure(cell, s))] for s in results.solvers}
    return {solver: points for solver, points in curves.items() if points}


def _draw_curve(axes: Axes, style: dict, points: list[Point], joined: bool) -> None:
    sizes, values, stopped = zip(*points, strict=True)
    style = style if joined else style | {"linestyle": "none", "markersize": 5}
    axes.plot(sizes, values, markevery=[not flag for flag in stopped], **style)
    axes.plot(
        sizes, values, markevery=list(stopped), color=style["color"], markersize=5, **STOPPED_MARKER
    )


def _size_ticks(axes: Axes, sizes: list[int], most: int) -> None:
    """A tick at each size that is far enough from the last one to be read."""
    ticks = [sizes[0]]
    for size in sizes[1:]:
        if size >= ticks[-1] * (sizes[-1] / sizes[0]) ** (1 / most):
            ticks.append(size)
    axes.set_xlim(sizes[0] / 1.2, sizes[-1] * 1.2)
    axes.set_xticks(ticks, [f"{size:,}" for size in ticks])
    axes.xaxis.set_minor_locator(NullLocator())


def _list_exponents(axes: Axes, results: Results, curves: Curves) -> None:
    fits = {s: k for s, points in curves.items() if (k := fitted_exponent(points)) is not None}
    if fits:
        axes.legend(
            [Line2D([], [], **line_style(results, s, linestyle="none")) for s in fits],
            [f"k = {k:.2f}" for k in fits.values()],
            loc="lower center",
            bbox_to_anchor=(0.5, 1),
            ncols=3,
            fontsize=7,
            handlelength=0.8,
            handletextpad=0.3,
            borderpad=0.15,
            borderaxespad=0.15,
            labelspacing=0.15,
            columnspacing=0.8,
        )
        axes.set_title(axes.get_title(), pad=8 + 9 * ((len(fits) + 2) // 3))
