"""The imports inside `inputs/` point down."""

from tests.imports import upward_imports

LAYERS = [
    {"read"},
    {"files", "objects"},
    {"guessing"},
    {"sources"},
    {"readers"},
    {"networkx_files"},
    {"tables"},
    {"request"},
    {"text"},
    {"building"},
    {"numbers"},
    {"layout", "problem"},
    {"kernels", "limits", "registry"},
]


def test_imports_point_down():
    assert upward_imports("inputs", LAYERS) == []
