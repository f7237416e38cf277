"""Rank queries by binary search in two sorted lists of at most k integers.

Source: Kammer, Meintrup and Sajenko, "Sorting and Ranking of Self-Delimiting Numbers", section 1,
the definitions.
Time: O(N log k) to build, and O(log k) comparisons a query.
Space: Θ(N + k log N) bits.
"""

from bisect import bisect_left
from itertools import groupby
from typing import Any

from bitwitness.impls.naive.gamma.codes import numbers_of
from bitwitness.model.bits import Bits
from bitwitness.model.implementation import unknown_op


def rank_index(code: str, bits: Bits, ops: list[list[Any]]) -> list[int]:
    """For each op, how many numbers, or distinct numbers, are smaller than its own.

    >>> rank_index("elias", Bits("01110101"), [["dense", 3], ["competitive", 3]])
    [2, 3]
    """
    ordered = sorted(numbers_of(code, bits))
    distinct = [value for value, _ in groupby(ordered)]
    results = []
    for op in ops:
        match op:
            case ["dense", value]:
                results.append(bisect_left(distinct, value))
            case ["competitive", value]:
                results.append(bisect_left(ordered, value))
            case _:
                raise unknown_op(op)
    return results
