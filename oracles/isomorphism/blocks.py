"""The blocks of a simple graph, and the outer cycle of an outerplanar block."""

from collections.abc import Iterable
from itertools import pairwise

from bitwitness.model.graph import Adjacency

_Table = list[int] | dict[int, int]


def _preorder(
    adj: Adjacency | dict[int, list[int]], starts: Iterable[int], parent: _Table, time: _Table
) -> list[int]:
    """Of a depth-first forest. It fills in the two tables, which hold -1 at first."""
    order: list[int] = []
    for start in starts:
        waiting = [start]
        while waiting:
            u = waiting.pop()
            if time[u] < 0:
                time[u] = len(order)
                order.append(u)
                for v in adj[u]:
                    if time[v] < 0:
                        parent[v] = u
                        waiting.append(v)
    return order


class Blocks:
    """Each edge outside a depth-first forest closes a cycle, which joins its tree edges in one block.

    A block's first member is its earliest in preorder, its head.
    """

    def __init__(self, adj: Adjacency) -> None:
        n = len(adj)
        parent = [-1] * n
        self.time = time = [-1] * n
        order = _preorder(adj, range(n), parent, time)
        # Whether a cycle holds both the edge above a vertex and the edge above its parent.
        is_joined = bytearray(n)
        for u in order:
            for v in adj[u]:
                # An earlier cycle reaches at least as high, so a climb may stop where it meets one.
                while time[v] > time[u] and parent[v] != u and not is_joined[v]:
                    is_joined[v] = 1
                    v = parent[v]
        self.members: list[list[int]] = []
        # The one block that holds a vertex other than as its head; -1 for the first of a component.
        self.home = home = [-1] * n
        for u in order:
            above = parent[u]
            if above >= 0 and not is_joined[u]:
                home[u] = len(self.members)
                self.members.append([above, u])
            elif above >= 0:
                home[u] = home[above]
                self.members[home[u]].append(u)

    def holds(self, block: int, v: int) -> bool:
        return block >= 0 and (self.home[v] == block or self.members[block][0] == v)

    def neighbours(self, block: int, adj: Adjacency) -> dict[int, list[int]]:
        """The block's own lists. The head's list is not read, since it may head many blocks."""
        head, *others = self.members[block]
        home = self.home
        rows = {u: [v for v in adj[u] if v == head or home[v] == block] for u in others}
        rows[head] = [u for u in others if head in rows[u]]
        return rows


def outer_cycle(rows: dict[int, list[int]]) -> list[int]:
    """Grow the cycle from one edge, ear by ear. The polygon has no other cycle through all its vertices,
    so the check at the end proves the result.

    An ear's two ends are consecutive on the cycle so far, or they would have a K2,3 minor between them.
    """
    if len(rows) == 3:
        return list(rows)
    parent = dict.fromkeys(rows, -1)
    order = _preorder(rows, [min(rows)], parent, dict.fromkeys(rows, -1))
    following = {order[0]: order[1], order[1]: order[0]}
    for u in order:
        for v in rows[u]:
            if v not in following and parent[v] != u:
                # An ear leaves u by an edge that is not in the tree, and climbs the tree back to the cycle.
                ear = [u, v]
                while ear[-1] not in following:
                    ear.append(parent[ear[-1]])
                following.update(pairwise(ear if following[u] == ear[-1] else ear[::-1]))
    cycle = [order[0]]
    for _ in range(len(rows) - 1):
        cycle.append(following[cycle[-1]])
    if len(set(cycle)) < len(rows) or any(v not in rows[u] for u, v in pairwise([*cycle, cycle[0]])):
        raise AssertionError("the oracle's outer cycle is no Hamilton cycle of the block")
    return cycle
