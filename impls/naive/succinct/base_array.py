"""An array of digits with one dict entry for each of the k indices that have been set.

Source: the textbook sparse array.
Time: O(1) expected and amortised for each op.
Space: Θ(k (log size + log base)) bits.
"""

from typing import Any

from bitwitness.model.implementation import unknown_op


def base_array(size: int, base: int, ops: list[list[Any]]) -> list[int | None]:
    """The results of `ops` on an array that starts all 0.

    >>> base_array(4, 3, [["set", 1, 2], ["get", 1], ["get", 2]])
    [None, 2, 0]
    """
    digits: dict[int, int] = {}
    results: list[int | None] = []
    for op in ops:
        result: int | None = None
        match op:
            case ["set", index, digit]:
                digits[index] = digit
            case ["get", index]:
                result = digits.get(index, 0)
            case _:
                raise unknown_op(op)
        results.append(result)
    return results
