"""Who takes part, as the user wrote it: in a study's table, or in flags."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from matchbench.solvers.outside.plugins import UNSEEN, names_in
from matchbench.solvers.registry import Spec, choose, is_built_in, is_known
from matchbench.support import InputError


@dataclass(frozen=True)
class Entrant:
    """One solver or program, or a sweep of them. The fields are a study's keys for a solver."""

    name: str  # the start of its labels; it may be a SPEC, as `edmonds:k=4/8` is
    solver: str | None = None  # the SPEC that it stands for, if that is not its name
    external: str | None = None
    resident: str | None = None
    plugin: str | None = None  # the file that defines the solver
    reported_time: str | None = None
    approximate: bool = False
    options: Mapping[str, Sequence[int | float | str]] = field(default_factory=dict, hash=False)
    folder: Path | None = None  # where its relative paths start, if not in the current folder

    @property
    def base(self) -> str:
        """Its name without settings. A program's own name may have a colon, but no `=`."""
        before, equals, _ = self.name.partition("=")
        has_settings = equals and ":" in before
        return before.rpartition(":")[0] if has_settings else self.name


def entrants_of(
    *,
    solver: Sequence[str] = (),
    external: Sequence[str] = (),
    resident: Sequence[str] = (),
    reported_time: Sequence[str] = (),
    plugin: Sequence[str] = (),
    approximate: Sequence[str] = (),
    folder: Path | None = None,
    dry: bool = False,
) -> tuple[Entrant, ...]:
    """The solvers that flags name, then the programs and plug-ins that `solver` has not placed.

    Where `solver` names some of a file's solvers, the file's others are left out. If `dry`, no
    plug-in is imported.
    """
    programs = _programs(external, resident, reported_time)
    plugged = _plugged(plugin, folder, dry)
    own = {entrant.name: entrant for entrant in (*plugged, *programs)}
    listed = [Entrant(name) for name in names_listed(solver)]
    if UNSEEN in own:
        own = {entrant.base: own[UNSEEN] for entrant in listed if not is_known(entrant.base)} | own
    entrants = [replace(own.get(entrant.base, entrant), name=entrant.name) for entrant in listed]
    placed = {entrant.base for entrant in entrants}
    files = {entrant.plugin for entrant in entrants}
    entrants += [program for program in programs if program.name not in placed]
    entrants += [entrant for entrant in plugged if entrant.plugin not in files]
    return tuple(replace(e, folder=folder) for e in _marked(entrants, names_listed(approximate)))


def check_distinct(names: Sequence[str]) -> None:
    """Refuse a name that comes twice."""
    seen = set()
    for name in names:
        if name in seen:
            raise InputError(f"solver {name} is given twice: each needs a name of its own")
        seen.add(name)


def check_free(name: str, place: str) -> None:
    """Refuse a built-in solver's name for other code."""
    if is_built_in(Spec(name, name)):
        raise InputError(f"{place}: a built-in solver has this name; choose another")


def located(path: str, folder: Path | None) -> str:
    """The absolute form of a path that a user gave."""
    return str(Path(folder or "", Path(path).expanduser()).absolute())


def names_listed(lists: Sequence[str]) -> list[str]:
    """The names in some comma lists."""
    return [name.strip() for text in lists for name in text.split(",")]


def _named(text: str, flag: str, expected: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    name = name.strip()
    if not equals or not name or not name.isprintable():
        raise InputError(f"{flag} {text!r}: expected {expected}")
    return name, value


def _programs(
    external: Sequence[str], resident: Sequence[str], reported_time: Sequence[str]
) -> list[Entrant]:
    programs = []
    for text in external:
        name, line = _named(text, "--external", "NAME=COMMAND, as in mine='./a {file}'")
        programs.append(Entrant(name, external=line))
    for text in resident:
        name, line = _named(text, "--resident", "NAME=COMMAND, as in mine='./a'")
        programs.append(Entrant(name, resident=line))
    check_distinct([program.name for program in programs])
    by_name = {program.name: program for program in programs}
    for text in reported_time:
        name, pattern = _named(text, "--reported-time", "NAME=REGEX")
        place = f"--reported-time {name}"
        if name not in by_name:
            hint = choose(name, by_name) if by_name else "add one"
            raise InputError(f"{place}: no --external or --resident program has this name: {hint}")
        if by_name[name].reported_time is not None:
            raise InputError(f"{place} is given twice: keep one")
        by_name[name] = replace(by_name[name], reported_time=pattern)
    return list(by_name.values())


def _plugged(paths: Sequence[str], folder: Path | None, dry: bool) -> list[Entrant]:
    files = {located(path, folder): path for path in paths}
    plugged = [Entrant(name, plugin=files[f]) for f in files for name in names_in(f, dry)]
    check_distinct([entrant.name for entrant in plugged if entrant.name != UNSEEN])
    return plugged


def _marked(entrants: list[Entrant], approximate: list[str]) -> list[Entrant]:
    """The entrants, with those that are named, by their SPEC or without settings, approximate."""
    known = {name for entrant in entrants for name in (entrant.name, entrant.base)}
    for name in approximate:
        if name not in known:
            hint = choose(name, sorted(known)) if known else "add one"
            raise InputError(f"--approximate {name!r}: no solver here has this name: {hint}")
    return [
        replace(e, approximate=e.name in approximate or e.base in approximate) for e in entrants
    ]
