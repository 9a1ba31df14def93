"""The kinds of value as click's types."""

from typing import Any

import click
from click.shell_completion import CompletionItem

from matchbench.bench.study import kinds


class Parsed(click.ParamType):
    """A click type made of a kind."""

    def __init__(self, kind: kinds.Kind) -> None:
        self.name = kind.name
        self._kind = kind

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        try:
            return self._kind.parse(value) if isinstance(value, str) else value
        except ValueError as error:
            self.fail(f"{value!r}: {error}", param, ctx)

    def shell_complete(
        self, ctx: click.Context, param: click.Parameter, incomplete: str
    ) -> list[CompletionItem]:
        if self._kind.name == "dir":
            return [CompletionItem(incomplete, type="dir")]
        return [CompletionItem(text) for text in complete_list(self._kind.words, incomplete)]


def complete_list(words: tuple[str, ...], incomplete: str) -> list[str]:
    """The ways to finish the last item of a comma list."""
    head, comma, tail = incomplete.rpartition(",")
    return [head + comma + word for word in words if word.startswith(tail)]


def words(*choices: str) -> Parsed:
    """A comma list of some of these words."""
    return Parsed(kinds.words(*choices))


TIME, FLOOR, MEMORY = Parsed(kinds.TIME), Parsed(kinds.FLOOR), Parsed(kinds.MEMORY)
