"""The moves alone, with no sweep of tiny cases, reach the true minimum of usual faults."""

import math
from collections import Counter

import pytest

from bitwitness.catalog.problems import PROBLEMS
from bitwitness.engine.shrinker import Shrinker
from bitwitness.generators.gamma.coding import Coding
from bitwitness.generators.gamma.families import FAMILIES
from bitwitness.generators.gamma.sequences import instance_of, parsed, total_length
from bitwitness.generators.rng import Rng
from bitwitness.model.domain import Domain


def shrunk(name, code, values, fails, tail="", without=()):
    problem = PROBLEMS[name]
    start = instance_of(problem.signature, code, values, tail)
    assert fails(parsed(start))
    shrinker = Shrinker(
        problem.signature,
        Domain(frozenset(without)),
        lambda instances: 0 if fails(parsed(instances[0])) else None,
        math.inf,
        start,
    )
    assert shrinker.shrink(problem.supply.moves, list)
    return parsed(shrinker.best)


def same_first_word(values):
    return len({(x.bit_length(), x >> max(0, x.bit_length() - 64)) for x in values}) < len(set(values))


FAULTS = {
    "descent": ("reversed", lambda values: list(values) != sorted(values), (2, 1)),
    "repeat": ("long-runs", lambda values: len(set(values)) < len(values), (1, 1)),
    "value": ("machine-words", lambda values: max(values, default=0) >= 1_000_003, (1_000_003,)),
    "word": ("one-giant", lambda values: max(values, default=0) >> 64, (2**64,)),
    "first word": ("giants-last-bits", same_first_word, (2**64, 2**64 + 1)),
    "big repeat": (
        "repeated-giants",
        lambda values: any(x >> 64 and m > 1 for x, m in Counter(values).items()),
        (2**64, 2**64),
    ),
}


@pytest.mark.parametrize("fault", FAULTS)
@pytest.mark.parametrize("name", ["gamma-encode", "gamma-sort"])
@pytest.mark.parametrize("code", ["elias", "zero"])
def test_usual_faults_reach_their_minimum(fault, name, code):
    family, fails, minimum = FAULTS[fault]
    rng = Rng(fault, name, code)
    starts = (FAMILIES[family](20, Coding(code, 300), rng) for _ in range(50))
    result = shrunk(
        name,
        code,
        next(filter(fails, starts)),
        lambda case: fails(case.values),
        without=["zero"] * (code == "elias"),
    )
    # The zero code has a shorter descent, 1 then 0.
    assert result.values == ((1, 0) if (fault, code) == ("descent", "zero") else minimum)


@pytest.mark.parametrize(
    "measure",
    [len, lambda values: len(set(values)), lambda values: max(Counter(values).values(), default=0)],
    ids=["count", "distinct", "multiplicity"],
)
def test_size_faults_reach_their_threshold(measure):
    values = [*range(100, 300), *[777] * 200]
    Rng(0).shuffle(values)
    result = shrunk("dense-rank", "elias", values, lambda case: measure(case.values) >= 37)
    assert len(result.values) == 37
    assert max(result.values) <= len(set(result.values)) in (1, 37)


def test_a_length_fault_reaches_its_threshold():
    result = shrunk("gamma-sort", "zero", [5] * 99, lambda case: total_length(case.code, case.values) > 256)
    assert result == ("elias", (2**128,), "")


def test_a_cut_off_code_shrinks_bit_by_bit():
    result = shrunk("gamma-decode", "elias", [9, 70], lambda case: "1" in case.tail.lstrip("1"), "0000001101")
    assert result == ("elias", (), "01")


def test_an_exact_length_that_no_one_code_has_takes_two():
    def fills_a_word(sequence):
        return total_length(sequence.code, sequence.values) == 64 and sequence.code == "elias"

    assert tuple(shrunk("gamma-encode", "elias", [4, 8, 8, *[16] * 5], fills_a_word).values) == (1, 2**31)
