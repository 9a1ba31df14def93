"""Entries and layouts that several tables share."""

from collections import Counter
from collections.abc import Callable, Sequence
from statistics import fmean

from matchbench.bench.results.record import FAILED, STOPPED
from matchbench.report.estimates import Estimate
from matchbench.report.results import Cell, Series, Trial, time_of
from matchbench.report.table import Column, Entry, Table, Value, count
from matchbench.report.words import ABSENT, duration, figure
from matchbench.support import printable

LEFT_OUT = "(k): k stopped runs are left out."
UNTRIED = "Not tried: the solver was stopped on a smaller instance of this family."


def absent() -> Entry:
    """No value."""
    return Entry(ABSENT, {"": None})


def number(value: float | None, show: Callable[[float], str] = figure, unit: str = "") -> Entry:
    """A value that may be missing. `unit` is that of the unrounded value."""
    return Entry(ABSENT if value is None else show(value), {unit: value})


def seconds(value: float | None) -> Entry:
    """A time that may be missing."""
    return number(value, duration, "seconds")


def interval(estimate: Estimate | None) -> Entry:
    """The confidence interval of a ratio."""
    if estimate is None or estimate.low is None or estimate.high is None:
        legend = "One instance, or a few that differ widely, give no interval." if estimate else ""
        return Entry(ABSENT, {"low": None, "high": None}, legend=legend)
    text = f"[{figure(estimate.low)}, {figure(estimate.high)}]"
    return Entry(text, {"low": estimate.low, "high": estimate.high})


def mean_time(cell: Cell, solver: str) -> Entry:
    """The mean of the finished runs, marked with what it leaves out."""
    times = cell.times(solver)
    return _marked(seconds(fmean(times) if times else None), cell, [solver])


def max_time(cell: Cell, solver: str) -> Entry:
    """The longest finished run."""
    return seconds(max(cell.times(solver), default=None))


def mean_ratio(cell: Cell, reference: str, other: str) -> Entry:
    """The mean of the per-instance ratios, marked with what it leaves out."""
    ratios = cell.ratios(reference, other)
    return _marked(number(fmean(ratios) if ratios else None), cell, [other, reference])


def stopped_runs(cell: Cell, reference: str, solver: str, multiple: float | None) -> Entry:
    """How many runs were stopped, marked with how many more took over the multiple."""
    if all(record.status == "skipped" for record in cell.records(solver)):
        return Entry(ABSENT, {"stopped": None})
    stopped = len(cell.stopped(solver))
    if not multiple or solver == reference:
        return Entry(str(stopped), {"stopped": stopped})
    slower = sum(ratio > multiple for ratio in cell.ratios(solver, reference))
    data: dict[str, Value] = {"stopped": stopped, "slower": slower}
    if not slower:
        return Entry(str(stopped), data)
    legend = f"A slow run finished, but took over {multiple:g} times the time of {reference}."
    return Entry(str(stopped), data, f"stopped, {slower} slow", printable(legend))


def by_cell(
    series: Series,
    topic: str,
    title: str,
    caption: str,
    columns: Sequence[Column],
    entries: Callable[[Cell], list[Entry]],
) -> Table:
    """A series' table with a row for each cell, after the columns that name it."""
    keys = [Column("Vertices")] if series.generated else [Column("Instance", numeric=False)]
    keys += [Column(series.level_name)] if series.level_name else []
    rows = []
    for cell in series.cells:
        place = cell.place
        names = [count(place.vertices) if series.generated else Entry(place.file)]
        names += [level_entry(place.level)] if series.level_name else []
        rows.append(names + entries(cell))
    name, title = f"{topic}-{series.name}", f"{title}: {series.title}"
    return Table(name, title, caption, [*keys, *columns], rows, len(keys))


def level_entry(level: float) -> Entry:
    """A density or a degree, or blank. A density of 1 keeps its decimal, like its neighbours."""
    return Entry({0.0: "", 1.0: "1.0"}.get(level, f"{level:g}"), {"": level})


def _marked(entry: Entry, cell: Cell, solvers: list[str]) -> Entry:
    causes = Counter(_why_left_out(trial, solvers) for trial in cell.trials)
    left_out: dict[str, Value] = {"stopped": causes["stopped"], "instances": causes[""]}
    if any(trial[solvers[0]].untried for trial in cell.trials if solvers[0] in trial):
        return Entry("not tried", entry.data | left_out, legend=UNTRIED)
    if causes["skipped"] == len(cell.trials):
        return Entry("skipped", entry.data | left_out)
    parts = [str(causes["stopped"])] if causes["stopped"] else []
    parts += [f"{causes[why]} {why}" for why in ("failed", "skipped", "not run") if causes[why]]
    mark = f"({', '.join(parts)})" if parts else ""
    return Entry(entry.text, entry.data | left_out, mark, LEFT_OUT if causes["stopped"] else "")


def _why_left_out(trial: Trial, solvers: list[str]) -> str:
    """Empty if all these solvers finished."""
    for solver in solvers:
        record = trial.get(solver)
        if record is None:
            return "not run"
        if record.status in STOPPED:
            return "stopped"
        if record.status in FAILED:
            return "failed"
        if time_of(record) is None:
            return "skipped"
    return ""
