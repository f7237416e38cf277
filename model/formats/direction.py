"""Reading a graph as directed or undirected against its own word."""

from collections import Counter

from bitwitness.model.graph import Graph, trusted_graph


def with_direction(graph: Graph, directed: bool | None) -> Graph:
    """An edge becomes two arcs; or u→v and v→u become one edge, as often as the commoner occurs.

    Each list keeps its order, and the reverse arcs that it lacked come last.

    >>> with_direction(Graph([[1], [0], [0]], directed=True), False).adj
    [[1, 2], [0], [0]]
    """
    if directed is None or directed == graph.directed:
        return graph
    adj = graph.adj
    if not directed:
        adj = [
            [*forth, *(Counter(back) - Counter(forth)).elements()]
            for forth, back in zip(adj, graph.in_adj, strict=True)
        ]
    return trusted_graph(adj, directed, graph.colors, graph.labels)
