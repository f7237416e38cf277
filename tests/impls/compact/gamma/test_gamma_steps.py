"""Sorting and ranking take O(k + N/log N) steps for k numbers in N bits."""

import pytest
from steps import count, workload

import bitwitness
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.model.bits import Bits

CODING = ["gamma-encode", "gamma-decode"]
SORTING = ["gamma-sort", "gamma-argsort", "dense-rank", "competitive-rank", "rank-index"]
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


@pytest.mark.parametrize("size", [16, 256, pytest.param(8192, marks=pytest.mark.long)])
@pytest.mark.parametrize("family", ["geometric", "round-N", "32-bit"])
def test_a_rank_query_takes_a_fixed_number_of_steps(family, size):
    _, *queries = count("rank-index", "compact", workload("rank-index", family, size)).by_piece
    assert max(queries) <= 40


@pytest.mark.parametrize("code", ["elias", "zero", "delta", "omega"])
def test_a_giant_in_the_way_is_not_read(code):
    numbers = [(1 << 20_000) + 1, (1 << 20_000) + 2, *(((1 << 61) - 1) * k for k in range(9, 15))]
    bits = Bits(bitwitness.solve("gamma-encode", code=code, values=numbers))
    ops = [["dense", number] for number in numbers]
    _, _, *queries = count("rank-index", "compact", {"code": code, "bits": bits, "ops": ops}).by_piece
    assert max(queries) <= 60
