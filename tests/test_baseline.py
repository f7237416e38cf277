"""The detection benchmark's baseline has valid instances for every problem."""

import runpy

import pytest
from commands import ROOT
from hypothesis import HealthCheck, given, settings

from bitwitness.catalog.problems import PROBLEMS

STRATEGIES = runpy.run_path(str(ROOT / "benchmarks" / "plain_strategies.py"))["STRATEGIES"]


@pytest.mark.parametrize("problem", PROBLEMS)
def test_its_instances_are_valid(problem):
    signature = PROBLEMS[problem].signature

    @settings(max_examples=10, suppress_health_check=list(HealthCheck))
    @given(STRATEGIES[problem])
    def is_valid(fields):
        assert signature.allows(signature.fields.load(fields))

    is_valid()
