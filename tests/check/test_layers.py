"""The imports inside `check/` point down."""

from tests.imports import upward_imports

LAYERS = [
    {"counterexample"},
    {"drawing", "search"},
    {"findings", "shrink"},
    {"instances", "trials"},
    {"scope"},
    {"graphs"},
]


def test_imports_point_down():
    assert upward_imports("check", LAYERS) == []
