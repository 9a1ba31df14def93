"""Jobs on a Dask cluster: the client's side. A job is one task, and its events are the result."""

import contextlib
import dataclasses
import socket
import time
import uuid
import warnings
from collections import deque
from collections.abc import Collection, Generator, Iterator, Sequence
from concurrent.futures import CancelledError
from typing import Any

from matchbench.bench.events import Event, Notice, Started
from matchbench.bench.executors.dask_task import run_job
from matchbench.bench.plan import Job
from matchbench.bench.results.record import Record
from matchbench.bench.sources import File
from matchbench.support.errors import InputError, MachineFault

CONNECT_SECONDS = 10
POLL_SECONDS = 0.1

QUEUED_PER_WORKER = 2
FEWEST_QUEUED = 8
MOST_QUEUED_BYTES = 2**28
"""Files travel inside their tasks, so few tasks wait at the scheduler, and fewer of large files."""

_TLS_MEND = (
    "TLS needs `ca-file`, `client.cert` and `client.key` under `distributed.comm.tls` in Dask's "
    "configuration"
)


@contextlib.contextmanager
def connect(address: str) -> Iterator[Any]:
    """A client of a running scheduler."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask: run `pip install 'dask[distributed]'`") from None
    if not address.strip():  # Dask would start a cluster of its own
        raise InputError("--scheduler needs an address, such as tcp://127.0.0.1:8786")
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except Exception as error:  # for a fault in its settings, Dask raises whatever comes
        mend = f"; {_TLS_MEND}" if address.startswith(("tls://", "wss://")) else ""
        raise InputError(f"--scheduler {address}: cannot connect: {error}{mend}") from None
    with contextlib.closing(client):
        yield client


def hosts_of(client: Any) -> dict[str, str]:
    """The name of each host that has a worker now, with its address."""
    from distributed.comm import get_address_host

    names = client.run(socket.gethostname, on_error="ignore")
    return {name: get_address_host(worker) for worker, name in names.items()}


def run_on_cluster(jobs: Sequence[Job], client: Any) -> Generator[Event, None, None]:
    """The events of all jobs, a job at a time. Dask repeats a job whose worker is lost."""
    run_id = uuid.uuid4().hex
    waiting = deque(jobs)
    running: dict[Any, Job] = {}
    workers = None
    try:
        addresses = hosts_of(client) if any(job.host for job in jobs) else {}
        while waiting or running:
            if client.status != "running":
                raise CancelledError
            before, workers = workers, len(client.nthreads())
            if news := _news_of_workers(before, workers):
                yield Notice(news)
            while waiting and _has_room(running.values(), workers):
                job = waiting.popleft()
                job = dataclasses.replace(job, source=job.source.packed())
                running[_submit(client, run_id, job, addresses.get(job.host or ""))] = job
            time.sleep(POLL_SECONDS)
            for future in [future for future in running if future.done()]:
                yield from _events_of(future, running.pop(future))
    except (CancelledError, OSError) as error:
        if isinstance(error, OSError) and error.filename:  # an input file, not the network
            raise
        raise InputError("the scheduler has gone; the same command resumes the run") from None


def _news_of_workers(before: int | None, now: int) -> str:
    if before is None:
        return "" if now else "The scheduler has no workers yet; waiting for them."
    if before and not now:
        return "The last worker has left; waiting for others. Ctrl-C keeps the records so far."
    return "A worker has joined; the run goes on." if now and not before else ""


def _has_room(running: Collection[Job], workers: int) -> bool:
    """Every worker gets a task, whatever its size."""
    if len(running) < max(workers, 1):
        return True
    files = (job.source for job in running if isinstance(job.source, File))
    few = len(running) < max(FEWEST_QUEUED, QUEUED_PER_WORKER * workers)
    return few and sum(len(file.content or b"") for file in files) < MOST_QUEUED_BYTES


def _submit(client: Any, run_id: str, job: Job, address: str | None) -> Any:
    """Dask would have a large file scattered to a worker, where it would be lost with that one."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Sending large graph")
        return client.submit(run_job, run_id, job, pure=False, workers=address)


def _events_of(future: Any, job: Job) -> list[Event]:
    from distributed import KilledWorker

    try:
        events: list[Event] = future.result()
    except KilledWorker:
        return [*job.abandoned((), "error", "Dask lost every worker that tried it")]
    except MachineFault as fault:
        raise MachineFault(f"on a Dask worker, {fault}") from None
    except Exception as error:  # such as a worker that lacks matchbench
        if future.status != "error":  # the task did not fail, but the way to its result
            raise
        cause = f"{type(error).__name__}: {error}"
        raise InputError(f"a Dask worker could not run {job.source.name}: {cause}") from None
    for event in events:
        if isinstance(event, Record):
            job.note(event)
    return [event for event in events if not isinstance(event, Started)]
