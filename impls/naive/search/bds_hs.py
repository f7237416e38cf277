"""Horowitz and Sahni's breadth-depth search with a stack of at most n vertices and n marks.

Source: Chakraborty, Mukherjee and Satti, "Space Efficient Algorithms for Breadth-Depth Search", section 3.
Time: O(n + m).
Space: Θ(n log n) bits.

A stack entry or a mark is one list slot. The paper pushes the "unvisited" neighbours; a vertex counts
as visited from its push, so it enters the stack once and keeps its place there.
"""

from bitwitness.model.graph import Graph


def bds_hs(graph: Graph, source: int) -> list[int]:
    """The expansion order: pop, then push and mark the unmarked neighbours, left to right.

    Below, 1 stays under 2 although 3 meets it again.

    >>> bds_hs(Graph([[1, 2, 3], [], [], [1]], directed=True), 0)
    [0, 3, 2, 1]
    """
    adj = graph.adj
    marked = [False] * graph.n
    marked[source] = True
    stack = [source]
    order = []
    while stack:
        u = stack.pop()
        order.append(u)
        for v in adj[u]:
            if not marked[v]:
                marked[v] = True
                stack.append(v)
    return order
