"""A host process from outside. It is a fresh interpreter, so its owner may have threads."""

import contextlib
import os
import pickle
import signal
import subprocess
import threading
from collections.abc import Collection, Iterator
from typing import IO, cast

from matchbench.bench import system
from matchbench.bench.events import Abandoned, Event
from matchbench.bench.plan import Job
from matchbench.bench.process.janitor import Janitor
from matchbench.bench.results.record import Record
from matchbench.support.errors import MachineFault

_ASKED_TO_END = [-each for each in signal.Signals if each.name in ("SIGTERM", "SIGHUP", "SIGINT")]
"""Return codes after a shutdown or a batch system's cancelling, which no solver is to blame for.

Any other death may be a solver's doing, or the instance's size, and would stop each resumed run.
"""


class Host:
    """Runs the jobs of one run, one at a time. A process that dies is replaced for the next job."""

    def __init__(self, core: int | None = None, unset: Collection[str] = ()) -> None:
        """`unset` names environment variables that the solvers must not inherit."""
        self._unset = unset
        self._core = core
        self._janitor = Janitor()
        self._process: subprocess.Popen[bytes] | None = None
        self._cancelled = False
        self._starting = threading.Lock()

    def run(self, job: Job) -> Iterator[Event]:
        """A job's events, with one record for each solver unless `cancel` is called."""
        finished: set[str] = set()
        job, untried = job.pruned()
        yield from untried
        for event in self._exchange(job) if job.protocol.specs else ():
            if isinstance(event, Abandoned):
                yield from job.abandoned(finished, event.status, event.message)
                continue
            if isinstance(event, Record):
                finished.add(event.solver)
                job.note(event)
            yield event

    def cancel(self) -> None:
        """End the present job and refuse later ones. Any thread may call this."""
        with self._starting:
            self._cancelled = True
            if self._process is not None:
                system.kill_group(self._process.pid)  # its janitor must live, to clean up

    def close(self) -> None:
        """Once `run` is over: return when no process or temporary file is left."""
        self.cancel()
        self._bury()
        self._janitor.close()

    def _exchange(self, job: Job) -> Iterator[Event | Abandoned]:
        with self._starting:
            if self._cancelled:
                return
            messages = [job] if self._process else [self._core, job]
            process = self._process = self._process or self._start()
        inbox, outbox = cast(IO[bytes], process.stdin), cast(IO[bytes], process.stdout)
        try:
            with contextlib.suppress(BrokenPipeError):  # it may have said why it ended
                for message in messages:
                    pickle.dump(message, inbox)
                inbox.flush()
            while (event := pickle.load(outbox)) is not None:
                if isinstance(event, MachineFault):
                    self._bury()
                    raise event
                yield event
        except (EOFError, OSError, pickle.UnpicklingError):
            self._bury()
            if self._cancelled:
                return
            cause = f"the process that held the instance {system.describe_exit(process.returncode)}"
            if process.returncode in _ASKED_TO_END:
                raise MachineFault(f"{job.source.name}: {cause}; see what ended it") from None
            yield Abandoned("error", cause)

    def _start(self) -> subprocess.Popen[bytes]:
        system.use_one_thread()
        process = subprocess.Popen(
            system.python_command("matchbench.bench.executors.host_main"),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={name: value for name, value in os.environ.items() if name not in self._unset},
            start_new_session=True,
        )
        self._janitor.watch(process.pid)
        return process

    def _bury(self) -> None:
        with self._starting:
            process, self._process = self._process, None
        if process is not None:
            system.kill_group(process.pid)
            with contextlib.suppress(OSError):
                cast(IO[bytes], process.stdin).close()
            with cast(IO[bytes], process.stdout) as outbox:
                outbox.read()  # the host's own janitor holds this open until all is clean
            process.wait()
            self._janitor.forget(process.pid)
