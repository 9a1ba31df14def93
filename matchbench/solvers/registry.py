"""The solvers by name, and the SPECs that choose them."""

import difflib
import importlib.util
import operator
import re
import shlex
import warnings
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from matchbench.solvers.built_in import BUILT_IN, lazy
from matchbench.solvers.interface import Option, Options, Solver
from matchbench.solvers.outside.plugins import solvers_in
from matchbench.support import InputError, NotApplicable

if TYPE_CHECKING:
    from importlib.metadata import EntryPoint

    from matchbench.solvers.outside.rivals import Rival

ENTRY_POINT_GROUP = "matchbench.solvers"
LARGEST_OPTION = 999_999_999


@dataclass(frozen=True)
class Spec:
    """A solver with a value for each of its options, or a user's program: one column of a table."""

    label: str  # the SPEC as it was written, or the program's NAME
    name: str
    options: dict[str, int | str] = field(default_factory=dict, hash=False)
    command: tuple[str, ...] | None = None  # a program's arguments, with their placeholders
    time_pattern: str | None = None  # finds a program's own time in what it prints
    resident: tuple[str, ...] | None = None  # the arguments of a program that stays running
    plugin: str | None = None  # the path of the file that defines it
    rival: "Rival | None" = None
    approximate: bool = False
    stands_for: str | None = None  # the SPEC, where a study labels it otherwise
    folder: str | None = None  # where a program runs, if not in the current folder

    @property
    def program(self) -> tuple[str, ...] | None:
        """The arguments of a user's program of either kind."""
        return self.command or self.resident

    @property
    def words(self) -> tuple[str, ...]:
        """The arguments of a user's program, or of a rival on the PATH. Empty for any other."""
        return self.program or getattr(self.rival and self.rival.supply, "command", ())

    @property
    def solver(self) -> Solver:
        """What to run."""
        if program := self.program:
            solve = lazy("outside.programs", "solve", self)
            return Solver(
                self.name, shlex.join(program), solve, lazy("outside.programs", "Files", program)
            )
        if self.rival:
            convert = lazy("outside.adapter", "convert", self.rival)  # it gives a function to call
            return Solver(self.name, self.rival.summary, operator.call, convert)
        return _find_in(self.plugin, self.name) if self.plugin else _find(self.name)

    @property
    def is_program(self) -> bool:
        """Whether it runs in a process of its own: a user's program, or a rival that is one."""
        return bool(self.program or self.clock)

    @property
    def stays_running(self) -> bool:
        """Whether it is a resident program: a user's, or one of our drivers."""
        return bool(self.resident or (self.rival and self.rival.resident))

    @property
    def clock(self) -> str:
        """What a rival's own time covers. Empty for all but the rivals that are programs."""
        return self.rival.supply.clock if self.rival else ""

    def build(self) -> None:
        """Build its driver, if it has one that the cache lacks."""
        if self.rival and hasattr(self.rival.supply, "build"):
            self.rival.supply.build()

    def options_for(self, max_pairs: int | None) -> Options:
        """What the solver is handed, or `NotApplicable` if it cannot limit the number of pairs."""
        if max_pairs is None:
            return self.options
        if self.name != "edmonds":
            raise NotApplicable("it cannot limit the number of pairs; edmonds can")
        return self.options | {"max_pairs": max_pairs}


def available() -> dict[str, Solver]:
    """The built-in solvers, the rivals, then other packages'. One that cannot load is a warning."""
    solvers = BUILT_IN | {n: Spec(n, n, rival=rival).solver for n, rival in rivals().items()}
    for name, entry_point in _entry_points().items():
        try:
            solvers[name] = _plug_in(entry_point)
        except InputError as error:
            warnings.warn(str(error), stacklevel=2)
    return solvers


def rivals() -> dict[str, "Rival"]:
    """The rivals by name. A user's own solver of the same name takes a rival's place."""
    from matchbench.solvers.outside.rivals import RIVALS

    taken = _entry_points()
    return {name: rival for name, rival in RIVALS.items() if name not in taken}


def is_built_in(spec: Spec) -> bool:
    """Whether a SPEC is for one of our own solvers or peers, and not for a rival or user's code."""
    return spec.command is None and spec.name in BUILT_IN


