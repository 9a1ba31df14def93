"""Entries and layouts that several tables share."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from statistics import fmean

from matchbench.bench.results.record import FAILED, STOPPED, TIMED
from matchbench.report.cells import Cell, Series, Trial, ratios
from matchbench.report.estimates import Estimate
from matchbench.report.limits import conditions
from matchbench.report.measure import TIME, Measure
from matchbench.report.protocol import clocks
from matchbench.report.results import Results
from matchbench.report.table import Amount, Column, Entry, Table, Value, count
from matchbench.report.words import ABSENT, DAGGER, DOUBLE_DAGGER, PLAIN, Scale, figure

LEFT_OUT = "(k): k stopped runs are left out."
UNTRIED = "Not tried: the solver was stopped on a smaller instance of this family."
INFEASIBLE = f"{DAGGER}: with an instance that has no feasible answer, and counts in no verdict."
_BOUND = "> t: a run was stopped, and counts at its time limit."
_PARTIAL = f"{DOUBLE_DAGGER}: over only the instances that gave a figure."
STARRED = "*: the times are self-reported."


def absent() -> Entry:
    """No value."""
    return Entry(ABSENT, {"": None})


def number(value: float | None, show: Callable[[float], str] = figure, unit: str = "") -> Entry:
    """A value that may be missing. `unit` is that of the unrounded value."""
    return Entry(ABSENT if value is None else show(value), {unit: value})


def amount(value: float | None, scale: Scale, merit: float | None = None) -> Entry:
    """A figure that a printed table gives in its own unit. With a `merit` it can be the best."""
    entry = number(value, scale.show, scale.key)
    return entry if value is None else replace(entry, amount=Amount(value, scale, False, merit))


def above(entry: Entry, legend: str = _BOUND) -> Entry:
    """An amount as a lower bound."""
    bound = entry.amount and entry.amount._replace(bounded=True)
    return replace(entry, text=f"> {entry.text}", legend=legend, amount=bound)


def interval(estimate: Estimate | None) -> Entry:
    """The confidence interval of a ratio."""
    if estimate is None or estimate.low is None or estimate.high is None:
        legend = "One instance, or a few that differ widely, give no interval." if estimate else ""
        return Entry(ABSENT, {"low": None, "high": None}, legend=legend)
    text = f"[{figure(estimate.low)}, {figure(estimate.high)}]"
    return Entry(text, {"low": estimate.low, "high": estimate.high})


def can_win(results: Results, cell: Cell, solver: str) -> bool:
    """Whether a solver's figure in a cell may be marked as the best."""
    return solver in results.contestants and not cell.infeasible


def cell_figure(
    results: Results, cell: Cell, solver: str, combine: Callable[[list[float]], float]
) -> Entry:
    """The mean or the maximum of the finished runs. It competes only if they are all the runs."""
    values = cell.values(solver, results.measure)
    value = combine(values) if values else None
    competes = can_win(results, cell, solver) and len(values) == len(cell.trials)
    return amount(value, results.measure.scale, value if competes else None)


def cell_mean(results: Results, cell: Cell, solver: str) -> Entry:
    """The mean of the finished runs, marked with what it leaves out."""
    return _marked(cell_figure(results, cell, solver, fmean), cell, [solver], results.measure)


def average(trials: list[Trial], solver: str, measure: Measure, competes: bool) -> Entry:
    """A solver's average over some instances. One that leaves any out cannot be the best."""
    found = measure.average([trial.get(solver) for trial in trials])
    if found is None:
        return amount(None, measure.scale)
    entry = amount(found.value, measure.scale, found.value if competes else None)
    if found.partial:
        entry = replace(amount(found.value, measure.scale), mark=DOUBLE_DAGGER, legend=_PARTIAL)
    return above(entry, entry.legend or _BOUND) if found.bounded else entry


def cell_average(results: Results, cell: Cell, solver: str) -> Entry:
    """A solver's average in a cell, marked with the runs that it leaves out."""
    entry = average(cell.trials, solver, results.measure, can_win(results, cell, solver))
    usual = cell_mean(results, cell, solver)
    if entry.amount is None:
        return usual  # which says why there is no figure
    if entry.amount.bounded:
        return replace(entry, data=usual.data | entry.data)
    return replace(usual, text=entry.text, amount=entry.amount, data=usual.data | entry.data)


