"""The tables about a whole run: who ranks where, and what became of every answer."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from matchbench.bench.results.record import ANSWERED, FAILED, STOPPED, Record, kind_of
from matchbench.report.measure import TIME
from matchbench.report.ranking import PENALTY, standings
from matchbench.report.results import Results
from matchbench.report.table import Column, Entry, Table, count
from matchbench.report.tables.entries import STARRED, absent, amount, number, timed
from matchbench.report.words import GAPS

_CHARGED = (
    f"An unfinished run, stopped or failed, counts as {PENALTY} times its limit, or {PENALTY} "
    "times the slowest finished run if that is more."
)
_UNRANKED = "A solver that lacks instances has no rank, and in an unfinished run none has."
_LONGEST_CAUSE = 300  # the record has all of it


def ranking_table(results: Results) -> Table | None:
    """The solvers by their mean factor over the best, with unfinished runs charged."""
    rows = [
        [
            Entry(
                results.heading(each.solver),
                legend=STARRED if each.solver in results.starred else "",
            ),
            count(each.rank) if each.rank else replace(absent(), legend=_UNRANKED),
            number(each.score),
            *map(count, (each.wins, each.finished)),
            replace(count(each.unfinished), legend=_CHARGED if each.unfinished else ""),
        ]
        for each in standings(results)
    ]
    if len(results.contestants) < 2 or not rows:
        return None
    columns = [Column("Solver", numeric=False)]
    noun, wins = results.measure.noun, "Fastest" if results.measure is TIME else "Wins"
    columns += map(Column, ("Rank", "Score", wins, "Finished", "Unfinished"))
    meaning = (
        f"The score is the geometric mean of a solver's {noun} over the best on each feasible "
        "instance, and the last three columns count instances."
    )
    title = "Scores so far" if results.missing else "Overall ranking"
    return timed(Table("ranking", title, meaning, columns, rows), results, results.cells)


def outcomes_table(results: Results) -> Table:
    """How many of each solver's runs ended in each way."""
    counts = Counter((record.solver, _standing(record)) for record in results.records)
    counts.update((r.solver, "infeasible") for r in results.records if r.status == "infeasible")
    kinds: tuple[str, ...] = ("certified", "confirmed", "unproved", "approximate", "infeasible")
    kinds += (*STOPPED, *FAILED, "skipped")
    columns = [Column("Solver", numeric=False)]
    rows = [[Entry(solver)] for solver in results.solvers]
    for kind in kinds:
        if kind == "certified" or any(counts[solver, kind] for solver in results.solvers):
            columns.append(Column(kind.capitalize()))
            for row, solver in zip(rows, results.solvers, strict=True):
                row.append(count(counts[solver, kind]))
    meanings = {
        "Certified": "the solver's own proof passed the verifier",
        "Confirmed": "a valid answer that equals a certified one",
        "Unproved": "a valid answer that nothing shows to be optimal",
        "Infeasible": "those of the answers that say there is no perfect matching",
    }
    legend = " ".join(f"{c.label}: {meanings[c.label]}." for c in columns if c.label in meanings)
    return Table("outcomes", "Outcomes", "", columns, rows, legend=legend)


def answers_table(records: Sequence[Record]) -> Table:
    """What each solver answered on each instance."""
    several = len({record.instance for record in records}) > 1
    keys = ["Instance", "Solver"] if several else ["Solver"]
    columns = [Column(name, numeric=False) for name in (*keys, "Status")]
    columns += [Column("Weight"), Column("Pairs"), Column("Proof", numeric=False)]
    rows = [
        [
            *([Entry(record.instance)] if several else []),
            Entry(record.solver),
            Entry(record.status),
            _weight(record),
            absent() if record.size is None else count(record.size),
            Entry(_standing(record)) if record.status in ANSWERED else absent(),
        ]
        for record in records
    ]
    if any(record.gap is not None for record in records):
        columns.append(Column("Gap"))
        rows = [[*row, amount(r.gap, GAPS)] for row, r in zip(rows, records, strict=True)]
    error = max(record.weight_error for record in records)
    text = f"Rounding the input moved a weight by at most {error:.3g}." if error else ""
    return Table("answers", "Answers", text, columns, rows, len(keys))


def failures_table(results: Results) -> Table | None:
    """Each kind of wrong answer and error, by its smallest instance."""
    kinds: dict[tuple[str, ...], list[Record]] = {}
    for record in results.records:
        if record.status in FAILED:
            kinds.setdefault(kind_of(record), []).append(record)
    rows = []
    for records in kinds.values():
        r = min(records, key=lambda record: record.edges)
        rows.append([Entry(r.instance), Entry(r.solver), Entry(_cause(r)), count(len(records))])
    columns = [Column(name, numeric=False) for name in ("Instance", "Solver", "Cause")]
    columns.append(Column("Runs"))
    text = (
        "These runs count in no time or ratio; those that differ only in their numbers share a "
        "row, which shows the one with the fewest edges."
    )
    return Table("failures", "Wrong answers and errors", text, columns, rows, 2) if rows else None


def _cause(record: Record) -> str:
    cause = ": ".join(filter(None, (record.status, " ".join(record.message.split()))))
    return cause if len(cause) <= _LONGEST_CAUSE else f"{cause[:_LONGEST_CAUSE]}..."


def _weight(record: Record) -> Entry:
    if record.weight is None:
        return absent()
    exact = Decimal(record.exact_weight or str(record.weight))
    return Entry(f"{exact:f}", {"": exact})


def _standing(record: Record) -> str:
    """How far an answer can be trusted, or the status of a run that has none."""
    if record.status not in ANSWERED:
        return record.status
    return "certified" if record.certified else "confirmed" if record.confirmed else "unproved"
