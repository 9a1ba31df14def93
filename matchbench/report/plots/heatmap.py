"""The ratios of Table 6.2 as colours."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import QuadMesh
from matplotlib.colors import LogNorm
from matplotlib.patches import Rectangle

from matchbench.report.cells import Series
from matchbench.report.plots.style import Plot, caption, label, log_ticks, panels
from matchbench.report.results import Results
from matchbench.report.table import Entry
from matchbench.report.tables.entries import flagged, level_entry, mean_ratio
from matchbench.report.words import DAGGER, figure

_COLOUR_MAP = "PuOr"  # orange to purple: distinct for colour-blind readers


def ratio_plot(results: Results, series: Series) -> Plot | None:
    """A panel for each solver but the reference, size by density, on one scale centred on 1."""
    if not series.generated or not results.others:
        return None
    ratios = {
        solver: [flagged(mean_ratio(results, cell, solver), cell) for cell in series.cells]
        for solver in results.others
    }
    known = [abs(math.log(e.amount.value)) for each in ratios.values() for e in each if e.amount]
    reach = math.exp(max([math.log(2), *known]))
    norm = LogNorm(1 / reach, reach)
    abreast = 2 if len(series.levels) > 1 else 5
    drawn, grid = panels(len(ratios), 0.7 + 0.24 * max(len(series.sizes), 5), abreast)
    for axes, (solver, entries) in zip(grid, ratios.items(), strict=True):
        mesh = _draw_panel(axes, series, entries, norm)
        axes.set_title(label(results.heading(solver), 95 // abreast))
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


def _draw_panel(axes: Axes, series: Series, entries: list[Entry], norm: LogNorm) -> QuadMesh:
    """Colour and label each cell by its entry."""
    means = np.full((len(series.sizes), len(series.levels)), np.nan)
    size = min(7, 30 / len(series.levels))
    for cell, entry in zip(series.cells, entries, strict=True):
        x, y = series.levels.index(cell.place.level), series.sizes.index(cell.place.vertices)
        means[y, x] = entry.amount.value if entry.amount else np.nan
        dark = entry.amount and abs(norm(entry.amount.value) - 0.5) > 0.32
        text = f"{entry.text} {entry.mark}".strip()
        colour = "white" if dark else "black"
        fitting = size * min(1, 12 / len(text)) if len(series.levels) > 2 else size
        note = axes.text(x + 0.5, y + 0.5, text, ha="center", va="center", c=colour, size=fitting)
        if entry.data["stopped"]:
            axes.add_patch(Rectangle((x, y), 1, 1, fill=False, hatch="////", ec="#b4b4b4", lw=0))
            note.set(color="black", bbox={"facecolor": "white", "linewidth": 0, "pad": 0.8})
    # Below the hatching.
    mesh = axes.pcolormesh(means, norm=norm, cmap=_COLOUR_MAP, edgecolors="w", lw=0.5, zorder=0.9)
    levels = [level_entry(level).text for level in series.levels]
    axes.set_xticks(np.arange(len(levels)) + 0.5, levels)
    axes.set_yticks(np.arange(len(series.sizes)) + 0.5, [f"{size:,}" for size in series.sizes])
    axes.set(xlabel=series.level_name, ylim=(len(series.sizes), 0))
    axes.grid(False)
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)
    return mesh
