"""Dense ranks by binary search in a sorted list of at most k distinct integers.

Source: Kammer, Meintrup and Sajenko, "Sorting and Ranking of Self-Delimiting Numbers", section 1,
the definition.
Time: O(N + k log k) for numbers that fit a word, and O(N log k) for any.
Space: Θ(N + k log N) bits.
"""

from bisect import bisect_left
from itertools import groupby

from bitwitness.impls.naive.gamma.codes import numbers_of
from bitwitness.model.bits import Bits


def dense_rank(code: str, bits: Bits) -> list[int]:
    """For each number, how many distinct numbers are smaller.

    >>> dense_rank("elias", Bits("01110101"))
    [2, 0, 1, 0]
    """
    values = numbers_of(code, bits)
    # Not a set: all multiples of 2^61 - 1 share one hash.
    distinct = [value for value, _ in groupby(sorted(values))]
    return [bisect_left(distinct, value) for value in values]
