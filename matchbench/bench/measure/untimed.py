"""A small instance that needs no timing: `edmonds` solves it in this process, as plain Python."""

from collections.abc import Iterator

from matchbench.bench.measure.judge import REFEREE, Answer, Judge, Result
from matchbench.bench.protocol import Limits, Protocol
from matchbench.bench.results.record import Record
from matchbench.model import Instance, Solution
from matchbench.solvers.edmonds import is_small
from matchbench.solvers.registry import parse_spec


def suits(instance: Instance, protocol: Protocol) -> bool:
    """Whether no other solver runs, no limit was set, and compiled code would not pay."""
    alone = [spec.name for spec in protocol.specs] in ([], [REFEREE])
    exact = not any(spec.approximate for spec in protocol.specs)
    return alone and exact and protocol.limits == Limits() and is_small(instance)


class UntimedRun:
    """Stands in for an `InstanceRun`. Its records have no `seconds`."""

    def __init__(self, instance: Instance, protocol: Protocol) -> None:
        self._instance, self._protocol = instance, protocol
        blank = protocol.blank_record(instance.n, instance.m, {"instance": instance.name})
        self._judge = Judge(instance, protocol.objective, blank, protocol.max_pairs)

    @property
    def optimum(self) -> Answer | None:
        """A certified answer, once there is one."""
        return self._judge.optimum

    def results(self) -> Iterator[Result]:
        """The one solver's result."""
        yield self._judge.ruling(self._solve())

    def check(self, solution: Solution) -> Record:
        """Judge an answer that was found elsewhere."""
        return self._judge.check(solution, self._solve)

    def _solve(self) -> Answer:
        protocol = self._protocol
        [spec] = protocol.specs or [parse_spec(REFEREE)]
        options = spec.options_for(protocol.max_pairs)
        solution = spec.solver.solve(self._instance, protocol.objective, options)
        return self._judge.examine(spec.label, [solution])[0]
