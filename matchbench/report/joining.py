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
    classes: dict = {}
    distortions: set[str] = set()
    merged: dict = {"solvers": [], "approximate": [], "rivals": {}}
    for name, run in runs.items():
        results, given = Results(run), run.manifest["parameters"]
        edited = {f for f, d in (given.get("files") or {}).items() if digests.setdefault(f, d) != d}
        renamed = {file: f"{file}@{name}" for file in edited}
        own = [replace(r, instance=renamed.get(r.instance, r.instance)) for r in run.records]
        met = {r.solver for r in own if (r.instance, r.solver) in records}
        label = {s: f"{s}@{name}" if s in met else s for s in results.solvers}
        missing += [Run(renamed.get(i, i), label[solver]) for i, solver in results.missing]
        classes |= run.manifest.get("classes") or {}
        distortions.update(run.manifest.get("distortions") or ())
        records |= {(r.instance, label[r.solver]): replace(r, solver=label[r.solver]) for r in own}
        merged["solvers"] += label.values()
        merged["approximate"] += map(label.get, results.approximate)
        merged["rivals"] |= {
            label[s]: version for s, version in (given.get("rivals") or {}).items()
        }
        agreed = {key: value for key, value in agreed.items() if given.get(key) == value}
        if results.solvers[:1] != merged["solvers"][:1]:  # a multiple of another reference
            agreed.pop("timeout_multiple", None)
        found = [
            *differences(first, run),
            *(f"{file} is not the same file" for file in sorted(edited)),
        ]
        if alone := {r.instance for r in first.records} ^ {r.instance for r in own}:
            found.append(f"only one of them has {counted(len(alone), 'instance')}")
        notes += [f"{first_name} and {name}: {text}" for text in found if run is not first]
    manifest = {
        "parameters": agreed | merged,
        "runs": list(runs),
        "joined": notes,
        "missing": [each for each in missing if each not in records],
        "classes": classes,
        "distortions": sorted(distortions),
    }
    return StoredRun(first.manifest | manifest, list(records.values()))
