"""What makes the solver behind a label the same in two runs: its content, wherever it lies."""

import contextlib
import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from matchbench.solvers.registry import Spec


@dataclass(frozen=True)
class Identity:
    """Its fields are fit for JSON. Compare two with `change_since`, since paths may differ."""

    solver: str  # the SPEC that runs; for a program, "external" or "resident"
    words: Sequence[str] = ()  # a program's command, or a plug-in's path
    files: Mapping[str, str] = field(default_factory=dict)  # the SHA-256 of each word's file
    reported_time: str | None = None
    version: str | None = None  # a rival's
    approximate: bool = False

    @classmethod
    def of(cls, spec: Spec) -> "Identity":
        """A SPEC's identity now. No plug-in is imported, and no driver built."""
        words = spec.program or ((spec.plugin,) if spec.plugin else ())
        kind = "resident" if spec.resident else "external"
        return cls(
            kind if spec.program else spec.stands_for or spec.label,
            words,
            {word: digest for word in words if (digest := _digest(word, spec.folder))},
            spec.time_pattern,
            spec.rival.supply.version() if spec.rival else None,
            spec.approximate,
        )

    @classmethod
    def in_parameters(cls, label: str, parameters: Mapping[str, Any]) -> "Identity":
        """What the `parameters` of a `run.json` say of a solver, with one key for each fact."""

        def fact(key: str) -> Any:
            return (parameters.get(key) or {}).get(label)

        files = fact("programs") or {}
        kind = next((key for key in ("external", "resident") if fact(key)), None)
        words = fact(kind) if kind else tuple(files)
        approximate = label in (parameters.get("approximate") or ())
        return cls(kind or label, words, files, fact("reported_time"), fact("rivals"), approximate)

    def change_since(self, stored: "Identity") -> str | None:
        """Why records of the `stored` one cannot stand for this one; None if they can."""
        for key in ("solver", "reported_time", "version", "approximate"):
            if (before := getattr(stored, key)) != (now := getattr(self, key)):
                return f"its `{key.replace('_', '-')}` was {before!r}, and is now {now!r}"
        if len(stored.words) != len(self.words):
            return "its command has changed"
        for before, now in zip(stored.words, self.words, strict=True):
            if before not in stored.files and before != now:
                return f"its command has {now!r} in the place of {before!r}"
            if before in stored.files and stored.files[before] != self.files.get(now):
                return f"{now} has changed"
        return None

    def without_outputs(self, spec: Spec) -> "Identity":
        """This identity, once the program has run, without the files that it writes, such as logs.

        The program and a script that follows it are never taken for such files.
        """
        script = [word for word in self.words[1:] if not word.startswith("-")][:1]
        code, now = {*self.words[:1], *script}, Identity.of(spec).files
        kept = {w: digest for w, digest in self.files.items() if w in code or now.get(w) == digest}
        return replace(self, files=kept)


def _digest(word: str, folder: str | None) -> str | None:
    """Of the file that a word names, alone or as in `--config=FILE`."""
    path = Path(folder or "", word.partition("=")[2] if word.startswith("-") else word)
    with contextlib.suppress(OSError):  # a program need not be readable
        if path.is_file():
            with path.open("rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest()
    return None
