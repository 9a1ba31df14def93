"""A study against its folder: what is kept, superseded and run. Nothing here touches a disk."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from matchbench.bench.plan import Job
from matchbench.bench.results.record import FAILED, STOPPED, TIMED, Record
from matchbench.bench.results.report_options import require_known
from matchbench.bench.sources import File, Generated
from matchbench.bench.study import changes
from matchbench.bench.study.changes import ALL, Conflict, distortion_conflicts
from matchbench.bench.study.joining import joined, under
from matchbench.bench.study.stored import Start, Stored
from matchbench.bench.study.study import Planned, Study, protocol_of


@dataclass(frozen=True)
class Here:
    """Where the measuring would be done. None stands for not known yet."""

    hosts: Collection[str] | None = None
    distortions: Sequence[str] | None = None


@dataclass(frozen=True)
class Reconciled:
    """What a start comes to. With any conflict, none of it may be done."""

    whole: Study  # the given study, and what else the folder has records of
    kept: Sequence[Record]
    superseded: Sequence[Record]
    jobs: Sequence[Job]
    conflicts: Sequence[Conflict]
    latest: Start


def reconcile(study: Study, stored: Stored | None, here: Here) -> Reconciled:
    """Only what the study names is run. The folder's other records stay, if they are comparable."""
    stored = stored or Stored(study, ())
    redo = _redo_words(study)
    is_resumed = list(stored.latest.solvers) == study.labels and {*redo} <= {*stored.latest.redo}
    stale = dict(_stale(study, stored))
    moving = _asked_for(study, stored, redo, stale)
    if is_resumed:
        moving |= _cut_short(study, stored, moving, here)
    kept = [record for index, record in enumerate(stored.records) if index not in moving]
    conflicts = [each for index in stale if index not in moving for each in stale[index]]
    whole = joined(study, stored.study, kept)
    jobs = _jobs(study, whole.labels[0], kept, stored)
    conflicts += _of_jobs(jobs, study, kept, here)
    if jobs and kept:
        conflicts += distortion_conflicts(stored.distortions, here.distortions)
    latest = Start(study.labels, len(kept), redo)
    if is_resumed:
        settled = stored.latest.settled
        latest = replace(stored.latest, settled=settled - len([i for i in moving if i < settled]))
    superseded = [stored.records[index] for index in sorted(moving)]
    return Reconciled(whole, kept, superseded, jobs, list(dict.fromkeys(conflicts)), latest)


def _names_of(planned: Planned) -> set[str]:
    source = planned.source
    file_name = source.file_name if isinstance(source, File) else source.name
    return {source.name, file_name, planned.instance_class or source.name}


def _redo_words(study: Study) -> list[str]:
    if not study.settings.redo:
        return []
    known = [ALL, *STOPPED, *FAILED, *study.labels, *(s.entrant.base for s in study.solvers)]
    known += [name for planned in study.instances.values() for name in sorted(_names_of(planned))]
    choices = dict.fromkeys(known)
    words = []
    for text in study.settings.redo:
        words += [text] if text in choices else [word.strip() for word in text.split(",")]
    for word in words:
        require_known(word, choices, "solver, class, instance or status to redo called")
    return words


def _by_instance(records: Sequence[Record]) -> dict[str, list[Record]]:
    grouped: dict[str, list[Record]] = {}
    for record in records:
        grouped.setdefault(record.instance, []).append(record)
    return grouped


def _base_time(records: Sequence[Record], reference: str) -> float | None:
    """The time that an instance's relative limits were set from. Releases did not store it."""
    stated = [record.reference_seconds for record in records]
    measured = [record.seconds for record in records if record.solver == reference]
    return next((seconds for seconds in (*stated, *measured) if seconds is not None), None)


def _stale(study: Study, stored: Stored) -> Iterator[tuple[int, list[Conflict]]]:
    """The records that the study's changes leave incomparable, by index, with the causes."""
    old = stored.study
    now = replace(old, parts=tuple(under(study, old, part) for part in old.parts)).instances
    now |= study.instances
    of_instance = {
        name: list(changes.of_instance(before, now[name], study.settings))
        for name, before in old.instances.items()
    }
    of_all = []
    if old.settings.jobs != study.settings.jobs:
        of_all = [Conflict(f"jobs was {old.settings.jobs}, now {study.settings.jobs}", ALL)]
    of_solver = dict(_changed_solvers(study, old))
    reference = old.labels[0]
    bases = {name: _base_time(own, reference) for name, own in _by_instance(stored.records).items()}
    for index, record in enumerate(stored.records):
        name = record.instance
        conflicts = [*of_all, *of_instance.get(name, ()), *of_solver.get(record.solver, ())]
        if name in old.instances:
            rules = old.instances[name].settings, now[name].settings
            conflicts += changes.of_limits(record, *rules, record.solver == reference, bases[name])
        if conflicts:
            yield index, conflicts


