import numpy as np
import pytest

from bitwitness.impls.packed.succinct.rank_select import RankSelect
from bitwitness.model.bits import Bits


def assert_right(flags):
    index = RankSelect(Bits.from_bytes(np.packbits(flags).tobytes(), len(flags)))
    ones = np.flatnonzero(flags)
    assert np.array_equal(index.rank(np.arange(len(flags) + 1)), np.append(0, np.cumsum(flags)))
    assert np.array_equal(index.select(np.arange(1, len(ones) + 3)), np.append(ones, [-1, -1]))
    assert np.array_equal(index.get(np.arange(len(flags))), flags)
    assert np.array_equal(index.rank0(np.arange(len(flags) + 1)), np.append(0, np.cumsum(~flags)))
    zeros = np.flatnonzero(~flags)
    assert np.array_equal(index.select0(np.arange(1, len(zeros) + 3)), np.append(zeros, [-1, -1]))
    assert len(flags) / 32 < index.memory_bits <= 41 * len(flags) / 1024 + 208


@pytest.mark.parametrize("length", [0, 1, 63, 64, 65, 511, 512, 513, 8192, 8193, 65535, 65536, 200_001])
@pytest.mark.parametrize("density", [0, 0.001, 0.5, 1])
def test_every_query(length, density):
    assert_right(np.random.default_rng(length).random(length) < density)


def test_long_gaps_beside_samples():
    assert_right(np.repeat([0, 1, 0, 1, 0, 1, 0], [70_000, 8192, 140_000, 1, 70_000, 8192, 999]) == 1)


def test_select_past_every_machine_integer():
    index = RankSelect(Bits("01"))
    assert index.select(10**30) is index.select0(10**30) is None
    assert index.select(np.array([1, 2**64 - 1], np.uint64)).tolist() == [1, -1]
    assert index.select(np.array([10**30, 1], object)).tolist() == [-1, 1]


@pytest.mark.long
def test_counts_past_32_bits():
    length = 2**32 + 640
    index = RankSelect(Bits.from_words(np.full(length // 64, 2**64 - 1, np.uint64), length))
    assert (index.rank(length - 3), index.select(length - 3)) == (length - 3, length - 4)
