"""Competitive ranks by binary search in a sorted list of k integers.

Source: Kammer, Meintrup and Sajenko, "Sorting and Ranking of Self-Delimiting Numbers", section 1,
the definition.
Time: O(N + k log k) for numbers that fit a word, and O(N log k) for any.
Space: Θ(N + k log N) bits.
"""

from bisect import bisect_left

from bitwitness.impls.naive.gamma.codes import numbers_of
from bitwitness.model.bits import Bits


def competitive_rank(code: str, bits: Bits) -> list[int]:
    """For each number, how many numbers are smaller.

    >>> competitive_rank("elias", Bits("01110101"))
    [3, 0, 2, 0]
    """
    values = numbers_of(code, bits)
    ordered = sorted(values)
    return [bisect_left(ordered, value) for value in values]
