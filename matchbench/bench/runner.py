"""A whole run: a study's description in, a results folder out."""

import contextlib
import dataclasses
import socket
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from dataclasses import replace
from pathlib import Path
from typing import Any

from matchbench.bench import system
from matchbench.bench.events import Event, Evidence, Listener, Notice, Origin
from matchbench.bench.executors import dask, local
from matchbench.bench.measure.instructions import check_countable
from matchbench.bench.plan import check_fit
from matchbench.bench.results.lock import locked
from matchbench.bench.results.machine import distortions
from matchbench.bench.results.read import MANIFEST
from matchbench.bench.results.record import FAILED, Record
from matchbench.bench.results.write import ResultsFolder, new_folder
from matchbench.bench.sources import File, Generated, read_files
from matchbench.bench.study.changes import distortion_conflicts, refusal
from matchbench.bench.study.description import Description
from matchbench.bench.study.experiment import experiment_of
from matchbench.bench.study.reconcile import Here, Reconciled, reconcile
from matchbench.bench.study.stored import Stored, manifest_of, read_stored
from matchbench.support.errors import InputError, MachineFault

Say = Callable[[str], None]


class Prospect:
    """A study, held against its folder. Nothing here writes."""

    def __init__(self, description: Description, say: Say) -> None:
        self._say = say
        self._picks_solvers = "solver" in description.typed
        self.out = description.out
        self.stored = read_stored(self.out) if self.out else None
        self.study = description.study(self.stored.study if self.stored else None, say)
        is_local = self.study.settings.scheduler is None
        self.look_from(Here([socket.gethostname()], distortions()) if is_local else Here())

    def look_from(self, here: Here) -> None:
        """Plan for this place. A cluster's hosts are known only once it is reached."""
        self.here = here
        self.plan = reconcile(self.study, self.stored, here)
        self.jobs = list(self.plan.jobs)
        self.layouts = _lasting_layouts(self.stored, self.plan) if self.stored else {}

    def check(self) -> None:
        """Refuse what cannot be done, as far as that shows without reading the instances."""
        if self._unreadable():
            self.read_inputs()  # says why, and what is wrong with any other file
        if self.plan.conflicts:
            raise refusal(self.out, self.plan.conflicts)
        settings = self.study.settings
        if self.study.report and not self._picks_solvers:
            self.study.report.chosen_solvers(self.plan.whole.labels)
        if any(part.settings.instructions for part in self.study.parts):
            check_countable(self.study.specs, here=settings.scheduler is None)
        generated = [job.source for job in self.jobs if isinstance(job.source, Generated)]
        if generated and settings.scheduler is None:
            largest = max(generated, key=lambda source: source.recipe.expected_bytes)
            check_fit(largest, min(settings.jobs, len(generated)))

    def read_inputs(self) -> None:
        """Read the files that have work left, each as this folder first read it."""
        names = dict.fromkeys([*(job.source.name for job in self.jobs), *self._unreadable()])
        wanted = [
            (replace(source, layout=self.layouts.get(source.name, {})), settings.objective)
            for source, _, settings in map(self.study.instances.__getitem__, names)
            if isinstance(source, File)
        ]
        files = read_files(wanted, self._say)
        self.layouts |= {name: file.layout for name, file in files.items()}
        self.jobs = [replace(j, source=files.get(j.source.name, j.source)) for j in self.jobs]

    def _unreadable(self) -> list[str]:
        sources = (planned.source for planned in self.study.instances.values())
        return [source.name for source in sources if isinstance(source, File) and not source.sha256]


def _lasting_layouts(stored: Stored, plan: Reconciled) -> dict[str, Any]:
    """A file is read as it first was, unless it has changed or `--redo` leaves no record of it."""
    before, now = stored.study.instances, plan.whole.instances
    same = {name for name in before.keys() & now.keys() if before[name].source == now[name].source}
    if plan.latest.redo:
        same -= {r.instance for r in plan.superseded} - {r.instance for r in plan.kept}
    return {name: layout for name, layout in stored.layouts.items() if name in same}


