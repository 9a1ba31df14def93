"""The tables of the measure and its ratios, laid out like Tables 6.1 to 6.5 of the thesis."""

from collections.abc import Callable
from dataclasses import replace

from matchbench.bench.results.record import TIMED
from matchbench.report.cells import Cell, Series, ratios
from matchbench.report.estimates import CONFIDENCE, geometric_mean
from matchbench.report.measure import TIME
from matchbench.report.results import Results
from matchbench.report.table import Column, Entry, Table, Value, count
from matchbench.report.tables import entries
from matchbench.report.tables.entries import by_cell, level_entry, timed
from matchbench.report.words import ABSENT
from matchbench.support import counted


def files_table(results: Results, series: Series) -> Table:
    """Table 6.1: each file's figure by solver."""

    def row(cell: Cell) -> list[Entry]:
        first = next(iter(cell.trials[0].values()))
        outcomes = [outcome(results, cell, solver) for solver in results.measured]
        return [count(first.vertices), count(first.edges), *outcomes]

    columns = [Column(name) for name in ("Vertices", "Edges")]
    columns += [Column("", results.heading(solver)) for solver in results.measured]
    table = by_cell(series, "times", "", "", columns, row)
    plural = results.measure.plural
    title = f"{plural[0].upper()}{plural[1:]} on {series.title}"
    return timed(replace(table, title=title, number="6.1"), results, series.cells)


def outcome(results: Results, cell: Cell, solver: str) -> Entry:
    """A file's figure, or why it has none."""
    measure, record = results.measure, cell.trials[0].get(solver)
    value, bound = measure.of(record), measure.bound(record)
    data: dict[str, Value] = {measure.scale.key: value, "status": record.status if record else None}
    if record is None:
        return Entry(ABSENT, data)
    if value is None and bound is None:
        return Entry("unmeasured" if record.status in TIMED else record.status, data)
    shown = bound or value
    merit = shown if entries.can_win(results, cell, solver) else None
    entry = replace(entries.amount(shown, measure.scale, merit), data=data)
    return entries.above(entry, "> t: stopped at the time limit t.") if bound else entry


def ratios_table(results: Results, series: Series) -> Table:
    """Table 6.2: the mean of the per-instance ratios, size by density."""

    def entry(cell: Cell, solver: str) -> Entry:
        return entries.flagged(entries.mean_ratio(results, cell, solver), cell)

    words = "ratios", f"Mean ratio of {results.measure.plural}", ratio_meaning(results)
    return replace(_by_size(results, series, *words, results.others, entry), number="6.2")


def intervals_table(results: Results, series: Series) -> Table:
    """The mean of the ratios, and beside it their geometric mean with its interval."""

    def row(cell: Cell) -> list[Entry]:
        found = []
        for solver in results.others:
            each = ratios(cell.trials, results.reference, solver, results.measure)
            estimate = geometric_mean(each) if each else None
            found.append(entries.mean_ratio(results, cell, solver))
            found.append(entries.number(estimate.ratio if estimate else None))
            found.append(entries.interval(estimate))
        return found

    labels = ("mean", "geometric", f"{CONFIDENCE:.0%} interval")
    columns = [Column(label, results.heading(s)) for s in results.others for label in labels]
    title = f"Geometric mean ratio of {results.measure.plural}"
    table = by_cell(series, "intervals", title, ratio_meaning(results), columns, row)
    legend = "The interval is that of the geometric mean, over a cell's instances."
    return timed(replace(table, legend=legend), results, series.cells)


def times_table(results: Results, series: Series) -> Table:
    """Table 6.3, or 6.5 for unit weights: means and maxima."""

    def row(cell: Cell) -> list[Entry]:
        found = [] if uniform else [count(len(cell.trials))]
        for solver in results.measured:
            found.append(entries.cell_mean(results, cell, solver))
            found.append(entries.cell_figure(results, cell, solver, max))
        return found

    runs = {len(cell.trials) for cell in series.cells}
    uniform = len(runs) == 1
    columns = [] if uniform else [Column("Runs")]
    columns += [Column(m, results.heading(s)) for s in results.measured for m in ("mean", "max")]
    text = f"{counted(min(runs), 'instance')} per cell." if uniform else ""
    title = f"Mean and maximum {results.measure.plural}"
    table = by_cell(series, "times", title, text, columns, row)
    number = "6.5" if series.place.weights == "unit" else "6.3"
    return timed(replace(table, number=number), results, series.cells)


def stopped_table(results: Results, series: Series) -> Table:
    """Table 6.4: the runs that were stopped, and those that were slower than the multiple."""
    shown = [solver for solver in results.solvers if solver != results.pacer]
    if not shown or any(cell.stopped(results.pacer) for cell in series.cells):
        shown = results.solvers

    def entry(cell: Cell, solver: str) -> Entry:
        return entries.stopped_runs(results, cell, solver)

    words = "stopped", "Stopped runs", "How many runs were stopped at a limit."
    table = _by_size(results, series, *words, shown, entry)
    blank = not any(any(each.data.values()) for row in table.rows for each in row[1:])
    return replace(table, number="6.4", blank=blank)


def ratio_meaning(results: Results) -> str:
    """How to read a ratio."""
    better = "faster" if results.measure is TIME else "better"
    return (
        f"The {results.measure.noun} of {results.heading(results.reference)} over the named "
        f"solver's on each instance: above 1, the named solver is {better}."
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
        cells = [(series.grid.get((size, level)), solver) for solver, level in pairs]
        rows.append([count(size), *(entry(c, s) if c else entries.absent() for c, s in cells)])
    name, title = f"{topic}-{series.name}", f"{title}: {series.title}"
    if series.level_name:
        title += f", by {series.level_name.lower()}"
    return timed(Table(name, title, text, columns, rows), results, series.cells)
