"""A cardinal tree with two dict entries for each of its n nodes.

Source: textbook parent and child pointers, in hash tables.
Time: O(1) expected and amortised for each op.
Space: Θ(n) words.
"""

from typing import Any

from bitwitness.model.implementation import unknown_op


def cardinal_tree(slots: list[int], root: int, ops: list[list[Any]]) -> list[int | None]:
    """The results of `ops` on a tree that starts as its root.

    >>> cardinal_tree([2, 3, 1], 0, [["attach", 0, 1, 2], ["child", 0, 1], ["parent", 2], ["parent", 0]])
    [None, 2, 0, None]
    """
    child: dict[tuple[int, int], int] = {}
    place: dict[int, tuple[int, int]] = {}
    results: list[int | None] = []
    for op in ops:
        result: int | None = None
        match op:
            case ["attach", parent, slot, node]:
                child[parent, slot], place[node] = node, (parent, slot)
            case ["detach", node]:
                if node in place:
                    del child[place.pop(node)]
            case ["child", node, slot]:
                result = child.get((node, slot))
            case ["parent", node]:
                result = place[node][0] if node in place else None
            case _:
                raise unknown_op(op)
        results.append(result)
    return results
