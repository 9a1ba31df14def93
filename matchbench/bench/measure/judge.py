"""From answers to records: each is verified alone, and then held against the best one known."""

import statistics
from collections.abc import Callable
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from matchbench.bench.results.record import Record
from matchbench.model import Instance, Objective, Solution, Status
from matchbench.model.totals import as_error, as_number
from matchbench.verifier import Verification, verify

if TYPE_CHECKING:
    from matchbench.bench.measure.attempt import Attempt

REFEREE = "edmonds"
"""The solver that supplies an optimum, off the clock, where no solver proved one."""


@dataclass(frozen=True)
class Answer:
    """A solution and what the verifier made of it."""

    solver: str
    solution: Solution
    verdict: Verification

    @property
    def refuted(self) -> bool:
        """Whether it is no answer at all, or comes with a proof that fails."""
        offered_proof = self.solution.certificate is not None
        return not self.verdict.valid or (offered_proof and not self.proved)

    @property
    def proved(self) -> bool:
        """Whether its proof holds, if only for the rounded weights."""
        return self.verdict.certified or self.verdict.undecided


@dataclass(frozen=True)
class Result:
    """A record, with the solution that it speaks of if there was one."""

    record: Record
    solution: Solution | None = None
    weight: int | None = None  # the solution's total in the instance's integers


class Judge:
    """Judges the attempts on one instance."""

    def __init__(
        self, instance: Instance, objective: Objective, blank: Record, max_pairs: int | None = None
    ) -> None:
        self.optimum: Answer | None = None  # the first proved answer
        self._instance = instance
        self._objective = objective
        self._max_pairs = max_pairs
        self._blank = blank
        self._valid: list[Answer] = []

    def examine(self, solver: str, solutions: list[Solution]) -> list[Answer]:
        """Verify each of a solver's answers."""
        answers = [
            Answer(
                solver, solution, verify(self._instance, self._objective, solution, self._max_pairs)
            )
            for solution in solutions
        ]
        self._valid += [answer for answer in answers if answer.verdict.valid]
        self.optimum = next((answer for answer in self._valid if answer.proved), None)
        return answers

    def needs_optimum(self, answers: list[Answer]) -> bool:
        """Whether these answers can only be judged against an optimum, and none is known yet."""
        return bool(answers) and self.optimum is None and not any(a.refuted for a in answers)

    def check(self, solution: Solution, call_referee: Callable[[], object]) -> Record:
        """Judge an answer that was found elsewhere. The referee has its optimum examined here."""
        answers = self.examine("", [solution])
        if self.needs_optimum(answers):
            call_referee()
        return self.ruling(answers[0]).record

    def result(self, attempt: "Attempt", answers: list[Answer]) -> Result:
        """The final word on an attempt. A wrong answer outweighs a later timeout or crash."""
        terms: dict[str, Any] = {
            "limit_seconds": attempt.limit,
            "peak_bytes": attempt.worker.peak_bytes,
        }
        rulings = [self.ruling(answer, attempt.spec.approximate) for answer in answers]
        for ruling in rulings:
            if ruling.record.status == Status.WRONG:
                return replace(ruling, record=replace(ruling.record, **terms))
        if failure := attempt.failure:
            failed = replace(self._blank, status=failure.status.value, message=failure.message)
            return Result(replace(failed, solver=attempt.label, **terms))
        cpu_seconds = statistics.median(timing.cpu_seconds for timing in attempt.timings)
        timed = replace(
            rulings[0].record,
            seconds=attempt.seconds,
            samples=attempt.samples,
            self_reported=attempt.self_reported,
            clock=attempt.spec.clock,
            cpu_seconds=None if attempt.spec.stays_running else cpu_seconds,  # only ours is known
            counters=answers[0].solution.counters | attempt.counters,
            phases=attempt.phases,
            **terms,
        )
        return replace(rulings[0], record=timed)

    def ruling(self, answer: Answer, approximate: bool = False) -> Result:
        """What one examined answer is worth, by all that is known now."""
        infeasible = answer.solution.pairs is None
        status, message = Status.INFEASIBLE if infeasible else Status.OPTIMAL, ""
        standing = self._standing(answer)
        if approximate and not infeasible and not answer.refuted:
            record = replace(self._blank, solver=answer.solver, status=Status.APPROXIMATE.value)
            record = replace(record, certified=answer.verdict.certified, gap=self._gap(answer))
            return self._with_value(record, answer, standing)
        if (fault := self._fault(answer, standing)) is not None:
            status, message = Status.WRONG, fault
        elif self.optimum is None:
            message = "not proved, and no certified optimum was found to check it against"
        elif infeasible or standing.undecided:
            message = (self.optimum.verdict if infeasible else standing).reason
        proved = fault is None and self.optimum is not None and not standing.undecided
        record = replace(
            self._blank,
            solver=answer.solver,
            status=status.value,
            message=message,
            certified=proved and answer.verdict.certified,
            confirmed=proved and not answer.verdict.certified,
            undecided=standing.undecided,
        )
        return self._with_value(record, answer, standing)

    def _gap(self, answer: Answer) -> float | None:
        """In pairs where they come first and some are missing. No share of 0 is defined but 0."""
        if self.optimum is None:
            return None
        found, best = answer.verdict, self.optimum.verdict
        short = self._objective is not Objective.MAX_WEIGHT and found.size != best.size
        value, optimum = (Fraction((v.size if short else v.total) or 0) for v in (found, best))
        return float(abs(value / optimum - 1)) if optimum else None if value else 0.0

    def _standing(self, answer: Answer) -> Verification:
        """Its verdict; under the optimum's proof, where rounded weights cannot rank it."""
        unproved = not answer.proved and not answer.refuted and answer.solution.pairs is not None
        if not (unproved and self.optimum and self._instance.units.are_rounded):
            return answer.verdict
        lent = replace(answer.solution, certificate=self.optimum.solution.certificate)
        return verify(self._instance, self._objective, lent, self._max_pairs)

    def _fault(self, answer: Answer, standing: Verification) -> str | None:
        if answer.refuted:
            return answer.verdict.reason
        best = self.optimum or max(self._valid, key=self._rank)
        if standing.certified or standing.undecided or self._rank(answer) == self._rank(best):
            return None
        proof = ", proved optimal" if best.verdict.certified else ""
        return (
            f"it found {self._describe(answer)}; {best.solver} found {self._describe(best)}{proof}"
        )

    def _rank(self, answer: Answer) -> tuple[int, int]:
        """What the objective maximises."""
        verdict, objective = answer.verdict, self._objective
        if verdict.size is None or verdict.weight is None:
            return -1, 0
        size = 0 if objective is Objective.MAX_WEIGHT else verdict.size
        return size, objective.sign * verdict.weight

    def _describe(self, answer: Answer) -> str:
        verdict = answer.verdict
        if verdict.weight is None:
            return "no perfect matching"
        return f"weight {verdict.total} and size {verdict.size}"

    def _with_value(self, record: Record, answer: Answer, standing: Verification) -> Result:
        verdict = answer.verdict
        if (total := verdict.total) is not None:
            record = replace(
                record,
                size=verdict.size,
                weight=as_number(total),
                exact_weight=f"{total:f}" if isinstance(total, Decimal) else None,
                weight_error=as_error(standing.doubt),
            )
        return Result(record, answer.solution, verdict.weight)
