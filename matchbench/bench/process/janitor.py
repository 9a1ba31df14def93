"""A small process that cleans up after its owner, even after `kill -9`.

The owner holds the only writing end of a pipe, and names its children there. When the pipe
closes, for whatever reason, the janitor kills those still named, with all that they started, and
removes the scratch folder.
"""

import contextlib
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import IO, cast

from matchbench.bench import system
from matchbench.bench.process import strays
from matchbench.support.errors import temporary_files

_SCRATCH = "MATCHBENCH_JANITOR_SCRATCH"


class Janitor:
    """The owner's side. `scratch` is a private temporary folder that lasts until `close`."""

    def __init__(self, hold_open: int = subprocess.DEVNULL) -> None:
        """`hold_open` is a pipe whose reader should see its end only once all is clean."""
        # The folder is named before it is made, so that no moment is left uncovered.
        self.scratch = Path(tempfile.gettempdir(), f"matchbench-{os.urandom(6).hex()}")
        self._process = subprocess.Popen(
            system.python_command(__name__),
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=hold_open,
            stderr=subprocess.DEVNULL,
            **system.as_survivor(os.environ | {_SCRATCH: str(self.scratch)}),
        )
        self._pipe = cast(IO[bytes], self._process.stdin)
        system.close_in_forks(self._pipe)
        with temporary_files():
            self.scratch.mkdir(mode=0o700)

    def watch(self, pid: int) -> None:
        """Have a child and its process group killed if this process ends first."""
        self._tell(pid)

    def forget(self, pid: int) -> None:
        """Withdraw a child that has ended, since its number will be used again."""
        self._tell(-pid)

    def close(self) -> None:
        """Clean up now, and wait until it is done."""
        self._pipe.close()
        self._process.wait()
        shutil.rmtree(self.scratch, ignore_errors=True)  # in case the janitor itself was killed

    def _tell(self, number: int) -> None:
        with contextlib.suppress(OSError):
            self._pipe.write(b"%d\n" % number)


def main() -> None:
    """The janitor's own life."""
    watched: set[int] = set()
    for number in map(int, sys.stdin.buffer):
        if number > 0:
            watched.add(number)
        else:
            watched.discard(-number)
    for pid in watched:
        system.kill_group(pid)
    if watched:
        strays.end_orphans(watched, Path(os.environ[_SCRATCH]))
    for _ in range(3):  # a dying process may still finish making a file
        shutil.rmtree(os.environ[_SCRATCH], ignore_errors=True)
