"""Filling the compile cache on all cores. Processes take turns at a function that several need."""

import contextlib
import multiprocessing
import os
import signal
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from matchbench.bench import system
from matchbench.model import native, tiers

Chore = Callable[[], object]
"""A call that reaches some compiled code. It can be pickled."""

MOST_PROCESSES = 6
"""Each takes about 400 MB, and more would only wait for the longest chore."""


@contextlib.contextmanager
def in_background(
    chores: Sequence[Chore], on_compile: Callable[[str], None] | None = None
) -> Iterator[list[Any]]:
    """Do the chores in other processes while a block runs, and then wait for those processes.

    There is one more than there are cores, since one is often waiting for its turn.
    """
    native.start(compiler=True)
    context: Any = multiprocessing.get_context(system.START_METHOD)
    cores = len(system.pinnable_cores()) or os.cpu_count() or 1
    count = min(len(chores), cores + 1, MOST_PROCESSES)
    processes = [
        context.Process(target=_do, args=(chores[first::count], on_compile), daemon=True)
        for first in range(count)
    ]
    with contextlib.ExitStack() as stack:
        for process in processes:
            process.start()
            stack.callback(process.join)
            stack.callback(process.kill)
        yield processes
        for process in processes:
            process.join()


def _do(chores: Sequence[Chore], on_compile: Callable[[str], None] | None) -> None:
    system.become_expendable()
    system.yield_to_others()  # to the worker whose compiling takes the longest
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    tiers.interpret_at_most(0)
    tiers.on_compile[:] = [on_compile] if on_compile else []
    for chore in chores:
        chore()
