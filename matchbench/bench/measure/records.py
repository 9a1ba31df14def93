"""From a solver's judged turn to its record."""

import statistics
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import TYPE_CHECKING, Any, cast

from matchbench.bench.results.record import Record
from matchbench.model import Solution, Status
from matchbench.model.totals import as_error, as_number
from matchbench.solving.judge import Ruling
from matchbench.solving.outcomes import Outcome
from matchbench.solving.runners import Answered

if TYPE_CHECKING:
    from matchbench.bench.measure.attempt import Attempt


@dataclass(frozen=True)
class Result:
    """A record, with the solution that it speaks of if there was one."""

    record: Record
    solution: Solution | None = None
    weight: int | None = None  # the solution's total in the instance's integers
    output: dict[str, bytes] = field(default_factory=dict)  # of a program, if that is kept


def result_of(outcome: Outcome, blank: Record) -> Result:
    """The record of a turn. A wrong answer outweighs a later timeout or crash."""
    rulings = outcome.rulings
    if isinstance(outcome.turn, Answered):
        return _ruled(rulings[0], blank)
    attempt = cast("Attempt", outcome.turn)
    blank = replace(
        blank,
        limit_seconds=attempt.limit,
        peak_bytes=attempt.worker.peak_bytes,
        needed_bytes=attempt.worker.needed_bytes,
    )
    return replace(_attempted(attempt, rulings, blank), output=attempt.output)


def _attempted(attempt: "Attempt", rulings: list[Ruling], blank: Record) -> Result:
    for ruling in rulings:
        if ruling.status == Status.WRONG:
            return _ruled(ruling, blank)
    if failure := attempt.failure:
        status = failure.status.value
        return Result(replace(blank, solver=attempt.label, status=status, message=failure.message))
    sampled = [rulings[index] for index in attempt.sampled_answers]
    gaps = [ruling.gap for ruling in sampled if ruling.gap is not None]
    if len(gaps) < len(sampled):  # one of them has no gap, so they have no mean
        gaps = []
    pooled = sampled[0]._replace(gap=statistics.mean(gaps) if gaps else None)
    return _ruled(pooled, replace(blank, gaps=gaps, **_measurements(attempt)))


def _measurements(attempt: "Attempt") -> dict[str, Any]:
    cpu_seconds = statistics.median(timing.cpu_seconds for timing in attempt.timings)
    return {
        "seconds": attempt.seconds,
        "samples": attempt.samples,
        "self_reported": attempt.self_reported,
        "clock": attempt.spec.clock,
        "cpu_seconds": None if attempt.spec.stays_running else cpu_seconds,  # only ours is known
        "counters": attempt.answers[0].counters | attempt.counters,
        "phases": attempt.phases,
    }


def _ruled(ruling: Ruling, blank: Record) -> Result:
    solver, solution, verdict = ruling.answer
    record = replace(
        blank,
        solver=solver,
        status=ruling.status.value,
        message=ruling.message,
        certified=ruling.certified,
        confirmed=ruling.confirmed,
        undecided=ruling.undecided,
        gap=ruling.gap,
    )
    if (total := verdict.total) is not None:
        record = replace(
            record,
            size=verdict.size,
            weight=as_number(total),
            exact_weight=f"{total:f}" if isinstance(total, Decimal) else None,
            weight_error=as_error(ruling.standing.doubt),
        )
    return Result(record, solution, verdict.weight)
