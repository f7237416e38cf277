"""The draws are in range, fair, and fixed by the seed."""

from collections import Counter
from itertools import permutations

import pytest

from bitwitness.generators.rng import Rng


def test_a_seed_gives_the_same_draws_everywhere():
    rng = Rng(7, "tree")
    draws = [rng.unit(), rng.bits(70), rng.below(1000), rng.below(10**20), rng.between(-9, 9)]
    assert draws == [0.51860997487382, 699420030386034890673, 450, 68013645570301637540, -4]
    assert (rng.choice("abcdef"), rng.permutation(6)) == ("f", [0, 4, 5, 3, 1, 2])


def test_seeds_that_look_alike_differ():
    seeds = [(), (0,), (1,), (-1,), ("1",), (1, 2), (2, 1), (12,), ("1, 2",), (1 << 64,)]
    assert len({Rng(*seed).unit() for seed in seeds}) == len(seeds)


@pytest.mark.parametrize("count", [0, 1, 47, 48, 49, 96, 200])
def test_every_bit_takes_both_values(count):
    rng, ever_set, always_set = Rng(count), 0, -1
    for _ in range(64):
        value = rng.bits(count)
        ever_set |= value
        always_set &= value
    assert (ever_set, always_set) == ((1 << count) - 1, 0)


@pytest.mark.parametrize("limit", [1, 2, 3, 2**37 - 1, 2**37, 2**53 + 1, 10**30])
@pytest.mark.parametrize("unit", [0.0, 1 - 2**-53])
def test_the_extreme_draws_stay_in_range(limit, unit):
    rng = Rng()
    rng.unit = lambda: unit
    assert 0 <= rng.below(limit) < limit


@pytest.mark.parametrize(
    ("draw", "outcomes"),
    [
        pytest.param(lambda rng: rng.below(6), range(6), id="below"),
        pytest.param(lambda rng: rng.below(6 << 70) >> 70, range(6), id="high-digits"),
        pytest.param(lambda rng: rng.below(6 << 70) % 6, range(6), id="low-digits"),
        pytest.param(lambda rng: rng.between(-2, 3), range(-2, 4), id="between"),
        pytest.param(lambda rng: rng.choice("abcdef"), "abcdef", id="choice"),
        pytest.param(lambda rng: tuple(rng.permutation(3)), list(permutations(range(3))), id="permutation"),
    ],
)
def test_six_outcomes_are_equally_likely(draw, outcomes):
    rng, expected = Rng("fair"), 1000
    counts = Counter(draw(rng) for _ in range(6 * expected))
    assert set(counts) == set(outcomes)
    # The 99.9% point of chi-square with five degrees of freedom.
    assert sum((count - expected) ** 2 / expected for count in counts.values()) < 20.5


@pytest.mark.parametrize(("probability", "least", "most"), [(0, 0, 0), (0.25, 900, 1100), (1, 4000, 4000)])
def test_chance(probability, least, most):
    rng = Rng("chance")
    assert least <= sum(rng.chance(probability) for _ in range(4000)) <= most
