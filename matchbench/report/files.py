"""Writing a report's files."""

from pathlib import Path

from matchbench.outputs.atomic import in_place, is_stream, replacing
from matchbench.support import InputError


def save(path: Path, content: str | bytes) -> Path:
    """Write a file whole or not at all, making its folder if need be."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with in_place(path) if is_stream(path) else replacing(path) as file:
            file.write(content.encode() if isinstance(content, str) else content)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"{path}: cannot write: {error.strerror or error}") from error
    return path
