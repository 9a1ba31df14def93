"""A study in its results folder: in `run.json`, whichever release wrote it."""

import dataclasses
import shlex
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from matchbench.bench.results.read import MANIFEST, load_run
from matchbench.bench.results.record import Record
from matchbench.bench.results.report_options import ReportOptions
from matchbench.bench.sources import File
from matchbench.bench.study.entries import entrant_of, table_of_entrant
from matchbench.bench.study.files import relative
from matchbench.bench.study.settings import INSTANCES, RULES, STUDY, Settings, table_of, values_of
from matchbench.bench.study.study import Competitor, Part, Study, grid_of, limits_of
from matchbench.model import Objective
from matchbench.solvers.outside.entrants import Entrant
from matchbench.solvers.outside.identity import Identity
from matchbench.support import InputError

_GRID_LISTS = {"families": "family", "sizes": "sizes", "densities": "density"}
_GRID_LISTS |= {"degrees": "degree", "weights": "weights"}
"""The lists among the `parameters` of a grid, with their keys."""


@dataclass(frozen=True)
class Start:
    """The latest start with other solvers or another `--redo`. Later ones only resume it."""

    solvers: Sequence[str] = ()
    settled: int = 0  # so many records are older than it
    redo: Sequence[str] = ()  # what it was told to measure again, until it has finished


@dataclass(frozen=True)
class Stored:
    """What a results folder holds."""

    study: Study
    records: Sequence[Record]
    latest: Start = Start()
    layouts: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)  # by instance
    distortions: Sequence[str] | None = None  # None where a release did not look for any


def read_stored(folder: Path) -> Stored | None:
    """A folder's study and records, if it has any. Nothing that it names is opened or run."""
    if not (folder / MANIFEST).exists():
        return None
    run = load_run(folder)
    manifest, parameters = run.manifest, run.manifest["parameters"]
    try:
        study = _study_in(manifest, folder) if "study" in manifest else _released(manifest, folder)
        latest = Start(**manifest.get("latest", {"solvers": study.labels}))
        layouts = parameters.get("layouts", {name: {} for name in parameters["files"]})
        if "study" not in manifest:  # its files are read as that release read them
            layouts = {name: {**layout, "released": True} for name, layout in layouts.items()}
    except (LookupError, TypeError, AttributeError, ValueError) as error:
        raise InputError(f"{folder / MANIFEST}: damaged: {error!r}; choose another --out") from None
    return Stored(study, run.records, latest, layouts, manifest.get("distortions"))


def manifest_of(study: Study, folder: Path, layouts: Mapping[str, Any]) -> dict[str, Any]:
    """The keys of `run.json` that describe a study."""
    top = study.settings
    usual = _rules(top)
    classes: dict[str, dict[str, Any]] = {}
    for part in study.parts:
        if part.name and not classes.get(part.name, {}).get("note"):
            own = {
                key: value for key, value in _rules(part.settings).items() if value != usual[key]
            }
            classes[part.name] = {"note": part.note, "rules": own}
    return {
        "note": top.note,
        "parameters": _parameters(study, layouts),
        "classes": classes,
        "report": report_table(study.report, folder),
        "planned": {name: planned.instance_class for name, planned in study.instances.items()},
        "study": {
            "settings": table_of(top.beyond(Settings(), RULES, STUDY)),
            "idle_weights": study.idle_weights,
            "parts": [_part_entry(part, top, folder) for part in study.parts],
            "solvers": {
                solver.label: {
                    "name": solver.entrant.name,
                    "table": table_of_entrant(solver.entrant, folder),
                    "identity": dataclasses.asdict(solver.identity),
                }
                for solver in study.solvers
            },
        },
    }


def report_table(report: ReportOptions | None, folder: Path) -> dict[str, Any]:
    """A report's options, as a file in this folder would give them."""
    report = report or ReportOptions()
    return replace(report, out=report.out and relative(Path(report.out), folder)).as_table()


def part_table(part: Part, top: Settings) -> dict[str, Any]:
    """A part's keys, beside a top level that says nothing of instances."""
    return table_of(part.settings.beyond(Settings(), INSTANCES) | part.settings.beyond(top, RULES))


def _part_entry(part: Part, top: Settings, folder: Path) -> dict[str, Any]:
    files = {file.file_name: [relative(file.path, folder), file.sha256] for file in part.files}
    return {"class": part.name, "note": part.note, "table": part_table(part, top), "files": files}


def _study_in(manifest: Mapping[str, Any], folder: Path) -> Study:
    stored = manifest["study"]
    top = Settings(preset=manifest["parameters"]["preset"]).changed(values_of(stored["settings"]))
    parts = []
    for entry in stored["parts"]:
        files = tuple(
            File(name, folder / path, sha) for name, (path, sha) in entry["files"].items()
        )
        settings = top.changed(values_of(entry["table"]))
        parts.append(Part(entry["class"], settings, files, entry["note"]))
    solvers = tuple(
        Competitor(label, entrant_of(e["name"], e["table"], folder), Identity(**e["identity"]))
        for label, e in stored["solvers"].items()
    )
    report = ReportOptions.from_table(manifest["report"])
    report = replace(report, out=report.out and str(folder / report.out))
    return Study(top, tuple(parts), solvers, report, tuple(stored.get("idle_weights", ())))


