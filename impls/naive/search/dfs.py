"""Depth-first search with a stack of at most n adjacency positions and n labels.

Source: Tarjan, "Space-Efficient Implementations of Graph Search Methods", section 3, the edge stack.
Time: O(n + m).
Space: Θ(n log n) bits.

A label is one list slot. The stack holds the tree path, each edge as its source and its position in
the source's list. The paper's retreat is guarded by `e ≠ null`, a misprint for `e = null`: the search
retreats when a list is used up. The retreat along a nontree edge is not reported.
"""

from collections.abc import Iterator

from bitwitness.model.graph import Graph

_Event = tuple[str, int] | tuple[str, int, int]


def dfs_order(graph: Graph, source: int) -> list[int]:
    """The vertices that `source` reaches, in preorder.

    >>> dfs_order(Graph([[1, 2], [3], [], []], directed=True), 0)
    [0, 1, 3, 2]
    """
    return [event[1] for event in _events(graph, source) if event[0] == "label"]


def dfs_events(graph: Graph, source: int) -> list[list[str | int]]:
    """Every step of the search, with one tree or nontree event per adjacency entry that it reaches.

    >>> dfs_events(Graph([[0, 1], []], directed=True), 0)[:4]
    [['label', 0], ['nontree', 0, 0], ['tree', 0, 1], ['label', 1]]
    """
    return [list(event) for event in _events(graph, source)]


def _events(graph: Graph, source: int) -> Iterator[_Event]:
    adj = graph.adj
    labeled = [False] * graph.n
    labeled[source] = True
    yield "label", source
    stack: list[tuple[int, int]] = []
    u, position = source, 0
    while True:
        if position < len(adj[u]):
            v = adj[u][position]
            if labeled[v]:
                yield "nontree", u, v
                position += 1
            else:
                yield "tree", u, v
                labeled[v] = True
                yield "label", v
                stack.append((u, position))
                u, position = v, 0
        else:
            yield "scan", u
            if not stack:
                return
            parent, position = stack.pop()
            yield "retreat", parent, u
            u, position = parent, position + 1
