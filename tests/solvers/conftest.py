import pytest

from ssp.solvers.strategies import listing


@pytest.fixture
def unlisted(monkeypatch):
    """Small fleets take the way of those too large to list."""
    monkeypatch.setattr(listing, "LIMIT", -1)
