"""Which records are compared with which, and what must be said about that."""

import math
from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from itertools import product
from typing import Any, NamedTuple

from matchbench.bench.results.record import ANSWERED, FAILED, STOPPED, TIMED, Record, StoredRun
from matchbench.report.cells import Place
from matchbench.report.selection import Run, class_of, classes_of, rules_of, solvers_of
from matchbench.support import InputError, counted, listed

_PAIRED_APART = ("solvers", "external", "resident", "approximate", "rivals", "programs", "files")
"""Parameters that are meant to differ, or whose differences pairing reports."""

_APART = (
    "the samples were not interleaved, since one solver was added or redone later; "
    "`run --redo all` measures both together"
)


class Pair(NamedTuple):
    """Two records of one instance."""

    base: Record
    new: Record


@dataclass
class Pairing:
    """The pairs in which both sides gave the same answer, and what became of the others."""

    mode: str  # interleaved or sequential, within one batch of a run; otherwise stored
    pairs: dict[tuple[str, str], list[Pair]] = field(default_factory=dict)  # by the two solvers
    failures: list[tuple[Record, str]] = field(default_factory=list)  # the new record, and why
    missing: list[tuple[Run, str]] = field(default_factory=list)  # `missing` or `skipped`
    runs: int = 0  # that either side planned
    warnings: list[str] = field(default_factory=list)
    kept_workers: bool = False  # whether one process took all of a side's repeats on an instance

    @property
    def compared(self) -> int:
        """How many of the runs were judged."""
        return sum(map(len, self.pairs.values())) + len(self.failures)


def by_cell(pairs: list[Pair]) -> Iterator[tuple[str | None, list[Pair]]]:
    """Each cell's pairs under its name, and then all of them under None."""
    cells: dict[Place, list[Pair]] = {}
    for pair in pairs:
        cells.setdefault(Place.of(pair.base), []).append(pair)
    yield from ((place.label, cells[place]) for place in sorted(cells))
    if pairs:
        yield None, pairs


def within_run(run: StoredRun, base: str, new: str) -> Pairing:
    """Pair two solvers of one run."""
    if base == new:
        raise InputError("--base and --new name the same solver; choose two")
    pairing = Pairing("interleaved", runs=len(classes_of(run)), warnings=_distorted(run))
    olds = _records(run, base)
    _add(pairing, olds, _records(run, new), olds.keys(), (base, new))
    pairs = pairing.pairs.get((base, new), [])
    groups = {class_of(pair.base) for pair in pairs} or {""}
    rules = [rules_of(run.manifest, group) for group in groups]
    if any(pair.base.batch != pair.new.batch for pair in pairs):
        pairing.mode = "stored"
        pairing.warnings.insert(0, _APART)
    elif not all(each.get("repeats") for each in rules):
        pairing.mode = "sequential"
        pairing.warnings.insert(0, "the samples were not interleaved; `run --repeats N` does that")
    programs = rules[0].get("external") or {}  # each sample is a process of its own
    in_workers = base not in programs or new not in programs
    pairing.kept_workers = in_workers and not all(each.get("fresh_workers") for each in rules)
    return pairing


def across_runs(a: StoredRun, b: StoredRun, solvers: tuple[str, str] | None = None) -> Pairing:
    """Pair a solver of run `a` with one of run `b`; by default each that both have, with itself."""
    _check_alike(a, b)
    before, after = solvers_of(a), solvers_of(b)
    pairing = Pairing("stored", warnings=differences(a, b) + _distorted(b))
    if solvers is None and (alone := set(before) ^ set(after)):
        pairing.warnings.append(f"only one run has {', '.join(sorted(alone))}")
    digests = [run.manifest["parameters"].get("files") or {} for run in (a, b)]
    edited = {name for name, digest in digests[0].items() if digests[1].get(name, digest) != digest}
    pairing.warnings += [f"{name} is not the same file in both runs" for name in sorted(edited)]
    instances = classes_of(a), classes_of(b)
    sides = [[solvers[1]]] * 2 if solvers else [before, after]
    pairing.runs = len({*product(instances[0], sides[0]), *product(instances[1], sides[1])})
    objectives = {
        name: rules_of(b.manifest, group).get("objective") for name, group in instances[1].items()
    }
    for base, new in [solvers] if solvers else [(s, s) for s in before if s in after]:
        olds = {name: r for name, r in _records(a, base).items() if name not in edited}
        planned = {name for name, r in olds.items() if objectives.get(name) == r.objective}
        _add(pairing, olds, _records(b, new), planned, (base, new))
    return pairing


def _check_alike(a: StoredRun, b: StoredRun) -> None:
    causes = [sorted(run.manifest.get("distortions") or ()) for run in (a, b)]
    if causes[0] != causes[1]:
        first, second = (listed(each, len(each)) or "nothing" for each in causes)
        raise InputError(
            f"the first run's times are distorted by {first}, and the second's by {second}; "
            "measure both in the same way"
        )


def _distorted(run: StoredRun) -> list[str]:
    return [
        f"the times are distorted by {cause}" for cause in run.manifest.get("distortions") or ()
    ]


def _records(run: StoredRun, solver: str) -> dict[str, Record]:
    if solver not in (solvers := solvers_of(run)):
        raise InputError(f"the run has no solver {solver!r}; it has {', '.join(solvers)}")
    return {record.instance: record for record in run.records if record.solver == solver}


def _add(
    pairing: Pairing,
    olds: dict[str, Record],
    news: dict[str, Record],
    planned: Collection[str],
    solvers: tuple[str, str],
) -> None:
    """Enter two solvers' records. The new side was to run the base's `planned` instances."""
    left_out: Counter[str] = Counter()
    for name in olds | news:
        base, new = olds.get(name), news.get(name)
        was_due = base is not None and base.status in TIMED and name in planned
        if was_due and (new is None or new.status == "skipped"):
            pairing.missing.append((Run(name, solvers[1]), "skipped" if new else "missing"))
        elif base is None or new is None:
            left_out["only one side has a record"] += 1
        elif _another_problem(base, new):
            left_out["the graph or the objective differs"] += 1
        elif failure := _failure(base, new):
            pairing.failures.append((new, failure))
        elif reason := _why_unlike(base, new):
            left_out[reason] += 1
        else:
            pairing.pairs.setdefault(solvers, []).append(Pair(base, new))
    for reason, count in left_out.items():
        pairing.warnings.append(f"{solvers[1]}: {counted(count, 'instance')} left out: {reason}")


def _why_unlike(base: Record, new: Record) -> str:
    """Empty if both gave the same answer, or both an approximate one."""
    if base.status == new.status == "approximate":
        return ""
    if base.status not in ANSWERED or new.status not in ANSWERED:
        return f"base {base.status}, new {new.status}"
    return "" if _same_answer(base, new) else "the base has another answer than the proved one"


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
