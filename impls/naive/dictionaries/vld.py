"""A dictionary of bit strings with one dict entry for each of its n keys.

Source: the textbook hash table.
Time: O(1) expected and amortised for each op.
Space: Θ(n) words.
"""

from typing import Any

from bitwitness.model.implementation import unknown_op


def vld(ops: list[list[Any]]) -> list[str | None]:
    """The results of `ops` on a dictionary that starts empty.

    >>> vld([["put", "01", ""], ["get", "01"], ["get", "1"]])
    [None, '', None]
    """
    table: dict[str, str] = {}
    results: list[str | None] = []
    for op in ops:
        result: str | None = None
        match op:
            case ["put", key, data]:
                table[key] = data
            case ["delete", key]:
                table.pop(key, None)
            case ["get", key]:
                result = table.get(key)
            case _:
                raise unknown_op(op)
        results.append(result)
    return results
