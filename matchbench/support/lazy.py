"""Names that a package imports on their first use."""

import importlib
import sys
from collections.abc import Callable, Mapping
from typing import Any


def lazily(package: str, names: Mapping[str, str]) -> Callable[[str], Any]:
    """A package's `__getattr__`, given each of its modules' names between blanks.

    Python takes an `AttributeError` from there to mean that the package lacks the name, and drops
    it. One that the module's own code raised is therefore passed on as an `ImportError`.
    """
    modules = {name: f"{package}.{key}" for key, words in names.items() for name in words.split()}

    def find(name: str) -> Any:
        if name not in modules:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        try:
            value = getattr(importlib.import_module(modules[name]), name)
        except AttributeError as error:
            raise ImportError(f"{modules[name]} could not be loaded: {error}") from error
        return vars(sys.modules[package]).setdefault(name, value)

    return find
