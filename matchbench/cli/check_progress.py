"""The progress of a check on standard error: a bar on a terminal, and plain lines elsewhere."""

import time

from matchbench.check.counterexample import headline, size_of
from matchbench.check.findings import Finding
from matchbench.check.search import Check
from matchbench.cli.bar import Bar
from matchbench.cli.output import say
from matchbench.support import counted

BAR_SECONDS, LINE_SECONDS = 0.2, 10.0
"""Between two updates."""


class CheckProgress(Bar):
    """It draws when it is called, since a thread would spoil forks."""

    def __init__(self, check: Check, seconds: float, instances: int, shrink_seconds: float) -> None:
        """The search ends after these seconds, or after these instances unless that is 0."""
        self._check = check
        self._seconds, self._instances = seconds, instances
        self._shrink_seconds = shrink_seconds
        self._announced = 0  # kinds
        self._shown = time.monotonic()
        super().__init__(own_thread=False)

    def searched(self) -> None:
        """Note one more instance. Each kind of failure gets one line, when it is first seen."""
        tally = self._check.tally
        for trial in list(self._check.kinds.values())[self._announced :]:
            say(f"Found on {size_of(trial.instance)}: {headline(trial)}")
            self._announced += 1
        text = f"searching: {counted(tally.total(), 'instance')}, {tally['failed']:,} failed"
        share = tally.total() / self._instances if self._instances else 0
        self._show(text, max(share, self._check.seconds / self._seconds))

    def shrunk(self, finding: Finding) -> None:
        """Note one more try at shrinking."""
        failure = headline(finding.origin).partition(":")[0]
        share = self._check.seconds / self._shrink_seconds if self._shrink_seconds else 1
        self._show(f"shrinking: {failure} on {size_of(finding.simplest.instance)}", share)

    def _show(self, text: str, share: float) -> None:
        if time.monotonic() - self._shown < (BAR_SECONDS if self.is_drawn else LINE_SECONDS):
            return
        self._shown, text = time.monotonic(), f"[{self._check.seconds:.0f} s] {text}"
        if self.is_drawn:
            self.update(description=text, completed=share, refresh=True)
        else:
            say(text)
