"""Finding the files that a user means, and giving each a name that lasts."""

import glob
import os
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from matchbench.bench.results.read import MANIFEST
from matchbench.bench.sources import File, digest_of
from matchbench.support import InputError


class Found(NamedTuple):
    """A file that was asked for."""

    path: Path
    folder: str | None = None  # its folder below the one that was given
    name: str | None = None  # one that the user chose


def matching(pattern: str, base: Path) -> list[Path]:
    """What a study's path or shell pattern stands for."""
    path = base / Path(pattern).expanduser()
    if path.exists():
        return [path]
    names = glob.glob(str(Path(pattern).expanduser()), root_dir=base, recursive=True)  # noqa: PTH207
    paths = [base / name for name in sorted(names) if not _is_passed_over(Path(name))]
    if not paths:
        raise InputError(f"no file matches {pattern!r}; paths start in the study's folder")
    return paths


def found_in(paths: Iterable[Path]) -> list[Found]:
    """The files, and those in each folder, each once."""
    found: dict[Path, Found] = {}
    for path in paths:
        if str(path) == "-" or (path.exists() and not path.is_file() and not path.is_dir()):
            raise InputError(f"{path}: `run` reads a file more than once; save this one first")
        if (path / MANIFEST).is_file():
            raise InputError(f"{path}: this is a results folder; see `matchbench report {path}`")
        inside = _below(path) if path.is_dir() else [Found(path)]
        if not inside:
            raise InputError(f"{path}: this folder holds no instance files")
        for file in inside:
            found.setdefault(file.path.resolve(), file)
    return list(found.values())


def _below(folder: Path, inner: tuple[str, ...] = ()) -> list[Found]:
    """All below a folder but hidden files, documentation, studies, results and links to folders."""
    files = []
    for path in sorted(folder.iterdir()):
        if _is_passed_over(path):
            continue
        if path.is_dir() and not path.is_symlink() and not (path / MANIFEST).exists():
            files += _below(path, (*inner, path.name))
        elif path.is_file():
            files.append(Found(path, "/".join(inner) or None))
    return files


def _is_passed_over(path: Path) -> bool:
    name = path.name.lower()
    return name.startswith((".", "readme", "license", "licence")) or name.endswith((".md", ".toml"))


def named(found: Sequence[Found], stored: Sequence[File]) -> dict[Found, File]:
    """Each file with its name and checksum. One that a folder knows keeps its name there."""
    places = {each: place_of(each.path) for each in found}
    digests = {place: _digest(place) for place in dict.fromkeys(places.values())}
    chosen = {each.name for each in found if each.name}
    unnamed = {places[each]: digests[places[each]] for each in found if not each.name}
    names = _recognised(unnamed, [file for file in stored if file.file_name not in chosen])
    taken = chosen | {file.file_name for file in stored}
    names |= shortest_names([place for place in unnamed if place not in names], taken)
    return {
        each: File(each.name or names[place], each.path, digests[place])
        for each, place in places.items()
    }


def _digest(path: Path) -> str:
    try:
        return digest_of(path)
    except OSError:  # reading it will say what is wrong, beside the faults of the other files
        return ""


def place_of(path: Path) -> Path:
    """One spelling for a file's path. A link to a file keeps its own name."""
    return path.parent.resolve() / path.name


def relative(path: Path, folder: Path) -> str:
    """A path as a file in this folder would give it."""
    try:
        return Path(os.path.relpath(place_of(path.absolute()), folder.resolve())).as_posix()
    except ValueError:  # on another drive
        return str(path.absolute())


def _endings(place: Path) -> list[str]:
    """The names that a file can have, the shortest first."""
    return ["/".join(place.parts[-depth:]) for depth in range(1, len(place.parts) + 1)]


def _recognised(digests: Mapping[Path, str], stored: Sequence[File]) -> dict[Path, str]:
    """The stored names of files: known by their place, or else by name and content after a move.

    Last, a name alone will do where the stored file is gone. It has then changed, too.
    """
    names: dict[Path, str] = {}
    free = {file.file_name: file for file in stored}

    def claim(stored_key: Callable[[File], object], keys: Callable[[Path], list]) -> None:
        known = {stored_key(file): name for name, file in free.items()}
        for place in digests:
            if free and place not in names:
                candidates = [known[key] for key in keys(place) if known.get(key) in free]
                if candidates:
                    names[place] = free.pop(candidates[-1]).file_name

    claim(lambda file: place_of(file.path), lambda place: [place])
    claim(
        lambda file: (file.file_name, file.sha256),
        lambda place: [(ending, digests[place]) for ending in _endings(place)],
    )
    claim(lambda file: (file.path.name, file.sha256), lambda place: [(place.name, digests[place])])
    claim(lambda file: None if file.path.exists() else file.file_name, _endings)
    return names


def shortest_names(places: Sequence[Path], taken: Iterable[str] = ()) -> dict[Path, str]:
    """Each file's name, with as many of its folders as it takes to tell it from the others."""
    endings = {place: _endings(place) for place in places}
    uses = Counter([*taken, *(ending for each in endings.values() for ending in each)])
    return {
        place: next((ending for ending in each if uses[ending] == 1), each[-1])
        for place, each in endings.items()
    }
