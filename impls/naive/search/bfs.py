"""Breadth-first search with a queue of at most n entries and n labels.

Source: Tarjan, "Space-Efficient Implementations of Graph Search Methods", section 2, the queue version.
Time: O(n + m).
Space: Θ(n log n) bits.

A label is one list slot. Where the paper queues bare vertices, an entry here is (vertex, parent,
depth), so that one search gives the order, the layers and the forest.
"""

from collections import deque
from collections.abc import Iterable, Iterator

from bitwitness.model.graph import Graph

_Visit = tuple[int, int | None, int]


def bfs(graph: Graph, source: int) -> list[list[int]]:
    """The vertices that `source` reaches, grouped by their distance from it.

    >>> bfs(Graph([[2, 1], [0, 3], [0], [1], []]), 0)
    [[0], [2, 1], [3]]
    """
    layers: list[list[int]] = []
    for vertex, _, depth in _visits(graph, [source]):
        if depth == len(layers):
            layers.append([])
        layers[depth].append(vertex)
    return layers


def bfs_order(graph: Graph, source: int) -> list[int]:
    """The vertices that `source` reaches, as they leave the queue.

    >>> bfs_order(Graph([[2, 1], [0, 3], [0], [1], []]), 0)
    [0, 2, 1, 3]
    """
    return [vertex for vertex, _, _ in _visits(graph, [source])]


def bfs_forest(graph: Graph, roots: list[int]) -> list[list[int | None]]:
    """`[vertex, parent, depth]` for every vertex; each tree starts at the first unreached of `roots`.

    >>> bfs_forest(Graph([[1], [2], []], directed=True), [1, 2, 0])
    [[1, None, 0], [2, 1, 1], [0, None, 0]]
    """
    return [list(visit) for visit in _visits(graph, roots)]


def bfs_events(graph: Graph, source: int) -> list[list[str | int]]:
    """Every step of the search. A tree edge is the first entry for a vertex in its parent's list.

    >>> bfs_events(Graph([[1, 1], []], directed=True), 0)
    [['label', 0], ['tree', 0, 1], ['label', 1], ['nontree', 0, 1], ['scan', 0], ['scan', 1]]
    """
    parents = {vertex: parent for vertex, parent, _ in _visits(graph, [source])}
    events: list[list[str | int]] = [["label", source]]
    for u in list(parents):
        for v in graph.adj[u]:
            if parents[v] == u:
                parents[v] = None
                events += [["tree", u, v], ["label", v]]
            else:
                events.append(["nontree", u, v])
        events.append(["scan", u])
    return events


def _visits(graph: Graph, roots: Iterable[int]) -> Iterator[_Visit]:
    adj = graph.adj
    labeled = [False] * graph.n
    queue: deque[_Visit] = deque()
    for root in roots:
        if labeled[root]:
            continue
        labeled[root] = True
        queue.append((root, None, 0))
        while queue:
            u, _, depth = visit = queue.popleft()
            yield visit
            for v in adj[u]:
                if not labeled[v]:
                    labeled[v] = True
                    queue.append((v, u, depth + 1))
