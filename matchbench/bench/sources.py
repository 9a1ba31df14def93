"""Where instances come from: a seed or a file. Either is small enough to send to another host."""

import hashlib
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from matchbench.bench.results.read import MANIFEST, read_manifest
from matchbench.generate import Recipe
from matchbench.inputs.read import read_instance
from matchbench.model import Objective
from matchbench.support import InputError

if TYPE_CHECKING:
    from matchbench.model import Instance


@dataclass(frozen=True)
class Generated:
    """An instance that travels as its seed."""

    recipe: Recipe

    @property
    def name(self) -> str:
        """The instance's name in records."""
        return self.recipe.name

    @property
    def size(self) -> tuple[int, int]:
        """Its vertices and expected edges."""
        return self.recipe.n, self.recipe.expected_edges

    @property
    def facts(self) -> dict[str, Any]:
        """The record fields that describe it."""
        recipe = self.recipe
        return {
            "instance": self.name,
            "family": recipe.family,
            "density": recipe.density,
            "degree": recipe.degree,
            "weights": None if recipe.entry.weights == ("random",) else recipe.weights,
            "seed": recipe.seed,
        }

    def packed(self) -> "Generated":
        """The source with all that another machine needs."""
        return self

    def load(self, objective: Objective, scratch: Path) -> "Instance":
        """The instance."""
        return self.recipe.build()


@dataclass(frozen=True)
class File:
    """A file that has been read once and found good."""

    name: str
    path: Path
    sha256: str
    size: tuple[int, int]  # vertices and edges
    reading: dict[str, Any]  # the keywords of `read_instance` that the user gave
    layout: dict[str, Any] = field(default_factory=dict)  # those that were guessed the first time
    content: bytes | None = field(default=None, repr=False)  # set where `path` is out of reach

    @property
    def facts(self) -> dict[str, Any]:
        """The record fields that describe it."""
        return {"instance": self.name}

    def packed(self) -> "File":
        """The source with all that another machine needs."""
        return replace(self, content=self.path.read_bytes())

    def load(self, objective: Objective, scratch: Path) -> "Instance":
        """The instance, unless the file has changed."""
        path = self.path
        if self.content is not None:
            path = scratch / self.path.name
            path.write_bytes(self.content)
        try:
            if digest_of(path) != self.sha256:
                raise InputError(f"{self.path}: the file changed during the run")
            return read_instance(path, objective, **self.reading | self.layout).instance
        finally:
            if self.content is not None:
                path.unlink()


Source: TypeAlias = Generated | File


def digest_of(path: Path) -> str:
    """The SHA-256 of a file."""
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None


def read_files(
    paths: list[Path], objective: Objective, reading: dict[str, Any], out: Path | None = None
) -> tuple[list[File], list[str]]:
    """Read each file, and those in each folder. Gives the readers' remarks too.

    A file of the run in `out` is read as that run first read it. One error lists all the
    unreadable files.
    """
    begun = read_manifest(out)["parameters"] if out and (out / MANIFEST).exists() else {}
    files, remarks, faults = [], [], []
    for path, name in _named(_expand(paths)).items():
        layout: dict[str, Any] = {}
        try:
            digest = digest_of(path) if path.is_file() else ""
            if begun.get("reading") == reading and begun.get("files", {}).get(name) == digest:
                layout = begun["layouts"][name] if "layouts" in begun else {"released": True}
            loaded = read_instance(path, objective, **reading | layout)
            size = loaded.instance.n, loaded.instance.m
            files.append(File(name, path, digest, size, reading, loaded.layout or {}))
            remarks += [f"Warning: {about(path, text)}" for text in loaded.warnings]
            remarks += [f"Note: {about(path, text)}" for text in loaded.notes]
            del loaded  # before the next file is read
        except InputError as error:
            if "released" not in layout:
                faults.append(str(error))
                continue
            # An earlier release misread it. Its records stay, and any that are missing are errors.
            files.append(File(name, path, digest, (0, 0), reading))
            remarks.append(f"Warning: {error}")
    if faults:
        raise InputError("\n".join(faults))
    return files, remarks


def about(path: Path, text: str) -> str:
    """A remark that names its file once."""
    return text if path.name in text else f"{path}: {text}"


def _expand(paths: list[Path]) -> list[Path]:
    """The files, each once."""
    found: dict[Path, Path] = {}
    for path in paths:
        if str(path) == "-" or (path.exists() and not path.is_file() and not path.is_dir()):
            raise InputError(f"{path}: `run` reads a file more than once; save this one first")
        inside = _instances_in(path) if path.is_dir() else [path]
        if not inside:
            raise InputError(f"{path}: this folder holds no instance files")
        for file in inside:
            found.setdefault(file.resolve(), file)
    return list(found.values())


def _instances_in(folder: Path) -> list[Path]:
    """All below a folder but hidden files, documentation, results and links to folders."""
    files = []
    for path in sorted(folder.iterdir()):
        name = path.name.lower()
        if name.startswith((".", "readme", "license", "licence")) or name.endswith(".md"):
            continue
        if path.is_dir() and not path.is_symlink() and not (path / MANIFEST).exists():
            files += _instances_in(path)
        elif path.is_file():
            files.append(path)
    return files


def _named(paths: list[Path]) -> dict[Path, str]:
    """Each file's name, with as many of its folders as it takes to tell it from the others."""
    parts = {path: path.absolute().parts for path in paths}
    names: dict[Path, str] = {}
    depth = 0
    while len(names) < len(paths):
        depth += 1
        groups: dict[str, list[Path]] = {}
        for path in paths:
            if path not in names:
                groups.setdefault("/".join(parts[path][-depth:]), []).append(path)
        names |= {group[0]: name for name, group in groups.items() if len(group) == 1}
    return {path: names[path] for path in paths}
