"""The options that name solvers, programs and plug-in files, as SPECs."""

import re
import shlex
import shutil
import sys
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from matchbench.solvers.outside.plugins import solvers_in
from matchbench.solvers.registry import Spec, choose, is_built_in, parse_spec
from matchbench.support import InputError


def line_up(
    *,
    solver: Sequence[str] = (),
    external: Sequence[str] = (),
    resident: Sequence[str] = (),
    reported_time: Sequence[str] = (),
    plugin: Sequence[str] = (),
    approximate: Sequence[str] = (),
) -> tuple[Spec, ...]:
    """The solvers, and then the programs and plug-ins that `solver` has not placed among them.

    Where `solver` names some of a file's solvers, the file's others are left out.
    """
    programs = [
        *map(parse_external, external),
        *(parse_external(t, "--resident") for t in resident),
    ]
    by_name = {p.label: p for p in with_reported_times(programs, reported_time)}
    labels = [label.strip() for text in solver for label in text.split(",")]
    named = {label.partition(":")[0] for label in labels}
    files = dict.fromkeys(str(Path(path).expanduser().absolute()) for path in plugin)
    plugged = [(name, file) for file in files for name in solvers_in(file)]
    for name, file in plugged:
        _check_free(name, f"--plugin {file}: {name}")
    for group in (labels, [*(p.label for p in programs), *(name for name, _ in plugged)]):
        if twice := [label for label in group if group.count(label) > 1]:
            raise InputError(f"solver {twice[0]} is given twice: each needs a name of its own")
    labels += [name for name in by_name if name not in labels]
    labels += [name for name, file in plugged if named.isdisjoint(solvers_in(file))]
    file_of = dict(plugged)
    specs = [by_name.get(s) or parse_spec(s, file_of.get(s.partition(":")[0])) for s in labels]
    rough = {name.strip() for text in approximate for name in text.split(",")}
    if unknown := rough - {name for spec in specs for name in (spec.label, spec.name)}:
        hint = choose(min(unknown), labels) if labels else "add one"
        raise InputError(f"--approximate {min(unknown)!r}: no solver here has this name: {hint}")
    return tuple(replace(s, approximate=True) if rough & {s.label, s.name} else s for s in specs)


def flags_of(spec: Spec) -> list[str]:
    """The options that give this SPEC again."""
    given = {
        "solver": None if spec.command or spec.resident else spec.label,
        "external": spec.command and f"{spec.label}={shlex.join(spec.command)}",
        "resident": spec.resident and f"{spec.label}={shlex.join(spec.resident)}",
        "reported-time": spec.time_pattern and f"{spec.label}={spec.time_pattern}",
        "plugin": spec.plugin,
        "approximate": spec.approximate and spec.label,
    }
    return [f"--{flag}={value}" for flag, value in given.items() if value]


def parse_external(text: str, flag: str = "--external") -> Spec:
    """Read `NAME=COMMAND`. The command is split by a shell's quoting rules, and no shell runs."""
    name, equals, line = text.partition("=")
    name, resident = name.strip(), flag == "--resident"
    if not equals or not name or not name.isprintable():
        example = "./a" if resident else "./a {file}"
        raise InputError(f"{flag} {text!r}: expected NAME=COMMAND, as in mine='{example}'")
    place = f"{flag} {name}"
    _check_free(name, place)
    try:
        words = _split(line)
    except ValueError as error:
        raise InputError(f"{place}: cannot split the command: {error}") from None
    if resident and (not words or re.search(r"\{(file|blossom|pairs|objective)\}", line)):
        raise InputError(f"{place}: expected a command without placeholders; or use --external")
    if not resident and not any("{file}" in word or "{blossom}" in word for word in words[1:]):
        raise InputError(
            f"{place}: the command needs {{file}} or {{blossom}}, for the graph's path"
        )
    program = shutil.which(Path(words[0]).expanduser() if words[0][:2] == "~/" else words[0])
    if program is None:
        raise InputError(f"{place}: {words[0]!r} is not found, or is not executable")
    command = str(Path(program).absolute()), *words[1:]
    return Spec(name, name, resident=command) if resident else Spec(name, name, command=command)


def _check_free(name: str, place: str) -> None:
    if is_built_in(Spec(name, name)):
        raise InputError(f"{place}: a built-in solver has this name; choose another")


def with_reported_times(programs: Iterable[Spec], texts: Iterable[str]) -> list[Spec]:
    """The programs, each with the `NAME=REGEX` that names it, if any does."""
    by_name = {program.label: program for program in programs}
    for text in texts:
        name, equals, pattern = text.partition("=")
        name = name.strip()
        if not equals:
            raise InputError(f"--reported-time {text!r}: expected NAME=REGEX")
        place = f"--reported-time {name}"
        if name not in by_name:
            hint = choose(name, by_name) if by_name else "add one"
            raise InputError(f"{place}: no --external or --resident program has this name: {hint}")
        if by_name[name].time_pattern is not None:
            raise InputError(f"{place} is given twice: keep one")
        try:
            groups = re.compile(pattern).groups
        except (re.error, OverflowError) as error:
            raise InputError(f"{place}: this is no regular expression: {error}") from None
        if not groups:
            raise InputError(f"{place}: put the seconds in a group, as in 'took (\\S+) s'")
        by_name[name] = replace(by_name[name], time_pattern=pattern)
    return list(by_name.values())


def _split(line: str) -> list[str]:
    """A command's words. On Windows a backslash belongs to a path, and escapes nothing."""
    lexer = shlex.shlex(line, posix=True)
    lexer.whitespace_split, lexer.commenters = True, ""
    if sys.platform == "win32":
        lexer.escape = ""
    return list(lexer)
