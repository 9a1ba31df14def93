"""A whole check: search for failures, shrink each kind, and make sure that the result replays."""

import contextlib
import time
from collections import Counter
from collections.abc import Callable, Iterable

from matchbench.check.findings import Finding, distinct
from matchbench.check.shrink import Shrinker, complexity
from matchbench.check.trials import Tester, Trial
from matchbench.model import Instance, Status

MOST_KINDS = 10
"""The search ends with this many kinds of failure, which are enough to begin with."""

STARTS = 8
"""How many of a finding's instances are shrunk, time allowing: they end in different places."""

REPLAYS = 3
"""A counterexample must fail this often in a row, each time in a new process. A hang, once."""


class _OutOfTime(Exception):
    """Ends a shrinker."""


class Check:
    """What it has found can be read at every moment, so that an interrupt loses nothing."""

    def __init__(self, tester: Tester) -> None:
        self.tally: Counter[str] = Counter()  # instances, by what became of them
        self.passed = "valid" if tester.spec.approximate else "right"  # the tally's word for it
        self.kinds: dict[object, Trial] = {}  # the first failure of each
        self.worst_gap: float | None = None  # of an approximate solver's valid answers
        self.last_skip = ""  # why the solver last declined an instance
        self.seconds = 0.0  # spent on the search, or since then on shrinking
        self._tester = tester
        self._since = time.monotonic()  # when `seconds` was last brought up to date
        self._deadline = 0.0  # of the shrinker at work
        self._findings: dict[object, Finding] = {}  # by kind and traits

    @property
    def findings(self) -> list[Finding]:
        """Those worth showing, the smallest first."""
        return distinct(list(self._findings.values()))

    def search(
        self, instances: Iterable[Instance], seconds: float, kinds: int, tick: Callable[[], None]
    ) -> None:
        """Try instances until they or the time run out, or this many kinds of failure are found."""
        tester = self._tester
        self._restart_clock()
        for instance in instances:
            # Once a hang is known, waiting out more of them would use up the search.
            hurry = any(trial.hung for trial in self.kinds.values())
            limit = tester.short_limit if hurry else tester.limit
            trial = tester.trial(instance, limit)
            cut_short = trial and trial.hung and limit < tester.limit
            self.tally["cut short" if cut_short else self._note(trial)] += 1
            self._read_clock()
            tick()
            if self.seconds >= seconds or len(self.kinds) >= kinds:
                return

    def shrink(self, seconds: float, tick: Callable[[Finding], None]) -> None:
        """Shrink in rounds, and then replay.

        In a round each finding works on one of its starts, for at most an equal share of the time
        that is left. Those likely to be quick go first, so that the others inherit their time.
        """
        findings = list(self._findings.values())
        findings.sort(key=lambda finding: (finding.origin.hung, finding.origin.instance.m))
        work = [(f, [self._shrinker(start, f, tick) for start in f.starts]) for f in findings]
        self._restart_clock()
        while work and self.seconds < seconds:
            for index, (finding, shrinkers) in enumerate(work):
                self._deadline = self.seconds + (seconds - self.seconds) / (len(work) - index)
                with contextlib.suppress(_OutOfTime):
                    shrinkers[0].shrink()
                    finding.minimal |= shrinkers.pop(0).best is finding.simplest.instance
            work = [(finding, shrinkers) for finding, shrinkers in work if shrinkers]
        for finding in findings:
            self._replay(finding)

    def _restart_clock(self) -> None:
        self.seconds, self._since = 0.0, time.monotonic()

    def _read_clock(self) -> None:
        """A step that waited for the compiler is free, or a first start would test nothing."""
        now = time.monotonic()
        if not self._tester.compiled:
            self.seconds += now - self._since
        self._tester.compiled.clear()
        self._since = now

    def _note(self, trial: Trial | None) -> str:
        if trial is None:
            return "out of scope"
        record = trial.result.record
        if record.status == Status.SKIPPED:
            self.last_skip = record.message
            return "skipped"
        if trial.kind is None:
            if record.gap is not None:
                self.worst_gap = max(record.gap, self.worst_gap or 0.0)
            return self.passed if trial.optimum else "undecided"
        self.kinds.setdefault(trial.kind, trial)
        if finding := self._findings.get((trial.kind, trial.traits)):
            finding.count += 1
            finding.starts = sorted([*finding.starts, trial], key=self._complexity)[:STARTS]
        else:
            self._findings[trial.kind, trial.traits] = Finding([trial])
        return "failed"

    def _complexity(self, trial: Trial) -> tuple[int, ...]:
        return complexity(trial.instance, self._tester.scope)

    def _shrinker(
        self, start: Trial, finding: Finding, tick: Callable[[Finding], None]
    ) -> Shrinker:
        tester = self._tester

        def fails(instance: Instance) -> Trial | None:
            self._read_clock()
            tick(finding)
            if self.seconds >= self._deadline:
                raise _OutOfTime
            if start.hung:
                return self._fails_again(start, instance, tester.short_limit, 1)
            limit = min(tester.limit, max(tester.short_limit, 3 * start.seconds))
            # Twice, or it would drift to instances that fail by chance.
            return self._fails_again(start, instance, limit, 2)

        def reached(steps: list[Trial]) -> None:
            if self._complexity(steps[-1]) < self._complexity(finding.simplest):
                finding.steps, finding.minimal = steps, False

        return Shrinker(start, tester.scope, fails, reached)

    def _replay(self, finding: Finding) -> None:
        """Go back through the steps, by longer and longer strides, to one that always fails."""
        steps, limit = finding.steps, self._tester.limit
        ends = (len(steps) + 1 - 2**power for power in range(len(steps).bit_length()))
        for *earlier, last in [*(steps[:end] for end in ends), *([s] for s in finding.starts)]:
            times = 1 if last.hung else REPLAYS
            if trial := self._fails_again(last, last.instance, limit, times, fresh=True):
                finding.steps = [*earlier, trial]
                return
        finding.steps, finding.unsteady = [], True

    def _fails_again(
        self, model: Trial, instance: Instance, limit: float, times: int, fresh: bool = False
    ) -> Trial | None:
        for _ in range(times):
            trial = self._tester.trial(instance, limit, fresh, allowed=model.traits)
            if trial is None or trial.kind != model.kind:
                return None
        return trial
