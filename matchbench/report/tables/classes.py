"""The tables that summarise classes of instances."""

from dataclasses import replace

from matchbench.bench.results.record import TIMED
from matchbench.report.cells import InstanceClass, Trial
from matchbench.report.measure import GAP, TIME, gaps_of
from matchbench.report.ranking import wins
from matchbench.report.results import Results
from matchbench.report.table import Column, Entry, Table, count
from matchbench.report.tables.entries import absent, amount, average, flagged, timed
from matchbench.report.words import COUNTS, GAPS


def classes_table(results: Results) -> Table:
    """For each class and solver: the instances solved, the average and the wins."""
    measure, contestants = results.measure, results.contestants
    rows = []
    for group in results.classes:
        trials = group.feasible
        won = wins(trials, contestants, measure)
        row = [_name(results, group), count(len(trials))]
        for solver in results.measured:
            competes = solver in contestants
            row.append(count(_solved(trials, solver)))
            row.append(average(trials, solver, measure, competes))
            merit = -won[solver] if won[solver] else None
            row.append(amount(won[solver], COUNTS, merit) if competes else absent())
        rows.append(row)
    columns = [Column("Class", numeric=False), Column("Instances")]
    labels = ("solved", "mean", "wins")
    columns += [Column(label, results.heading(s)) for s in results.measured for label in labels]
    rivals = "" if measure is GAP else " of any exact solver"
    text = (
        f"{measure.averages} over the feasible instances; a win is the lowest {measure.noun}"
        f"{rivals} on one of them."
    )
    table = Table("classes", "Summary by class", text, columns, rows, keys=2)
    return timed(table, results, results.cells)


def heuristics_table(results: Results, group: InstanceClass) -> Table | None:
    """The approximate solvers' times and gaps in one class, beside the exact reference's time."""
    measure = TIME if results.measure is GAP else results.measure
    solvers = [solver for solver in results.approximate if _solved(group.feasible, solver)]
    if not solvers:
        return None
    exact = [] if results.reference in results.approximate else [results.reference]

    def figures(trials: list[Trial], competes: bool) -> list[Entry]:
        found = [average(trials, solver, measure, competes=False) for solver in exact]
        for solver in solvers:
            mean_gap = average(trials, solver, GAP, competes)
            gaps = [gap for trial in trials if solver in trial for gap in gaps_of(trial[solver])]
            worst = max(gaps, default=None)
            found += [average(trials, solver, measure, competes), mean_gap]
            found.append(amount(worst, GAPS, worst if competes and not mean_gap.mark else None))
        return found

    rows = [
        [flagged(Entry(c.place.label), c), *figures(c.trials, not c.infeasible)]
        for c in group.cells
    ]
    if len(rows) > 1:
        rows.append([Entry("whole class"), *figures(group.feasible, competes=True)])
    columns = [Column("Cell", numeric=False)]
    columns += [Column(measure.noun, results.heading(solver)) for solver in exact]
    labels = (measure.noun, "mean gap", "max gap")
    columns += [Column(label, results.heading(solver)) for solver in solvers for label in labels]
    text = f"{measure.averages}, and each answer's distance from the optimum as a share of it."
    name, title = f"heuristics-{group.slug}", f"{measure.title} and gap: {group.name}"
    return timed(Table(name, title, text, columns, rows), results, group.cells)


def _solved(trials: list[Trial], solver: str) -> int:
    return len([trial for trial in trials if solver in trial and trial[solver].status in TIMED])


def _name(results: Results, group: InstanceClass) -> Entry:
    """The class's name, with its note for the foot of the table."""
    entry = Entry(group.name)
    if note := " ".join(str(results.declared.get(group.name, {}).get("note") or "").split()):
        return replace(entry, data=entry.data | {"note": note}, legend=f"{group.name}: {note}")
    return entry
