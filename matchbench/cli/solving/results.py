"""The results of `solve`: taken as they come, and printed when all are in or Ctrl-C is pressed."""

import dataclasses
from decimal import Decimal
from typing import Any

from matchbench.bench.measure.records import Result, result_of
from matchbench.bench.protocol import Protocol
from matchbench.bench.results.record import Record
from matchbench.cli.output import console, json_object, say
from matchbench.cli.solving.files import Files
from matchbench.inputs.problem import Problem
from matchbench.model import Int32s
from matchbench.outputs.pairs import unmatched_names
from matchbench.report.words import duration
from matchbench.solving.outcomes import Outcome
from matchbench.support import counted


class Known:
    """What the solvers have given so far."""

    def __init__(self, problem: Problem, protocol: Protocol, files: Files) -> None:
        self._problem, self._protocol, self._files = problem, protocol, files
        self._results: dict[str, Result] = {}  # by solver, as they came
        self._last: Outcome | None = None

    @property
    def records(self) -> list[Record]:
        """In the order of the solvers."""
        labels = self._protocol.labels
        return [self._results[label].record for label in labels if label in self._results]

    @property
    def missing(self) -> list[str]:
        """The solvers that have no result."""
        return [label for label in self._protocol.labels if label not in self._results]

    def take(self, outcome: Outcome) -> None:
        """Show a result unless the table is about to, and write the files if it is certified."""
        instance = outcome.instance
        blank = self._protocol.blank_record(instance.n, instance.m, {"instance": instance.name})
        result = result_of(outcome, blank)
        if self._last and self._last.instance is not instance:  # all start again, on finer weights
            self._results = {}
        self._results[result.record.solver], self._last = result, outcome
        if self.missing:
            say(_summary(result.record))
        is_final = result.record.certified and result.record.status != "approximate"
        if is_final and result is self._best():
            written = self._files.write(result, outcome)
            if written and self.missing:
                say(f"Wrote {', '.join(map(str, written))}. Ctrl-C stops the other solvers.")

    def finish_files(self) -> None:
        """Write the best answer, with or without a proof, and warn of what there is not."""
        if (best := self._best()) and self._last:
            if best.record.undecided:
                self._warn(best.record.message)
            self._files.write(best, self._last)
        for warning in self._files.warnings():
            self._warn(warning)
        if self.missing:
            self._warn(f"there is no result of {', '.join(self.missing)}.")

    def print_table(self, given: dict[str, Any]) -> None:
        """Times, answers and pairs."""
        from matchbench.cli.solving import table  # slow to import, and JSON does not need it

        limits = dataclasses.asdict(self._protocol.limits)
        solvers = [record.solver for record in self.records]
        table.print_solve(self.records, console(), {"solvers": solvers, **limits})
        if (pairs := self._pairs()) is not None and self._last:
            file = None if self._files.has_failed else given["csv"] or given["output"]
            table.print_pairs(self._last.instance, pairs, file)
            table.print_unmatched(self._last.instance, pairs)

    def print_json(self) -> None:
        """One document."""
        for record in self.records:
            if record.message:
                say(f"{record.solver}: {record.status}: {record.message}")
        problem, pairs = self._problem, self._pairs()
        instance = problem.instance
        document = {
            "instance": {"name": instance.name, "vertices": instance.n, "edges": instance.m},
            "objective": self._protocol.objective.value,
            "results": [_members(record) for record in self.records],
            "unmatched": None if pairs is None else unmatched_names(instance, pairs),
            "notes": [f"read {problem.summary}", *problem.notes, *problem.warnings],
        }
        print(json_object(document))

    def _best(self) -> Result | None:
        """The first good answer: a certified one if there is any, and else an exact one."""
        good = (r for r in self._results.values() if r.solution and r.record.status != "wrong")
        return min(
            good,
            key=lambda r: (not r.record.certified, r.record.status == "approximate"),
            default=None,
        )

    def _pairs(self) -> Int32s | None:
        best = self._best()
        return best.solution.pairs if best and best.solution else None

    def _warn(self, warning: str) -> None:
        say(f"Warning: {warning}")
        self._problem.warnings.append(warning)


def _weight(record: Record) -> Decimal | float | None:
    return Decimal(record.exact_weight) if record.exact_weight else record.weight


def _summary(record: Record) -> str:
    parts = [record.status]
    if record.size is not None:
        parts += [f"weight {record.exact_weight or record.weight}", counted(record.size, "pair")]
    if record.certified:
        parts.append("certified")
    if record.seconds is not None:
        parts.append(f"in {duration(record.seconds)}")
    return f"{record.solver}: {', '.join(parts)}"


def _members(record: Record) -> dict[str, Any]:
    members = {"solver": record.solver, "status": record.status, "weight": _weight(record)}
    members |= {"size": record.size, "seconds": record.seconds, "certified": record.certified}
    gap = {"gap": record.gap} if record.status == "approximate" else {}
    return {**members, **gap, "counters": record.counters, "phases": record.phases}