class Run:
    """A run that is ready to start or resume. `open_run` makes one."""

    def __init__(self, prospect: Prospect, path: Path, client: Any) -> None:
        """Enters the study in its locked folder, and moves what is superseded."""
        self.path, self.study, self.jobs = path, prospect.study, prospect.jobs
        self.plan = plan = prospect.plan
        self._whole, self._layouts, self._here = plan.whole, prospect.layouts, prospect.here
        self._client = client
        self._announced: set[Path] = set()
        self._unproven = {spec.label for spec in self.study.specs if spec.program}
        self._distortions = prospect.stored.distortions if prospect.stored and plan.kept else None
        self._warned = False
        self._folder = ResultsFolder(path, bool(local.cores_for(self.study.settings.jobs)))
        entries = self._entries() | {"latest": dataclasses.asdict(plan.latest)}
        starts_afresh = bool(plan.latest.redo) and not plan.kept
        self._folder.begin(entries, plan.superseded, starts_afresh)
        self._folder.write_experiment(experiment_of(self._whole, path))

    def _entries(self) -> dict[str, Any]:
        return manifest_of(self._whole, self.path, self._layouts)

    def perform(self, notify: Listener) -> None:
        """Do the jobs. Each record is on the disk before `notify` hears of it."""
        if self._client is None and self.jobs and (cores := system.busy_cores()):
            self._folder.note_busy(cores)
            cause = f"the machine is busy: other work takes {cores:g} of its cores"
            notify(Notice(f"Warning: {cause}, so times will be noisy. run.json records it."))
        if self._client is None:
            events = local.run_locally(self.jobs, self.study.settings.jobs)
        else:
            events = dask.run_on_cluster(self.jobs, self._client)
        try:
            with contextlib.closing(events):
                for event in events:
                    for news in self._store(event):
                        notify(news)
        except MachineFault as fault:
            raise MachineFault(f"{fault}. Then resume with --out {self.path}") from None
        finally:
            with contextlib.suppress(InputError):  # it must not hide why the run ended
                self._forget_outputs(*self.study.labels)

    def finish(self) -> None:
        """Note that all is done, so that the same `--redo` would be a new one."""
        if self.plan.latest.redo:
            self._folder.update({"latest": dataclasses.asdict(replace(self.plan.latest, redo=()))})

    def _store(self, event: Event) -> Iterator[Event]:
        """Store an event. Gives what the user should hear of it."""
        if isinstance(event, Record):
            if event.solver in self._unproven and event.seconds is not None:
                self._unproven.remove(event.solver)
                self._forget_outputs(event.solver)
            self._folder.append(event)
        elif isinstance(event, Evidence):
            saved = self._folder.save(event.instance, event.solver, event.status, event.files)
            if event.status in FAILED and saved.parent not in self._announced:
                self._announced.add(saved.parent)
                what = "A wrong answer" if event.status == "wrong" else "The instance of an error"
                yield Notice(f"{what} is saved in {saved}, and any more will be beside it.")
        elif isinstance(event, Origin):
            yield from self._note_distortions(event)
            if changes := self._folder.note_origin(event.description):
                yield Notice(
                    f"Warning: this run now mixes machines or versions: {'; '.join(changes)}. "
                    "run.json lists each of them."
                )
        yield event

    def _note_distortions(self, origin: Origin) -> Iterator[Notice]:
        """A cluster's distortions show only once one of its hosts has started."""
        found = sorted({*origin.distortions, *(self._here.distortions or ())})
        if conflicts := distortion_conflicts(self._distortions, found):
            raise refusal(self.path, conflicts)
        if self._distortions is None:
            self._folder.update({"distortions": found})
        if found and not self._warned:
            is_unknown = self._distortions is None and self.plan.kept
            earlier = " The folder's earlier records may not have been." if is_unknown else ""
            yield Notice(
                f"Warning: these times are taken under {' and '.join(found)}, so they are not "
                f"those that users get. run.json records it.{earlier}"
            )
        self._distortions, self._warned = found, True

    def _forget_outputs(self, *labels: str) -> None:
        """A file that a program has turned out to write is no part of that program."""
        solvers = tuple(
            replace(solver, identity=solver.identity.without_outputs(solver.spec))
            if solver.label in labels and solver.spec and solver.spec.program
            else solver
            for solver in self._whole.solvers
        )
        if solvers != self._whole.solvers:
            self._whole = replace(self._whole, solvers=solvers)
            self._folder.update(self._entries())


@contextlib.contextmanager
def open_run(
    description: Description,
    say: Say,
    while_reading: Callable[[], AbstractContextManager[None]] = contextlib.nullcontext,
) -> Iterator[Run]:
    """Check all that can be checked before solving, and hold the folder: `out`, or a new one."""
    out, address = description.out, description.values.get("scheduler")
    with contextlib.ExitStack() as stack:
        was_there = out is not None and out.is_dir()
        if out and was_there:
            stack.enter_context(locked(out))
        prospect, client = Prospect(description, say), None
        if address is not None:
            client = stack.enter_context(dask.connect(address))
            prospect.look_from(Here(dask.hosts_of(client) or None))
        prospect.check()
        with while_reading():
            prospect.read_inputs()
        path = out or new_folder()
        if not was_there:
            stack.enter_context(locked(path))
            if (path / MANIFEST).exists():
                raise InputError(f"{path}: another run has just made this folder; start again")
        yield Run(prospect, path, client)