def is_packaged(name: str) -> bool:
    """Whether a solver comes from another installed package, which using it would import."""
    return name in _entry_points()


def is_known(name: str) -> bool:
    """Whether a solver is ours, a rival, or another installed package's."""
    return name in BUILT_IN or name in rivals() or is_packaged(name)


def missing(solver: Solver) -> str | None:
    """The command that installs a solver's package, or None if it has all that it needs."""
    if solver.requires is None:
        return None
    package = solver.requires.partition(".")[0]
    return None if importlib.util.find_spec(package) else f"pip install {package}"


def named(name: str, plugin: str | None = None) -> Spec:
    """What a name stands for, without values for its options."""
    rival = None if plugin or name in BUILT_IN else rivals().get(name)
    return Spec(name, name, plugin=plugin, rival=rival)


def parse_spec(text: str, plugin: str | None = None, build: bool = True) -> Spec:
    """Read `name[:key=value]...`, for a solver of the file `plugin` if one is given.

    With `build` a rival's driver is built now, so that no limit is running when that fails.
    """
    label = text.strip()
    name, *settings = label.split(":")
    spec = replace(named(name, plugin), label=label)
    solver, rival = spec.solver, spec.rival
    if command := missing(solver):
        raise InputError(f"solver {name} needs a package that is not installed: run `{command}`")
    known = {option.name: option for option in solver.options}
    chosen: dict[str, int | str] = {}
    for setting in settings:
        key, _, value = setting.partition("=")
        if key not in known:
            hint = choose(key, known) if known else "it takes none"
            raise InputError(f"solver {name} has no option {key!r}: {hint}")
        if key in chosen:
            raise InputError(f"{label!r} sets {key} twice: keep one")
        chosen[key] = _value(name, known[key], value)
    if rival and rival.supply.version() is None:
        raise InputError(f"solver {name} is not installed: {rival.supply.mend}")
    if build:
        spec.build()
    options = {key: chosen.get(key, known[key].default) for key in known}
    return replace(spec, options=options, approximate=bool(rival and rival.approximate))


def _value(solver: str, option: Option, text: str) -> int | str:
    if option.choices:
        if text in option.choices:
            return text
        expected = " or ".join(option.choices)
    else:
        if re.fullmatch("[0-9]{1,18}", text) and 0 < int(text) <= LARGEST_OPTION:
            return int(text)
        expected = f"a whole number from 1 to {LARGEST_OPTION:,}"
    raise InputError(f"solver {solver}: {option.name} must be {expected}, not {text!r}")


def _find(name: str) -> Solver:
    if name in BUILT_IN:
        return BUILT_IN[name]
    others = _entry_points()
    if name not in others:
        hint = choose(name, [*BUILT_IN, *rivals(), *others])
        raise InputError(f"no solver is called {name!r}: {hint}")
    return _plug_in(others[name])


def _find_in(plugin: str, name: str) -> Solver:
    solvers = solvers_in(plugin)
    if name not in solvers:
        raise InputError(f"--plugin {plugin} has no solver {name!r}: {choose(name, solvers)}")
    return solvers[name]


def choose(wrong: str, names: Iterable[str]) -> str:
    """Advice for a name that is not among these."""
    names = list(names)
    close = difflib.get_close_matches(wrong.lower(), names, n=1)
    opening = f"did you mean {close[0]}? Choose" if close else "choose"
    return f"{opening} from {', '.join(names)}"


def _entry_points() -> dict[str, "EntryPoint"]:
    from importlib.metadata import entry_points  # slow to import, and seldom needed

    found = sorted(entry_points(group=ENTRY_POINT_GROUP), key=lambda point: point.name)
    return {point.name: point for point in found if point.name not in BUILT_IN}


def _plug_in(entry_point: "EntryPoint") -> Solver:
    place = f"solver {entry_point.name} ({entry_point.value})"
    try:
        solver = entry_point.load()
    except Exception as error:  # another package's import can raise anything
        raise InputError(f"{place} cannot be loaded: {error!r}") from error
    if not isinstance(solver, Solver):
        raise InputError(f"{place} is not a matchbench.Solver")
    return replace(solver, name=entry_point.name)
