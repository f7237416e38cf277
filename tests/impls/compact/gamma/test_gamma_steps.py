"""Sorting and ranking take O(k + N/log N) steps for k numbers in N bits."""

import pytest
from steps import count, workload

from bitwitness.catalog.problems import PROBLEMS

CODING = ["gamma-encode", "gamma-decode"]
SORTING = ["gamma-sort", "gamma-argsort", "dense-rank", "competitive-rank"]
FAMILIES = list(PROBLEMS["gamma-sort"].supply.workloads)


def cost_each(problem, family, size):
    """Steps and lines, for each number and each log N bits."""
    signature, instance = PROBLEMS[problem].signature, workload(problem, family, size)
    length = signature.measures["N"](instance)
    units = signature.size(instance) + length / length.bit_length()
    counts = count(problem, "compact", instance, lines=True)
    return counts.steps / units, counts.lines / units


def assert_flat(problem, family, small, large):
    for before, after in zip(
        cost_each(problem, family, small), cost_each(problem, family, large), strict=True
    ):
        # A stream reads whole words, so its cost for each log N bits rises a little with N.
        assert after <= (1.5 if problem in CODING else 1.2) * before


@pytest.mark.parametrize("problem", CODING + SORTING)
def test_the_cost_of_a_number_is_flat(problem):
    assert_flat(problem, "round-N", 32, 512)


@pytest.mark.long
@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("problem", CODING + SORTING)
def test_the_cost_of_a_number_is_flat_on_every_family(problem, family):
    assert_flat(problem, family, 256, 8192)
