"""While the solvers run: their rounds go into the trace, and onto a terminal's last line.

A process that forks workers may have no threads, so a timer's signal does the relaying.
"""

import contextlib
import os
import signal
import sys
import time
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, BinaryIO

from matchbench.bench.events import Compiling, Event, Started
from matchbench.bench.measure.standalone import Standalone
from matchbench.bench.protocol import Protocol
from matchbench.cli import interrupts
from matchbench.cli.output import json_object, say_compiling
from matchbench.model import Instance, Solution
from matchbench.solvers.registry import is_built_in
from matchbench.solving.runners import Turn
from matchbench.support import InputError, printable

TICK_SECONDS = 0.05
"""The pipe holds some hundreds of lines, and no solver makes so many rounds in this time."""

QUIET_SECONDS = 1.0
"""A solver that ends sooner gets no line of progress."""


class Live:
    """A runner that relays its solvers' rounds, if there is a trace or a terminal to take them."""

    def __init__(self, protocol: Protocol, timed: bool, trace: BinaryIO | None) -> None:
        self.trace_fault: OSError | None = None
        self.traced: set[str] = set()  # the solvers that have a line
        self._trace = trace
        self._on_terminal = sys.stderr.isatty() and os.environ.get("TERM") != "dumb"
        self._activity, self._since, self._latest, self._shown = "", 0.0, "", ""
        has_timer = hasattr(signal, "setitimer")
        if trace and not has_timer:
            raise InputError("--trace needs an interval timer, which this system lacks")
        self._is_watching, self._is_ticking = has_timer and bool(trace or self._on_terminal), False
        if self._is_watching:
            from multiprocessing import Pipe  # a small solve starts sooner without these

            from matchbench.bench.measure.rounds import WatchedSpec

            self._lines, pipe = Pipe(duplex=False)
            specs = (
                WatchedSpec(**vars(s), pipe=pipe) if is_built_in(s) else s for s in protocol.specs
            )
            self._pipe = pipe  # stays open, so that the other end never reads as closed
            protocol = replace(protocol, specs=tuple(specs))
        self._runner = Standalone(protocol, self._hear, timed)

    def turns(self, instance: Instance) -> Iterator[Turn]:
        """Each solver's turn, as it ends."""
        with contextlib.closing(self._runner.turns(instance)) as turns:
            while True:
                with interrupts.gently(), self._ticking():
                    turn = next(turns, None)
                if turn is None:
                    return
                yield turn

    def referee(self, instance: Instance) -> list[Solution]:
        """The answer of the referee, unless it was stopped."""
        with interrupts.gently(), self._ticking():
            return self._runner.referee(instance)

    def _hear(self, event: Event) -> None:
        if isinstance(event, Started):
            self._since, self._latest, self._activity = time.monotonic(), "", event.activity
        elif isinstance(event, Compiling):
            self._since = time.monotonic()
            self._show("")
            say_compiling()

    @contextlib.contextmanager
    def _ticking(self) -> Iterator[None]:
        if not self._is_watching:
            yield
            return
        usual, self._is_ticking = signal.signal(signal.SIGALRM, self._tick), True
        signal.setitimer(signal.ITIMER_REAL, TICK_SECONDS)
        try:
            yield
        finally:
            self._is_ticking, self._activity = False, ""
            signal.setitimer(signal.ITIMER_REAL, 0)
            signal.signal(signal.SIGALRM, usual)
            self._show("")
            self._relay()

    def _tick(self, *_: Any) -> None:
        """It sets the timer itself, so that one tick never interrupts another."""
        self._relay()
        waited = time.monotonic() - self._since
        if self._on_terminal and self._activity and waited >= QUIET_SECONDS:
            self._show(f"{printable(self._activity)}: {self._latest}{int(waited)} s")
        if self._is_ticking:
            signal.setitimer(signal.ITIMER_REAL, TICK_SECONDS)

    def _relay(self) -> None:
        while self._lines.poll():
            line = self._lines.recv()
            bound = "" if line["bound"] is None else f"bound {line['bound']:f}, "
            self._latest = f"round {line['round']}, {bound}"
            self.traced.add(line["solver"])
            if self._trace and not self.trace_fault:
                self._show("")  # the trace may go to the same terminal
                try:
                    os.write(self._trace.fileno(), f"{json_object(line)}\n".encode())
                except OSError as error:  # raised from here, it would pass for the worker's
                    self.trace_fault = error

    def _show(self, text: str) -> None:
        """Replace the terminal's last line. A tick may come within a print, so it uses none."""
        if text != self._shown:
            self._shown = text
            with contextlib.suppress(OSError):
                room = (os.get_terminal_size(sys.stderr.fileno()).columns or 80) - 1
                os.write(sys.stderr.fileno(), f"\r\x1b[K{text[:room]}".encode())
