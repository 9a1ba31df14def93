"""Solve, verify, refine and try again: the one loop of the library and the commands."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from matchbench.model import Instance, Objective, Solution, Status
from matchbench.solvers.registry import Spec
from matchbench.solving.judge import Answer, Judge, Ruling
from matchbench.solving.refinement import scales
from matchbench.solving.runners import REFEREE, Answered, InProcess, Runner, Turn


class Outcome(NamedTuple):
    """A solver's turn, judged."""

    turn: Turn
    rulings: list[Ruling]  # by answer
    instance: Instance  # as it was solved: with finer weights, where those were needed
    optimum: Answer | None  # a proved answer, if any solver has given one yet


def solve(
    instance: Instance, objective: Objective, runner: Runner, max_pairs: int | None = None
) -> Iterator[Outcome]:
    """Each solver's outcome, as soon as it is known.

    Where rounding leaves an answer in doubt and finer weights can be had, all the solvers start
    again on those. A solver's later outcome then replaces its earlier one.
    """
    finer_ones = scales(instance, objective, max_pairs)
    current: Instance | None = next(finer_ones)
    while current is not None:
        judge, current = Judge(current, objective, max_pairs), None
        for outcome in judged(judge, runner):
            in_doubt = any(ruling.needs_finer_weights for ruling in outcome.rulings)
            if in_doubt and (current := next(finer_ones, None)) is not None:
                break
            yield outcome


def judged(judge: Judge, runner: Runner) -> Iterator[Outcome]:
    """The outcomes on the judge's instance as it is. One without a proof waits for an optimum."""
    waiting: list[tuple[Turn, list[Answer]]] = []
    for turn in runner.turns(judge.instance):
        examined, waiting = [*waiting, (turn, judge.examine(turn.spec.label, turn.answers))], []
        for entry in examined:
            if judge.needs_optimum(entry[1]):
                waiting.append(entry)
            else:
                yield outcome_of(judge, *entry)
    if waiting:
        judge.examine(REFEREE, runner.referee(judge.instance))
    for entry in waiting:
        yield outcome_of(judge, *entry)


def outcome_of(judge: Judge, turn: Turn, answers: list[Answer]) -> Outcome:
    """The rulings on a turn's examined answers, by all that the judge knows now."""
    rulings = [judge.ruling(answer, turn.spec.approximate) for answer in answers]
    return Outcome(turn, rulings, judge.instance, judge.optimum)


def solve_here(
    instance: Instance, objective: Objective, spec: Spec, max_pairs: int | None = None
) -> Answer:
    """One solver's answer from this process, or `RuntimeError` if it fails the check.

    Its certificate is for the weights as they were read, whatever rounds it took.
    """
    [outcome] = solve(instance, objective, InProcess(spec, objective, max_pairs), max_pairs)
    [ruling] = outcome.rulings
    if ruling.status == Status.WRONG:
        raise RuntimeError(f"solver {spec.label} gave a wrong answer: {ruling.message}")
    solution, rounds = ruling.answer.solution, outcome.instance.units.rounds
    if not (solution.certificate and rounds):
        return ruling.answer
    proof = replace(solution.certificate, rounds=rounds)
    return ruling.answer._replace(solution=replace(solution, certificate=proof))


class _Claim(NamedTuple):
    """A runner whose one turn is an answer from elsewhere."""

    solution: Solution
    runner: Runner

    def turns(self, instance: Instance) -> list[Answered]:
        return [Answered(Spec("", ""), [self.solution])]

    def referee(self, instance: Instance) -> list[Solution]:
        return self.runner.referee(instance)


def check(
    instance: Instance,
    objective: Objective,
    solution: Solution,
    runner: Runner,
    max_pairs: int | None = None,
) -> Ruling:
    """Judge an answer from elsewhere: by its own proof if that decides it, else by an optimum."""
    if solution.certificate:
        [outcome] = judged(Judge(instance, objective, max_pairs), _Claim(solution, runner))
        if not outcome.rulings[0].undecided:
            return outcome.rulings[0]
    pairs_alone = _Claim(replace(solution, certificate=None), runner)
    [outcome] = solve(instance, objective, pairs_alone, max_pairs)
    return outcome.rulings[0]
