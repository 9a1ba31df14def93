"""The imports inside `bench/` point down."""

from tests.imports import upward_imports

LAYERS = [
    {"runner"},
    {"executors", "study"},
    {"measure"},
    {"plan", "process"},
    {"events", "protocol", "sources"},
    {"results"},
    {"system"},
]


def test_imports_point_down():
    assert upward_imports("bench", LAYERS) == []
