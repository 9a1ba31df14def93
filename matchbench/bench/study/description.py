"""From what a user wrote to a `Study`. A preset is overridden by a file, flags, then a class."""

import contextlib
import tomllib
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from matchbench.bench.results.report_options import ReportOptions
from matchbench.bench.study import checks, kinds
from matchbench.bench.study.entries import competitors_of, entrant_of, entrants_in
from matchbench.bench.study.files import Found, found_in, matching, named
from matchbench.bench.study.settings import (
    RULES,
    SOLVERS,
    START,
    STUDY,
    THESIS_SIZES,
    Settings,
    names_in,
    spelled,
    values_of,
)
from matchbench.bench.study.study import Part, Study
from matchbench.solvers.outside.entrants import Entrant
from matchbench.support import InputError, shown

PRESET_FOLDER = Path(__file__).with_name("presets")

_GOES_WITH = {"most_edges": "sizes", "unit_timeout_floor": "timeout_floor"}
"""A preset's value of the first key holds only beside its own value of the second."""

_ONLY_FOR_GRIDS = ("sizes", "family", "density", "degree", "most_edges")


@dataclass(frozen=True)
class ClassTable:
    """A `[classes.NAME]` table, or the instances of the top level."""

    name: str | None
    values: Mapping[str, Any]
    files: tuple[Found, ...] = ()
    note: str | None = None


@dataclass(frozen=True)
class Description:
    """A study as it was written. What it comes to depends on the folder, which names its files."""

    values: Mapping[str, Any] = field(default_factory=dict)  # of the top level, by field
    typed: tuple[str, ...] = ()  # those of them that flags gave
    base: Path = Path()  # where the file's paths start
    files: tuple[Found, ...] = ()
    classes: tuple[ClassTable, ...] = ()
    tables: tuple[Entrant, ...] = ()
    report: ReportOptions | None = None

    @classmethod
    def of(cls, paths: Sequence[Path], flags: Mapping[str, Any]) -> "Description":
        """A command's arguments, among which may be one study, and the flags that it was given."""
        studies = [path for path in paths if path.suffix.lower() == ".toml"]
        if len(studies) > 1:
            raise InputError(f"{studies[0]} and {studies[1]} are both studies; run one at a time")
        written = read_study(studies[0]) if studies else cls()
        files = tuple(found_in(path for path in paths if path not in studies))
        values = {**written.values, **flags}
        return replace(written, values=values, typed=tuple(flags), files=files or written.files)

    @property
    def out(self) -> Path | None:
        """The results folder, if one is named."""
        return Path(self.values["out"]) if "out" in self.values else None

    def study(self, stored: Study | None, say: Callable[[str], None]) -> Study:
        """The study, checked. `stored` is the one that its folder holds."""
        values = {**self._preset(stored), **self.values}
        if self.tables and "solver" not in self.values:
            values["solver"] = ()
        idle_weights = stored.idle_weights if stored else ()
        has_only_files = self.files and not self.classes and "sizes" not in values
        if has_only_files and "weights" in self.typed and values["weights"] == idle_weights:
            del values["weights"]  # the command that began the folder must only resume it
        top = Settings().changed(values)
        entrants = entrants_in(top, self.tables, self.typed, self.base)
        solvers = competitors_of(entrants, top, say)
        all_parts = _parts(self._class_tables(top), top, stored)
        study = Study(top, all_parts, solvers, self.report, idle_weights)
        checks.check_settings(top, self.values, study.parts, say)
        for table in self.classes:
            with _at(f"class {table.name}"):
                parts = study.classes.get(table.name, [])
                checks.check_settings(top.changed(table.values), table.values, parts, say)
                if table.name and any(p.settings.beyond(parts[0].settings, RULES) for p in parts):
                    raise InputError("its parts differ in their rules; make two classes")
        return study

    def _preset(self, stored: Study | None) -> dict[str, Any]:
        """Its values. A run keeps the families that it began with, though a release adds others."""
        if (name := self.values.get("preset")) is None:
            return {}
        values = dict(read_study(PRESET_FOLDER / f"{name}.toml").values)
        if stored and stored.settings.preset == name:
            for part in [part for part in stored.parts if not part.files and not part.name][:1]:
                values |= {"family": part.settings.family, "weights": part.settings.weights}
        return {key: values[key] for key in values if _GOES_WITH.get(key) not in self.values}

    def _class_tables(self, top: Settings) -> list[ClassTable]:
        """The top level has a grid of its own only where there are no classes."""
        tables = [ClassTable(None, {}, self.files)] if self.files else []
        if not self.classes and (top.sizes or not self.files):
            tables.append(ClassTable(None, {}))
        return [*tables, *self.classes]


