import pytest

from matchbench.verifier import feasibility


@pytest.fixture(autouse=True)
def search_small_point_sets(monkeypatch):
    """The oracles reach only point sets so small that the verifier would list their pairs."""
    monkeypatch.setattr(feasibility, "FEW_PAIRS", 0)
