"""Reading a results folder, whether its run is finished, interrupted or still going."""

import dataclasses
import json
import math
import types
import typing
from pathlib import Path
from typing import Any

from matchbench.bench.results.record import FORMAT, Record, StoredRun
from matchbench.support import InputError

MANIFEST = "run.json"
RECORDS = "records.jsonl"

_OPTIONAL: dict[str, Any] = {
    "planned": dict[str, str | None],
    "moving": dict[str, int | list[list[str]]],
    "distortions": list[str],
}
_FIELDS = {field.name: field for field in dataclasses.fields(Record)}


def load_run(folder: str | Path) -> StoredRun:
    """The manifest and records of a folder. A last line that a kill has torn is left out."""
    folder = Path(folder)
    manifest = read_manifest(folder)
    leaving = moving_in(manifest)
    records = [r for r, _ in read_records(folder) if (r.instance, r.solver) not in leaving]
    classes = manifest.get("planned") or {}
    for index, record in enumerate(records):  # a class may be renamed, and a record never changes
        if (name := classes.get(record.instance, record.instance_class)) != record.instance_class:
            records[index] = dataclasses.replace(record, instance_class=name)
    return StoredRun(manifest, records)


def moving_in(manifest: dict[str, Any]) -> set[tuple[str, str]]:
    """The instance and solver of each record that is on its way to `superseded.jsonl`."""
    keys = (manifest.get("moving") or {}).get("records", ())
    return {(instance, solver) for instance, solver in keys}


def read_manifest(folder: Path) -> dict[str, Any]:
    """`run.json`, if its format is one that this release knows."""
    path = folder / MANIFEST
    try:
        manifest = json.loads(path.read_bytes())
    except (FileNotFoundError, NotADirectoryError):
        raise InputError(f"{folder}: not a results folder: it has no {MANIFEST}") from None
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: damaged: {error}") from None
    if not isinstance(manifest, dict) or not isinstance(manifest.get("format"), int):
        raise InputError(f"{path}: damaged: it states no format")
    if manifest["format"] > FORMAT:
        raise InputError(
            f"{folder}: these results are in format {manifest['format']}, and this matchbench "
            f"reads up to format {FORMAT}; upgrade matchbench"
        )
    for part in ("parameters", "machine", "versions"):
        if not isinstance(manifest.get(part), dict):
            raise InputError(f"{path}: damaged: it has no {part}")
    for part, kind in _OPTIONAL.items():
        if not _fits(manifest.get(part), kind | None):
            raise InputError(f"{path}: damaged: bad value for {part}")
    return manifest


def read_records(folder: Path) -> list[tuple[Record, bytes]]:
    """Each whole record with its line, which may hold fields of a later release."""
    path = folder / RECORDS
    try:
        lines = path.read_bytes().split(b"\n")
    except FileNotFoundError:
        return []
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
    found: dict[tuple[str, str], tuple[Record, bytes]] = {}
    for number, line in enumerate(lines, 1):
        if not line.strip():
            continue
        try:
            record = _record_of(json.loads(line))
        except (ValueError, RecursionError) as error:
            if number == len(lines):  # it lacks its line break, so it was being written
                break
            cause = "not JSON" if isinstance(error, json.JSONDecodeError) else error
            raise InputError(f"{path}:{number}: damaged record: {cause}; delete the line") from None
        if (record.instance, record.solver) in found:
            raise InputError(
                f"{path}:{number}: a second record of {record.solver} on {record.instance}; "
                "delete one of them"
            )
        found[record.instance, record.solver] = record, line + b"\n"
    return list(found.values())


def line_of(record: Record) -> bytes:
    """A record as a line of `records.jsonl`."""
    return json.dumps(dataclasses.asdict(record), allow_nan=False).encode() + b"\n"


def _record_of(fields: Any) -> Record:
    if not isinstance(fields, dict):
        raise ValueError("not an object")
    for name, field in _FIELDS.items():
        if name in fields and not _fits(fields[name], field.type):
            raise ValueError(f"bad value for {name}")
        if name not in fields and field.default is field.default_factory:  # neither is set
            raise ValueError(f"no {name}")
    return Record(**{name: value for name, value in fields.items() if name in _FIELDS})


def _fits(value: Any, kind: Any) -> bool:
    """Whether a JSON value has the type of a field."""
    origin, parts = typing.get_origin(kind), typing.get_args(kind)
    if origin is types.UnionType:
        return any(_fits(value, part) for part in parts)
    if origin is not None:
        items = value.values() if isinstance(value, dict) else value
        return isinstance(value, origin) and all(_fits(item, parts[-1]) for item in items)
    if kind is float:
        return isinstance(value, int | float) and -math.inf < value < math.inf
    return isinstance(value, kind)
