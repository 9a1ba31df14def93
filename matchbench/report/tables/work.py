"""The tables that explain a time: its phases, its cuts, its memory, and the gap that it left."""

from collections.abc import Callable, Iterable
from functools import partial
from statistics import fmean

from matchbench.bench.results.record import Record
from matchbench.report.cells import Cell, Series
from matchbench.report.measure import GAP, NEEDED, gaps_of, time_of
from matchbench.report.results import Results
from matchbench.report.table import Column, Entry, Table
from matchbench.report.tables.entries import amount, by_cell, number
from matchbench.report.words import GAPS, SIZES

CUT_COUNTERS = {
    "lps": "LPs",
    "pricing_rounds": "pricings",
    "cuts_heuristic_1": "heur. 1",
    "cuts_heuristic_2": "heur. 2",
    "cuts_padberg_rao": "Padberg-Rao",
}
_OTHER = "other"


def phases_table(results: Results, series: Series) -> Table | None:
    """Each phase's share of the time, for the solvers that report phases."""
    columns = {}
    for solver in results.solvers:
        names = [name for run in finished(series.cells, solver) for name in run.phases]
        for name in [*names, _OTHER] if names else []:
            columns[solver, name] = Column("LP" if name == "lp" else name, solver)
    text = "Each phase's share of the time of the finished runs."
    return _table(series, "phases", "Where the time went", text, columns, share)


def cuts_table(results: Results, series: Series) -> Table | None:
    """LPs, pricing rounds, and cuts by the routine that found them."""
    columns = {
        (solver, counter): Column(label, solver)
        for solver in results.solvers
        if solves_lps(series.cells, solver)
        for counter, label in CUT_COUNTERS.items()
    }
    text = (
        "Means over the finished runs: LPs solved, pricing rounds, and the cuts found by "
        "Grötschel and Holland's heuristics 1 and 2 and by exact Padberg-Rao separation."
    )
    return _table(series, "cuts", "Which routine found the cuts", text, columns, mean_counter)


def instructions_table(results: Results, series: Series) -> Table | None:
    """What `run --instructions` counted."""
    columns = {
        (solver, "instructions"): Column("", solver)
        for solver in results.solvers
        if any("instructions" in run.counters for run in finished(series.cells, solver))
    }
    whole = partial(mean_counter, decimals=0)
    text = "Means over the finished runs, of the whole program with its reading of the file."
    return _table(series, "instructions", "Instructions executed", text, columns, whole)


def gaps_table(results: Results, series: Series) -> Table | None:
    """How far the approximate solvers are from the optimum."""

    def gap(runs: list[Record], topic: str) -> Entry:
        means = [mean for mean in map(GAP.of, runs) if mean is not None]
        if not means:
            return amount(None, GAPS)
        value = fmean(means) if topic == "mean" else max(g for run in runs for g in gaps_of(run))
        return amount(value, GAPS, merit=value)

    solvers = [solver for solver in results.approximate if finished(series.cells, solver)]
    columns = {(solver, m): Column(m, solver) for solver in solvers for m in ("mean", "max")}
    text = "The distance from the proved optimum, as a share of that optimum."
    return _table(series, "gaps", "Gap", text, columns, gap)


def memory_table(results: Results, series: Series) -> Table | None:
    """The most memory that a run took in each cell."""

    def most(runs: list[Record], solver: str) -> Entry:
        size = max(
            (size for size in map(results.memory.of, runs) if size is not None), default=None
        )
        return amount(size, SIZES, None if solver in results.approximate else size)

    columns = {
        (solver, solver): Column("", solver)
        for solver in results.solvers
        if any(cell.values(solver, results.memory) for cell in series.cells)
    }
    return _table(series, "memory", results.memory.title, memory_meaning(results), columns, most)


def memory_meaning(results: Results) -> str:
    """What the figures of memory count."""
    if results.memory is NEEDED:
        return "The most that a run needed, with its warm-up."
    return "The most that a run took beyond the interpreter and the instance."


def _table(
    series: Series,
    name: str,
    title: str,
    caption: str,
    columns: dict[tuple[str, str], Column],
    entry: Callable[[list[Record], str], Entry],
) -> Table | None:
    """`columns` are by solver and topic; `entry` sums up a cell's finished runs on a topic."""
    if not columns:
        return None

    def row(cell: Cell) -> list[Entry]:
        return [entry(finished([cell], solver), topic) for solver, topic in columns]

    return by_cell(series, name, title, caption, list(columns.values()), row)


def solves_lps(cells: Iterable[Cell], solver: str) -> bool:
    """Whether a solver's counters are those of the cutting planes."""
    return any("lps" in run.counters for run in finished(cells, solver))


def finished(cells: Iterable[Cell], solver: str) -> list[Record]:
    """A solver's runs that have a time."""
    return [record for cell in cells for record in cell.records(solver) if time_of(record)]


def share(runs: list[Record], phase: str) -> Entry:
    """A phase's part of the time of some runs."""
    # The phases are those of one sample, which may have taken longer than the median.
    total = sum(max(run.seconds or 0, sum(run.phases.values())) for run in runs)
    spent = sum(run.phases.get(phase, 0) for run in runs)
    if phase == _OTHER:
        spent += total - sum(sum(run.phases.values()) for run in runs)
    return number(spent / total if total else None, "{:.0%}".format, "share")


def mean_counter(runs: list[Record], counter: str, decimals: int = 1) -> Entry:
    """A counter's mean over some runs."""
    counts = [run.counters.get(counter, 0) for run in runs]
    return number(fmean(counts) if counts else None, f"{{:,.{decimals}f}}".format)
