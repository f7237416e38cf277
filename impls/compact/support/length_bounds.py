"""Bounds that hold for every length up to a limit, from those that hold for one length.

An index shrinks where its blocks grow, so a string just short of a power of two may cost the most.
"""

from collections.abc import Callable

from bitwitness.impls.compact.succinct.rank_select import rank_select_bits
from bitwitness.impls.compact.support.storage import padded

# The fall at these lengths can outlast a doubling. Any other is made up by the next power of two.
_BLOCKS_GROW = (1 << 8, 1 << 16, 1 << 32)


def up_to(bits_for: Callable[[int], int], most: int) -> int:
    """The largest `bits_for(length)` up to `most`, if it falls only where lengths reach 2^k - 1 or 2^k."""
    power = 1 << most.bit_length()
    lengths = {most, *(step - short for step in (power, power // 2, *_BLOCKS_GROW) for short in (1, 2))}
    return max(bits_for(length) for length in lengths if 0 <= length <= most)


def indexed_bits(most: int) -> int:
    """The most that a string of up to `most` bits takes together with its `RankSelect`."""
    return up_to(lambda length: padded(length) + rank_select_bits(length), most)


def allocation_bits(count: int, total: int) -> int:
    """The most that a `StaticAllocation` of up to `count` items and up to `total` bits takes."""
    return padded(total) + indexed_bits(total + count + 1)
