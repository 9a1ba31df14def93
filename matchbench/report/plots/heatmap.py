"""The ratios of Table 6.2 as colours."""

import math
from statistics import fmean

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.patches import Rectangle

from matchbench.report.cells import Series, ratios
from matchbench.report.plots.style import Plot, caption, label, log_ticks, panels
from matchbench.report.results import Results
from matchbench.report.tables.entries import flagged, level_entry, mean_ratio
from matchbench.report.words import DAGGER, figure

_COLOUR_MAP = "PuOr"  # orange to purple: distinct for colour-blind readers


def ratio_plot(results: Results, series: Series) -> Plot | None:
    """A panel for each solver but the reference, size by density, on one scale centred on 1."""
    if not series.generated or not results.others:
        return None
    grids = {solver: _mean_ratios(results, series, solver) for solver in results.others}
    known = [abs(math.log(r)) for grid in grids.values() for r in grid.flat if not math.isnan(r)]
    reach = math.exp(max([math.log(2), *known]))
    norm = LogNorm(1 / reach, reach)
    abreast = 2 if len(series.levels) > 1 else 5
    drawn, grid = panels(len(grids), 0.7 + 0.24 * max(len(series.sizes), 5), abreast)
    for axes, (solver, means) in zip(grid, grids.items(), strict=True):
        mesh = axes.pcolormesh(means, norm=norm, cmap=_COLOUR_MAP, edgecolors="white", lw=0.5)
        _name_axes(axes, series)
        axes.set_title(label(results.heading(solver), 95 // abreast))
        _annotate(axes, results, series, solver, norm)
    for axes in grid[::abreast]:
        axes.set_ylabel("Vertices")
    measure, reference = results.measure, label(results.heading(results.reference))
    meaning = f"{measure.title} of {reference} / {measure.noun} of the named solver"
    bar = drawn.colorbar(mesh, ax=grid, location="bottom", label=meaning, aspect=50, pad=0.03)
    log_ticks(bar.ax.xaxis, figure)
    clauses = ["Mean ratios, purple where the named solver is better and orange where it is worse"]
    if series.any_stopped:
        clauses.append("a hatched cell leaves out the (k) runs that were stopped")
    if any(cell.infeasible for cell in series.cells):
        clauses.append(f"{DAGGER} marks an infeasible instance")
    text = caption(results, series.cells, "; ".join(clauses) + ".")
    return Plot(f"ratios-{series.name}", f"Ratio of {measure.plural}: {series.title}", text, drawn)


def _mean_ratios(results: Results, series: Series, solver: str) -> np.ndarray:
    means = np.full((len(series.sizes), len(series.levels)), np.nan)
    for cell in series.cells:
        if found := ratios(cell.trials, results.reference, solver, results.measure):
            place = series.sizes.index(cell.place.vertices), series.levels.index(cell.place.level)
            means[place] = fmean(found)
    return means


def _name_axes(axes: Axes, series: Series) -> None:
    levels = [level_entry(level).text for level in series.levels]
    axes.set_xticks(np.arange(len(levels)) + 0.5, levels)
    axes.set_yticks(np.arange(len(series.sizes)) + 0.5, [f"{size:,}" for size in series.sizes])
    axes.set(xlabel=series.level_name, ylim=(len(series.sizes), 0))
    axes.grid(False)
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)


def _annotate(axes: Axes, results: Results, series: Series, solver: str, norm: LogNorm) -> None:
    size = min(7, 30 / len(series.levels))
    for cell in series.cells:
        x, y = series.levels.index(cell.place.level), series.sizes.index(cell.place.vertices)
        entry = flagged(mean_ratio(results, cell, solver), cell)
        ratio = entry.data[""]
        dark = isinstance(ratio, float) and abs(norm(ratio) - 0.5) > 0.32
        if entry.data["stopped"]:
            axes.add_patch(Rectangle((x, y), 1, 1, fill=False, hatch="////", ec="#b4b4b4", lw=0))
        text = f"{entry.text} {entry.mark}".strip()
        colour = "white" if dark else "black"
        fitting = size * min(1, 12 / len(text)) if len(series.levels) > 2 else size
        note = axes.text(x + 0.5, y + 0.5, text, ha="center", va="center", c=colour, size=fitting)
        if entry.data["stopped"]:
            note.set(color="black", bbox={"facecolor": "white", "linewidth": 0, "pad": 0.8})
