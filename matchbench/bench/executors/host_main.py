"""Inside a host process: the preloaded parent that builds instances, forks workers and verifies.

It reads a core and then jobs from standard input. It answers each job with events and a None.
"""

import contextlib
import os
import pickle
import sys
import tempfile
from pathlib import Path

from matchbench.bench import system
from matchbench.bench.events import Abandoned, Compiling, Event, Evidence, Notice, Origin, Started
from matchbench.bench.measure import evidence
from matchbench.bench.measure.calibration import calibrate
from matchbench.bench.measure.factory import WorkerFactory
from matchbench.bench.measure.instance_run import InstanceRun
from matchbench.bench.plan import Job, check_fit
from matchbench.bench.process.janitor import Janitor
from matchbench.bench.results import machine
from matchbench.bench.sources import Generated
from matchbench.jit.tiers import on_compile
from matchbench.model import Status
from matchbench.solving.refinement import refined


def main() -> None:
    """Serve jobs until standard input closes."""
    outbox = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # a library that prints must not garble the events

    def notify(event: Event | Abandoned | None) -> None:
        pickle.dump(event, outbox)
        outbox.flush()

    on_compile.append(lambda _: notify(Compiling()))
    janitor = Janitor(hold_open=outbox.fileno())
    tempfile.tempdir = str(janitor.scratch)  # for the solvers that warm up in this process
    with contextlib.closing(janitor), contextlib.suppress(EOFError, BrokenPipeError):
        if (core := pickle.load(sys.stdin.buffer)) is not None:
            system.pin(core)
        notify(Origin(machine.describe()))
        factory = None
        seen: set[tuple[str, str, str]] = set()  # kinds of error
        while job := pickle.load(sys.stdin.buffer):
            factory = factory or WorkerFactory(job.protocol.objective, janitor, notify)
            try:
                _work(factory, job, janitor.scratch, seen)
            except Exception as error:  # it costs this instance, and the run goes on
                status = Status.MEMORY if isinstance(error, MemoryError) else Status.ERROR
                notify(Abandoned(status.value, f"{type(error).__name__}: {error}"))
            notify(None)


def _work(factory: WorkerFactory, job: Job, scratch: Path, seen: set[tuple[str, str, str]]) -> None:
    source, objective = job.source, job.protocol.objective
    factory.notify(Started(source.name, "loading"))
    if isinstance(source, Generated):
        check_fit(source)
    instance = refined(source.load(objective, scratch), objective)
    facts = source.facts | {"calibration_seconds": calibrate()}
    warned = False
    for result in InstanceRun(factory, job.protocol, instance, facts, job.done).results():
        record = result.record
        if record.undecided and not warned:
            factory.notify(Notice(f"Warning: {source.name}: {record.message}"))
            warned = True
        if evidence.is_wanted(record, seen):
            spec = job.protocol.specs[job.protocol.labels.index(record.solver)]
            files = evidence.collect(source, instance, spec, result, scratch)
            factory.notify(Evidence(source.name, record.solver, record.status, files))
        factory.notify(record)
