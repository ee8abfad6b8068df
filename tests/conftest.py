import os

import pytest

# The test processes already fill the cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@pytest.fixture
def fronts_on_nodes(monkeypatch):
    """Coefficients as the exact slopes of a coarse mesh's own solves, whose rupture stays on its node."""
    monkeypatch.setattr("padfilm.flow.vibration.stretch", lambda *_: 1.0)
