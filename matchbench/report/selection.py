"""The part of a run that a report shows, under the names that it shows."""

from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import fields, replace
from fnmatch import fnmatchcase
from typing import Any, NamedTuple

from matchbench.bench.results.record import Record, StoredRun
from matchbench.bench.results.report_options import ReportOptions, require_known
from matchbench.generate import FAMILIES
from matchbench.generate.grid import Grid
from matchbench.support import InputError, shown


class Run(NamedTuple):
    """One solver on one instance."""

    instance: str
    solver: str


def class_of(record: Record) -> str:
    """A record's class; where it has none, its family or `files`."""
    return record.instance_class or ("files" if record.family == "file" else record.family)


def solvers_of(run: StoredRun) -> list[str]:
    """Every solver that a run planned or has records of, the one that set the limits first."""
    planned = (run.manifest.get("parameters") or {}).get("solvers") or ()
    return list(dict.fromkeys([*planned, *(record.solver for record in run.records)]))


def classes_of(run: StoredRun) -> dict[str, str]:
    """The class of every instance that a run planned or has records of."""
    planned = {name: group or "files" for name, group in planned_instances(run.manifest).items()}
    return planned | {record.instance: class_of(record) for record in run.records}


def rules_of(manifest: Mapping[str, Any], group: str) -> Mapping[str, Any]:
    """The parameters that held in one class."""
    own = (manifest.get("classes") or {}).get(group, {}).get("rules")
    return {**(manifest.get("parameters") or {}), **(own or {})}


def planned_instances(manifest: Mapping[str, Any]) -> Mapping[str, str | None]:
    """Each instance that a run is to cover, with its class. A folder may have only its grid."""
    if manifest.get("planned") is not None:
        return manifest["planned"]
    given = manifest.get("parameters") or {}
    planned: dict[str, str | None] = dict.fromkeys(given.get("files") or ())
    if given.get("sizes") and not manifest.get("runs"):
        settings: dict[str, Any] = {each.name: given.get(each.name) for each in fields(Grid)}
        try:
            settings["families"] = [name for name in given["families"] if name in FAMILIES]
            planned |= {each.name: each.family for each in Grid(**settings).recipes()}
        except (LookupError, TypeError) as error:
            raise InputError(f"run.json: damaged: its grid is unusable: {error}") from None
    return planned


def missing_runs(run: StoredRun) -> list[Run]:
    """The runs that were planned and have no record. A joined run has a list of them."""
    if "missing" in run.manifest:
        return run.manifest["missing"]
    solvers, done = solvers_of(run), {(r.instance, r.solver) for r in run.records}
    planned = (Run(instance, solver) for instance in classes_of(run) for solver in solvers)
    return [each for each in planned if each not in done]


def renamings(texts: Collection[str], run: StoredRun) -> dict[str, str]:
    """Read each `OLD=NEW`. Both may hold `=`, so OLD is the longest name that the run knows."""
    classes = classes_of(run)
    known = {*solvers_of(run), *classes, *classes.values()}
    found = {}
    for text in texts:
        heads = [text[:end] for end, character in enumerate(text) if character == "="]
        if not heads:
            raise InputError(f"--rename takes OLD=NEW, not {shown(text)}")
        old = next((head for head in reversed(heads) if head in known), heads[-1])
        found[old] = text.removeprefix(f"{old}=")
    return found


class Selection:
    """The solvers, records and missing runs that the options keep, all renamed."""

    def __init__(self, run: StoredRun, options: ReportOptions) -> None:
        self._new_names = options.rename
        labels, classes = solvers_of(run), classes_of(run)
        _check_names(options.rename, [labels, classes.keys(), set(classes.values())])
        chosen = options.chosen_solvers(labels)
        self.labels = {self.name(label): label for label in chosen}  # stored, by the name shown
        kept = _matching(options.only, classes)
        self.records = [
            self._renamed(record)
            for record in run.records
            if record.solver in chosen and record.instance in kept
        ]
        self.missing = [
            Run(self.name(instance), self.name(solver))
            for instance, solver in missing_runs(run)
            if solver in chosen and instance in kept
        ]
        # A solver that is not shown may be the one that found this out.
        self.infeasible = {self.name(r.instance) for r in run.records if r.status == "infeasible"}

    def name(self, stored: str) -> str:
        """How a solver, class or instance is shown."""
        return self._new_names.get(stored, stored)

    def _renamed(self, record: Record) -> Record:
        old = record.solver, record.instance, class_of(record)
        solver, instance, group = new = tuple(map(self.name, old))
        if new == old:
            return record
        return replace(record, solver=solver, instance=instance, instance_class=group)


def _check_names(rename: Mapping[str, str], kinds: list[Collection[str]]) -> None:
    """Each old name must exist, and the things of one kind must keep names of their own."""
    known = dict.fromkeys(name for names in kinds for name in names)
    for old, new in rename.items():
        require_known(old, known, "solver, class or instance")
        if not new.strip():
            raise InputError(f"the new name of {shown(old)} is empty")
    for names in kinds:
        for new, users in Counter(rename.get(name, name) for name in names).items():
            if users > 1:
                raise InputError(f"renaming gives the name {shown(new)} twice; choose another")


def _matching(patterns: Collection[str], classes: Mapping[str, str]) -> Collection[str]:
    """The instances whose own name or class matches a pattern; all if there is no pattern."""
    kept: set[str] = set()
    for pattern in patterns:
        found = [
            instance
            for instance, group in classes.items()
            if any(name == pattern or fnmatchcase(name, pattern) for name in (instance, group))
        ]
        if not found:
            require_known(pattern, sorted(set(classes.values())), "class or instance that matches")
        kept.update(found)
    return kept if patterns else classes.keys()
