"""Who won a run, as scores and as a sentence. Infeasible instances count in neither."""

from collections import Counter
from collections.abc import Iterator
from statistics import fmean, geometric_mean
from typing import NamedTuple

from matchbench.bench.results.record import FAILED, STOPPED, TIMED
from matchbench.report.cells import Trial, ratios
from matchbench.report.crossover import crossover
from matchbench.report.measure import GAP, TIME, Measure, as_time
from matchbench.report.results import Results
from matchbench.report.words import figure, listed, percent
from matchbench.support import counted, printable

PENALTY = 2
"""A run without an answer costs this many times its limit, as in the PAR2 score."""

CLOSE = 1.05
"""A smaller factor is within the noise of a timing, and is not called a win."""


class Standing(NamedTuple):
    """One solver over the instances that some solver finished."""

    solver: str
    rank: int | None  # None if it lacks instances, or the run is unfinished
    score: float  # the geometric mean of its figure over the best one
    wins: int
    finished: int
    unfinished: int


def figures(trial: Trial, solvers: list[str], measure: Measure) -> dict[str, float]:
    """Those of the solvers that finished one instance."""
    found = ((solver, measure.of(trial.get(solver))) for solver in solvers)
    return {solver: value for solver, value in found if value is not None}


def wins(trials: list[Trial], solvers: list[str], measure: Measure) -> Counter[str]:
    """How often each solver had the least figure, alone or with others.

    Nobody wins where a rival was stopped before the best ended, since that one might have won.
    """
    counts: Counter[str] = Counter()
    for trial in trials:
        found = figures(trial, solvers, measure)
        bounds = filter(None, (measure.bound(trial.get(solver)) for solver in solvers))
        best = min((*found.values(), *bounds), default=None)
        counts.update(solver for solver, value in found.items() if value == best)
    return counts


def standings(results: Results) -> list[Standing]:
    """The best first. A solver that skipped every instance is left out. Gaps have no scores."""
    solvers, measure = results.contestants, results.measure
    contests = [(t, f) for t in results.feasible if (f := figures(t, solvers, measure))]
    factors = {s: list(_factors(contests, s, measure)) for s in solvers if measure.floor}
    scores = {solver: geometric_mean(found) for solver, found in factors.items() if found}
    ranked = [s for s in scores if len(factors[s]) == len(contests) and not results.missing]
    won = wins(results.feasible, solvers, measure)
    found = []
    for solver, score in scores.items():
        ahead = [other for other in ranked if scores[other] < score]
        rank = 1 + len(ahead) if solver in ranked else None
        finished = len([values for _, values in contests if solver in values])
        unfinished = len(factors[solver]) - finished
        found.append(Standing(solver, rank, score, won[solver], finished, unfinished))
    return sorted(found, key=lambda standing: (standing.rank is None, standing.score))


def _factors(
    contests: list[tuple[Trial, dict[str, float]]], solver: str, measure: Measure
) -> Iterator[float]:
    """The solver's figure over the best on each instance that it took, or what it is charged."""
    for trial, found in contests:
        best, record = min(found.values()), trial.get(solver)
        if solver in found:
            yield measure.ratio(found[solver], best)
        elif record and (record.untried or record.status in (*STOPPED, *FAILED)):
            limit = (as_time(record.limit_seconds) or 0) if measure is TIME else 0
            yield PENALTY * measure.ratio(max(limit, *found.values()), best)


def caveats(results: Results) -> str:
    """What a reader must know first: that the run is unfinished, or that its times are off."""
    sentences = []
    if results.missing:
        done, lacking = len(results.records), Counter(run.solver for run in results.missing)
        instances = {run.instance for run in results.missing}
        whole = {record.instance for record in results.records} - instances
        sentences.append(
            f"This run is unfinished, so no winner is named: the report covers {done:,} of "
            f"{counted(done + lacking.total(), 'run')}, and {len(whole):,} of "
            f"{counted(len(whole | instances), 'instance')} in full."
        )
        if len(lacking) < len(results.solvers):
            sentences.append(f"The missing runs are of {listed(list(lacking))}.")
    if causes := results.manifest.get("distortions"):
        sentences.append(f"The times are distorted by {listed(causes)}.")
    return printable(" ".join(sentences))


def summary(results: Results) -> str:
    """Who won, by how much and on how many instances, in printable words."""
    ranking, total = standings(results), len(results.feasible)
    if results.parameters.get("preset") == "classroom" and (sentence := crossover(results)):
        sentences = [sentence]
    elif len(ranking) > 1 and ranking[0].rank:
        sentences = [_win(results, ranking)]
    else:
        solved = Counter(r.solver for r in results.records if r.status in TIMED)
        counts = [f"{solver} finished {solved[solver]:,}" for solver in results.solvers]
        sentences = [f"Of {counted(len(results.trials), 'instance')}, {listed(counts)}."]
    if infeasible := len(results.trials) - total:
        sentences.append(f"The scores leave out {counted(infeasible, 'infeasible instance')}.")
    wrong = Counter(record.solver for record in results.records if record.status == "wrong")
    for solver in results.solvers:
        gaps = [gap for trial in results.feasible if (gap := GAP.of(trial.get(solver))) is not None]
        if gaps:
            sentences.append(f"{solver} is approximate, with a mean gap of {percent(fmean(gaps))}.")
        if wrong[solver]:
            sentences.append(f"{solver} gave {counted(wrong[solver], 'wrong answer')}.")
    return printable(" ".join(sentences))


def _win(results: Results, ranking: list[Standing]) -> str:
    first, second = ranking[:2]
    if second.rank and second.score < CLOSE * first.score:
        opening = f"No clear winner: {first.solver}"
    elif any(other.score < first.score for other in ranking):
        opening = f"Of the solvers that took every instance, {first.solver} won: it"
    else:
        opening = f"{first.solver} won: it"
    measure, total = results.measure, counted(len(results.feasible), "instance")
    feat = "was the fastest" if measure is TIME else f"had the lowest {measure.noun}"
    margins = [_margin(results, first.solver, other.solver) for other in ranking[1:]]
    return f"{opening} {feat} on {first.wins:,} of {total}, and on average {listed(margins)}."


def _margin(results: Results, winner: str, other: str) -> str:
    """Only instances that both finished count, so no limit or penalty enters the factor."""
    found = ratios(results.feasible, other, winner, results.measure)
    if not found:
        return f"ahead of {other} (they finished no instance in common)"
    where = ""
    if len(found) < len(results.feasible):
        where = f" (on the {len(found):,} that both finished)"
    ratio = geometric_mean(found)
    if results.measure is not TIME:
        return f"{figure(1 / ratio)} times that of {other}{where}"
    factor = max(ratio, 1 / ratio)
    pace = f"{figure(factor)} times as {'fast' if ratio > 1 else 'slow'}"
    return f"{pace if factor >= CLOSE else 'about as fast'} as {other}{where}"
