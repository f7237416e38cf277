import random
from math import log2

import numpy as np
import pytest

from bitwitness.impls.packed.succinct import _base_array_bound
from bitwitness.impls.packed.succinct.base_array import BaseArray, _best_field

ROUND_POWERS = [2**bits + offset for bits in (8, 21, 32, 63, 64, 128, 1000) for offset in (-1, 0, 1)]
BASES = [2, 3, 5, 7, 10, 2642245, 2642246, 10**30, *ROUND_POWERS]


@pytest.mark.parametrize("base", BASES, ids=lambda base: str(base)[-22:])
@pytest.mark.parametrize("size", [1, 64, 131])
def test_against_a_list(size, base):
    rng, array, expected = random.Random(size), BaseArray(size, base), [base - 1] * size
    everywhere = np.arange(size)
    assert not array.get(everywhere).any()
    array.set(everywhere, base - 1)
    for dtype in (object, np.uint64):
        limit = base if dtype is object else min(base, 2**64)
        indices = rng.choices(range(size), k=size)
        digits = [rng.choice([0, limit - 1, rng.randrange(limit)]) for _ in indices]
        array.set(np.array(indices), np.array(digits, dtype))
        for index, digit in zip(indices, digits, strict=True):
            expected[index] = digit
        assert array.get(everywhere).tolist() == expected
    array.set(size - 1, base - 1)
    array.set(everywhere[:0], 0)
    assert (array.get(size - 1), array.get(everywhere[:0]).tolist()) == (base - 1, [])


def test_the_stated_loss():
    def loss(base):
        digits, width = _best_field(base)
        return width / digits / log2(base) - 1

    assert (loss(256), round(100 * loss(3), 2), round(100 * loss(10), 2)) == (0, 0.08, 0.34)
    for base in [*range(2, 300), *BASES, *(2**bits + 1 for bits in range(1, 70))]:
        assert loss(base) <= min(loss(2**32 + 1), 1 / 32)
        assert 9999 * log2(base) < BaseArray(9999, base).memory_bits <= _base_array_bound(9999, base, [])
