"""A dictionary of bit strings with one dict entry for each of its n keys.

Source: the textbook hash table.
Time: O(1) expected and amortised for each op.
Space: Θ(n) words.
"""

from typing import Any


def vld(ops: list[list[Any]]) -> list[str | None]:
    """The results of `ops` on a dictionary that starts empty.

    >>> vld([["put", "01", ""], ["get", "01"], ["get", "1"]])
    [None, '', None]
    """
    table: dict[str, str] = {}
    results: list[str | None] = []
    for op in ops:
        if op[0] == "put":
            table[op[1]] = op[2]
        elif op[0] == "delete":
            table.pop(op[1], None)
        results.append(table.get(op[1]) if op[0] == "get" else None)
    return results
