"""The progress of a run on standard error: a bar on a terminal, and plain lines elsewhere."""

import time
from collections.abc import Sequence
from datetime import timedelta

from matchbench.bench.events import Compiling, Event, Notice, Started
from matchbench.bench.plan import Job
from matchbench.bench.results.record import FAILED, Record, kind_of
from matchbench.cli.bar import Bar
from matchbench.cli.output import say, say_compiling
from matchbench.support import printable

EDGES_PER_FIXED_COST = 200_000
"""For the time left: an instance is taken to cost a fixed part, and a part for its edges."""


class Progress(Bar):
    """Hears a run's events."""

    def __init__(self, jobs: Sequence[Job]) -> None:
        solvers = {job.source.name: len(job.protocol.specs) for job in jobs}
        self._cost = {job.source.name: EDGES_PER_FIXED_COST + job.source.size[1] for job in jobs}
        self._cost_left = sum(self._cost[name] * count for name, count in solvers.items())
        self._cost_timed = 0
        self._since: float | None = None  # the first record, which also paid for starting up
        self._total, self._count = sum(solvers.values()), 0
        self._kinds: set[tuple[str, str, str]] = set()  # of the failures explained so far
        super().__init__(self._total)

    def notify(self, event: Event) -> None:
        """Show an event."""
        if isinstance(event, Started):
            self.update(description=printable(f"{event.instance} {event.activity}"))
        elif isinstance(event, Compiling):
            say_compiling()
        elif isinstance(event, Notice):
            say(event.text)
        elif isinstance(event, Record):
            self._advance(event)

    def _advance(self, record: Record) -> None:
        self._count += 1
        left = self._time_left(self._cost[record.instance])
        self.update(completed=self._count, left=left)
        news = record.status in FAILED and kind_of(record) not in self._kinds
        if news:
            self._kinds.add(kind_of(record))
        if news or not self.is_drawn:
            seconds = "" if record.seconds is None else f" in {record.seconds:.3g} s"
            outcome = f"{record.status}{seconds}{f': {record.message}' if news else ''}"
            line = f"[{self._count}/{self._total}] {record.instance} {record.solver}: {outcome}"
            say(f"{line} ({left})" if left else line)

    def _time_left(self, cost: int) -> str:
        self._cost_left -= cost
        if self._since is None or self._cost_left == 0:
            self._since = time.monotonic()
            return ""
        self._cost_timed += cost
        seconds = (time.monotonic() - self._since) * self._cost_left / self._cost_timed
        return f"about {timedelta(seconds=round(min(seconds, 1e9)))} left"
