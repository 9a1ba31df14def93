"""Writing a results folder, so that a kill or a full disk at any moment loses no whole record."""

import contextlib
import hashlib
import itertools
import json
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from matchbench.bench.results import machine
from matchbench.bench.results.read import (
    MANIFEST,
    RECORDS,
    line_of,
    moving_in,
    read_manifest,
    read_records,
)
from matchbench.bench.results.record import FORMAT, Record
from matchbench.outputs.atomic import replacing
from matchbench.support import InputError

SUPERSEDED = "superseded.jsonl"
EXPERIMENT = "experiment.toml"
EXPERIMENT_HEADING = "# This folder's study. `matchbench run` takes this file, and rewrites it.\n"

_CONDITIONS = ("started", "machine", "versions", "others", "distortions", "parameters")
_EVIDENCE = {"wrong": "wrong", "error": "errors", "output": "output"}  # the folder for each kind


def new_folder(parent: Path = Path("results")) -> Path:
    """Make a folder named for this moment, which no other run has."""
    stamp = datetime.now().strftime("%Y%m%d-%H%M%S")
    suffixes = itertools.chain([""], (f"-{count}" for count in itertools.count(2)))
    with writing(parent):
        parent.mkdir(parents=True, exist_ok=True)
        while True:
            folder = parent / f"{stamp}{next(suffixes)}"
            with contextlib.suppress(FileExistsError):
                folder.mkdir()
                return folder


class ResultsFolder:
    """A results folder that this process has `locked`."""

    def __init__(self, path: Path, pinned: bool) -> None:
        self.path = path
        self._fresh = {
            "format": FORMAT,
            "started": datetime.now(UTC).isoformat(timespec="seconds"),
            **machine.describe(),
            "pinned": pinned,
            "others": [],
        }
        if (path / MANIFEST).exists():
            self._manifest = read_manifest(path)
            return
        self._manifest = {}
        for name in (RECORDS, "report.md"):
            if (path / name).exists():
                raise InputError(f"{path}: it has a {name} but no {MANIFEST}; choose another --out")

    def begin(
        self, entries: dict[str, Any], superseded: Sequence[Record], starts_afresh: bool
    ) -> None:
        """Enter a study, and move some records to `superseded.jsonl`. Drops a torn last line.

        One write of `run.json` stores both the study and the intent to move. From then on readers
        leave those records out, and any later start completes the move.
        """
        if self._manifest:
            self._finish_moving()
        earlier = self._manifest.pop("earlier", [])
        if superseded:  # what they were measured with
            earlier.append({key: self._manifest.get(key) for key in _CONDITIONS})
        if starts_afresh or not self._manifest:  # no record speaks of an earlier machine
            self._manifest = dict(self._fresh)
        if earlier:
            self._manifest["earlier"] = earlier
        if superseded:
            archive = self.path / SUPERSEDED
            size = archive.stat().st_size if archive.exists() else 0
            keys = [[record.instance, record.solver] for record in superseded]
            entries = entries | {"moving": {"after_bytes": size, "records": keys}}
        self.update(entries)
        self._finish_moving()
        with writing(self.path / RECORDS):
            (self.path / RECORDS).open("ab").close()

    def _finish_moving(self) -> None:
        """Each step may be repeated, so a kill at any moment loses and doubles nothing."""
        leaving = moving_in(self._manifest)
        lines = {(r.instance, r.solver): line for r, line in read_records(self.path)}
        staying = [line for key, line in lines.items() if key not in leaving]
        if going := [line for key, line in lines.items() if key in leaving]:
            size = self._manifest["moving"]["after_bytes"]
            archive = self.path / SUPERSEDED
            earlier = archive.read_bytes()[:size] if archive.exists() else b""
            _replace(archive, b"".join([earlier, *going]))
            self._move_files(leaving, first_line=earlier.count(b"\n") + 1)
        path, content = self.path / RECORDS, b"".join(staying)
        if path.exists() and path.read_bytes() != content:
            _replace(path, content)
        if self._manifest.pop("moving", None):
            self._write_manifest()

    def _move_files(self, keys: Iterable[tuple[str, str]], first_line: int) -> None:
        """Take the saved files of superseded records out of the way of new ones."""
        kinds = [kind for kind in _EVIDENCE.values() if (self.path / kind).exists()]
        for kind, (instance, solver) in itertools.product(kinds, keys):
            saved = Path(kind, _file_name(f"{instance}--{solver}"))
            if (self.path / saved).exists():
                target = self.path / "superseded" / f"from-line-{first_line}" / saved
                with writing(target):
                    target.parent.mkdir(parents=True, exist_ok=True)
                    (self.path / saved).replace(target)

    def update(self, entries: dict[str, Any]) -> None:
        """Set some keys of `run.json`."""
        used_cluster = self._manifest.get("parameters", {}).get("scheduler")
        self._manifest |= entries
        if used_cluster:
            self._manifest["parameters"]["scheduler"] = True
        self._write_manifest()

    def write_experiment(self, text: str) -> None:
        """Write `experiment.toml`, unless a user's own file has that name."""
        path = self.path / EXPERIMENT
        if not path.exists() or path.read_bytes().startswith(EXPERIMENT_HEADING.encode()):
            _replace(path, text.encode(errors="replace"))

    def append(self, record: Record) -> None:
        """Put a record on the disk."""
        path = self.path / RECORDS
        with (
            writing(path, "once that is mended, the same command resumes"),
            path.open("ab") as file,
        ):
            file.write(line_of(record))
            file.flush()
            os.fsync(file.fileno())

    def save(self, instance: str, solver: str, status: str, files: dict[str, bytes]) -> Path:
        """Keep a run's files in a folder of their own, and return that."""
        folder = self.path / _EVIDENCE[status] / _file_name(f"{instance}--{solver}")
        with writing(folder):
            folder.mkdir(parents=True, exist_ok=True)
        for name, content in files.items():
            _replace(folder / name, content)
        return folder

    def note_origin(self, description: dict[str, Any]) -> list[str]:
        """Enter a machine or version that is new to this folder, and say how it differs."""
        first = {part: self._manifest[part] for part in description}
        others = self._manifest.setdefault("others", [])
        if description == first or description in others:
            return []
        others.append(description)
        self._write_manifest()
        return [
            text for part in first for text in machine.differences(first[part], description[part])
        ]

    def note_busy(self, cores: float) -> None:
        """Enter how many cores other work took as the run started, unless it once took more."""
        self._manifest["busy_cores"] = max(cores, self._manifest.get("busy_cores") or 0)
        self._write_manifest()

    def _write_manifest(self) -> None:
        _replace(self.path / MANIFEST, json.dumps(self._manifest, indent=2).encode() + b"\n")


def _file_name(text: str) -> str:
    """A name that is safe on any file system, and differs for different texts."""
    safe = re.sub(r"[^A-Za-z0-9_.-]+", "_", text).lstrip(".-")[:100]
    return f"{safe}-{hashlib.sha256(ascii(text).encode()).hexdigest()[:6]}"


def _replace(path: Path, content: bytes) -> None:
    with writing(path), replacing(path, durable=True) as file:
        file.write(content)


@contextlib.contextmanager
def writing(path: Path, mend: str = "choose another --out") -> Iterator[None]:
    """Turn a failure to write into a message with its mend."""
    try:
        yield
    except OSError as error:
        cause = "it is not a folder" if isinstance(error, FileExistsError) else error.strerror
        raise InputError(f"{path}: cannot write here: {cause}; {mend}") from None
