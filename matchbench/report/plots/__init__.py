"""Which plots a report holds, and in what order."""

from collections.abc import Callable, Iterator
from functools import partial

from matchbench.report.plots.growth import families_plot, memory_plot, time_plot
from matchbench.report.plots.heatmap import ratio_plot
from matchbench.report.plots.profiles import cactus_plot, gap_plot, profile_plot
from matchbench.report.plots.style import Plot, styled
from matchbench.report.results import Results


def all_plots(results: Results) -> Iterator[Plot]:
    """Every plot that has something to show."""
    makers: list[Callable[[], Plot | None]] = [
        partial(families_plot, results),
        *(partial(plot, results, s) for s in results.series for plot in (time_plot, ratio_plot)),
        partial(profile_plot, results),
        partial(cactus_plot, results),
        partial(gap_plot, results),
        *(partial(memory_plot, results, series) for series in results.series),
    ]
    for make in makers:
        with styled():
            plot = make()
        if plot:
            yield plot