def mean_ratio(results: Results, cell: Cell, other: str) -> Entry:
    """The mean of the reference's figure over the other's, marked with what it leaves out."""
    found = ratios(cell.trials, results.reference, other, results.measure)
    competes = can_win(results, cell, other) and len(found) == len(cell.trials)
    mean = fmean(found) if found else None
    # At 1 or below, the reference is the best, and it has no column.
    entry = amount(mean, PLAIN, -mean if competes and mean and mean > 1 else None)
    return _marked(entry, cell, [other, results.reference], results.measure)


def stopped_runs(results: Results, cell: Cell, solver: str) -> Entry:
    """How many runs were stopped, marked with how many more took over the limit's multiple."""
    if all(record.status == "skipped" for record in cell.records(solver)):
        return Entry(ABSENT, {"stopped": None})
    stopped, pacer = len(cell.stopped(solver)), results.pacer
    multiple = results.rules(cell.place.group).get("timeout_multiple")
    if not multiple or solver == pacer or pacer not in results.solvers:
        return Entry(str(stopped), {"stopped": stopped})
    slower = len([ratio for ratio in ratios(cell.trials, solver, pacer, TIME) if ratio > multiple])
    data: dict[str, Value] = {"stopped": stopped, "slower": slower}
    if not slower:
        return Entry(str(stopped), data)
    legend = f"A slow run finished, but took over {multiple:g} times the time of {pacer}."
    return Entry(str(stopped), data, f"stopped, {slower} slow", legend)


def flagged(entry: Entry, cell: Cell) -> Entry:
    """An entry that stands for a cell, with a dagger if that has an infeasible instance."""
    if not cell.infeasible:
        return entry
    data = entry.data | {"infeasible": cell.infeasible}
    legend = f"{entry.legend} {INFEASIBLE}".strip()
    if isinstance(entry.data.get(""), str):  # a name, which has no mark apart from its text
        return replace(entry, text=f"{entry.text} {DAGGER}", data=data, legend=legend)
    return replace(entry, data=data, mark=f"{entry.mark} {DAGGER}".strip(), legend=legend)


def timed(table: Table, results: Results, cells: list[Cell]) -> Table:
    """The table with the conditions under which these cells were measured."""
    starred = set(map(results.heading, results.starred))
    columns = [replace(c, legend=STARRED) if c.group in starred else c for c in table.columns]
    return replace(
        table, columns=columns, limits=conditions(results, cells), clocks=clocks(results)
    )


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
        rows.append([*names[:-1], flagged(names[-1], cell), *entries(cell)])
    name, title = f"{topic}-{series.name}", f"{title}: {series.title}"
    return Table(name, title, caption, [*keys, *columns], rows, len(keys))


def level_entry(level: float) -> Entry:
    """A density or a degree, or blank. A density of 1 keeps its decimal, like its neighbours."""
    return Entry({0.0: "", 1.0: "1.0"}.get(level, f"{level:g}"), {"": level})


def _marked(entry: Entry, cell: Cell, solvers: list[str], measure: Measure) -> Entry:
    causes = Counter(_why_left_out(trial, solvers, measure) for trial in cell.trials)
    data = entry.data | {"stopped": causes["stopped"], "instances": causes[""]}
    if any(record.untried for record in cell.records(solvers[0])):
        return Entry("not tried", data, legend=UNTRIED)
    for why in ("skipped", "not run"):
        if causes[why] == len(cell.trials):
            return Entry(why, data)
    parts = [str(causes["stopped"])] if causes["stopped"] else []
    others = ("failed", "skipped", "not run", "unmeasured")
    parts += [f"{causes[why]} {why}" for why in others if causes[why]]
    mark = f"({', '.join(parts)})" if parts else ""
    return replace(entry, data=data, mark=mark, legend=LEFT_OUT if causes["stopped"] else "")


def _why_left_out(trial: Trial, solvers: list[str], measure: Measure) -> str:
    """Empty if all these solvers finished."""
    for solver in solvers:
        record = trial.get(solver)
        if record is None:
            return "not run"
        if record.status in STOPPED:
            return "stopped"
        if record.status in FAILED:
            return "failed"
        if measure.of(record) is None:
            return "unmeasured" if record.status in TIMED else "skipped"
    return ""
