"""The tables of times and ratios, laid out like Tables 6.1 to 6.5 of the thesis."""

from collections.abc import Callable
from dataclasses import replace

from matchbench.bench.results.record import Record
from matchbench.report.estimates import CONFIDENCE, geometric_mean
from matchbench.report.protocol import caption
from matchbench.report.results import Cell, Results, Series, time_of
from matchbench.report.table import Column, Entry, Table, count
from matchbench.report.tables import entries
from matchbench.report.tables.entries import by_cell, level_entry
from matchbench.report.words import ABSENT, duration
from matchbench.support import counted


def files_table(results: Results, series: Series) -> Table:
    """Table 6.1: each file's time by solver."""

    def row(cell: Cell) -> list[Entry]:
        trial = cell.trials[0]
        first = next(iter(trial.values()))
        outcomes = [outcome(trial.get(solver)) for solver in results.solvers]
        return [count(first.vertices), count(first.edges), *outcomes]

    columns = [Column(name) for name in ("Vertices", "Edges")]
    columns += [Column("", results.heading(solver)) for solver in results.solvers]
    table = by_cell(series, "times", "", "", columns, row)
    return replace(table, title="Times on files", number="6.1", protocol=caption(results))


def outcome(record: Record | None) -> Entry:
    """One run's time, or why it has none."""
    if record is None:
        return Entry(ABSENT, {"seconds": None, "status": None})
    seconds, text, legend = time_of(record), record.status, ""
    if seconds:
        text = duration(seconds)
    elif record.status == "timeout" and record.limit_seconds:
        text, legend = f"> {duration(record.limit_seconds)}", "> t: stopped at the time limit t."
    return Entry(text, {"seconds": seconds, "status": record.status}, legend=legend)


def ratios_table(results: Results, series: Series) -> Table:
    """Table 6.2: the mean of the per-instance ratios, size by density."""

    def entry(cell: Cell, solver: str) -> Entry:
        return entries.mean_ratio(cell, results.reference, solver)

    words = "ratios", "Mean ratio of times", _ratio_meaning(results)
    return replace(_by_size(results, series, *words, results.others, entry), number="6.2")


def intervals_table(results: Results, series: Series) -> Table:
    """The mean of the ratios, and beside it their geometric mean with its interval."""

    def row(cell: Cell) -> list[Entry]:
        found = []
        for solver in results.others:
            ratios = cell.ratios(results.reference, solver)
            estimate = geometric_mean(ratios) if ratios else None
            found.append(entries.mean_ratio(cell, results.reference, solver))
            found.append(entries.number(estimate.ratio if estimate else None))
            found.append(entries.interval(estimate))
        return found

    labels = ("mean", "geometric", f"{CONFIDENCE:.0%} interval")
    columns = [Column(label, results.heading(s)) for s in results.others for label in labels]
    method = "The interval is that of the geometric mean, over a cell's instances."
    text = f"{_ratio_meaning(results)} {method}"
    table = by_cell(series, "intervals", "Geometric mean ratio of times", text, columns, row)
    return replace(table, protocol=caption(results))


def times_table(results: Results, series: Series) -> Table:
    """Table 6.3, or 6.5 for unit weights: mean and maximum times."""

    def row(cell: Cell) -> list[Entry]:
        measures = (entries.mean_time, entries.max_time)
        times = [measure(cell, solver) for solver in results.solvers for measure in measures]
        return times if uniform else [count(len(cell.trials)), *times]

    runs = {len(cell.trials) for cell in series.cells}
    uniform = len(runs) == 1
    columns = [] if uniform else [Column("Runs")]
    columns += [Column(m, results.heading(s)) for s in results.solvers for m in ("mean", "max")]
    text = f"{counted(min(runs), 'instance')} per cell." if uniform else ""
    table = by_cell(series, "times", "Mean and maximum times", text, columns, row)
    number = "6.5" if series.weights == "unit" else "6.3"
    return replace(table, number=number, protocol=caption(results))


def stopped_table(results: Results, series: Series) -> Table:
    """Table 6.4: the runs that were stopped, and those that were slower than the multiple."""
    reference, multiple = results.reference, results.parameters.get("timeout_multiple")
    shown = results.others
    if not shown or any(cell.stopped(reference) for cell in series.cells):
        shown = results.solvers

    def entry(cell: Cell, solver: str) -> Entry:
        return entries.stopped_runs(cell, reference, solver, multiple)

    words = "stopped", "Stopped runs", "How many runs were stopped at a limit."
    table = _by_size(results, series, *words, shown, entry)
    blank = not any(any(each.data.values()) for row in table.rows for each in row[1:])
    return replace(table, number="6.4", blank=blank)


def _ratio_meaning(results: Results) -> str:
    return (
        f"The time of {results.heading(results.reference)} over the named solver's on each "
        "instance: above 1, the named solver is faster."
    )


def _by_size(
    results: Results,
    series: Series,
    topic: str,
    title: str,
    text: str,
    solvers: list[str],
    entry: Callable[[Cell, str], Entry],
) -> Table:
    """A row for each size and, under each solver's heading, a column for each level."""
    pairs = [(solver, level) for solver in solvers for level in series.levels]
    columns = [Column("Vertices")]
    columns += [Column(level_entry(level).text, results.heading(s)) for s, level in pairs]
    rows = []
    for size in series.sizes:
        cells = [(series.at(size, level), solver) for solver, level in pairs]
        rows.append([count(size), *(entry(c, s) if c else entries.absent() for c, s in cells)])
    text += f" A column for each {series.level_name.lower()}." if series.level_name else ""
    name, title = f"{topic}-{series.name}", f"{title}: {series.title}"
    return Table(name, title, text, columns, rows, protocol=caption(results))
