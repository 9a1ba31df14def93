"""The tables that set a run's families side by side, with one row for each."""

from collections.abc import Callable

from matchbench.report.cells import Series
from matchbench.report.growth import EXPONENT, fitted_exponent, mean_point
from matchbench.report.measure import TIME
from matchbench.report.results import Results
from matchbench.report.table import Column, Entry, Table, count
from matchbench.report.tables import work
from matchbench.report.tables.entries import absent, cell_average, flagged, number, timed


def growth_table(results: Results) -> Table | None:
    """Each solver's figure at the largest size, and its exponent of growth."""
    measure = results.measure

    def entries(series: Series) -> list[Entry]:
        found = [flagged(count(series.sizes[-1]), series.cells[-1])]
        for solver in results.measured:
            points = [p for cell in series.cells if (p := mean_point(cell, solver, measure))]
            exponent = number(fitted_exponent(points), "{:.2f}".format)
            found += [cell_average(results, series.cells[-1], solver), exponent]
        return found

    columns, labels = [Column("n")], (measure.noun, "k")
    columns += [Column(label, results.heading(s)) for s in results.measured for label in labels]
    text = f"{measure.averages} at the largest number of vertices, n; {EXPONENT}."
    title = f"{measure.title} and growth by family"
    return _table(results, "families", title, text, columns, entries)


def field_table(results: Results) -> Table:
    """Every cell's figure by solver, and the best. A solver that took no instance is left out."""
    took = {record.solver for record in results.records if record.status != "skipped"}
    solvers = [solver for solver in results.measured if solver in took]
    rows = []
    for cell in results.cells:
        averages = {solver: cell_average(results, cell, solver) for solver in solvers}
        amounts = {
            s: e.amount for s, e in averages.items() if e.amount and e.amount.merit is not None
        }
        best = min(amounts, key=lambda solver: amounts[solver].value, default=None)
        winner = Entry(best) if best and not amounts[best].bounded else absent()
        rows.append([flagged(Entry(cell.place.label), cell), winner, *averages.values()])
    keys = ("Cell", "Fastest" if results.measure is TIME else "Best")
    columns = [Column(name, numeric=False) for name in keys]
    columns += [Column("", results.heading(solver)) for solver in solvers]
    table = Table("field", "The field", f"{results.measure.averages}.", columns, rows)
    return timed(table, results, results.cells)


def cuts_table(results: Results) -> Table | None:
    """Where cuts matter and which routine finds them, for each cutting-plane solver."""
    solvers = [solver for solver in results.solvers if work.solves_lps(results.cells, solver)]
    counters = {name: text for name, text in work.CUT_COUNTERS.items() if name != "pricing_rounds"}

    def entries(series: Series) -> list[Entry]:
        found = []
        for solver in solvers:
            whole = [c for c in series.cells if len(c.values(solver, TIME)) == len(c.trials)]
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
    cells = [cell for cell in results.cells if cell.place.generated]
    return timed(Table(name, title, text, columns, rows), results, cells)
