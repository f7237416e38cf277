"""Sorting and ranking at the sizes and shapes that reach every table size and kind of number."""

import random
from bisect import bisect_left

import numpy as np
import pytest

import bitwitness
from bitwitness import Bits, InputError, packed
from bitwitness.impls.packed.gamma import IMPLEMENTATIONS, buckets, counting, sizes
from bitwitness.impls.packed.gamma.delta_omega import sizes as delta_omega_sizes
from bitwitness.impls.packed.gamma.radix import radix_tables, sort_words
from bitwitness.model.workspace import Workspace
from bitwitness.profiling.audit import audit

BUILTINS = {builtin.problem: builtin for builtin in IMPLEMENTATIONS if builtin.name == "packed.buckets"}

FAMILIES = {
    "small": lambda rng: rng.randrange(1, 9),
    "every-width": lambda rng: rng.getrandbits(rng.randrange(140)) + 1,
    "round-powers": lambda rng: (1 << rng.randrange(2, 70)) + rng.randrange(-2, 3),
    "one-bucket": lambda rng: (1 << 40) + rng.getrandbits(rng.randrange(30)),
    "top-of-a-word": lambda rng: (1 << 64) - rng.getrandbits(rng.randrange(60)),
    "long-ties": lambda rng: (1 << 400) + (1 << rng.randrange(400)) + rng.randrange(2),
}


def assert_right(values, code):
    bits, ordered, distinct = packed.gamma_encode(values, code=code), sorted(values), sorted(set(values))
    expected = {
        "gamma-sort": packed.gamma_encode(ordered, code=code),
        "gamma-argsort": sorted(range(len(values)), key=values.__getitem__),
        "dense-rank": [bisect_left(distinct, value) for value in values],
        "competitive-rank": [bisect_left(ordered, value) for value in values],
    }
    for problem, builtin in BUILTINS.items():
        space = Workspace()
        answer = builtin.run({"code": code, "bits": bits}, space)
        assert (answer if isinstance(answer, Bits) else answer.tolist()) == expected[problem], problem
        assert space.peak_bits <= builtin.bound(code, bits)
        assert space.bits == 0


@pytest.mark.parametrize("code", ["elias", "zero", "delta", "omega"])
@pytest.mark.parametrize("family", FAMILIES)
def test_families(family, code):
    rng = random.Random(1)
    for count in (0, 1, 2, 3, 30, 300, 5000):
        assert_right([FAMILIES[family](rng) - (code == "zero") for _ in range(count)], code)


@pytest.mark.parametrize("code", ["elias", "zero"])
@pytest.mark.parametrize("share", [0, 0.001, 0.1])
def test_short_codes_are_skimmed_between_longer_ones(share, code):
    rng = random.Random(4)
    widths = (rng.randrange(90 if rng.random() < share else 8) for _ in range(60_000))
    values = [rng.getrandbits(width) + (code == "elias") for width in widths]
    bits = packed.gamma_encode(values, code=code)
    assert len(bits) >= counting._SKIM_FROM
    assert_right(values, code)
    with pytest.raises(InputError, match=f"position {len(bits)} is cut short"):
        packed.gamma_sort(Bits(f"{bits}{'1' * (code == 'zero')}{'0' * 70}"), code=code)


@pytest.mark.parametrize("code", ["elias", "zero"])
@pytest.mark.parametrize("wrong_lane", [None, 1, 7])
def test_a_wrong_guess_at_a_lane_is_noticed(wrong_lane, code, monkeypatch):
    rng, verdicts = random.Random(5), []
    guess_starts, count_in_lanes = counting.guess_starts, counting._count_in_lanes

    def guess(words, length, flag, starts, block):
        size = guess_starts(words, length, flag, starts, block)
        if wrong_lane:
            starts[wrong_lane] += 1
        return size

    def count(*arguments):
        verdicts.append(count_in_lanes(*arguments))
        return verdicts[-1]

    monkeypatch.setattr(counting, "guess_starts", guess)
    monkeypatch.setattr(counting, "_count_in_lanes", count)
    values = [rng.getrandbits(rng.randrange(90) if rng.random() < 0.01 else 20) + 2 for _ in range(9000)]
    assert_right(values, code)
    assert set(verdicts) == {wrong_lane is None}
    bits = packed.gamma_encode(values, code=code)
    for tail in "01", "0" * 70 + "1", "0" * 200:
        with pytest.raises(InputError, match=f"position {len(bits)} is cut short"):
            packed.gamma_sort(Bits(f"{bits}{'1' * (code == 'zero')}{tail}"), code=code)


