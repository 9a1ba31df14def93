"""The options that name solvers, programs and plug-in files, as SPECs."""

import re
import shlex
import shutil
import sys
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from matchbench.model.errors import InputError
from matchbench.solvers.plugin_files import solvers_in
from matchbench.solvers.registry import Spec, choose, is_built_in, parse_spec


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
    programs = [*map(parse_external, external), *map(parse_resident, resident)]
    by_name = {p.label: p for p in with_reported_times(programs, reported_time)}
    labels = _listed(solver)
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
    return _with_approximate(specs, approximate)


def flags_of(spec: Spec) -> list[str]:
    """The options that give this SPEC again."""
    if program := spec.command or spec.resident:
        flags = [
            f"--{'external' if spec.command else 'resident'}={spec.label}={shlex.join(program)}"
        ]
    else:
        flags = [f"--solver={spec.label}"]
    if spec.time_pattern:
        flags.append(f"--reported-time={spec.label}={spec.time_pattern}")
    if spec.plugin:
        flags.append(f"--plugin={spec.plugin}")
    return [*flags, f"--approximate={spec.label}"] if spec.approximate else flags


def _listed(texts: Iterable[str]) -> list[str]:
    return [label.strip() for text in texts for label in text.split(",")]


def _with_approximate(specs: list[Spec], texts: Sequence[str]) -> tuple[Spec, ...]:
    known = dict.fromkeys(name for spec in specs for name in (spec.label, spec.name))
    names = [name for text in texts for name in ([text] if text in known else _listed([text]))]
    for name in names:
        if name not in known:
            hint = choose(name, known) if known else "add one"
            raise InputError(f"--approximate {name!r}: no solver here has this name: {hint}")
    return tuple(
        replace(spec, approximate=True) if spec.label in names or spec.name in names else spec
        for spec in specs
    )


def parse_external(text: str) -> Spec:
    """Read `NAME=COMMAND`. The command is split by a shell's quoting rules, and no shell runs."""
    name, words = _named_command("--external", text, "./a {file}")
    if not any("{file}" in word or "{blossom}" in word for word in words[1:]):
        raise InputError(
            f"--external {name}: the command needs {{file}} or {{blossom}}, for the graph's path"
        )
    return Spec(name, name, command=_located(f"--external {name}", words))


def parse_resident(text: str) -> Spec:
    """Read `NAME=COMMAND` for a program that stays running."""
    name, words = _named_command("--resident", text, "./a")
    if not words or re.search(r"\{(file|blossom|pairs|objective)\}", " ".join(words)):
        raise InputError(
            f"--resident {name}: expected a command without placeholders, since the program reads "
            "`OBJECTIVE PATH` lines; for one that takes arguments, use --external"
        )
    return Spec(name, name, resident=_located(f"--resident {name}", words))


def _check_free(name: str, place: str) -> None:
    if is_built_in(Spec(name, name)):
        raise InputError(f"{place}: a built-in solver has this name; choose another")


def _named_command(flag: str, text: str, example: str) -> tuple[str, list[str]]:
    name, equals, line = text.partition("=")
    name = name.strip()
    if not equals or not name or not name.isprintable():
        raise InputError(f"{flag} {text!r}: expected NAME=COMMAND, as in mine='{example}'")
    _check_free(name, f"{flag} {name}")
    try:
        return name, _split(line)
    except ValueError as error:
        raise InputError(f"{flag} {name}: cannot split the command: {error}") from None


def _located(place: str, words: list[str]) -> tuple[str, ...]:
    program = shutil.which(Path(words[0]).expanduser() if words[0][:2] == "~/" else words[0])
    if program is None:
        raise InputError(f"{place}: {words[0]!r} is not found, or is not executable")
    return str(Path(program).absolute()), *words[1:]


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
            raise InputError(f"{place}: no --external program has this name: {hint}")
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
