"""Which changes of a study leave a stored record incomparable, and the `--redo` that mends each."""

import shlex
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from matchbench.bench.results.machine import differences
from matchbench.bench.results.record import TIMED, Record
from matchbench.bench.sources import File
from matchbench.bench.study.settings import Settings, spelled
from matchbench.bench.study.study import Planned, limits_of
from matchbench.support import InputError

ALL = "all"
_MOST_NAMED = 10  # of the causes and of the mends, in one message
_MEASURING = ("objective", "repeats", "fresh_workers", "instructions")


class Conflict(NamedTuple):
    """Why a record cannot stay."""

    cause: str
    redo: str | None  # None where the mend is to name the reference among the solvers


def refusal(folder: Path | None, conflicts: Sequence[Conflict]) -> InputError:
    """The error that names some conflicts and their mends."""
    words = list(dict.fromkeys(each.redo for each in conflicts if each.redo))
    if ALL in words or len(words) > _MOST_NAMED:
        words = [ALL]
    flags = " ".join(f"--redo {shlex.quote(word)}" for word in words)
    mends = [f"add {flags}"] if flags else []
    if any(each.redo is None for each in conflicts):
        mends.append("name that solver too")
    causes = list(dict.fromkeys(each.cause for each in conflicts))
    more = f"; and {len(causes) - _MOST_NAMED:,} more" if len(causes) > _MOST_NAMED else ""
    return InputError(
        f"{folder}: it holds a run with other parameters ({'; '.join(causes[:_MOST_NAMED])}{more});"
        f" {' and '.join(mends)}, or choose another --out"
    )


def distortion_conflicts(stored: Sequence[str] | None, now: Sequence[str] | None) -> list[Conflict]:
    """Times under bounds checks or a tracer are another program's. None is not known."""
    if stored is None or now is None or set(stored) == set(now):
        return []
    before, after = (" and ".join(each) or "no distortion" for each in (stored, now))
    return [Conflict(f"its times were taken under {before}, and now there is {after}", ALL)]


def of_instance(before: Planned, now: Planned, usual: Settings) -> Iterator[Conflict]:
    """Those of all an instance's records. `usual` are the settings of the top level."""
    for key in _MEASURING:
        old, new = getattr(before.settings, key), getattr(now.settings, key)
        if old != new:
            redo = ALL if new == getattr(usual, key) else now.instance_class or ALL
            yield Conflict(f"{spelled(key)} was {old or 'off'}, now {new or 'off'}", redo)
    if isinstance(before.source, File) and isinstance(now.source, File):
        name = now.source.file_name
        if before.source.sha256 != now.source.sha256:
            yield Conflict(f"the content of {name} has changed", name)
        for change in differences(before.source.reading, now.source.reading):
            yield Conflict(f"files are read in another way: {change}", now.instance_class or ALL)
    elif before.source != now.source:
        yield Conflict(f"{now.source.name} is now another instance", now.source.name)


def of_limits(
    record: Record, before: Settings, now: Settings, is_reference: bool, base: float | None
) -> Iterator[Conflict]:
    """A new limit matters only to a record that would have ended otherwise under it.

    `base` is the reference's time on the record's instance.
    """
    old, new = limits_of(before), limits_of(now)
    is_unit = record.weights == "unit"
    was, limit = (e.max_time if is_reference else e.after(base, is_unit) for e in (old, new))
    if record.status == "timeout" and limit > max(was, record.limit_seconds or 0):
        yield Conflict("runs that were stopped now have more time", "timeout")
    if record.status in TIMED and limit < min(was, record.seconds or 0):
        yield Conflict(f"{record.solver} took longer than it now may", record.solver)
    if old.memory_limit != new.memory_limit:
        room = new.memory_limit or float("inf")
        if record.status == "memory" and room > (old.memory_limit or 0):
            yield Conflict("runs that were stopped now have more memory", "memory")
        if record.status in TIMED and room < (record.needed_bytes or record.peak_bytes or 0):
            yield Conflict(f"{record.solver} took more memory than it now may", record.solver)
    if record.untried and not now.give_up:
        yield Conflict("runs that were given up would now be tried", "timeout")
