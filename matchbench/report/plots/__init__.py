"""Which plots a report holds, and in what order."""

from collections.abc import Iterator

from matchbench.report.cells import InstanceClass
from matchbench.report.plots.growth import families_plot, memory_plot, time_plot
from matchbench.report.plots.heatmap import ratio_plot
from matchbench.report.plots.profiles import cactus_plot, gap_plot, profile_plot, quality_plot
from matchbench.report.plots.style import Plot, styled
from matchbench.report.plots.sweeps import sweep_plots
from matchbench.report.results import Results


def all_plots(results: Results) -> Iterator[Plot]:
    """Every plot that has something to show. Our style holds while one is made, and no longer."""
    plots = filter(None, _plots(results))
    while True:
        with styled():
            plot = next(plots, None)
        if plot is None:
            return
        yield plot


def _plots(results: Results) -> Iterator[Plot | None]:
    groups = [InstanceClass("", "", results.cells)]
    groups += results.classes if len(results.classes) > 1 else []
    yield families_plot(results)
    for series in results.series:
        yield time_plot(results, series)
        yield ratio_plot(results, series)
    yield from (profile_plot(results, group) for group in groups)
    yield cactus_plot(results)
    yield from sweep_plots(results)
    yield gap_plot(results)
    yield from (quality_plot(results, group) for group in groups)
    if results.measure is not results.memory:
        yield from (memory_plot(results, series) for series in results.series)
