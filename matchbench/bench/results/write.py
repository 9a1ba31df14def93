"""Writing a results folder, so that a kill or a full disk at any moment loses no whole record."""

import contextlib
import hashlib
import itertools
import json
import os
import re
from collections.abc import Callable, Iterator
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from matchbench.bench.results import machine
from matchbench.bench.results.read import MANIFEST, RECORDS, line_of, read_manifest, read_records
from matchbench.bench.results.record import FORMAT, Record
from matchbench.outputs.atomic import replacing
from matchbench.support import InputError

_EVIDENCE = {"wrong": "wrong", "error": "errors"}  # the folder for each status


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
    """A results folder that this process has `locked`: a new one, or one of the same parameters."""

    def __init__(self, path: Path, parameters: dict[str, Any], pinned: bool) -> None:
        self.path = path
        parameters = json.loads(json.dumps(parameters))
        if (path / MANIFEST).exists():
            self._manifest = read_manifest(path)
            self._check_same(parameters)
            return
        for name in (RECORDS, "report.md"):
            if (path / name).exists():
                raise InputError(f"{path}: it has a {name} but no {MANIFEST}; choose another --out")
        self._manifest = {
            "format": FORMAT,
            "started": datetime.now(UTC).isoformat(timespec="seconds"),
            **machine.describe(),
            "pinned": pinned,
            "others": [],
            "parameters": parameters,
        }
        self._write_manifest()

    def resume(self, keep: Callable[[list[Record]], bool]) -> dict[str, list[Record]]:
        """The records so far, by instance. Drops a torn last line, and instances not to `keep`."""
        entries = read_records(self.path)
        by_instance: dict[str, list[Record]] = {}
        for record, _ in entries:
            by_instance.setdefault(record.instance, []).append(record)
        kept = {name: records for name, records in by_instance.items() if keep(records)}
        content = b"".join(line for record, line in entries if record.instance in kept)
        path = self.path / RECORDS
        if not path.exists() or path.read_bytes() != content:
            _replace(path, content)
        with writing(path):
            path.open("ab").close()
        return kept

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
        """Keep a failure's files in a folder of their own, and return that."""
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

    def _check_same(self, parameters: dict[str, Any]) -> None:
        old, new = dict(self._manifest["parameters"]), dict(parameters)
        old_files, new_files = old.pop("files", {}), new.pop("files")
        old_programs, new_programs = old.pop("programs", {}), new.pop("programs", {})
        old["layouts"] = new["layouts"] = None  # they follow from the files and the reading
        changes = machine.differences(old, new)
        for name in {**old_files, **new_files}:
            if name not in old_files or name not in new_files:
                changes.append(f"{name} is {'new' if name in new_files else 'no longer given'}")
            elif old_files[name] != new_files[name]:
                changes.append(f"the content of {name} has changed")
        if changes:
            raise InputError(
                f"{self.path}: it holds a run with other parameters ({'; '.join(changes)}); "
                "repeat that command to resume it, or choose another --out"
            )
        for label, digests in old_programs.items():
            for name, digest in digests.items():
                if new_programs.get(label, {}).get(name) != digest:
                    raise InputError(
                        f"{self.path}: it holds a run of another build of {label} "
                        f"({name} has changed); choose another --out"
                    )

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
