"""Rank and select from tables of 2N + 1 integers in all.

Source: textbook prefix sums.
Time: O(N) to build, O(1) for each op.
Space: Θ(N log N) bits.
"""

from itertools import accumulate
from typing import Any

from bitwitness.model.bits import Bits
from bitwitness.model.implementation import unknown_op


def rank_select(bits: Bits, ops: list[list[Any]]) -> list[int | None]:
    """`rank j` counts the ones among the first j bits; `select k` finds the k-th one, from 1.

    `rank0` and `select0` do the same for zeros.

    >>> rank_select(Bits("01101"), [["rank", 2], ["select", 3], ["select", 4]])
    [1, 4, None]
    """
    text = str(bits)
    ones_before = list(accumulate(map(int, text), initial=0))
    ones = [position for position, bit in enumerate(text) if bit == "1"]
    zeros = [position for position, bit in enumerate(text) if bit == "0"]
    results: list[int | None] = []
    for op in ops:
        match op:
            case ["rank", j]:
                results.append(ones_before[j])
            case ["select", k]:
                results.append(ones[k - 1] if k <= len(ones) else None)
            case ["get", position]:
                results.append(int(text[position]))
            case ["rank0", j]:
                results.append(j - ones_before[j])
            case ["select0", k]:
                results.append(zeros[k - 1] if k <= len(zeros) else None)
            case _:
                raise unknown_op(op)
    return results
