"""What a report is asked to show: `report`'s long options, and the keys of a study's `[report]`."""

import dataclasses
import difflib
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Any

from matchbench.support import InputError, listed, shown

FORMATS = ("terminal", "markdown", "latex", "csv", "html", "github-benchmark", "bencher")
_MOST_CHOICES_SHOWN = 12


@dataclass(frozen=True)
class ReportOptions:
    """The defaults show everything that a run holds."""

    format: tuple[str, ...] = ()
    out: str | None = None  # the folder for the files, where that is not the run's own
    solver: tuple[str, ...] = ()  # those to keep, in order; an item may be a comma list
    reference: str | None = None  # ratios divide its time; by default the first solver shown
    rename: Mapping[str, str] = field(default_factory=dict)  # solvers, classes and files
    only: tuple[str, ...] = ()  # shell patterns of the classes and instances to keep
    measure: str = "seconds"

    @classmethod
    def from_table(cls, table: Mapping[str, Any]) -> "ReportOptions":
        """The options from their keys. A single word may stand for a list of one."""
        for key in table:
            require_known(key, KEYS, "key")
        options = cls(**{key: _typed(key, value) for key, value in table.items()})
        for name in options.format:
            require_known(name, FORMATS, "format")
        return options

    def as_table(self) -> dict[str, Any]:
        """The keys that differ from their defaults, as TOML and JSON hold them."""
        usual = dataclasses.asdict(ReportOptions())
        return {
            key: list(value) if isinstance(value, tuple) else value
            for key, value in dataclasses.asdict(self).items()
            if value != usual[key]
        }

    def chosen_solvers(self, labels: Collection[str]) -> list[str]:
        """Which of a run's solvers are shown, in order. Refuses a name that the run lacks."""
        chosen = []
        for item in self.solver:
            chosen += [item] if item in labels else [name.strip() for name in item.split(",")]
        if self.reference is not None and self.reference not in (chosen or labels):
            chosen.insert(0, self.reference)
        for name in chosen:
            require_known(name, labels, "solver")
        return list(dict.fromkeys(chosen or labels))


KEYS = tuple(each.name for each in dataclasses.fields(ReportOptions))


def require_known(name: str, choices: Collection[str], noun: str) -> None:
    """Refuse a name that is none of the choices, with the nearest that is."""
    if name in choices:
        return
    if close := difflib.get_close_matches(name, list(choices), n=1):
        mend = f"did you mean {shown(close[0])}?"
    else:
        mend = f"choose from {listed(list(choices), _MOST_CHOICES_SHOWN)}"
    raise InputError(f"there is no {noun} {shown(name)}; {mend}")


def _typed(key: str, value: Any) -> Any:
    usual = getattr(ReportOptions(), key)
    if isinstance(usual, tuple):
        words = [value] if isinstance(value, str) else value
        if isinstance(words, list | tuple) and all(isinstance(word, str) for word in words):
            return tuple(words)
        expected = "a list of texts in quotes"
    elif isinstance(usual, dict):
        if isinstance(value, dict) and all(isinstance(name, str) for name in value.values()):
            return dict(value)
        expected = 'a table such as { "old name" = "new name" }'
    elif isinstance(value, str):
        return value
    else:
        expected = "a text in quotes"
    raise InputError(f"{key} must be {expected}, not {shown(value)}")
