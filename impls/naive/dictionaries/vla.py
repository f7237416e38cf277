"""An array of bit strings with one dict entry for each of the k indices that have been set.

Source: the textbook sparse array.
Time: O(1) expected and amortised for each op.
Space: Θ(k) words.
"""

from typing import Any

from bitwitness.model.implementation import unknown_op


def vla(size: int, ops: list[list[Any]]) -> list[str | None]:
    """The results of `ops` on an array of empty strings.

    >>> vla(3, [["set", 1, "001"], ["get", 1], ["get", 0]])
    [None, '001', '']
    """
    strings: dict[int, str] = {}
    results: list[str | None] = []
    for op in ops:
        result: str | None = None
        match op:
            case ["set", index, string]:
                strings[index] = string
            case ["get", index]:
                result = strings.get(index, "")
            case _:
                raise unknown_op(op)
        results.append(result)
    return results
