"""Exit codes. Scripts rely on them, so none may change its meaning."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from matchbench.bench.results.record import Record

DONE = 0
"""Timeouts included."""

FAILED = 1
"""A wrong answer, a solver's error, a failed `verify` or a regression."""

BAD_INPUT = 2
"""Bad usage, an unusable input, or an output that cannot be written."""

INFEASIBLE = 3
"""`solve` found that no perfect matching exists."""

NOTHING = 4
"""Nothing finished, or there is nothing to compare."""

UNDECIDED = 5
"""`verify` found no fault, but rounding leaves the matching too much in doubt to certify it."""

INTERRUPTED = 130

CLOSED_PIPE = 141
"""The reader of standard output left early. A shell gives SIGPIPE the same code."""


def after(records: Sequence["Record"]) -> int:
    """The code for these results."""
    from matchbench.bench.results import record  # `--help` need not wait for it

    statuses = {result.status for result in records}
    if statuses.intersection(record.FAILED):
        return FAILED
    return DONE if statuses.intersection(record.TIMED) else NOTHING
