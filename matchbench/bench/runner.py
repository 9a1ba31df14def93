"""A whole run: plan in, results folder out."""

import contextlib
import socket
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from matchbench.bench import system
from matchbench.bench.events import Event, Evidence, Listener, Notice, Origin
from matchbench.bench.executors import dask, local
from matchbench.bench.plan import Plan
from matchbench.bench.results.lock import locked
from matchbench.bench.results.record import Record
from matchbench.bench.results.write import ResultsFolder, new_folder
from matchbench.bench.sources import Source


class Run:
    """A run that is ready to start or resume. `open_run` makes one."""

    def __init__(
        self, plan: Plan, folder: ResultsFolder, sources: list[Source], client: Any
    ) -> None:
        self._plan = plan
        self._folder = folder
        self._client = client
        self._announced: set[Path] = set()
        stored = folder.resume(self._can_keep)
        self.path = folder.path
        self.kept = sum(map(len, stored.values()))  # records of earlier starts
        self.jobs = plan.jobs_for(sources, stored)

    def perform(self, notify: Listener) -> None:
        """Do the jobs. Each record is on the disk before `notify` hears of it."""
        if self._client is None and self.jobs and (cores := system.busy_cores()):
            self._folder.note_busy(cores)
            cause = f"the machine is busy: other work takes {cores:g} of its cores"
            notify(Notice(f"Warning: {cause}, so times will be noisy. run.json records it."))
        if self._client is None:
            events = local.run_locally(self.jobs, self._plan.jobs)
        else:
            events = dask.run_on_cluster(self.jobs, self._client)
        with contextlib.closing(events):
            for event in events:
                notify(self._store(event))

    def _store(self, event: Event) -> Event:
        if isinstance(event, Record):
            self._folder.append(event)
        elif isinstance(event, Evidence):
            saved = self._folder.save(event.instance, event.solver, event.status, event.files)
            if saved.parent not in self._announced:
                self._announced.add(saved.parent)
                what = "A wrong answer" if event.status == "wrong" else "The instance of an error"
                return Notice(f"{what} is saved in {saved}, and any more will be beside it.")
        elif isinstance(event, Origin) and (changes := self._folder.note_origin(event.description)):
            return Notice(
                f"Warning: this run now mixes machines or versions: {'; '.join(changes)}. "
                "run.json lists each of them."
            )
        return event

    def _can_keep(self, records: list[Record]) -> bool:
        """An instance's records must come from one host, and its rounds from one sitting."""
        protocol = self._plan.protocol
        if {record.solver for record in records} >= set(protocol.labels):
            return True
        here = self._client is None and all(r.host == socket.gethostname() for r in records)
        return here and protocol.repeats is None


@contextlib.contextmanager
def open_run(plan: Plan, out: Path | None) -> Iterator[Run]:
    """Check all that can be checked before solving, and hold the folder: `out`, or a new one."""
    sources = plan.sources()
    with contextlib.ExitStack() as stack:
        client = None
        if plan.scheduler is not None:
            client = stack.enter_context(dask.connect(plan.scheduler))
        path = out or new_folder()
        stack.enter_context(locked(path))
        folder = ResultsFolder(path, plan.parameters(), pinned=bool(local.cores_for(plan.jobs)))
        yield Run(plan, folder, sources, client)
