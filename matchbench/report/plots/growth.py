"""The measure and the memory against the number of vertices, or file by file."""

from collections.abc import Callable

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import NullLocator

from matchbench.report.cells import Cell, Series
from matchbench.report.growth import EXPONENT, Point, fitted_exponent, mean_point
from matchbench.report.measure import Measure
from matchbench.report.plots.style import (
    Plot,
    add_legend,
    caption,
    draw_curve,
    label,
    line_style,
    measure_axis,
    panels,
)
from matchbench.report.results import Results
from matchbench.report.tables.entries import level_entry
from matchbench.report.tables.work import memory_meaning
from matchbench.report.words import DAGGER

_EXPONENTS_ROW = 0.12  # inches, for three of them
_MOST_FILES = 60  # more names would not fit a page
_ROW_INCHES, _SOLVER_INCHES = 0.16, 0.02  # a file's height, and what each solver adds to it
_SPREAD = 0.7  # the share of a file's row over which its solvers stand, so that none hides another

Plotted = Callable[[Cell, str], Point | None]
"""A solver's point in a cell."""

Curves = dict[str, list[Point]]
"""By solver."""


def families_plot(results: Results) -> Plot | None:
    """The table of families as a picture: a small panel for each of its rows."""
    rows, measure = results.by_family(), results.measure
    drawn = _draw(results, rows, measure, _means(measure), small=True)
    cells = [cell for series in rows.values() for cell in series.cells]
    text = _caption(results, cells, f"{measure.averages}; {EXPONENT}")
    title = f"{measure.title} against size, by family"
    return Plot("families", title, text, drawn) if drawn else None


def time_plot(results: Results, series: Series) -> Plot | None:
    """The measure against size, with the fitted exponents."""
    measure = results.measure
    meaning = f"{measure.averages}; {EXPONENT}" if series.generated else "A point for each run"
    return _series_plot(results, series, "time", measure, _means(measure), meaning)


def memory_plot(results: Results, series: Series) -> Plot | None:
    """The most memory against size."""
    measure = results.memory

    def most(cell: Cell, solver: str) -> Point | None:
        stopped = cell.stopped(solver)
        sizes = cell.values(solver, measure) + [measure.read(run) or 0 for run in stopped]
        if any(run.status == "memory" for run in stopped):
            sizes.append(results.rules(cell.place.group).get("memory_limit") or 0)
        return Point(cell.place.vertices, max(sizes), bool(stopped)) if any(sizes) else None

    meaning = f"{memory_meaning(results).rstrip('.')}; 0 is not drawn"
    return _series_plot(results, series, "memory", measure, most, meaning)


def _means(measure: Measure) -> Plotted:
    def mean(cell: Cell, solver: str) -> Point | None:
        point = mean_point(cell, solver, measure)
        is_off_the_axis = point and measure.floor and point.value <= 0
        return None if is_off_the_axis else point

    return mean


def _series_plot(
    results: Results, series: Series, topic: str, measure: Measure, point: Plotted, meaning: str
) -> Plot | None:
    if series.generated or len(series.cells) > _MOST_FILES:
        drawn, against = _draw(results, _by_level(series), measure, point), "against size"
    else:
        drawn, against = _draw_files(results, series, measure, point), "by file"
    title = f"{measure.title} {against}: {series.title}"
    text = _caption(results, series.cells, meaning)
    return Plot(f"{topic}-{series.name}", title, text, drawn) if drawn else None


def _caption(results: Results, cells: list[Cell], meaning: str) -> str:
    if any(cell.infeasible for cell in cells):
        meaning += f"; {DAGGER} marks an infeasible instance"
    return caption(results, cells, f"{meaning}.")


def _by_level(series: Series) -> dict[str, Series]:
    name = series.level_name
    return {f"{name} {level_entry(p).text}".strip(): series.only(p) for p in series.levels}


