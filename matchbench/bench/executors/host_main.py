"""Inside a host process: the preloaded parent that builds instances, forks workers and verifies.

It reads a core and then jobs from standard input. It answers each job with events and a None.
"""

import contextlib
import os
import pickle
import socket
import sys
import tempfile
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from matchbench.bench import system
from matchbench.bench.events import (
    OUTPUT,
    Abandoned,
    Compiling,
    Event,
    Evidence,
    Notice,
    Origin,
    Started,
)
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
from matchbench.support.errors import MachineFault

Notify = Callable[[Event | Abandoned | MachineFault | None], None]


def main() -> None:
    """Serve jobs until standard input closes, or the machine fails."""
    outbox = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # a library that prints must not garble the events

    def notify(event: Event | Abandoned | MachineFault | None) -> None:
        pickle.dump(event, outbox)
        outbox.flush()

    on_compile.append(lambda _: notify(Compiling()))
    with contextlib.suppress(EOFError, BrokenPipeError):
        try:
            with contextlib.closing(Janitor(hold_open=outbox.fileno())) as janitor:
                _serve(janitor, notify)
        except MachineFault as fault:
            notify(fault)
        except OSError as error:  # solvers run in workers, so this is none of theirs
            notify(MachineFault(f"the machine could not go on ({error}): mend that"))


def _serve(janitor: Janitor, notify: Notify) -> None:
    tempfile.tempdir = str(janitor.scratch)  # for the solvers that warm up in this process
    if (core := pickle.load(sys.stdin.buffer)) is not None:
        system.pin(core)
    notify(Origin(machine.describe(), machine.distortions()))
    factory, rules = None, None
    seen: set[tuple[str, str, str]] = set()  # kinds of error
    while job := pickle.load(sys.stdin.buffer):
        if factory is None or replace(job.protocol, specs=()) != rules:
            if factory is not None:
                factory.close()  # the workers that it keeps are under another class's rules
            rules = replace(job.protocol, specs=())
            factory = WorkerFactory(rules.objective, janitor, notify, keep_output=rules.keep_output)
        try:
            _work(factory, job, janitor.scratch, seen)
        except (MachineFault, OSError):
            raise
        except Exception as error:  # it costs this instance, and the run goes on
            status = Status.MEMORY if isinstance(error, MemoryError) else Status.ERROR
            notify(Abandoned(status.value, f"{type(error).__name__}: {error}"))
        notify(None)


def _work(factory: WorkerFactory, job: Job, scratch: Path, seen: set[tuple[str, str, str]]) -> None:
    source, objective = job.source, job.protocol.objective
    if job.host not in (None, socket.gethostname()):
        raise MachineFault(f"{source.name} has times from {job.host}: start a worker there")
    factory.notify(Started(source.name, "loading"))
    if isinstance(source, Generated):
        check_fit(source)
    instance = refined(source.load(objective, scratch), objective)
    facts = source.facts | job.facts | {"calibration_seconds": calibrate()}
    warned = False
    for result in InstanceRun(factory, job.protocol, instance, facts).results():
        record = result.record
        if record.undecided and not warned:
            factory.notify(Notice(f"Warning: {source.name}: {record.message}"))
            warned = True
        if evidence.is_wanted(record, seen):
            spec = job.protocol.specs[job.protocol.labels.index(record.solver)]
            files = evidence.collect(source, instance, spec, result, scratch)
            factory.notify(Evidence(source.name, record.solver, record.status, files))
        if result.output:
            factory.notify(Evidence(source.name, record.solver, OUTPUT, result.output))
        factory.notify(record)