def _changed_solvers(study: Study, old: Study) -> Iterator[tuple[str, list[Conflict]]]:
    before = {solver.label: solver.identity for solver in old.solvers}
    for solver in study.solvers:
        if solver.label in before and (cause := solver.identity.change_since(before[solver.label])):
            name = solver.entrant.base if solver.identity.words else solver.label
            yield solver.label, [Conflict(f"this is another build of {name}: {cause}", name)]


def _asked_for(
    study: Study, stored: Stored, redo: Sequence[str], stale: Collection[int]
) -> set[int]:
    """The records that `--redo` means: of those that the study runs, or that cannot stay.

    Given again after a kill, it spares what it has measured since.
    """
    bases = {solver.label: solver.entrant.base for solver in study.solvers}
    moving = set()
    for index, record in enumerate(stored.records if redo else ()):
        planned = study.instances.get(record.instance)
        names = {ALL, record.solver, bases.get(record.solver, record.solver.partition(":")[0])}
        names |= set(STOPPED) if record.untried else {record.status}
        names |= _names_of(planned) if planned else {record.instance_class or ALL}
        words = names.intersection(redo)
        is_redone = index >= stored.latest.settled and words <= set(stored.latest.redo)
        is_run = planned is not None and record.solver in bases
        if words and (index in stale or (is_run and not is_redone)):
            moving.add(index)
    return moving


def _cut_short(study: Study, stored: Stored, moving: set[int], here: Here) -> set[int]:
    """The records of an instance that the resumed start left half done, if they cannot be added to.

    Repeats must come from one sitting, and times from one host.
    """
    remaining = {i: record for i, record in enumerate(stored.records) if i not in moving}
    grouped = _by_instance(list(remaining.values()))
    again = set()
    for name in grouped.keys() & study.instances.keys():
        if not {record.solver for record in grouped[name]}.issuperset(study.labels):
            is_elsewhere = not _is_at_hand(_host_of(grouped[name]), here)
            if is_elsewhere or study.instances[name].settings.repeats:
                again.add(name)
    return {i for i, r in remaining.items() if i >= stored.latest.settled and r.instance in again}


def _host_of(records: Sequence[Record]) -> str | None:
    return next((record.host for record in records if record.status in (*TIMED, *STOPPED)), None)


def _is_at_hand(host: str | None, here: Here) -> bool:
    return host is None or here.hosts is None or host in here.hosts


def _jobs(study: Study, reference: str, kept: Sequence[Record], stored: Stored) -> list[Job]:
    """For each instance, the solvers that lack a record."""
    grouped, earlier = _by_instance(kept), _by_instance(stored.records)
    specs = sorted(study.specs, key=lambda spec: spec.label != reference)
    others = [spec.label for spec in specs if spec.label != reference]
    series: dict[object, dict[str, Record | None]] = {}
    jobs = []
    for name, (source, instance_class, settings) in study.instances.items():
        done = {record.solver: record for record in grouped.get(name, ())}
        facts: dict[str, Any] = {"instance_class": instance_class}
        if done:
            facts["batch"] = 1 + max(record.batch for record in done.values())
            facts["reference_seconds"] = _base_time(earlier[name], reference)
        stops = {}
        if settings.give_up and isinstance(source, Generated):
            key = instance_class, *map(source.facts.get, ("family", "weights", "density", "degree"))
            stops = series.setdefault(key, dict.fromkeys(others))
        protocol = protocol_of(settings, tuple(spec for spec in specs if spec.label not in done))
        host = _host_of(list(done.values()))
        job = Job(replace(protocol, reference=reference), source, facts, host, stops)
        for record in done.values():
            job.note(record)
        if protocol.specs:
            jobs.append(job)
    return jobs


def _of_jobs(
    jobs: Sequence[Job], study: Study, kept: Sequence[Record], here: Here
) -> Iterator[Conflict]:
    """The work that cannot be set beside the records that stay."""
    done = {(record.instance, record.solver) for record in kept}
    for job in jobs:
        if not _is_at_hand(job.host, here):
            cause = f"one instance's times must come from one host, and some are from {job.host}"
            yield Conflict(cause, job.facts["instance_class"] or ALL)
        reference = job.protocol.reference
        has_reference = reference in study.labels or (job.source.name, reference) in done
        if job.protocol.limits.timeout_multiple and not has_reference:
            yield Conflict(f"its limits are multiples of {reference}'s time", None)
