"""The package's imports: they point down the layers, form no cycle, and keep rivals apart."""

import ast
import graphlib
import importlib
import inspect
import subprocess
import sys
from pathlib import Path

import pytest

from matchbench.formats.registry import FORMATS
from matchbench.model import cache

ROOT = Path(__file__).parents[1]
LAYERS = [
    {"__main__"},
    {"cli"},
    {""},  # the package's own __init__
    {"api", "check"},
    {"report"},
    {"bench"},
    {"refinement"},
    {"solvers"},
    {"formats", "generate", "verifier"},
    {"model", "version"},
]
DEPTH = {part: depth for depth, layer in enumerate(LAYERS) for part in layer}
INNER_LAYERS = {
    "bench": [
        {"runner"},
        {"executors"},
        {"measure"},
        {"plan", "process"},
        {"protocol", "events", "sources"},
        {"results"},
        {"system"},
    ],
    "check": [
        {"counterexample"},
        {"search", "drawing"},
        {"shrink", "findings"},
        {"trials", "instances"},
        {"scope"},
        {"graphs"},
    ],
    "formats": [
        {"read"},
        {"detect"},
        {"readers", "files"},
        {"networkx_files"},
        {"tables"},
        {"request"},
        {"text"},
        {"build"},
        {"numbers"},
        {"layout"},
        {"registry", "limits", "kernels"},
    ],
}
"""For a package with layers of its own, its modules and folders from the top down."""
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


def test_every_form_of_import_is_seen():
    source = """
import os, matchbench.version
from matchbench.model import errors
def late():
    from ..model.limits import MAX_EDGES
"""
    expected = {"matchbench.version", "matchbench.model.errors", "matchbench.model.limits"}
    assert imports_of(source, "matchbench.api") == expected


def test_every_part_has_a_layer():
    assert {part_of(module) for module in SOURCES} == DEPTH.keys()


def test_imports_point_down():
    upward = [
        (module, imported)
        for module, imports in IMPORTS.items()
        for imported in imports
        if part_of(imported) != part_of(module)
        and DEPTH[part_of(imported)] <= DEPTH[part_of(module)]
    ]
    assert upward == []


@pytest.mark.parametrize("package", INNER_LAYERS)
def test_imports_inside_a_package_point_down(package):
    depth = {part: i for i, layer in enumerate(INNER_LAYERS[package]) for part in layer}
    prefix = f"matchbench.{package}."
    part = {m: m.removeprefix(prefix).split(".")[0] for m in SOURCES if m.startswith(prefix)}
    assert set(part.values()) == depth.keys()
    upward = [
        (module, imported)
        for module in part
        for imported in IMPORTS[module] & part.keys()
        if part[imported] != part[module] and depth[part[imported]] <= depth[part[module]]
    ]
    assert upward == []


def test_each_reader_is_in_the_table_of_formats_and_imports_no_other():
    reader = {m: m.split(".")[3] for m in SOURCES if m.startswith("matchbench.formats.readers.")}
    assert set(reader.values()) == {format.module for format in FORMATS.values()} - {""}
    for module in reader:
        assert {reader[other] for other in IMPORTS[module] & reader.keys()} <= {reader[module]}


def test_imports_form_no_cycle():
    assert set(graphlib.TopologicalSorter(IMPORTS).static_order()) == SOURCES.keys()


def test_the_verifier_rests_on_the_model_alone():
    assert {part_of(module) for module in reached_from("verifier")} == {"verifier", "model"}


@pytest.mark.parametrize(
    ("package", "forbidden"),
    [
        ("solvers.cutting_plane", "solvers.edmonds"),
        ("solvers.cutting_plane", "solvers.thesis"),
        ("solvers.cutting_plane", "solvers.registry"),
        ("solvers.edmonds", "solvers.cutting_plane"),
        ("solvers.thesis", "solvers.edmonds"),
        ("solvers.thesis", "solvers.pricing"),
        ("solvers", "verifier"),
        ("report", "solvers"),
    ],
)
def test_what_must_be_independent_is(package, forbidden):
    assert any(inside(module, forbidden) for module in SOURCES)
    assert [module for module in reached_from(package) if inside(module, forbidden)] == []


def compiled_calls():
    """For each compiled function of the package, those that it calls."""
    users = (module for module in SOURCES if "matchbench.model.compiled" in IMPORTS[module])
    values = (value for module in users for value in vars(importlib.import_module(module)).values())
    return {
        value: set(cache.callees(inspect.unwrap(value)).values())
        for value in values
        if inspect.isfunction(value) and hasattr(value, "role")
    }


def test_compiled_functions_do_not_recurse():
    calls = compiled_calls()
    assert len(calls) > 100
    assert set(graphlib.TopologicalSorter(calls).static_order()) >= calls.keys()


@pytest.mark.parametrize("first", ["matchbench", "networkx"])
def test_a_bare_import_loads_nothing_heavy(first):
    """networkx imports every installed backend's package, whether or not it is used."""
    script = f"import sys, {first}; print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", script], text=True).split())
    assert "matchbench" in loaded
    assert not loaded & {"numba", "numpy", "pandas", "scipy", "click"}
