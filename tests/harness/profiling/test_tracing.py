"""What the interpreter keeps for itself is not counted against the code that was traced."""

from types import SimpleNamespace

import pytest

from bitwitness.profiling.audit import audit
from bitwitness.worker.heap import trace_heap

CLASSES = [type("Kind", (), {}) for _ in range(3000)]
HIDDEN = 200_000


def look_up_by_fresh_names(hidden_bytes):
    """As compiled code does on each call. The interpreter's attribute cache then holds on to the names."""
    hidden = bytes(hidden_bytes)
    for number, kind in enumerate(CLASSES):
        getattr(kind, f"attribute_{number}", None)
    return len(hidden)


@pytest.mark.parametrize(("hidden_bytes", "passed"), [(0, True), (HIDDEN, False)])
def test_cached_attribute_names_do_not_fail_an_audit(hidden_bytes, passed):
    builtin = SimpleNamespace(run=lambda *_: look_up_by_fresh_names(hidden_bytes), final_bound=None)
    assert audit(builtin, {}).passed == passed


@pytest.mark.parametrize("hidden_bytes", [0, HIDDEN])
@pytest.mark.long
def test_cached_attribute_names_are_not_a_functions_memory(hidden_bytes):
    traced = trace_heap(lambda: look_up_by_fresh_names(hidden_bytes))["peak_bytes"]
    assert traced == pytest.approx(hidden_bytes, abs=4096)
