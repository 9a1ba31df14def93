"""A program's command: its words, and the placeholders in them. No shell ever runs."""

import itertools
import re
import shlex
import shutil
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path

from matchbench.support import InputError

Words = tuple[str, ...]

OURS = frozenset({"file", "blossom", "pairs", "objective", "seed"})
"""The placeholders that are filled in for each solve. Any other is an option, or plain text."""

_GRAPHS = ("file", "blossom")
_REDIRECTIONS = {f"<{{{name}}}" for name in _GRAPHS}
_PLACEHOLDER = re.compile(r"\{([^{}]+)\}")


def read(line: str, resident: bool, place: str) -> Words:
    """A command's words, by a shell's rules of quoting."""
    lexer = shlex.shlex(line, posix=True)
    lexer.whitespace_split, lexer.commenters = True, ""
    if sys.platform == "win32":  # there a backslash belongs to a path
        lexer.escape = ""
    try:
        words = tuple(lexer)
    except ValueError as error:
        raise InputError(f"{place}: cannot split the command: {error}") from None
    if words and words[-1] in _REDIRECTIONS:
        words = (*words[:-1], "<", words[-1][1:])
    if resident and (not words or placeholders(words)):
        raise InputError(f"{place}: expected a command without placeholders; or use --external")
    if not resident and placeholders(words).isdisjoint(_GRAPHS):
        raise InputError(
            f"{place}: the command needs {{file}} or {{blossom}}, for the graph's path; "
            "or end it with `< {file}`, for standard input"
        )
    if _REDIRECTIONS & {*words, *map("".join, itertools.pairwise(words[:-1]))}:
        raise InputError(
            f"{place}: `< {{file}}` or `< {{blossom}}` must end the command, as no shell runs; "
            "for other redirections, use `sh -c '...'` or a script"
        )
    return words


def placeholders(words: Words) -> set[str]:
    """Those of `OURS` that a command's arguments hold."""
    return _names_in(words[1:]) & OURS


def filled(words: Words, values: Mapping[str, object]) -> Words:
    """The words with these placeholders replaced, once. Other braces stay as they are."""
    return tuple(_PLACEHOLDER.sub(lambda m: str(values.get(m[1], m[0])), word) for word in words)


def with_options(words: Words, settings: Sequence[tuple[str, str]], place: str) -> Words:
    """The command with each `{key}` replaced by its value."""
    keys = [key for key, _ in settings]
    for key, value in settings:
        if key in OURS:
            raise InputError(f"{place}: matchbench fills in {{{key}}}; call the option otherwise")
        if key not in _names_in(words):
            raise InputError(f"{place} has no option {key!r}: put {{{key}}} in its command")
        if keys.count(key) > 1:
            raise InputError(f"{place}: {key} is set twice: keep one")
        if not value or not value.isprintable() or _PLACEHOLDER.search(value):
            raise InputError(f"{place}: {key} must be a word or a number, not {value!r}")
    return filled(words, dict(settings))


def found(words: Words, folder: str | None, place: str) -> Words:
    """The command with its program's absolute path. A bare name is looked up on the PATH."""
    name = str(Path(words[0]).expanduser()) if words[0].startswith("~/") else words[0]
    is_bare = Path(name).name == name
    program = shutil.which(name if is_bare or not folder else Path(folder, name))
    if program is None:
        raise InputError(f"{place}: {words[0]!r} is not found, or is not executable")
    return str(Path(program).absolute()), *words[1:]


def redirection(words: Words) -> tuple[Words, str | None]:
    """The command without a final `< {file}` or `< {blossom}`, and that placeholder's name."""
    for name in _GRAPHS:
        if words[-2:] == ("<", f"{{{name}}}"):
            return words[:-2], name
    return words, None


def as_text(words: Words) -> str:
    """The command as a user would write it."""
    arguments, source = redirection(words)
    plain = {f"{{{name}}}" for name in OURS}
    line = " ".join(word if word in plain else shlex.quote(word) for word in arguments)
    return f"{line} < {{{source}}}" if source else line


def _names_in(words: Words) -> set[str]:
    return {name for word in words for name in _PLACEHOLDER.findall(word)}
