"""The tables that set a run's families side by side, with one row for each."""

from collections.abc import Callable

from matchbench.report.growth import EXPONENT, fitted_exponent, time_point
from matchbench.report.protocol import caption
from matchbench.report.results import Cell, Results, Series
from matchbench.report.table import Column, Entry, Table, count
from matchbench.report.tables import work
from matchbench.report.tables.entries import absent, mean_time, number
from matchbench.report.words import duration

_BOUND = "> t: a run was stopped, and counts at its time limit."


def growth_table(results: Results) -> Table | None:
    """Each solver's time at the largest size, and its exponent of growth."""

    def entries(series: Series) -> list[Entry]:
        found = [count(series.sizes[-1])]
        for solver in results.solvers:
            points = [point for cell in series.cells if (point := time_point(cell, solver))]
            exponent = number(fitted_exponent(points), "{:.2f}".format)
            found += [_time(series.cells[-1], solver), exponent]
        return found

    columns = [Column("n")]
    columns += [
        Column(label, results.heading(s)) for s in results.solvers for label in ("time", "k")
    ]
    text = f"Geometric mean times at the largest number of vertices, n. {EXPONENT}"
    return _table(results, "families", "Time and growth by family", text, columns, entries)


def field_table(results: Results) -> Table:
    """Every cell's time by solver, and the fastest. A solver that took no instance is left out."""
    took = {record.solver for record in results.records if record.status != "skipped"}
    solvers = [solver for solver in results.solvers if solver in took]
    rows = []
    for cell in results.cells:
        points = {s: p for s in results.exact if (p := time_point(cell, s))}
        best = min(points, key=lambda solver: points[solver].value, default=None)
        fastest = Entry(best) if best and not points[best].stopped else absent()
        rows.append([Entry(cell.place.label), fastest, *(_time(cell, s) for s in solvers)])
    columns = [Column(name, numeric=False) for name in ("Cell", "Fastest")]
    columns += [Column("", results.heading(solver)) for solver in solvers]
    text = "Geometric mean times."
    return Table("field", "The field", text, columns, rows, protocol=caption(results))


def cuts_table(results: Results) -> Table | None:
    """Where cuts matter and which routine finds them, for each cutting-plane solver."""
    solvers = [solver for solver in results.solvers if work.solves_lps(results.cells, solver)]
    counters = {name: text for name, text in work.CUT_COUNTERS.items() if name != "pricing_rounds"}

    def entries(series: Series) -> list[Entry]:
        found = []
        for solver in solvers:
            whole = [c for c in series.cells if len(c.times(solver)) == len(c.trials)]
            runs = work.finished(whole[-1:], solver)
            found.append(count(whole[-1].place.vertices) if whole else absent())
            found += [work.mean_counter(runs, counter) for counter in counters]
            found.append(work.share(runs, "separation"))
        return found

    labels = ("vertices", *counters.values(), "separating")
    columns = [Column(label, solver) for solver in solvers for label in labels]
    text = (
        "Means at the largest size where the solver finished every run: LPs solved, the cuts that "
        "each routine found, and the share of the time spent separating."
    )
    return _table(results, "families-cuts", "Cuts by family", text, columns, entries)


def _table(
    results: Results,
    name: str,
    title: str,
    text: str,
    columns: list[Column],
    entries: Callable[[Series], list[Entry]],
) -> Table | None:
    rows = [[Entry(label), *entries(series)] for label, series in results.by_family().items()]
    if not rows or not columns:
        return None
    columns = [Column("Family", numeric=False), *columns]
    return Table(name, title, text, columns, rows, protocol=caption(results))


def _time(cell: Cell, solver: str) -> Entry:
    point, usual = time_point(cell, solver), mean_time(cell, solver)
    if point is None:
        return usual  # which says why there is no time
    data = usual.data | {"seconds": point.value}
    if point.stopped:
        return Entry(f"> {duration(point.value)}", data, legend=_BOUND)
    return Entry(duration(point.value), data, usual.mark)
