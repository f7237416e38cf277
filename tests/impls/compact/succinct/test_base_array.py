import random
from math import log2

import pytest

from bitwitness.impls.compact.succinct.base_array import BaseArray, base_array_bits
from bitwitness.model.workspace import Workspace

BASES = [2, 3, 10, 255, 2**64, 2**64 + 1, 3**200]


@pytest.mark.parametrize(("stride", "group"), [(1, None), (2, 1), (3, 2), (None, None), (None, 1)])
@pytest.mark.parametrize("base", BASES, ids=lambda base: f"{base:.3g}")
def test_against_a_list_for_every_small_tree(base, stride, group):
    rng = random.Random(base)
    for size in [*range(19), 31, 32, 45, 200]:
        space, expected = Workspace(), [0] * size
        digits = BaseArray(space, "digits", size, base, stride=stride, group=group)
        assert list(digits) == expected
        for draw in (lambda: base - 1, lambda: rng.choice([0, rng.randrange(base)])):
            for index in rng.sample(range(size), size):
                digits[index] = expected[index] = draw()
            assert list(digits) == expected
        assert space.peak_bits <= base_array_bits(size, base, stride=stride, group=group)
        digits.release()
        assert space.bits == 0


@pytest.mark.parametrize("base", BASES, ids=lambda base: f"{base:.3g}")
def test_under_three_bits_are_wasted(base):
    for size in [*range(70), 1000, 4095, 4096, 100_003]:
        space = Workspace()
        digits = BaseArray(space, "digits", size, base, stride=None)
        assert size * log2(base) - 1e-6 <= len(digits.memory) < size * log2(base) + 3
        assert space.peak_bits <= base_array_bits(size, base, stride=None) <= size * log2(base) + 67


def test_the_stride_divides_the_table():
    def table_bits(stride):
        space = Workspace()
        BaseArray(space, "digits", 1 << 20, 3, stride=stride)
        return space.bits_at_peak.get("digits table", 0)

    assert table_bits(1) < 8 * 20**2
    assert 0 < table_bits(4) <= table_bits(1) / 4 + 128
    assert table_bits(None) == 0


@pytest.mark.parametrize("size", [1 << 10, 1 << 24])
def test_steps(size, lines_run):
    def most(stride, indices):
        digits = BaseArray(Workspace(), "digits", size, 3, stride=stride)
        steps = max(lines_run(digits.__setitem__, index, 2) for index in indices)
        assert [digits[index] for index in indices] == [2] * len(indices)
        return max(steps, *(lines_run(digits.__getitem__, index) for index in indices))

    everywhere = [(size >> shift) - 1 for shift in range(size.bit_length())]
    assert most(1, everywhere) < 170
    assert most(3, everywhere) < 170 + 3 * 20
    assert most(None, everywhere) < 170 + 20 * size.bit_length()
    assert most(None, [size * 3 // 4]) < 170
    assert lines_run(BaseArray, Workspace(), "digits", size, 3) < 100 * size.bit_length()


def test_misuse():
    digits = BaseArray(Workspace(), "digits", 5, 3)
    for index in (-1, 5):
        with pytest.raises(IndexError):
            digits[index] = 0
        with pytest.raises(IndexError):
            digits[index]
    for digit in (-1, 3):
        with pytest.raises(ValueError, match="no digit"):
            digits[0] = digit
    for base, stride in [(1, 1), (2, 0)]:
        with pytest.raises(ValueError, match="at least"):
            BaseArray(Workspace(), "digits", 5, base, stride=stride)
