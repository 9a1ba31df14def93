"""Where instances come from: a seed or a file. Either is small enough to send to another host."""

import hashlib
import itertools
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from matchbench.generate import Recipe
from matchbench.generate.variants import OWN, Variant
from matchbench.inputs.read import read_instance
from matchbench.model import Objective
from matchbench.support import InputError
from matchbench.support.errors import MachineFault, temporary_files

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
    """An instance that a file holds, or that is made of it."""

    file_name: str  # with as many of its folders as tell it from the others
    path: Path = field(compare=False)
    sha256: str
    reading: dict[str, Any] = field(default_factory=dict, hash=False)  # the user's keywords
    variant: Variant = field(default_factory=Variant)
    size: tuple[int, int] = (0, 0)  # vertices and edges, once it has been read
    layout: dict[str, Any] = field(default_factory=dict, hash=False)  # as it was first guessed
    content: bytes | None = field(default=None, repr=False)  # set where `path` is out of reach

    @property
    def name(self) -> str:
        """The instance's name in records."""
        return self.file_name + self.variant.suffix

    @property
    def facts(self) -> dict[str, Any]:
        """The record fields that describe it."""
        weights = None if self.variant.weights == OWN else self.variant.weights
        return {"instance": self.name, "weights": weights, "seed": self.variant.seed}

    def packed(self) -> "File":
        """The source with all that another machine needs."""
        return replace(self, content=self.path.read_bytes())

    def load(self, objective: Objective, scratch: Path) -> "Instance":
        """The instance. A changed file is no solver's fault, so it stops the run."""
        path = self.path
        if self.content is not None:
            path = scratch / self.path.name
            with temporary_files():
                path.write_bytes(self.content)
        try:
            if digest_of(path) != self.sha256:
                mend = "put it back, or leave it as it now is"
                raise MachineFault(f"{self.path}: the file changed during the run; {mend}")
            loaded = read_instance(path, objective, **self.reading | self.layout)
            return self.variant.build(loaded.instance)
        finally:
            if self.content is not None:
                path.unlink()


Source: TypeAlias = Generated | File


def digest_of(path: Path) -> str:
    """The SHA-256 of a file."""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def read_files(
    wanted: Iterable[tuple[File, Objective]], say: Callable[[str], None]
) -> dict[str, File]:
    """Each instance by name, with its size and layout. One error lists all unreadable files."""
    files: dict[str, File] = {}
    faults = []
    for _, group in itertools.groupby(wanted, lambda e: (e[0].file_name, e[0].reading, e[1])):
        variants, objectives = zip(*group, strict=True)
        try:
            files |= {file.name: file for file in _read(variants, objectives[0], say)}
        except InputError as error:
            if "released" not in variants[0].layout:
                faults.append(str(error))
                continue
            # An earlier release misread it. Its records stay, and any that are missing are errors.
            files |= {file.name: file for file in variants}
            say(f"Warning: {error}")
    if faults:
        raise InputError("\n".join(faults))
    return files


def _read(variants: Sequence[File], objective: Objective, say: Callable[[str], None]) -> list[File]:
    """The instances of one file, which is read once."""
    path, reading, layout = variants[0].path, variants[0].reading, variants[0].layout
    loaded = read_instance(path, objective, **reading | layout)
    for kind, texts in (("Warning", loaded.warnings), ("Note", loaded.notes)):
        for text in texts:
            say(f"{kind}: {about(path, text)}")
    files = []
    for file in variants:
        try:
            instance = file.variant.build(loaded.instance)
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
        files.append(replace(file, size=(instance.n, instance.m), layout=loaded.layout or {}))
    return files


def about(path: Path, text: str) -> str:
    """A remark that names its file once."""
    return text if path.name in text else f"{path}: {text}"
