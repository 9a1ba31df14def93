"""Which of the package's modules import which."""

import ast
import importlib.util
from pathlib import Path

ROOT = Path(__file__).parents[1]
SOURCES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in sorted((ROOT / "matchbench").rglob("*.py"))
}


def imports_of(source, package=""):
    """The package's modules that a source imports, inside functions and for type checking too."""
    found = set()
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            found |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            base = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            named = (f"{base}.{alias.name}" for alias in node.names)
            found |= {name if name in SOURCES else base for name in named}
    return found & SOURCES.keys()


def folder_of(module):
    return ".".join(SOURCES[module].parent.relative_to(ROOT).parts)


IMPORTS = {
    module: imports_of(path.read_text(encoding="utf-8"), folder_of(module))
    for module, path in SOURCES.items()
}


def part_of(module):
    return [*module.split("."), ""][1]


def inside(module, package):
    return f"{module}.".startswith(f"matchbench.{package}.")


def reached_from(package):
    """Every module that a package's modules import, directly or through others."""
    reached = {module for module in SOURCES if inside(module, package)}
    assert reached, f"there is no package {package}"
    while more := set().union(*(IMPORTS[module] for module in reached)) - reached:
        reached |= more
    return reached


def upward_imports(package, layers):
    """The imports inside a package that do not point down its layers, which must be complete."""
    depth = {part: i for i, layer in enumerate(layers) for part in layer}
    prefix = f"matchbench.{package}."
    part = {m: m.removeprefix(prefix).split(".")[0] for m in SOURCES if m.startswith(prefix)}
    assert set(part.values()) == depth.keys()
    return [
        (module, imported)
        for module in part
        for imported in IMPORTS[module] & part.keys()
        if part[imported] != part[module] and depth[part[imported]] <= depth[part[module]]
    ]
