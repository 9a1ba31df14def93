"""The package's imports: they point down the layers, form no cycle, and keep rivals apart."""

import graphlib
import importlib
import inspect
import subprocess
import sys

import pytest

from matchbench.jit import cache
from tests.imports import IMPORTS, SOURCES, imports_of, inside, part_of, reached_from

LAYERS = [
    {"__main__"},
    {"cli"},
    {""},  # the package's own __init__
    {"api", "check", "explain"},
    {"report"},
    {"bench"},
    {"solving"},
    {"solvers"},
    {"outputs"},
    {"inputs", "generate", "verifier"},
    {"model"},
    {"jit"},
    {"support", "version"},
]
DEPTH = {part: depth for depth, layer in enumerate(LAYERS) for part in layer}


def test_every_form_of_import_is_seen():
    source = """
import os, matchbench.version
from matchbench.support import errors
def late():
    from ..model.limits import MAX_EDGES
"""
    expected = {"matchbench.version", "matchbench.support.errors", "matchbench.model.limits"}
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


def test_imports_form_no_cycle():
    assert set(graphlib.TopologicalSorter(IMPORTS).static_order()) == SOURCES.keys()


def test_the_verifier_rests_on_the_model_alone():
    reached = {part_of(module) for module in reached_from("verifier")}
    assert reached == {"verifier", "model", "jit", "support"}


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
    users = (module for module in SOURCES if "matchbench.jit.compiled" in IMPORTS[module])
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
