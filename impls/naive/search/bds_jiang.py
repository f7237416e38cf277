"""Jiang's breadth-depth search with an adaptive stack of 2n + 2 links and n marks.

Source: Chakraborty, Mukherjee and Satti, "Space Efficient Algorithms for Breadth-Depth Search", section 2.
Time: O(n + m).
Space: Θ(n log n) bits.

A link or a mark is one list slot. The paper keeps a doubly linked list and an array that points to
each vertex's node. A vertex has at most one node, so here its number is that position.
"""

from bitwitness.model.graph import Graph

_ABSENT = -1


class AdaptiveStack:
    """A stack of the numbers below `size`, where a push removes the older copy. Each step is O(1).

    >>> stack = AdaptiveStack(3)
    >>> for vertex in (0, 1, 2, 1):
    ...     stack.push(vertex)
    >>> stack.pop(), stack.pop(), stack.pop(), bool(stack)
    (1, 2, 0, False)
    """

    def __init__(self, size: int) -> None:
        # A sentinel above the top and below the bottom closes the list into a ring.
        self._sentinel = size
        self._below = [_ABSENT] * size + [size]
        self._above = [_ABSENT] * size + [size]

    def __bool__(self) -> bool:
        return self._below[self._sentinel] != self._sentinel

    def push(self, vertex: int) -> None:
        if self._below[vertex] != _ABSENT:
            self._unlink(vertex)
        top = self._below[self._sentinel]
        self._below[vertex], self._above[vertex] = top, self._sentinel
        self._above[top] = self._below[self._sentinel] = vertex

    def pop(self) -> int:
        if not self:
            raise IndexError("pop from an empty stack")
        top = self._below[self._sentinel]
        self._unlink(top)
        return top

    def _unlink(self, vertex: int) -> None:
        below, above = self._below[vertex], self._above[vertex]
        self._above[below], self._below[above] = above, below
        self._below[vertex] = self._above[vertex] = _ABSENT


def bds_jiang(graph: Graph, source: int) -> list[int]:
    """The expansion order: pop, then push every neighbour not yet expanded, left to right.

    Below, expanding 3 lifts 1 above 2.

    >>> bds_jiang(Graph([[1, 2, 3], [], [], [1]], directed=True), 0)
    [0, 3, 1, 2]
    """
    adj = graph.adj
    expanded = [False] * graph.n
    stack = AdaptiveStack(graph.n)
    stack.push(source)
    order = []
    while stack:
        u = stack.pop()
        expanded[u] = True
        order.append(u)
        for v in adj[u]:
            if not expanded[v]:
                stack.push(v)
    return order
