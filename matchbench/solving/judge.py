"""What an answer is worth: each is verified alone, and then held against the best one known."""

from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from matchbench.model import Instance, Objective, Solution, Status
from matchbench.verifier import Verification, verify


class Answer(NamedTuple):
    """A solution and what the verifier made of it."""

    solver: str
    solution: Solution
    verdict: Verification

    @property
    def refuted(self) -> bool:
        """Whether it is no answer at all, or comes with a proof that fails."""
        if not self.verdict.valid:
            return True
        return self.solution.certificate is not None and not self.proved

    @property
    def proved(self) -> bool:
        """Whether its proof holds, if only for the rounded weights."""
        return self.verdict.certified or self.verdict.undecided


class Ruling(NamedTuple):
    """The last word on an answer."""

    answer: Answer
    status: Status  # optimal, infeasible, approximate or wrong
    standing: Verification  # its verdict; under the optimum's proof where it needs one to be ranked
    message: str = ""  # why it is infeasible, wrong or not certified
    certified: bool = False  # by its own proof
    confirmed: bool = False  # it has no proof, but equals a certified optimum
    undecided: bool = False  # optimal for the rounded weights, which leave too much in doubt
    gap: float | None = None  # an approximate answer's distance from the optimum, as a share of it

    @property
    def needs_finer_weights(self) -> bool:
        """Whether rounding may have changed the answer by more than a millionth."""
        return self.status != Status.WRONG and bool(self.standing.warning)


class Judge:
    """Judges the answers to one problem."""

    def __init__(
        self, instance: Instance, objective: Objective, max_pairs: int | None = None
    ) -> None:
        self.instance = instance
        self.optimum: Answer | None = None  # the first proved answer
        self._objective = objective
        self._max_pairs = max_pairs
        self._valid: list[Answer] = []

    def examine(self, solver: str, solutions: list[Solution]) -> list[Answer]:
        """Verify each of a solver's answers."""
        answers = [Answer(solver, solution, self._verify(solution)) for solution in solutions]
        for answer in answers:
            if answer.verdict.valid:
                self._valid.append(answer)
            if answer.proved and self.optimum is None:
                self.optimum = answer
        return answers

    def needs_optimum(self, answers: list[Answer]) -> bool:
        """Whether these answers can only be judged against an optimum, and none is known yet."""
        return self.optimum is None and bool(answers) and not any(a.refuted for a in answers)

    def ruling(self, answer: Answer, approximate: bool = False) -> Ruling:
        """What one examined answer is worth, by all that is known now."""
        if answer.refuted:
            return Ruling(answer, Status.WRONG, answer.verdict, answer.verdict.reason)
        infeasible = answer.solution.pairs is None
        standing, certified = self._standing(answer), answer.verdict.certified
        if approximate and not infeasible:
            gap = self._gap(answer)
            return Ruling(answer, Status.APPROXIMATE, standing, certified=certified, gap=gap)
        if (fault := self._fault(answer, standing)) is not None:
            return Ruling(answer, Status.WRONG, standing, fault)
        status = Status.INFEASIBLE if infeasible else Status.OPTIMAL
        if self.optimum is None:
            message = "not proved, and no certified optimum was found to check it against"
            return Ruling(answer, status, standing, message)
        if standing.undecided:
            return Ruling(answer, status, standing, standing.reason, undecided=True)
        message = self.optimum.verdict.reason if infeasible else ""
        return Ruling(answer, status, standing, message, certified, confirmed=not certified)

    def _verify(self, solution: Solution) -> Verification:
        return verify(self.instance, self._objective, solution, self._max_pairs)

    def _gap(self, answer: Answer) -> float | None:
        """In pairs where they come first and some are missing. No share of 0 is defined but 0."""
        if self.optimum is None:
            return None
        found, best = answer.verdict, self.optimum.verdict
        short = self._objective is not Objective.MAX_WEIGHT and found.size != best.size
        value, optimum = (Fraction((v.size if short else v.total) or 0) for v in (found, best))
        if optimum:
            return float(abs(value / optimum - 1))
        return None if value else 0.0

    def _standing(self, answer: Answer) -> Verification:
        """Its verdict; under the optimum's proof, where rounded weights cannot rank it."""
        unproved = not answer.proved and answer.solution.pairs is not None
        if not (unproved and self.optimum and self.instance.units.are_rounded):
            return answer.verdict
        return self._verify(replace(answer.solution, certificate=self.optimum.solution.certificate))

    def _fault(self, answer: Answer, standing: Verification) -> str | None:
        best = self.optimum or max(self._valid, key=self._rank)
        if standing.certified or standing.undecided or self._rank(answer) == self._rank(best):
            return None
        proof = ", proved optimal" if best.verdict.certified else ""
        return f"it found {_described(answer)}; {best.solver} found {_described(best)}{proof}"

    def _rank(self, answer: Answer) -> tuple[int, int]:
        """What the objective maximises."""
        verdict, objective = answer.verdict, self._objective
        if verdict.size is None or verdict.weight is None:
            return -1, 0
        size = 0 if objective is Objective.MAX_WEIGHT else verdict.size
        return size, objective.sign * verdict.weight


def _described(answer: Answer) -> str:
    verdict = answer.verdict
    if verdict.weight is None:
        return "no perfect matching"
    return f"weight {verdict.total} and size {verdict.size}"