def _parts(tables: Sequence[ClassTable], top: Settings, stored: Study | None) -> tuple[Part, ...]:
    known = {f.file_name: (f, p.name) for p in (stored.parts if stored else ()) for f in p.files}
    files = named([each for t in tables for each in t.files], [f for f, _ in known.values()])
    # Weights that stand beside sizes are the grid's.
    for_files = replace(top, weights=None) if top.sizes else top
    for_files = for_files.changed({key: getattr(Settings, key) for key in _ONLY_FOR_GRIDS})
    sizes = top.sizes or kinds.SIZES.parse(THESIS_SIZES)
    for_grids = replace(top, sizes=sizes, neighbours=None, reading={})
    parts = []
    for table in tables:
        if not table.files:
            parts.append(Part(table.name, for_grids.changed(table.values), note=table.note))
        by_class: dict[str | None, list] = {}
        for each in table.files:
            _, earlier_class = known.get(files[each].file_name, (None, None))
            by_class.setdefault(table.name or each.folder or earlier_class, []).append(files[each])
        settings = for_files.changed(table.values)
        parts += [Part(name, settings, tuple(own), table.note) for name, own in by_class.items()]
    return tuple(parts)


def read_study(path: Path) -> Description:
    """A study's file. Any fault in it is an `InputError` that names the file and the key."""
    with _at(str(path)):
        try:
            document = tomllib.loads(path.read_text("utf-8-sig"))
        except OSError as error:
            raise InputError(str(error.strerror)) from None
        except (ValueError, RecursionError) as error:
            raise InputError(f"this is not TOML in UTF-8: {error}") from None
        base = path.parent
        values = values_of(document, others=("files", "classes", "solvers", "report"))
        if "out" in values:
            values["out"] = str(base / Path(values["out"]).expanduser())
        classes, tables = [], []
        for name, table in _tables(document, "classes"):
            with _at(f"[classes.{name}]"):
                classes.append(_class_table(name, table, base))
        for name, table in _tables(document, "solvers"):
            with _at(f"[solvers.{name}]"):
                tables.append(entrant_of(name, table, base))
        with _at("[report]"):
            report = ReportOptions.from_table(_table(document.get("report", {})))
        if report.out:
            report = replace(report, out=str(base / Path(report.out).expanduser()))
        files = _files(document, base)
    return Description(values, (), base, files, tuple(classes), tuple(tables), report)


@contextlib.contextmanager
def _at(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def _table(value: Any) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise InputError(f"expected a table, not {shown(value)}")
    return value


def _tables(document: Mapping[str, Any], key: str) -> list[tuple[str, dict[str, Any]]]:
    """The tables under a key, with their names. `[[key.NAME]]` gives several of one name."""
    with _at(f"{key}, which takes a [{key}.NAME] for each"):
        return [
            (name, _table(table))
            for name, value in _table(document.get(key, {})).items()
            for table in (value if isinstance(value, list) else [value])
        ]


def _class_table(name: str, table: Mapping[str, Any], base: Path) -> ClassTable:
    values = values_of(table, others=("files",))
    note = values.pop("note", None)
    for key in values.keys() & names_in(SOLVERS, STUDY, START):
        raise InputError(f"{spelled(key)} is the same for all classes; move it to the top")
    if "files" in table and "sizes" in values:
        raise InputError("a class has files or sizes, and not both; make two classes")
    if not {"files", "sizes", "family"} & table.keys():
        raise InputError("it has no instances; give it files, or a family or sizes")
    return ClassTable(name or None, values, _files(table, base), note)


def _files(table: Mapping[str, Any], base: Path) -> tuple[Found, ...]:
    """Paths, folders and patterns; or a table of paths by the names that they shall have."""
    if "files" not in table:
        return ()
    value = table["files"]
    try:
        if value and isinstance(value, dict):
            paths = {name: kinds.text("path").read(path) for name, path in value.items()}
            return tuple(Found(base / path, name=name) for name, path in paths.items())
        patterns = kinds.text("path", repeats=True).read(value)
        return tuple(found_in(path for each in patterns for path in matching(each, base)))
    except ValueError as error:
        raise InputError(f"files: {error}") from None
