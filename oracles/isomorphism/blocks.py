"""The blocks of a simple graph, and the outer cycle of an outerplanar block."""

from bitwitness.model.graph import Adjacency


class Blocks:
    """Found from a depth-first forest. A block's first member is its earliest in preorder, its head."""

    def __init__(self, adj: Adjacency) -> None:
        n = len(adj)
        order: list[int] = []
        parent = [-1] * n
        self.time = time = [-1] * n
        for start in range(n):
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
        low = time.copy()
        for u in reversed(order):
            if parent[u] >= 0:
                low[u] = min(low[u], min([time[v] for v in adj[u]]))
                low[parent[u]] = min(low[parent[u]], low[u])
        self.members: list[list[int]] = []
        # The one block that holds a vertex other than as its head; -1 for the first of a component.
        self.home = home = [-1] * n
        for u in order:
            above = parent[u]
            if above >= 0 and low[u] >= time[above]:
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
    """Cut off corners of degree 2 down to one edge, then put them back. The polygon has no other cycle
    through all its vertices, so the check at the end proves the result."""
    if len(rows) == 3:
        return list(rows)
    left = {u: set(row) for u, row in rows.items()}
    corners = [u for u, row in rows.items() if len(row) == 2]
    removed = []
    while len(left) > 2:
        v = corners.pop()
        x, y = left.pop(v)
        removed.append((v, x, y))
        for end, other in ((x, y), (y, x)):
            row = left[end]
            row.remove(v)
            if other not in row:
                row.add(other)
            elif len(row) == 2:
                corners.append(end)
    x, y = left
    following = {x: y, y: x}
    for v, x, y in reversed(removed):
        before = x if following[x] == y else y
        following[v], following[before] = following[before], v
    cycle = [min(rows)]
    for _ in range(len(rows) - 1):
        cycle.append(following[cycle[-1]])
    if any(following[u] not in rows[u] for u in cycle):
        raise AssertionError("the oracle's outer cycle leaves the block's edges")
    return cycle
