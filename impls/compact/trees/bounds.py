"""Bounds that hold for every length up to a limit, from those that hold for one length."""

from collections.abc import Callable

from bitwitness.impls.compact.succinct.static_allocation import static_allocation_bits


def up_to(bits_for: Callable[[int], int], most: int) -> int:
    """The largest `bits_for(length)` up to `most`, if it falls only where lengths reach 2^k - 1 or 2^k."""
    power = 1 << most.bit_length()
    lengths = (most, power - 2, power // 2 - 1, power // 2 - 2)
    return max(bits_for(length) for length in lengths if 0 <= length <= most)


def allocation_bits(count: int, total: int) -> int:
    """The most that a `StaticAllocation` of up to `count` items and up to `total` bits takes."""
    # The marks and their index depend only on the sum of the two, and the data is charged in full.
    marks = up_to(lambda length: static_allocation_bits(max(length - 1, 0), 0), total + count + 1)
    return (total + 63 & -64) + marks