@pytest.mark.parametrize(("largest", "record_bits"), [(2**32 - 1, 32), (2**32, 64)])
def test_records_are_halved_only_if_every_number_fits(largest, record_bits):
    values = np.random.default_rng(6).integers(1 << 20, 1 << 32, 80_000)
    values[:40_000] |= 0xFFFF_0000
    values[7] = largest
    space = Workspace()
    answer = BUILTINS["gamma-sort"].run({"code": "elias", "bits": packed.gamma_encode(values)}, space)
    assert answer == packed.gamma_encode(np.sort(values))
    assert space.bits_at_peak["records"] == record_bits * len(values)


def test_giants_that_differ_in_their_last_bits():
    giant = 1 << 300_000
    assert_right([giant + 1, 1, giant, giant + 1, 2 * giant, 7, giant], "elias")


@pytest.mark.parametrize("length", [0, 1 << 15, 1 << 30])
def test_word_sort_on_nested_clusters(length):
    rng = np.random.default_rng(2)
    words = rng.integers(1 << 64, size=40_000, dtype=np.uint64) >> rng.integers(
        64, size=40_000, dtype=np.uint64
    )
    expected = np.sort(words)
    sort_words(words, *radix_tables(Workspace(), length, len(words)))
    assert np.array_equal(words, expected)


@pytest.mark.parametrize("problem", BUILTINS)
@pytest.mark.parametrize("value", [1, 1 << sizes.small_bits_for(10**7), 1 << 60, 1 << 64])
def test_three_bits_a_bit_on_the_shortest_codes_of_each_kind(problem, value):
    count = 10**7 // (2 * value.bit_length() - 1)
    one = packed.gamma_encode([value] * 64)
    bits = Bits.from_words(np.tile(one.array, count // 64), count // 64 * len(one))
    instance = {"code": "elias", "bits": bits}
    BUILTINS[problem].run(instance)
    found = audit(BUILTINS[problem], instance)
    assert found.traced_bits <= found.space.peak_bits + found.allowance_bits
    assert found.space.peak_bits <= sizes.sorting_bound(**instance)


def test_the_bound_is_3n_and_a_table_that_small_inputs_do_not_pay_for():
    for length in [(1 << power) - less for power in range(36) for less in (0, 1)]:
        assert sizes.sorting_bound("elias", range(length)) <= 3 * length + 8 * 631 * 1024
    assert sizes.sorting_bound("elias", range(100)) < 14_000


def test_input_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(buckets, "MAX_LENGTH", 4)
    with pytest.raises(InputError, match="there are 5, but"):
        packed.gamma_sort(Bits("11111"))


@pytest.mark.long
@pytest.mark.parametrize("problem", ["gamma-sort", "dense-rank", "competitive-rank"])
def test_ten_million_numbers(problem):
    rng = np.random.default_rng(3)
    values = rng.geometric(0.2, 10**7)
    values[::4] = rng.integers(1, 1 << 32, len(values[::4]))
    values[::1000] = rng.integers(1, 1 << 63, len(values[::1000]))
    instance, space = {"code": "elias", "bits": packed.gamma_encode(values)}, Workspace()
    answer = BUILTINS[problem].run(instance, space)
    assert space.peak_bits <= 3 * len(instance["bits"])
    assert bitwitness.verify(problem, instance, answer) is None


@pytest.mark.parametrize("code", ["elias", "zero"])
@pytest.mark.parametrize("largest", [255, 256])
@pytest.mark.parametrize("arrange", [list, sorted])
def test_the_longest_codes_that_are_read_four_at_a_time(arrange, largest, code):
    rng = random.Random(6)
    assert_right(arrange(rng.choice([1, 3, largest, largest, largest]) for _ in range(20_001)), code)


@pytest.mark.parametrize("code", ["delta", "omega"])
@pytest.mark.parametrize("width", [2, 4, 8, 15, 16])
def test_the_shortest_large_codes_stay_within_the_bound(code, width):
    # The shortest input in which this width is large has 2^(width + 5) bits.
    count = (1 << (width + 5)) // len(packed.gamma_encode([1 << (width - 1)], code=code)) + 1
    values = np.random.default_rng(width).integers(1 << (width - 1), 1 << width, count)
    bits, builtin, space = packed.gamma_encode(values, code=code), BUILTINS["gamma-argsort"], Workspace()
    order = builtin.run({"code": code, "bits": bits}, space)
    assert np.array_equal(order, np.argsort(values, kind="stable"))
    assert 64 * count < space.peak_bits <= builtin.bound(code, bits)


def test_the_bound_for_delta_and_omega_is_as_documented():
    for length in [(1 << power) - less for power in range(35) for less in (0, 1)]:
        assert delta_omega_sizes.sorting_bound(length) <= 3 * length + 8 * 1024 * 513
