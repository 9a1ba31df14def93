"""Plots over all instances of a run: the performance profile, the cactus plot and the gaps."""

from matplotlib.ticker import MaxNLocator, PercentFormatter

from matchbench.report.plots.style import (
    STOPPED_MARKER,
    Plot,
    add_legend,
    line_style,
    log_ticks,
    panels,
)
from matchbench.report.protocol import caption
from matchbench.report.results import Results, time_of
from matchbench.report.words import duration, figure
from matchbench.support import counted

_MARKERS_A_CURVE = 8


def performance_ratios(results: Results, solver: str) -> list[float]:
    """The solver's time over the best, ascending, on the complete trials that it finished."""
    return sorted(
        seconds / min(filter(None, map(time_of, trial.values())))
        for trial in results.complete_trials
        if (seconds := time_of(trial[solver]))
    )


def profile_plot(results: Results) -> Plot | None:
    """Dolan and Moré's performance profile."""
    curves = {solver: performance_ratios(results, solver) for solver in results.exact}
    if len(curves) < 2 or not any(curves.values()):
        return None
    total = len(results.complete_trials)
    end = max(2, *(ratio for ratios in curves.values() for ratio in ratios)) * 1.5
    drawn, (axes,) = panels(1, 3.2)
    for solver, ratios in curves.items():
        shares = [solved / total for solved in (*range(len(ratios) + 1), len(ratios))]
        style = line_style(results, solver, markevery=_spread(len(ratios), first=1))
        axes.step([1, *ratios, end], shares, where="post", clip_on=False, **style)
        if any(cell.stopped(solver) for cell in results.cells):
            axes.plot(end, shares[-1], c=style["color"], ms=5, clip_on=False, **STOPPED_MARKER)
    axes.set(xscale="log", xlim=(end**-0.015, end), ylim=(0, 1.02))
    axes.set(xlabel="Factor of the best time", ylabel="Instances solved within the factor")
    log_ticks(axes.xaxis, figure)
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    stopped = any(cell.stopped(solver) for cell in results.cells for solver in curves)
    add_legend(drawn, results, results.exact, "has stopped runs" if stopped else "")
    meaning = (
        f"The share of {counted(total, 'instance')} that a solver finished within a factor of the "
        "fastest solver's time. Stopped, failed and skipped runs keep a curve below 100%."
    )
    return Plot("profile", "Dolan-Moré performance profile", caption(results, meaning), drawn)


def cactus_plot(results: Results) -> Plot | None:
    """Each solver's times in ascending order, and after them the limits of its stopped runs."""
    drawn, (axes,) = panels(1, 3.2)
    shown, stopped = [], False
    for solver in results.solvers:
        runs = [run for cell in results.cells for run in cell.records(solver)]
        times = sorted(filter(None, map(time_of, runs)))
        limits = sorted(r.limit_seconds for r in runs if r.status == "timeout" and r.limit_seconds)
        style = line_style(results, solver)
        axes.plot(range(1, len(times) + 1), times, markevery=_spread(len(times)), **style)
        places = range(len(times) + 1, len(times) + len(limits) + 1)
        step = max(1, len(results.trials) // 60)
        axes.plot(places, limits, color=style["color"], markevery=step, ms=4.5, **STOPPED_MARKER)
        shown += [solver] if times or limits else []
        stopped |= bool(limits)
    if not shown:
        return None
    axes.set(yscale="log", xlabel="Instances solved", ylabel="Time allowed for each")
    axes.set_xlim(0, len(results.trials) * 1.02 + 0.2)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
    log_ticks(axes.yaxis, duration)
    add_legend(drawn, results, shown, "stopped at this limit" if stopped else "")
    meaning = "How many instances a solver finishes if it may take a given time for each."
    return Plot("cactus", "Cactus plot", caption(results, meaning), drawn)


def gap_plot(results: Results) -> Plot | None:
    """What the approximate solvers' speed costs."""
    if all(record.gap is None for record in results.records):
        return None
    drawn, (axes,) = panels(1, 3.2)
    timed = [
        r for r in results.records if time_of(r) and (r.gap is not None or r.status == "optimal")
    ]
    shown = [solver for solver in results.solvers if any(r.solver == solver for r in timed)]
    for solver in shown:
        times, gaps = zip(
            *((r.seconds, r.gap or 0) for r in timed if r.solver == solver), strict=True
        )
        axes.plot(times, gaps, **line_style(results, solver, linestyle="none"))
    axes.set(xscale="log", xlabel="Time", ylabel="Gap to the optimum")
    log_ticks(axes.xaxis, duration)
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    add_legend(drawn, results, shown)
    return Plot("gaps", "Time against gap", caption(results, "A point for each run."), drawn)


def _spread(points: int, first: int = 0) -> list[int]:
    """Where to put a few markers on a curve, the last point among them."""
    step = max(1, points // _MARKERS_A_CURVE)
    return list(range(first + points - 1, first - 1, -step))
