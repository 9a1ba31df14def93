"""Counting the instructions that an external program executes, with Valgrind's Cachegrind."""

import dataclasses
import re
import shutil
from collections.abc import Sequence
from pathlib import Path

from matchbench.solvers.registry import Spec
from matchbench.support import InputError

COUNTER = "instructions"

SLOWDOWN = 100
"""How many times longer than by itself a program may take under Valgrind."""

_VALGRIND = (
    "valgrind",
    "--command-line-only=yes",  # a user's .valgrindrc must not change the count
    "--tool=cachegrind",
    "--cache-sim=no",
    "--branch-sim=no",
    "--trace-children=yes",  # the program may be a script that starts the real one
    "--vgdb=no",
)


def check_countable(specs: Sequence[Spec], here: bool) -> None:
    """Refuse a run that could count nothing. Only one that runs `here` needs Valgrind here."""
    if not any(spec.command for spec in specs):
        raise InputError(
            "--instructions counts external programs: add --external. "
            "The built-in solvers keep work counters of their own"
        )
    if here and shutil.which(_VALGRIND[0]) is None:
        raise InputError(
            "--instructions needs Valgrind, which is not on PATH: "
            "install it, as with `apt-get install valgrind`"
        )


def under_valgrind(spec: Spec, folder: Path) -> Spec:
    """The same program, each process of which leaves its count and its log in a folder."""
    assert spec.command is not None
    place = str(folder).replace("%", "%%")
    files = f"--cachegrind-out-file={place}/%p.count", f"--log-file={place}/%p.log"
    return dataclasses.replace(spec, command=(*_VALGRIND, *files, *spec.command))


def total(folder: Path) -> int:
    """The sum over the processes that have ended; 0 if none left a count."""
    texts = (path.read_bytes() for path in folder.glob("*.count"))
    return sum(int(count) for text in texts for count in re.findall(rb"\nsummary: (\d+)", text))


def advice(folder: Path) -> str:
    """What to add to the message of a program that failed only under Valgrind."""
    if any(b"Unrecognised instruction" in path.read_bytes() for path in folder.glob("*.log")):
        return "; Valgrind lacks one of its instructions, so build it without -march=native"
    return ""
