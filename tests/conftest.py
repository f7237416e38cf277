"""Settings for the whole suite: seeded Hypothesis, and bounds checks in every kernel."""

import gc
import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

os.environ["NUMBA_BOUNDSCHECK"] = "1"


def pytest_collection_finish():
    """Tests that measure memory collect garbage often, and need not look through the suite each time."""
    gc.freeze()


@pytest.fixture
def shared():
    """The optional folder of outside data beside the checkout."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not folder.is_dir():
        pytest.skip("no outside data beside the checkout")
    return folder
