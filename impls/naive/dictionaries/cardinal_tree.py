"""A cardinal tree with one record for each of its n nodes.

Source: textbook parent and child pointers.
Time: O(1) expected and amortised for each op.
Space: Θ(n) words.
"""

from dataclasses import dataclass, field
from typing import Any

from bitwitness.model.implementation import unknown_op


@dataclass(slots=True)
class _Node:
    parent: int | None = None
    slot: int = 0
    data: str = ""
    children: dict[int, int] = field(default_factory=dict)


def cardinal_tree(slots: list[int], root: int, ops: list[list[Any]]) -> list[int | str | None]:
    """The results of `ops` on a tree that starts as its root.

    >>> cardinal_tree([2, 3, 1], 0, [["attach", 0, 1, 2], ["child", 0, 1], ["parent", 2], ["parent", 0]])
    [None, 2, 0, None]
    """
    nodes = {root: _Node()}
    results: list[int | str | None] = []
    for op in ops:
        result: int | str | None = None
        match op:
            case ["attach", parent, slot, v]:
                if v not in nodes:
                    nodes[v] = _Node(parent, slot)
                    nodes[parent].children[slot] = v
            case ["detach", v]:
                leaf = nodes.pop(v, None)
                if leaf is not None and leaf.parent is not None:
                    del nodes[leaf.parent].children[leaf.slot]
            case ["child", v, slot]:
                result = nodes[v].children.get(slot) if v in nodes else None
            case ["parent", v]:
                result = nodes[v].parent if v in nodes else None
            case ["put", v, bits]:
                nodes[v].data = bits
            case ["get", v]:
                result = nodes[v].data if v in nodes else None
            case _:
                raise unknown_op(op)
        results.append(result)
    return results