def _rules(settings: Settings) -> dict[str, Any]:
    """One that is off is null, which is also how a run that predates it reads."""
    return {
        "objective": settings.objective.value,
        "repeats": settings.repeats,
        "fresh_workers": settings.fresh_workers or None,
        "instructions": settings.instructions or None,
        "give_up": settings.give_up or None,
        **dataclasses.asdict(limits_of(settings)),
    }


def _parameters(study: Study, layouts: Mapping[str, Any]) -> dict[str, Any]:
    """The keys that every release has stored."""
    top = study.settings
    files = {n: p.source for n, p in study.instances.items() if isinstance(p.source, File)}
    unset = dict.fromkeys(("format", "rounding", "encoding"))
    return {
        **_solver_parameters({solver.label: solver.identity for solver in study.solvers}),
        "preset": top.preset,
        "tables": top.tables,
        "jobs": top.jobs,
        "scheduler": top.scheduler is not None,
        **_rules(top),
        **_grid_parameters([part.settings for part in study.parts if not part.files]),
        "files": {name: file.sha256 for name, file in files.items()},
        "reading": next((unset | file.reading for file in files.values()), {}),
        "layouts": {name: layouts[name] for name in files if name in layouts},
    }


def _solver_parameters(who: Mapping[str, Identity]) -> dict[str, Any]:
    def each(fact: Callable[[Identity], Any]) -> dict[str, Any]:
        return {label: fact(identity) for label, identity in who.items() if fact(identity)}

    return {
        "solvers": list(who),
        "external": each(lambda identity: identity.solver == "external" and identity.words),
        "resident": each(lambda identity: identity.solver == "resident" and identity.words) or None,
        "programs": each(lambda identity: identity.files),
        "reported_time": each(lambda identity: identity.reported_time) or None,
        "rivals": each(lambda identity: identity.version) or None,
        "approximate": list(each(lambda identity: identity.approximate)) or None,
    }


def _grid_parameters(settings: Sequence[Settings]) -> dict[str, Any]:
    """The first grid's, with the lists of all joined."""
    grids = [dataclasses.asdict(grid_of(each)) for each in settings or [Settings()]]
    lists = {
        key: list(dict.fromkeys(v for grid in grids for v in grid[key])) for key in _GRID_LISTS
    }
    return grids[0] | lists | {"sizes": sorted(lists["sizes"])}


def _released(manifest: Mapping[str, Any], folder: Path) -> Study:
    """The study of a folder that has only `parameters`. They do not say where its files were."""
    given = manifest["parameters"]
    preset, unit_floor = given["preset"], given["unit_timeout_floor"]
    same = ("timeout_floor", "max_time", "memory_limit", "repeats", "jobs", "preset")
    top = Settings(
        **{key: given[key] for key in same},
        objective=Objective(given["objective"]),
        timeout=(given["timeout_multiple"], given["timeout_seconds"]),
        unit_timeout_floor=None if unit_floor == given["timeout_floor"] else unit_floor,
        fresh_workers=bool(given.get("fresh_workers")),
        instructions=bool(given.get("instructions")),
        give_up=preset == "field",
        skip_missing=preset == "field",
        tables=None if preset == "ci" else preset,
    )
    parts = []
    if files := tuple(File(name, folder / name, sha) for name, sha in given["files"].items()):
        parts.append(Part(None, top.changed(given["reading"]), files))
    if given["sizes"]:
        grid = {key: tuple(given[stored]) for stored, key in _GRID_LISTS.items()}
        numbers = {key: given.get(key) for key in ("instances", "seed", "max_weight", "most_edges")}
        parts.append(Part(None, top.changed(grid | numbers)))
    solvers = tuple(_released_solver(label, given) for label in given["solvers"])
    idle_weights = () if given["sizes"] else tuple(given["weights"])
    return Study(top, tuple(parts), solvers, idle_weights=idle_weights)


def _released_solver(label: str, parameters: Mapping[str, Any]) -> Competitor:
    identity = Identity.in_parameters(label, parameters)
    line = shlex.join(identity.words)
    is_program = identity.solver in ("external", "resident")
    entrant = Entrant(
        label,
        external=line if identity.solver == "external" else None,
        resident=line if identity.solver == "resident" else None,
        plugin=identity.words[0] if identity.words and not is_program else None,
        reported_time=identity.reported_time,
        approximate=identity.approximate and not identity.version,
    )
    return Competitor(label, entrant, identity)
