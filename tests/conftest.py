"""Settings for the whole suite: seeded Hypothesis, and bounds checks in every kernel."""

import hashlib
import os
import tempfile
from importlib.resources import files
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def _kernel_cache():
    # Numba's cache ignores both the bounds-check switch and edits to a kernel's callees.
    digest = hashlib.sha256()
    for path in sorted(Path(str(files("bitwitness.impls.packed"))).rglob("*.py")):
        digest.update(path.read_bytes())
    return Path(tempfile.gettempdir()) / f"bitwitness-kernels-{os.getuid()}-{digest.hexdigest()[:16]}"


os.environ["NUMBA_BOUNDSCHECK"] = "1"
os.environ.setdefault("NUMBA_CACHE_DIR", str(_kernel_cache()))


@pytest.fixture
def shared():
    """The optional folder of outside data beside the checkout."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not folder.is_dir():
        pytest.skip("no outside data beside the checkout")
    return folder