def _draw(
    results: Results,
    parts: dict[str, Series],
    measure: Measure,
    point: Plotted,
    small: bool = False,
) -> Figure | None:
    """A panel for each part that has a curve, under its name. All have one level."""
    sized = {name: [c for c in series.cells if c.place.vertices] for name, series in parts.items()}
    found = {name: _curves(results, cells, point) for name, cells in sized.items()}
    shown = {name: curves for name, curves in found.items() if curves}
    if not shown:
        return None
    if small:
        abreast, height = 3, 1.45 if len(shown) > 3 else 2.2
    else:
        abreast, height = 2, 2.5 if len(shown) > 1 else 3.2
    exponents = max(map(len, shown.values())) if measure is results.measure else 0
    drawn, grid = panels(len(shown), height + _EXPONENTS_ROW * ((exponents - 1) // 3), abreast)
    for axes, (name, curves) in zip(grid, shown.items(), strict=True):
        axes.set(xscale="log", title=label(name))
        _draw_panel(axes, results, parts[name], curves, most_ticks=4 if small else 7)
        if measure is results.measure and parts[name].generated:
            _list_exponents(axes, results, curves)
    for axes in grid[-abreast:]:
        axes.set_xlabel("Vertices")
    for axes in grid[::abreast]:
        axes.set_ylabel(measure.title)
    measure_axis(grid[0], "y", measure)
    _name_solvers(drawn, results, list(shown.values()))
    return drawn


def _draw_panel(
    axes: Axes, results: Results, series: Series, curves: Curves, most_ticks: int
) -> None:
    unjoined = {} if series.generated else {"linestyle": "none", "markersize": 5}
    for solver, points in curves.items():
        draw_curve(axes, points, line_style(results, solver) | unjoined)
    for size in {cell.place.vertices for cell in series.cells if cell.infeasible} - {0}:
        axes.text(size, 0.01, DAGGER, transform=axes.get_xaxis_transform(), ha="center")
    _size_ticks(axes, [size for size in series.sizes if size], most_ticks)


def _draw_files(
    results: Results, series: Series, measure: Measure, point: Plotted
) -> Figure | None:
    """A row for each file, under its name. The smallest is at the top."""
    curves = _curves(results, series.cells, point)
    if not curves:
        return None
    height = len(series.cells) * (_ROW_INCHES + _SOLVER_INCHES * len(curves))
    drawn, (axes,) = panels(1, min(0.5 + height, 8))
    for index, solver in enumerate(curves):
        shift = _SPREAD * ((index + 0.5) / len(curves) - 0.5)
        points = enumerate(point(cell, solver) for cell in series.cells)
        dots = [(p.value, row + shift, p.stopped) for row, p in points if p]
        draw_curve(axes, dots, line_style(results, solver, linestyle="none", markersize=4.5))
    names = [f"{c.place.file} {DAGGER}" if c.infeasible else c.place.file for c in series.cells]
    axes.set_yticks(range(len(names)), [label(name, 48) for name in names])
    axes.set(ylim=(len(names) - 0.5, -0.5), xlabel=measure.title)
    axes.grid(False, axis="y")
    for row in range(0, len(names), 2):
        axes.axhspan(row - 0.5, row + 0.5, color="#f3f3f3", linewidth=0, zorder=0)
    measure_axis(axes, "x", measure)
    _name_solvers(drawn, results, [curves])
    return drawn


def _name_solvers(drawn: Figure, results: Results, shown: list[Curves]) -> None:
    every = [item for curves in shown for item in curves.items()]
    stopped = any(point.stopped for _, points in every for point in points)
    solvers = [solver for solver in results.solvers if solver in dict(every)]
    add_legend(drawn, results, solvers, "stopped: a lower bound" if stopped else "")


def _curves(results: Results, cells: list[Cell], point: Plotted) -> Curves:
    curves = {s: [p for cell in cells if (p := point(cell, s))] for s in results.solvers}
    return {solver: points for solver, points in curves.items() if points}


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
