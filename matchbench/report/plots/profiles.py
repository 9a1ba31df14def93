"""Plots over many instances: the profiles of performance and quality, the cactus and the gaps.

They leave out the infeasible instances.
"""

from itertools import accumulate

from matplotlib.ticker import MaxNLocator, PercentFormatter

from matchbench.report.cells import InstanceClass, Trial
from matchbench.report.measure import GAP, TIME, gaps_of
from matchbench.report.plots.style import (
    STOPPED_MARKER,
    Plot,
    add_legend,
    caption,
    line_style,
    log_ticks,
    measure_axis,
    panels,
)
from matchbench.report.ranking import figures
from matchbench.report.results import Results
from matchbench.report.words import figure
from matchbench.support import counted

_MARKERS_A_CURVE = 8
_LINEAR_GAPS = 1e-3  # the axis of gaps is linear up to here, so that it can show 0


def performance_ratios(results: Results, trials: list[Trial]) -> dict[str, list[float]]:
    """Each solver's figure over the best, ascending, on the instances that it finished."""
    found: dict[str, list[float]] = {solver: [] for solver in results.contestants}
    for trial in trials:
        values = figures(trial, results.contestants, results.measure)
        for solver, value in values.items():
            found[solver].append(results.measure.ratio(value, min(values.values())))
    return {solver: sorted(ratios) for solver, ratios in found.items()}


def profile_plot(results: Results, group: InstanceClass) -> Plot | None:
    """Dolan and Moré's performance profile."""
    curves = performance_ratios(results, group.feasible) if results.measure.floor else {}
    if len(curves) < 2 or not any(curves.values()):
        return None
    total, noun = len(group.feasible), results.measure.noun
    end = max(2, *(ratio for ratios in curves.values() for ratio in ratios)) * 1.5
    stopped = [solver for solver in curves if any(cell.stopped(solver) for cell in group.cells)]
    drawn, (axes,) = panels(1, 2.8)
    for solver, ratios in curves.items():
        shares = [solved / total for solved in (*range(len(ratios) + 1), len(ratios))]
        style = line_style(results, solver, markevery=_spread(len(ratios), first=1))
        axes.step([1, *ratios, end], shares, where="post", clip_on=False, **style)
        if solver in stopped:
            axes.plot(end, shares[-1], c=style["color"], ms=5, clip_on=False, **STOPPED_MARKER)
    axes.set(xscale="log", xlim=(end**-0.015, end), ylim=(0, 1.02))
    axes.set(xlabel=f"Factor of the best {noun}", ylabel="Instances solved within the factor")
    log_ticks(axes.xaxis, figure)
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    add_legend(drawn, results, list(curves), "has stopped runs" if stopped else "")
    meaning = (
        f"The share of {counted(total, 'feasible instance')} that a solver finished within a "
        f"factor of the best {noun}."
    )
    text = caption(results, group.cells, meaning)
    return Plot(*_names(group, "profile", "Dolan-Moré performance profile"), text, drawn)


def quality_plot(results: Results, group: InstanceClass) -> Plot | None:
    """How often an approximate solver comes within a gap. Each instance weighs the same."""
    total, curves = len(group.feasible), {}
    for solver in results.approximate:
        answers = [gaps_of(trial[solver]) for trial in group.feasible if solver in trial]
        if steps := sorted((gap, 1 / len(gaps) / total) for gaps in answers for gap in gaps):
            curves[solver] = [gap for gap, _ in steps], list(accumulate(w for _, w in steps))
    if not curves:
        return None
    end = max(0.01, *(gaps[-1] for gaps, _ in curves.values())) * 1.5
    drawn, (axes,) = panels(1, 2.8)
    for solver, (gaps, shares) in curves.items():
        style = line_style(results, solver, markevery=_spread(len(gaps), first=1))
        axes.step([0, *gaps, end], [0, *shares, shares[-1]], where="post", clip_on=False, **style)
    axes.set_xscale("symlog", linthresh=_LINEAR_GAPS, linscale=0.4)
    axes.set(xlim=(-_LINEAR_GAPS / 15, end), ylim=(0, 1.02))
    axes.set(xlabel="Gap to the optimum", ylabel="Answers within the gap")
    ticks = [step * 10.0**power for power in range(-3, 3) for step in (1, 3)]
    axes.set_xticks([0, *(tick for tick in ticks if tick <= end)])
    axes.xaxis.set_major_formatter(lambda gap, _: f"{100 * gap:g}%")
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    add_legend(drawn, results, list(curves))
    meaning = (
        f"The share of a solver's answers on {counted(total, 'feasible instance')} that are "
        "within a gap of the optimum, with every instance weighing the same."
    )
    text = caption(results, group.cells, meaning)
    return Plot(*_names(group, "quality", "Quality profile"), text, drawn)


