"""Who won a run, as scores and as a sentence."""

from statistics import fmean, geometric_mean
from typing import NamedTuple

from matchbench.report.results import Results, Trial, time_of
from matchbench.report.words import figure, listed, percent
from matchbench.support import counted, printable

PENALTY = 2
"""A run without an answer costs this many times its limit, as in the PAR2 score."""

CLOSE = 1.05
"""A smaller factor is within the noise of a timing, and is not called a win."""


class Standing(NamedTuple):
    """One solver over the instances that some solver finished."""

    solver: str
    rank: int | None  # None if it skipped instances
    score: float  # the geometric mean of its time over the best time
    fastest: int
    finished: int
    unfinished: int


def standings(results: Results) -> list[Standing]:
    """The best first. A solver that skipped every instance is left out."""
    trials = [trial for trial in results.complete_trials if any(map(time_of, trial.values()))]
    slowdowns = {solver: _slowdowns(trials, solver) for solver in results.exact}
    scores = {solver: geometric_mean(found) for solver, found in slowdowns.items() if found}
    ranked = [solver for solver in scores if len(slowdowns[solver]) == len(trials)]
    found = []
    for solver, score in scores.items():
        rank = 1 + sum(scores[other] < score for other in ranked) if solver in ranked else None
        fastest = sum(_is_fastest(trial, solver) for trial in trials)
        finished = sum(time_of(trial[solver]) is not None for trial in trials)
        unfinished = len(slowdowns[solver]) - finished
        found.append(Standing(solver, rank, score, fastest, finished, unfinished))
    return sorted(found, key=lambda standing: (standing.rank is None, standing.score))


def summary(results: Results) -> str:
    """Who won, by how much and on how many instances, in printable words."""
    ranking, total = standings(results), len(results.complete_trials)
    if len(ranking) > 1 and ranking[0].rank:
        sentences = [_win(results, ranking, total)]
    else:
        counts = (
            f"{solver} finished {sum(len(cell.times(solver)) for cell in results.cells):,}"
            for solver in results.solvers
        )
        sentences = [f"Of {counted(len(results.trials), 'instance')}, {listed(list(counts))}."]
    for solver in results.solvers:
        if gaps := [r.gap for r in results.records if r.solver == solver and r.gap is not None]:
            sentences.append(f"{solver} is approximate, with a mean gap of {percent(fmean(gaps))}.")
        if wrong := sum(r.solver == solver and r.status == "wrong" for r in results.records):
            sentences.append(f"{solver} gave {counted(wrong, 'wrong answer')}.")
    return printable(" ".join(sentences))


def _win(results: Results, ranking: list[Standing], total: int) -> str:
    first, second = ranking[:2]
    close = second.rank is not None and second.score < CLOSE * first.score
    opening = f"No clear winner: {first.solver}" if close else f"{first.solver} won: it"
    margins = [_margin(results, first.solver, other.solver, total) for other in ranking[1:]]
    return (
        f"{opening} was the fastest on {first.fastest:,} of {counted(total, 'instance')}, "
        f"and on average {listed(margins)}."
    )


def _margin(results: Results, winner: str, other: str, total: int) -> str:
    """Only instances that both finished count, so no limit or penalty enters the factor."""
    ratios = [ratio for cell in results.cells for ratio in cell.ratios(other, winner)]
    if not ratios:
        return f"ahead of {other} (they finished no instance in common)"
    ratio = geometric_mean(ratios)
    factor = max(ratio, 1 / ratio)
    pace = f"{figure(factor)} times as {'fast' if ratio > 1 else 'slow'}"
    where = f" (on the {len(ratios):,} that both finished)" if len(ratios) < total else ""
    return f"{pace if factor >= CLOSE else 'about as fast'} as {other}{where}"


def _is_fastest(trial: Trial, solver: str) -> bool:
    """Not so if a rival was stopped before this solver ended, since that one might have won."""
    own = time_of(trial[solver])
    limits = [run.limit_seconds for run in trial.values() if run.status == "timeout"]
    times = filter(None, [*map(time_of, trial.values()), *limits])
    return own is not None and own <= min(times)


def _slowdowns(trials: list[Trial], solver: str) -> list[float]:
    found = []
    for trial in trials:
        record = trial[solver]
        if record.status != "skipped" or record.untried:
            times = [seconds for other in trial.values() if (seconds := time_of(other))]
            charge = PENALTY * max(record.limit_seconds or 0, *times)
            found.append((time_of(record) or charge) / min(times))
    return found
