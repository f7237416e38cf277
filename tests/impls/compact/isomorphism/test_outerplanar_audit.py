"""Theorem 32 holds dozens of small buffers at once, whose headers are no hidden storage."""

import pytest
from steps import workload

from bitwitness.catalog.builtins import require_builtins, run_builtin
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.profiling.audit import audit


@pytest.mark.parametrize("size", [64, pytest.param(1024, marks=pytest.mark.long)])
def test_one_large_block_passes_the_audit(size):
    (builtin,) = require_builtins(PROBLEMS["outerplanar-iso"], "compact")
    instance = workload("outerplanar-iso", "fan", size)
    run_builtin(builtin, instance)
    found = audit(builtin, instance)
    assert found.most_buffers > 32
    assert found.passed
