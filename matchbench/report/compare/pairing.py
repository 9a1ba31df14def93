"""Which records are compared with which, and what must be said about that."""

import math
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from matchbench.bench.results.record import ANSWERED, FAILED, STOPPED, TIMED, Record, StoredRun
from matchbench.report.results import Results
from matchbench.support import InputError, counted

_PAIRED_APART = ("solvers", "external", "resident", "approximate", "rivals", "programs", "files")
"""Parameters that are meant to differ, or whose differences pairing reports."""


class Pair(NamedTuple):
    """Two records of one instance."""

    base: Record
    new: Record


@dataclass
class Pairing:
    """The pairs in which both sides gave the same answer, and what became of the others."""

    mode: str  # interleaved or sequential, within one run; stored, across two
    pairs: dict[tuple[str, str], list[Pair]] = field(default_factory=dict)  # by the two solvers
    failures: list[tuple[Record, str]] = field(default_factory=list)  # the new record, and why
    warnings: list[str] = field(default_factory=list)
    kept_workers: bool = False  # whether one process took all of a side's rounds on an instance


def within_run(run: StoredRun, base: str, new: str) -> Pairing:
    """Pair two solvers of one run."""
    if base == new:
        raise InputError("--base and --new name the same solver; choose two")
    results = Results(run)
    pairing = Pairing("interleaved" if results.parameters.get("repeats") else "sequential")
    if pairing.mode == "sequential":
        pairing.warnings.append("the samples were not interleaved; `run --repeats N` does that")
    programs = results.parameters.get("external") or {}  # each sample is a process of its own
    in_workers = base not in programs or new not in programs
    pairing.kept_workers = in_workers and not results.parameters.get("fresh_workers")
    _add(pairing, _records(results, base), _records(results, new), (base, new))
    return pairing


def across_runs(a: StoredRun, b: StoredRun, solvers: tuple[str, str] | None = None) -> Pairing:
    """Pair a solver of run `a` with one of run `b`; by default each that both have, with itself."""
    before, after = Results(a), Results(b)
    pairing = Pairing("stored", warnings=differences(a, b))
    if solvers is None and (alone := set(before.solvers) ^ set(after.solvers)):
        pairing.warnings.append(f"only one run has {', '.join(sorted(alone))}")
    digests = [results.parameters.get("files") or {} for results in (before, after)]
    edited = {name for name, digest in digests[0].items() if digests[1].get(name, digest) != digest}
    pairing.warnings += [f"{name} is not the same file in both runs" for name in sorted(edited)]
    common = [(solver, solver) for solver in before.solvers if solver in after.solvers]
    for base, new in [solvers] if solvers else common:
        olds = {name: r for name, r in _records(before, base).items() if name not in edited}
        _add(pairing, olds, _records(after, new), (base, new))
    return pairing


def _records(results: Results, solver: str) -> dict[str, Record]:
    if solver not in results.solvers:
        raise InputError(f"the run has no solver {solver!r}; it has {', '.join(results.solvers)}")
    return {record.instance: record for record in results.records if record.solver == solver}


def _add(
    pairing: Pairing, olds: dict[str, Record], news: dict[str, Record], solvers: tuple[str, str]
) -> None:
    left_out: dict[str, int] = {}
    for name in olds | news:
        base, new = olds.get(name), news.get(name)
        if base is None or new is None:
            reason = "only one side has a record"
        elif _another_problem(base, new):
            reason = "the graph or the objective differs"
        elif failure := _failure(base, new):
            pairing.failures.append((new, failure))
            continue
        elif base.status == new.status == "approximate":  # their values may differ
            pairing.pairs.setdefault(solvers, []).append(Pair(base, new))
            if (new.gap or 0) > (base.gap or 0):
                pairing.warnings.append(f"{solvers[1]}: the gap on {name} is larger")
            continue
        elif base.status not in ANSWERED or new.status not in ANSWERED:
            reason = f"base {base.status}, new {new.status}"
        elif not _same_answer(base, new):
            reason = "the base has another answer than the proved one"
        else:
            pairing.pairs.setdefault(solvers, []).append(Pair(base, new))
            continue
        left_out[reason] = left_out.get(reason, 0) + 1
    for reason, count in left_out.items():
        pairing.warnings.append(f"{solvers[1]}: {counted(count, 'instance')} left out: {reason}")


def _another_problem(base: Record, new: Record) -> bool:
    shapes = {(record.objective, record.vertices, record.edges) for record in (base, new)}
    return len(shapes) > 1 or (_proved(base) and _proved(new) and not _same_answer(base, new))


def _failure(base: Record, new: Record) -> str:
    """What went wrong for the new side that did not for the base."""
    answered = base.status in TIMED
    if new.status != base.status and (new.status in FAILED or (answered and new.status in STOPPED)):
        return new.status
    if (
        base.status in ANSWERED
        and new.status in ANSWERED
        and not _same_answer(base, new)
        and not _proved(new)
    ):
        return "different answer"
    return ""


def _proved(record: Record) -> bool:
    return record.certified or record.confirmed


def _same_answer(base: Record, new: Record) -> bool:
    if base.status != new.status:
        return False
    if base.objective.startswith("cardinality") and base.size != new.size:
        return False
    slack = base.weight_error + new.weight_error
    if slack and base.weight is not None and new.weight is not None:
        return math.isclose(base.weight, new.weight, rel_tol=1e-15, abs_tol=slack)
    return base.weight == new.weight


def differences(a: StoredRun, b: StoredRun) -> list[str]:
    """How two runs differ in their machines, versions and parameters."""
    before, after = (run.manifest["parameters"].get("rivals") or {} for run in (a, b))
    changed = [name for name in before if after.get(name, before[name]) != before[name]]
    found = [f"the versions of {name} differ: {before[name]} -> {after[name]}" for name in changed]
    for part in ("machine", "versions", "parameters"):
        old: dict[str, Any] = a.manifest.get(part) or {}
        new: dict[str, Any] = b.manifest.get(part) or {}
        keys = [k for k in old | new if old.get(k) != new.get(k) and k not in _PAIRED_APART]
        if keys:
            changes = "; ".join(f"{key} {old.get(key)} -> {new.get(key)}" for key in keys)
            found.append(f"the {part.removesuffix('s')}s differ: {changes}")
    if a.manifest.get("busy_cores") or b.manifest.get("busy_cores"):
        found.append("the machine was busy as a run started")
    if a.manifest.get("others") or b.manifest.get("others"):
        found.append("a run holds records from several machines or versions")
    return found
