"""Coarse moves find a threshold exactly, and soon give up on a string that cannot be shortened."""

import math

import pytest

from bitwitness.catalog.problems import PROBLEMS
from bitwitness.engine.shrinker import Shrinker
from bitwitness.generators.rng import Rng
from bitwitness.model.bits import Bits
from bitwitness.model.domain import Domain

PROBLEM = PROBLEMS["rank-select"]


def shrunk(text, fails):
    tries = []

    def first_failing(instances):
        tries.append(instances[0])
        return 0 if fails(str(instances[0]["bits"])) else None

    shrinker = Shrinker(PROBLEM.signature, Domain(), first_failing, math.inf, {"bits": Bits(text), "ops": []})
    assert shrinker.shrink(PROBLEM.supply.moves, tuple)
    return str(shrinker.best["bits"]), len(tries)


@pytest.mark.parametrize("ones", [1, 33, 256, 333])
def test_a_count_is_met_exactly(ones):
    text = format(Rng(ones).bits(3_000), "b")
    assert shrunk(text, lambda bits: bits.count("1") >= ones)[0] == "1" * ones


def test_a_gap_is_met_exactly():
    gap = "1" + "0" * 500 + "1"
    noise = format(Rng(0).bits(300), "b")
    assert shrunk(noise + gap + noise, lambda bits: "0" * 401 in bits.strip("0"))[0] == f"1{'0' * 401}1"


def test_a_least_string_costs_fewer_tries_than_it_has_bits():
    text = format(Rng(0).bits(600), "b")
    found, tries = shrunk(text, text.__eq__)
    assert found == text
    assert tries < len(text)