def _names(group: InstanceClass, name: str, title: str) -> tuple[str, str]:
    """All the instances together are a class without a name."""
    return (f"{name}-{group.slug}", f"{title}: {group.name}") if group.name else (name, title)


def cactus_plot(results: Results) -> Plot | None:
    """Each solver's figures in ascending order, and after them the limits of its stopped runs."""
    measure, total = results.measure, len(results.feasible)
    drawn, (axes,) = panels(1, 2.8)
    shown, stopped = [], False
    for solver in results.measured:
        runs = [trial.get(solver) for trial in results.feasible]
        values = sorted(value for value in map(measure.of, runs) if value is not None)
        limits = sorted(filter(None, map(measure.bound, runs)))
        style = line_style(results, solver)
        heights = [max(value, measure.floor) for value in values]
        axes.plot(range(1, len(values) + 1), heights, markevery=_spread(len(values)), **style)
        places = range(len(values) + 1, len(values) + len(limits) + 1)
        step = max(1, total // 60)
        axes.plot(places, limits, color=style["color"], markevery=step, ms=4.5, **STOPPED_MARKER)
        shown += [solver] if values or limits else []
        stopped |= bool(limits)
    if not shown:
        return None
    axes.set(xlabel="Instances solved", ylabel=f"{measure.title} allowed for each")
    axes.set_xlim(0, total * 1.02 + 0.2)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
    measure_axis(axes, "y", measure)
    add_legend(drawn, results, shown, "stopped at this limit" if stopped else "")
    meaning = f"How many feasible instances a solver finishes within a given {measure.noun} each."
    return Plot("cactus", "Cactus plot", caption(results, results.cells, meaning), drawn)


def gap_plot(results: Results) -> Plot | None:
    """What the approximate solvers' speed costs."""
    measure = TIME if results.measure is GAP else results.measure
    points: dict[str, list[tuple[float, float]]] = {}
    for record in (record for trial in results.feasible for record in trial.values()):
        cost, gap = measure.of(record), 0 if record.status == "optimal" else GAP.of(record)
        if cost and gap is not None:
            points.setdefault(record.solver, []).append((cost, gap))
    if not points.keys() & set(results.approximate):
        return None
    drawn, (axes,) = panels(1, 2.8)
    shown = [solver for solver in results.solvers if solver in points]
    for solver in shown:
        style = line_style(results, solver, linestyle="none")
        axes.plot(*zip(*points[solver], strict=True), **style)
    axes.set(xlabel=measure.title, ylabel="Gap to the optimum")
    measure_axis(axes, "x", measure)
    measure_axis(axes, "y", GAP)
    add_legend(drawn, results, shown)
    text = caption(results, results.cells, "A point for each run on a feasible instance.")
    return Plot("gaps", f"{measure.title} against gap", text, drawn)


def _spread(points: int, first: int = 0) -> list[int]:
    """Where to put a few markers on a curve, the last point among them."""
    step = max(1, points // _MARKERS_A_CURVE)
    return list(range(first + points - 1, first - 1, -step))
