"""The measure against an option that several solvers' labels sweep, such as k in `lp:k=4`."""

import re
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import NullLocator

from matchbench.report.cells import InstanceClass
from matchbench.report.plots.style import (
    Plot,
    caption,
    draw_curve,
    label,
    measure_axis,
    nth_style,
    panels,
    place_legend,
)
from matchbench.report.results import Results, slugs

_NUMERIC_OPTION = re.compile(r"([^=]+)=(-?(?:\d{1,18}\.?\d*|\.\d+)(?:e[-+]?\d{1,2})?)")
_LOGARITHMIC_FROM = 4  # the largest value over the smallest


class Sweep(NamedTuple):
    """The solvers of one name that differ in the value of one option."""

    name: str
    key: str
    curves: dict[str, dict[float, str]]  # by the rest of the label, each value's solver


def sweeps(results: Results) -> list[Sweep]:
    """They are read from the stored labels, so renaming a solver keeps it in its sweep."""
    found: dict[tuple[str, str], dict[str, dict[float, str]]] = {}
    for solver in results.measured:
        name, *options = results.labels[solver].split(":")
        for match in filter(None, map(_NUMERIC_OPTION.fullmatch, options)):
            rest = ":".join([name, *(option for option in options if option != match[0])])
            found.setdefault((name, match[1]), {}).setdefault(rest, {})[float(match[2])] = solver
    return [
        Sweep(*key, curves) for key, curves in found.items() if max(map(len, curves.values())) > 1
    ]


def sweep_plots(results: Results) -> list[Plot]:
    """A plot for each sweep, with a panel for each class."""
    found = sweeps(results)
    names = slugs(f"sweep {sweep.name} {sweep.key}" for sweep in found)
    plots = (_plot(results, sweep, name) for sweep, name in zip(found, names, strict=True))
    return [plot for plot in plots if plot]


def _plot(results: Results, sweep: Sweep, name: str) -> Plot | None:
    measure = results.measure
    solvers = [solver for curve in sweep.curves.values() for solver in curve.values()]
    classes = [
        group
        for group in results.classes
        if measure.average([trial.get(solver) for trial in group.feasible for solver in solvers])
    ]
    if not classes:
        return None
    drawn, grid = panels(len(classes), 2.2, abreast=3)
    values = sorted({value for curve in sweep.curves.values() for value in curve})
    any_hollow = False
    for axes, group in zip(grid, classes, strict=True):
        any_hollow |= _draw_class(axes, results, sweep, group)
        if values[0] > 0 and values[-1] >= _LOGARITHMIC_FROM * values[0]:
            axes.set_xscale("log")
        ticks = values[:: 1 + len(values) // 7]
        axes.set_xticks(ticks, [f"{value:g}" for value in ticks])
        axes.xaxis.set_minor_locator(NullLocator())
        axes.set(title=label(group.name), xlabel=label(sweep.key))
    for axes in grid[::3]:
        axes.set_ylabel(measure.title)
    measure_axis(grid[0], "y", measure)
    lines = {label(rest): Line2D([], [], **nth_style(i)) for i, rest in enumerate(sweep.curves)}
    place_legend(drawn, list(lines.items()), "did not finish every instance" if any_hollow else "")
    text = caption(results, results.cells, f"{measure.averages} over a class's feasible instances.")
    return Plot(name, f"{measure.title} against {sweep.key}: {sweep.name}", text, drawn)


def _draw_class(axes: Axes, results: Results, sweep: Sweep, group: InstanceClass) -> bool:
    """Draw each curve, and say whether any point is hollow."""
    any_hollow = False
    for index, curve in enumerate(sweep.curves.values()):
        runs = {value: [t.get(curve[value]) for t in group.feasible] for value in sorted(curve)}
        means = {x: mean for x in runs if (mean := results.measure.average(runs[x]))}
        if points := [(x, mean.value, mean.bounded or mean.partial) for x, mean in means.items()]:
            draw_curve(axes, points, nth_style(index))
        any_hollow |= any(hollow for _, _, hollow in points)
    return any_hollow
