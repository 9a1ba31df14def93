"""The runner of a command that has one instance, and no plan or folder."""

import contextlib
from collections.abc import Generator
from dataclasses import dataclass

from matchbench.bench.events import Listener
from matchbench.bench.protocol import Limits, Protocol
from matchbench.model import Instance, Solution
from matchbench.solvers.edmonds import is_small
from matchbench.solvers.registry import parse_spec
from matchbench.solving.runners import REFEREE, InProcess, Runner, Turn


@dataclass(frozen=True)
class Standalone:
    """Runs solvers in workers. Unless it must be `timed`, a small instance needs none."""

    protocol: Protocol
    notify: Listener
    timed: bool = False

    def turns(self, instance: Instance) -> Generator[Turn, None, None]:
        """Each solver's turn, as it ends."""
        with self._runner(instance) as runner:
            yield from runner.turns(instance)

    def referee(self, instance: Instance) -> list[Solution]:
        """The answer of `REFEREE`, unless it was stopped."""
        with self._runner(instance) as runner:
            return runner.referee(instance)

    def _runner(self, instance: Instance) -> contextlib.AbstractContextManager[Runner]:
        protocol = self.protocol
        if self._needs_no_worker() and is_small(instance):
            [spec] = protocol.specs or [parse_spec(REFEREE)]
            here = InProcess(spec, protocol.objective, protocol.max_pairs, has_referee=True)
            return contextlib.nullcontext(here)
        from matchbench.bench.measure.instance_run import standalone_run

        return standalone_run(instance, protocol, self.notify)

    def _needs_no_worker(self) -> bool:
        """Whether only the referee runs, with no clock on it and no limit of the user's."""
        specs = self.protocol.specs
        alone = [(spec.name, spec.approximate) for spec in specs] in ([], [(REFEREE, False)])
        return alone and not self.timed and self.protocol.limits == Limits()
