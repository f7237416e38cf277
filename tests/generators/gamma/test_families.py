"""Each family of sequences has the property that its name claims."""

from collections import Counter
from itertools import accumulate, groupby

import pytest

from bitwitness.generators.gamma import boundary
from bitwitness.generators.gamma.coding import Coding
from bitwitness.generators.gamma.families import FAMILIES, MACHINE_WIDTHS
from bitwitness.generators.gamma.sequences import encoded
from bitwitness.generators.rng import Rng

CODINGS = [Coding("elias", 13_999), Coding("zero", 13_999)]


def samples(family, n=24):
    rng = Rng(family)
    return [(coding.code, FAMILIES[family](n, coding, rng)) for coding in CODINGS * 20]


def near_a_power(value, slack):
    return any(abs(value - (1 << k)) <= slack for k in range(value.bit_length() + 1))


def giants(values):
    return [value for value in values if value >> 64]


def differing(values):
    """The bits in which the giants differ."""
    first, *others = giants(values)
    mask = 0
    for other in others:
        mask |= first ^ other
    return mask


def shortest_run(values):
    return min([len(list(run)) for _, run in groupby(values)][:-1], default=len(values))


def sorted_but_for_one(values):
    rests = (values[:at] + values[at + 1 :] for at in range(len(values)))
    return any(rest == sorted(rest) for rest in rests)


def round_the_big_threshold(code, values):
    length = len(encoded(code, values))
    logs = [(value + 2).bit_length() - 1 for value in values if near_a_power(value, 2)]
    return any(abs(log - length / tau) <= 2 for log in logs for tau in range(length.bit_length() - 3, 65))


ALWAYS = {
    "all-equal": lambda code, values: len(set(values)) == 1,
    "long-runs": lambda code, values: shortest_run(values) >= 5,
    "sorted": lambda code, values: values == sorted(values),
    "reversed": lambda code, values: values == sorted(values, reverse=True),
    "nearly-sorted": lambda code, values: sorted_but_for_one(values),
    "round-2^k": lambda code, values: all(near_a_power(value, 2) for value in values),
    "round-N": lambda code, values: any(abs(value - len(encoded(code, values))) <= 2 for value in values),
    "round-2^(N/tau)": round_the_big_threshold,
    "machine-limits": lambda code, values: all(
        any(abs(value - (1 << k)) <= 2 for k in (0, *MACHINE_WIDTHS)) for value in values
    ),
    "machine-words": lambda code, values: max(values).bit_length() in (32, 53, 63, 64),
    "one-giant": lambda code, values: len(giants(values)) == 1 and values.count(1) == len(values) - 1,
    "giants-first-bits": lambda code, values: differing(values) % (1 << (max(values).bit_length() - 4)) == 0,
    "giants-middle-bits": lambda code, values: (
        differing(values) % 2 == 0 and differing(values).bit_count() < 4
    ),
    "giants-last-bits": lambda code, values: differing(values) < 8,
    "repeated-giants": lambda code, values: len(set(giants(values))) < len(giants(values)),
    "many-lengths": lambda code, values: len({value.bit_length() for value in values}) == len(values),
    "multiplicities": lambda code, values: all(near_a_power(m, 1) for m in Counter(values).values()),
}


@pytest.mark.parametrize("family", ALWAYS)
def test_the_property_holds_and_is_not_trivial(family):
    assert all(ALWAYS[family](*sample) for sample in samples(family))
    assert len({tuple(values) for _, values in samples(family)}) > 15


@pytest.mark.parametrize("family", FAMILIES)
def test_a_family_keeps_to_its_room(family):
    rng = Rng(family)
    for coding in [*CODINGS, Coding("elias", 53), Coding("zero", 53)]:
        for n in (1, 2, 3, 32, 33, 200) * 2:
            values = FAMILIES[family](n, coding, rng)
            assert 1 <= len(coding.prefix_within_budget(values)) <= len(values) <= n
            assert coding.least <= min(values) <= max(values) < 1 << coding.widest


def test_zipf_has_the_heavier_tail():
    def offsets(family):
        return [value - (code == "elias") for code, values in samples(family, 100) for value in values]

    zipf, geometric = offsets("zipf"), offsets("geometric")
    assert zipf.count(0) / 4_000 == pytest.approx(1 / 2, abs=0.03)
    assert zipf.count(1) / 4_000 == pytest.approx(1 / 6, abs=0.03)
    assert geometric.count(0) > geometric.count(1) > geometric.count(2) > geometric.count(4)
    assert max(geometric) < 150 < max(zipf)


def test_codes_end_on_both_sides_of_a_word_edge():
    ends = Counter(
        end % 64
        for code, values in samples("across-words")
        for end in accumulate(len(encoded(code, [value])) for value in values)
    )
    assert min(ends[63], ends[0], ends[1]) > ends.total() / 64


@pytest.mark.parametrize("coding", CODINGS)
@pytest.mark.parametrize("size", [3, 32, 33, 255, 256, 1_025])
def test_boundaries_are_exact(coding, size):
    rng = Rng(size)
    assert len(boundary.counted(size, coding, rng)) == size
    assert len(set(boundary.distinct(size, coding, rng))) == size
    assert [m for _, m in sorted(Counter(boundary.repeated(size, coding, rng)).items())] == [size, 1]
    assert len(encoded(coding.code, boundary.of_length(size, coding, rng))) == size
    assert max(boundary.wide(size, coding, rng)).bit_length() == size
    assert [value.bit_length() for value in boundary.of_one_width(9, size, coding, rng)] == [9] * size


@pytest.mark.parametrize("greatest", [255, 256, 2**64 - 1, 2**130])
@pytest.mark.parametrize(
    ("build", "n"), [(boundary.up_to, 66), (boundary.with_some_large, 33), (boundary.with_some_large, 4_098)]
)
def test_long_sequences_reach_their_greatest_number_and_repeat_it(build, n, greatest):
    for coding in CODINGS:
        values = build(greatest, n, coding, Rng(n))
        assert (len(values), max(values)) == (n, greatest)
        assert values.count(greatest) > 1
        assert greatest - 1 in values
        assert min(values) >= coding.least


@pytest.mark.parametrize("order", boundary.ORDERS)
def test_an_order_rearranges_a_rising_sequence(order):
    values = boundary.ordered(order, 66, CODINGS[1], Rng(0))
    assert values != sorted(values) == [at // 3 for at in range(66)]
