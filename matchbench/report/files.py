"""Writing a report's files."""

from pathlib import Path

from matchbench.outputs.atomic import replacing
from matchbench.support import InputError


def save(path: Path, content: str | bytes) -> Path:
    """Write a file whole or not at all, making its folder if need be."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with replacing(path) as file:
            file.write(content.encode() if isinstance(content, str) else content)
    except OSError as error:
        raise InputError(f"{path}: cannot write: {error.strerror or error}") from error
    return path
