"""From entrants to the `Spec` of each column of a table: sweeps are spelled out and checked."""

import itertools
import math
import re
import shlex
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from typing import Any

from matchbench.solvers.outside import commands
from matchbench.solvers.outside.entrants import (
    Entrant,
    check_distinct,
    check_free,
    entrants_of,
    located,
)
from matchbench.solvers.outside.plugins import UNSEEN, names_in
from matchbench.solvers.registry import Spec, is_packaged, named, parse_spec
from matchbench.support import InputError

LARGEST_SWEEP = 1000
"""More combinations than this are a slip, and could not be run or shown."""

Settings = tuple[tuple[str, str], ...]


def line_up(**flags: Any) -> tuple[Spec, ...]:
    """The SPECs that flags give. The keywords are those of `entrants_of`."""
    return specs_for(entrants_of(**flags), flags.get("dry", False))


def specs_for(entrants: Iterable[Entrant], dry: bool = False) -> tuple[Spec, ...]:
    """One SPEC for each entrant, or for each combination of its sweep, in order.

    If `dry`, no plug-in is imported, so its options go unchecked, and no driver is built.
    """
    specs: list[Spec] = []
    for entrant in entrants:
        _check_keys(entrant)
        is_program = entrant.external is not None or entrant.resident is not None
        for spec in _programs(entrant) if is_program else _solvers(entrant, dry):
            specs.append(replace(spec, approximate=spec.approximate or entrant.approximate))
    check_distinct([spec.label for spec in specs if spec.label != UNSEEN])
    return tuple(specs)


def flags_of(spec: Spec) -> list[str]:
    """The options that run the same again, in the SPEC's `folder`."""
    name = spec.name if spec.program else spec.stands_for or spec.label
    given = {
        "solver": None if spec.program else name,
        "external": spec.command and f"{name}={shlex.join(spec.command)}",
        "resident": spec.resident and f"{name}={shlex.join(spec.resident)}",
        "reported-time": spec.time_pattern and f"{name}={spec.time_pattern}",
        "plugin": spec.plugin,
        "approximate": spec.approximate and name,
    }
    return [f"--{flag}={value}" for flag, value in given.items() if value]


def command_of(spec: Spec) -> str | None:
    """The user's code that a SPEC runs, for a person to read. None for what comes with us."""
    if spec.words:
        return commands.as_text(spec.words)
    return spec.plugin and f"import {shlex.quote(spec.plugin)}"


def _check_keys(entrant: Entrant) -> None:
    """Refuse what a study's table can say, and flags cannot."""
    place = f"solver {entrant.name!r}"
    if not entrant.name.isprintable() or not entrant.name.strip():
        raise InputError(f"{place}: this is no name for a solver; choose another")
    ways = (entrant.external, entrant.resident, entrant.solver or entrant.plugin)
    if len([way for way in ways if way is not None]) > 1:
        raise InputError(f"{place}: give only one of external, resident, and solver or plugin")
    if entrant.reported_time is not None and entrant.external is entrant.resident is None:
        raise InputError(f"{place}: reported-time is for a program; add external or resident")


def _sweep(entrant: Entrant, whole: Collection[tuple[str, str]] = ()) -> Iterator[Settings]:
    """Each combination of values, the last key changing fastest. `whole` settings are not split."""
    place = f"solver {entrant.name}"
    axes = []
    for setting in entrant.name.removeprefix(entrant.base).split(":")[1:]:
        key, _, text = setting.partition("=")
        texts = [text] if (key, text) in whole else text.split("/")
        axes.append([(key, value) for value in texts])
    for key, values in entrant.options.items():
        if not values:
            raise InputError(f"{place}: the option {key} has no value; give it one")
        axes.append([(key, str(value)) for value in values])
    if math.prod(map(len, axes)) > LARGEST_SWEEP:
        raise InputError(f"{place} has over {LARGEST_SWEEP:,} combinations: sweep fewer values")
    return itertools.product(*axes)


def _joined(start: str, settings: Settings) -> str:
    return ":".join([start, *(f"{key}={value}" for key, value in settings)])


def _solvers(entrant: Entrant, dry: bool) -> Iterator[Spec]:
    plugin = entrant.plugin and located(entrant.plugin, entrant.folder)
    start = entrant.solver or entrant.base
    if plugin and not entrant.solver:
        names = names_in(plugin, dry)
        if len(names) == 1 and names != [UNSEEN]:  # a study may call it anything
            start = names[0]
    name = start.partition(":")[0]
    if plugin:
        check_free(name, f"--plugin {plugin}: {name}")
    if name != entrant.base.partition(":")[0]:
        check_free(entrant.base, f"solver {entrant.base}")
    unloaded = dry and bool(plugin or is_packaged(name))
    options = () if unloaded else named(name, plugin).solver.options
    choices = [(option.name, choice) for option in options for choice in option.choices]
    for settings in _sweep(entrant, whole=choices):
        text, label = _joined(start, settings), _joined(entrant.base, settings)
        spec = Spec(text, name, plugin=plugin) if unloaded else parse_spec(text, plugin, not dry)
        yield replace(spec, label=label, stands_for=text if text != label else None)


def _programs(entrant: Entrant) -> Iterator[Spec]:
    name, stays = entrant.base, entrant.resident is not None
    place = f"--resident {name}" if stays else f"--external {name}"
    check_free(name, place)
    _check_pattern(entrant.reported_time, f"--reported-time {name}")
    words = commands.read(entrant.resident or entrant.external or "", stays, place)
    folder = str(entrant.folder.absolute()) if entrant.folder else None
    for settings in _sweep(entrant):
        program = commands.found(commands.with_options(words, settings, place), folder, place)
        yield Spec(
            _joined(name, settings),
            name,
            dict(settings),
            command=None if stays else program,
            resident=program if stays else None,
            time_pattern=entrant.reported_time,
            folder=folder,
        )


def _check_pattern(pattern: str | None, place: str) -> None:
    if pattern is None:
        return
    try:
        groups = re.compile(pattern).groups
    except (re.error, OverflowError) as error:
        raise InputError(f"{place}: this is no regular expression: {error}") from None
    if not groups:
        raise InputError(f"{place}: put the seconds in a group, as in 'took (\\S+) s'")
