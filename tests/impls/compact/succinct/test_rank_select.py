import random
from itertools import accumulate

import pytest

from bitwitness.impls.compact.succinct.rank_select import RankSelect, rank_select, rank_select_bits
from bitwitness.impls.compact.support.static_allocation import StaticAllocation, static_allocation_bits
from bitwitness.impls.compact.support.storage import BitArray
from bitwitness.model.bits import Bits
from bitwitness.model.workspace import Workspace

FORCED = [{}, *({"block_bits": 64, "window": window} for window in (1, 3, 64))]


def patchy(rng, length):
    text = ""
    while len(text) < length:
        density = rng.choice([0, 0.002, 0.02, 0.1, 0.5, 1])
        text += "".join(rng.choices("10", [density, 1 - density], k=rng.randrange(1, 3000)))
    return text[:length]


@pytest.mark.parametrize("forced", FORCED, ids=str)
def test_every_query(forced):
    rng = random.Random(1)
    texts = [bit * n for bit in "01" for n in (0, 1, 63, 64, 65, 128, 129, 4096, 4097)]
    for text in texts + [patchy(rng, n) for n in (200, 1000, 8192, 20_000)]:
        space = Workspace()
        index = RankSelect(space, "index", Bits(text), **forced)
        ones = [position for position, bit in enumerate(text) if bit == "1"]
        assert [index.rank(j) for j in range(len(text) + 1)] == [0, *accumulate(map(int, text))]
        assert [index.select(k) for k in range(1, len(ones) + 2)] == [*ones, None]
        assert space.peak_bits <= rank_select_bits(len(text), **forced)
        index.release()
        assert space.bits == 0


@pytest.mark.parametrize("gap", [17, 40, 1100, 70_001])
def test_default_directory_on_sparse_bits(gap):
    bits, space = BitArray(Workspace(), "bits", 1 << 21), Workspace()
    ones = range(5, len(bits), gap)
    for position in ones:
        bits[position] = 1
    index = RankSelect(space, "index", bits)
    for k in range(0, len(ones), 1 + len(ones) // 500):
        assert (index.select(k + 1), index.rank(ones[k])) == (ones[k], k)
    assert space.peak_bits <= rank_select_bits(len(bits))


def test_sixteen_bit_counts_survive_all_ones():
    index = RankSelect(Workspace(), "index", Bits("1" * 140_000))
    for j in (65_535, 65_536, 65_537, 131_072, 140_000):
        assert (index.rank(j), index.select(j)) == (j, j - 1)


def test_overhead_is_as_stated_and_falls():
    for exponent in range(16, 36):
        for n in (1 << exponent, (2 << exponent) - 1):
            assert rank_select_bits(n) < 0.1 * n + 256
    shares = [rank_select_bits(1 << exponent) / (1 << exponent) for exponent in (7, 15, 31, 35)]
    assert shares == sorted(shares, reverse=True)


@pytest.mark.parametrize("gap", [1000, 1_000_000])
def test_queries_do_not_scan_a_gap(gap, lines_run):
    index = RankSelect(Workspace(), "index", Bits(("1" * 70 + "0" * gap) * 3 + "1"))
    assert max(lines_run(index.select, k) for k in range(1, index.ones + 1)) < 90
    assert lines_run(index.rank, index.length - 1) < 12


def test_misuse():
    index = RankSelect(Workspace(), "index", Bits("01"))
    for query, argument in [(index.rank, -1), (index.rank, 3), (index.select, 0), (index.position, 2)]:
        with pytest.raises(IndexError):
            query(argument)
    with pytest.raises(ValueError, match="a block has"):
        RankSelect(Workspace(), "index", Bits("01"), block_bits=96)


@pytest.mark.parametrize("forced", FORCED[:2], ids=str)
@pytest.mark.parametrize("choices", [[0], [0, 1, 2], [62, 63, 64], [0, 0, 5, 3000]], ids=str)
@pytest.mark.parametrize("count", [0, 1, 400])
def test_static_allocation(count, choices, forced):
    rng, space = random.Random(2), Workspace()
    sizes = rng.choices(choices, k=count)
    items = StaticAllocation(space, "items", lambda: sizes, **forced)
    assert list(items) == [0] * count
    assert [items.span(k) for k in range(count)] == list(zip(accumulate([0, *sizes]), sizes, strict=False))
    values = [rng.getrandbits(size) for size in sizes]
    for k in rng.sample(range(count), count):
        items[k] = values[k]
    assert list(items) == values
    assert space.peak_bits <= static_allocation_bits(count, sum(sizes), **forced)
    items.release()
    assert space.bits == 0


def test_static_allocation_misuse():
    space, once = Workspace(), iter([1, 2])
    with pytest.raises(ValueError, match="changed between"):
        StaticAllocation(space, "items", lambda: once)
    with pytest.raises(ValueError, match="item 1"):
        StaticAllocation(space, "items", lambda: [1, -1])
    assert space.bits == 0
    with pytest.raises(ValueError, match="does not fit"):
        StaticAllocation(space, "items", lambda: [0, 8])[0] = 1


def test_stated_space_with_tiny_blocks():
    for exponent in range(31):
        assert rank_select_bits(1 << exponent, block_bits=64, window=2) < 2 * (1 << exponent) + 384


@pytest.mark.parametrize("forced", FORCED[:2], ids=str)
def test_zeros_get_an_index_only_when_they_are_selected(forced):
    texts = [bit * n for bit in "01" for n in (0, 1, 63, 64, 65, 256)]
    for text in [*texts, patchy(random.Random(4), 9001), ("0" + "1" * 9000) * 2]:
        zeros = [position for position, bit in enumerate(text) if bit == "0"]
        space, one_index = Workspace(), rank_select_bits(len(text), **forced)

        def answers(op, arguments, text=text, space=space):
            return list(rank_select(space, Bits(text), ([op, each] for each in arguments), **forced))

        assert answers("get", range(len(text))) == list(map(int, text))
        assert answers("rank0", range(len(text) + 1)) == [0, *accumulate(bit == "0" for bit in text)]
        assert space.peak_bits <= one_index
        assert answers("select0", range(1, len(zeros) + 2)) == [*zeros, None]
        assert space.peak_bits <= 2 * one_index
        assert space.bits == 0
