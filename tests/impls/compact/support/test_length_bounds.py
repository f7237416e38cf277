from itertools import chain, product

import pytest

from bitwitness.impls.compact.succinct.parens import parens_bits
from bitwitness.impls.compact.succinct.rank_select import rank_select_bits
from bitwitness.impls.compact.support.length_bounds import allocation_bits, up_to
from bitwitness.impls.compact.support.static_allocation import static_allocation_bits


@pytest.mark.parametrize("bits_for", [parens_bits, rank_select_bits])
def test_up_to_covers_every_shorter_length(bits_for):
    most = 0
    # The blocks grow at 2^16 and at 2^32.
    for length in chain(range(4200), (2**k + step for k in range(13, 36) for step in range(-3, 4))):
        most = max(most, bits_for(length))
        assert up_to(bits_for, length) >= most


def test_an_allocation_bound_covers_fewer_and_shorter_items():
    for count, total in product((0, 1, 100, 255), (0, 1, 300, 4000)):
        needed = max(static_allocation_bits(c, t) for c in (count // 2, count) for t in range(total + 1))
        assert allocation_bits(count, total) >= needed
