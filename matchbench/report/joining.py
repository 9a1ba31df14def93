"""Several runs as one, for a report of them all."""

from dataclasses import replace

from matchbench.bench.results.record import Record, StoredRun
from matchbench.report.compare.pairing import differences
from matchbench.report.results import Results
from matchbench.report.selection import Run
from matchbench.support import InputError, counted


def joined(runs: dict[str, StoredRun]) -> StoredRun:
    """The runs, by name, as one. Its manifest's `joined` says how each differs from the first.

    A solver that met one of its instances in an earlier run becomes `SOLVER@RUN`, and so does a
    file whose name an earlier run gave to another. Parameters that differ are dropped.
    """
    if len(objectives := {r.objective for run in runs.values() for r in run.records}) > 1:
        raise InputError(f"the runs are of {' and '.join(sorted(objectives))}: report each alone")
    first_name, first = next(iter(runs.items()))
    agreed, notes = dict(first.manifest["parameters"]), []
    records: dict[tuple[str, str], Record] = {}
    digests: dict[str, str] = {}
    missing: list[Run] = []
    merged: dict = {"solvers": [], "approximate": [], "rivals": {}}
    for name, run in runs.items():
        results, given = Results(run), run.manifest["parameters"]
        edited = _edited(given.get("files") or {}, digests)
        renamed = {file: f"{file}@{name}" for file in edited}
        own = [replace(r, instance=renamed.get(r.instance, r.instance)) for r in run.records]
        met = {r.solver for r in own if (r.instance, r.solver) in records}
        label = {s: f"{s}@{name}" if s in met else s for s in results.solvers}
        missing += [Run(renamed.get(i, i), label[solver]) for i, solver in results.missing]
        records |= {(r.instance, label[r.solver]): replace(r, solver=label[r.solver]) for r in own}
        _add_solvers(merged, results, label)
        agreed = {key: value for key, value in agreed.items() if given.get(key) == value}
        if results.solvers[:1] != merged["solvers"][:1]:  # a multiple of another reference
            agreed.pop("timeout_multiple", None)
        if run is not first:
            notes += [f"{first_name} and {name}: {text}" for text in _unlike(first, run, renamed)]
    manifest = {
        "parameters": agreed | merged,
        "runs": list(runs),
        "joined": notes,
        "missing": [each for each in missing if each not in records],
        **_pooled(list(runs.values())),
    }
    return StoredRun(first.manifest | manifest, list(records.values()))


def _pooled(runs: list[StoredRun]) -> dict:
    """The classes and the distortions of all the runs."""
    classes: dict = {}
    distortions: set[str] = set()
    for run in runs:
        classes |= run.manifest.get("classes") or {}
        distortions.update(run.manifest.get("distortions") or ())
    return {"classes": classes, "distortions": sorted(distortions)}


def _edited(files: dict[str, str], digests: dict[str, str]) -> list[str]:
    """The files whose name an earlier run gave to another. New ones join the `digests`."""
    return [file for file, digest in files.items() if digests.setdefault(file, digest) != digest]


def _add_solvers(merged: dict, results: Results, label: dict[str, str]) -> None:
    rivals = results.parameters.get("rivals") or {}
    merged["solvers"] += label.values()
    merged["approximate"] += map(label.get, results.approximate)
    merged["rivals"] |= {label[solver]: version for solver, version in rivals.items()}


def _unlike(first: StoredRun, run: StoredRun, renamed: dict[str, str]) -> list[str]:
    found = [*differences(first, run), *(f"{file} is not the same file" for file in renamed)]
    own = {renamed.get(record.instance, record.instance) for record in run.records}
    if alone := {record.instance for record in first.records} ^ own:
        found.append(f"only one of them has {counted(len(alone), 'instance')}")
    return found
