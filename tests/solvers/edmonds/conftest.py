import pytest

from tests.solving import price_small_instances


@pytest.fixture(autouse=True)
def _pricing(monkeypatch):
    price_small_instances(monkeypatch)
