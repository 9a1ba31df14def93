"""A study's solvers: from its `[solvers]` tables and its options, and back to tables."""

import itertools
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from matchbench.bench.results.report_options import require_known
from matchbench.bench.study.files import relative
from matchbench.bench.study.kinds import FLAG, text
from matchbench.bench.study.settings import Settings, spelled
from matchbench.bench.study.study import Competitor
from matchbench.solvers.outside.entrants import (
    Entrant,
    check_distinct,
    entrants_of,
    located,
    names_listed,
)
from matchbench.solvers.outside.identity import Identity
from matchbench.solvers.outside.lineup import LARGEST_SWEEP, specs_for
from matchbench.solvers.registry import Spec, is_built_in, missing, rivals
from matchbench.support import InputError, shown

_FIELDS = {spelled(each.name): each.name for each in fields(Entrant) if each.name != "name"}


def entrant_of(name: str, table: Mapping[str, Any], base: Path) -> Entrant:
    """One `[solvers.NAME]` table of a file in the folder `base`."""
    values = {}
    for key, value in table.items():
        require_known(key, _FIELDS, "key")
        read = {"options": _options, "approximate": FLAG.read}.get(key, text("text").read)
        try:
            values[_FIELDS[key]] = read(value)
        except ValueError as error:
            raise InputError(f"{key}: {error}") from None
    folder = (base / values.pop("folder", "")).resolve()
    return Entrant(name, folder=folder, **values)


def _options(table: Any) -> dict[str, tuple[int | float | str, ...]]:
    if isinstance(table, dict):
        lists = {key: value if isinstance(value, list) else [value] for key, value in table.items()}
        if all(type(value) in (int, float, str) for each in lists.values() for value in each):
            return {key: tuple(values) for key, values in lists.items()}
    raise ValueError(f"expected words or numbers, as in {{ k = [4, 8] }}, not {shown(table)}")


def table_of_entrant(entrant: Entrant, base: Path) -> dict[str, Any]:
    """The reverse of `entrant_of`."""
    table = {key: getattr(entrant, name) for key, name in _FIELDS.items() if key != "folder"}
    table["options"] = {key: list(values) for key, values in entrant.options.items()}
    if entrant.plugin:
        table["plugin"] = relative(Path(located(entrant.plugin, entrant.folder)), base)
    if entrant.external or entrant.resident:
        table["folder"] = relative(entrant.folder or Path.cwd(), base)
    return {key: value for key, value in table.items() if value}


def entrants_in(
    settings: Settings, tables: Sequence[Entrant], typed: Collection[str], base: Path
) -> list[Entrant]:
    """Those of `solver`, then the tables, then the other programs. `--solver` picks among tables.

    `typed` are the keys that flags gave, whose paths start in the current folder and not in `base`.
    """
    tables = [single for table in tables for single in _spread(table)]
    known = {name for table in tables for name in (table.name, table.base)}
    rough = names_listed(settings.approximate)
    listed = entrants_of(
        solver=settings.solver,
        external=settings.external,
        resident=settings.resident,
        reported_time=settings.reported_time,
        plugin=[located(path, None if "plugin" in typed else base) for path in settings.plugin],
        approximate=[name for name in rough if name not in known],
        dry=settings.dry_run,
    )
    entrants = []
    for entrant in listed:
        if entrant.external or entrant.resident:
            is_typed = ("external" if entrant.external else "resident") in typed
            entrants.append(replace(entrant, folder=None if is_typed else base))
        else:
            entrants += _picked(entrant, tables)
    if "solver" not in typed:
        others = [table for table in tables if table not in entrants]
        entrants = [*entrants, *others] if settings.solver else [*others, *entrants]
    return [replace(e, approximate=True) if {e.name, e.base} & {*rough} else e for e in entrants]


def _spread(entrant: Entrant) -> Iterator[Entrant]:
    """One for each combination of its options. They join its name, unless they would split."""
    combinations = list(
        itertools.islice(itertools.product(*entrant.options.values()), LARGEST_SWEEP + 1)
    )
    if not 0 < len(combinations) <= LARGEST_SWEEP:
        yield entrant  # the line-up says what is wrong
        return
    for values in combinations:
        chosen = dict(zip(entrant.options, values, strict=True))
        if any({*str(value)} & {"/", ":", "="} for value in values):
            yield replace(entrant, options={key: (value,) for key, value in chosen.items()})
        else:
            name = ":".join([entrant.name, *(f"{key}={value}" for key, value in chosen.items())])
            yield replace(entrant, name=name, options={})


def _picked(entrant: Entrant, tables: Sequence[Entrant]) -> list[Entrant]:
    """The tables that a name stands for, or its table with other settings, or else itself."""
    family = [table for table in tables if table.base == entrant.base]
    if exact := [table for table in family if table.name == entrant.name]:
        return exact
    if family and entrant.name != entrant.base:
        return [replace(family[0], name=entrant.name, options={})]
    return family or [entrant]


def competitors_of(
    entrants: Sequence[Entrant], settings: Settings, say: Callable[[str], None]
) -> tuple[Competitor, ...]:
    """One for each label, checked. A dry run imports no plug-in and builds no driver."""
    absent = [e.name for e in entrants if settings.skip_missing and _is_missing(e)]
    if absent:
        say(f"Not installed, and left out: {', '.join(absent)}. See `matchbench solvers`.")
    competitors = []
    for entrant in (entrant for entrant in entrants if entrant.name not in absent):
        tail = "".join(f":{key}={values[0]}" for key, values in entrant.options.items() if values)
        for spec in specs_for([entrant], settings.dry_run):
            single = replace(entrant, name=spec.label.removesuffix(tail))
            competitors.append(Competitor(spec.label, single, Identity.of(spec), spec))
    if not competitors:
        raise InputError("no solver is left to run; see `matchbench solvers`")
    check_distinct([competitor.label for competitor in competitors])
    return tuple(competitors)


def _is_missing(entrant: Entrant) -> bool:
    if entrant.external or entrant.resident or entrant.plugin:
        return False
    name = (entrant.solver or entrant.base).partition(":")[0]
    if is_built_in(spec := Spec(name, name)):
        return missing(spec.solver) is not None
    return name in rivals() and rivals()[name].supply.version() is None
