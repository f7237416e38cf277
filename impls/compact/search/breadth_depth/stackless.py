"""Both breadth-depth searches without a stack, in 2N + 2n + o(N + n) bits for pointers of N ≤ 1.5(m + n).

Source: Lemma 1 and sections 2.3 and 3.2 of Chakraborty, Mukherjee and Satti, arXiv 1906.07874.
Time: O(m + n).
Space: a bit for each vertex, and a `StaticAllocation` with an item of about 2·log2(degree) bits for each.

An item is a progress pointer, which counts the out-neighbours still to scan from the right, and then a
parent pointer into the in-neighbours. For an undirected graph those lists are the same.

Departure: Horowitz and Sahni's search pushes a child at the leftmost of its parallel arcs, and the two
pointers alone do not tell a scan from the right which one that is. So until a vertex is expanded, its
progress pointer counts the arcs from its parent that the scan has yet to pass.
"""

from collections.abc import Iterator

from bitwitness.impls.compact.search.breadth_depth.layout import pointer_widths
from bitwitness.impls.compact.support.static_allocation import StaticAllocation
from bitwitness.impls.compact.support.storage import BitArray, width_for
from bitwitness.model.graph import Adjacency, Graph
from bitwitness.model.workspace import Workspace


def stackless(space: Workspace, graph: Graph, source: int, *, siblings: bool) -> Iterator[int]:
    """Yield the expansion order: Horowitz and Sahni's if `siblings`, else Jiang's.

    >>> graph = Graph([[1, 2, 1], [], []], directed=True)
    >>> [list(stackless(Workspace(), graph, 0, siblings=siblings)) for siblings in (False, True)]
    [[0, 1, 2], [0, 2, 1]]
    """
    tree = _Tree(space, graph, siblings)
    try:
        tree.reached[source] = 1
        yield from (_horowitz_sahni if siblings else _jiang)(tree, graph.adj, source)
    finally:
        tree.release()


class _Tree:
    """The vertices reached, and the two pointers of each."""

    def __init__(self, space: Workspace, graph: Graph, siblings: bool) -> None:
        self.reached = BitArray(space, "reached", graph.n)
        self._in_adj = graph.in_adj
        self._items = StaticAllocation(
            space, "pointers", lambda: (sum(pointer_widths(graph, v, siblings)) for v in range(graph.n))
        )

    def attach(self, vertex: int, parent: int, progress: int) -> None:
        self.reached[vertex] = 1
        row = self._in_adj[vertex]
        self._items[vertex] = (progress << width_for(len(row))) | row.index(parent)

    def parent(self, vertex: int) -> int:
        row = self._in_adj[vertex]
        return row[self._items[vertex] & ((1 << width_for(len(row))) - 1)]

    def progress(self, vertex: int) -> int:
        return self._items[vertex] >> width_for(len(self._in_adj[vertex]))

    def set_progress(self, vertex: int, progress: int) -> None:
        start, length = self._items.span(vertex)
        self._items.data.write(start, length - width_for(len(self._in_adj[vertex])), progress)

    def arcs(self, parent: int, vertex: int) -> int:
        return self._in_adj[vertex].count(parent)

    def release(self) -> None:
        self.reached.release()
        self._items.release()


def _jiang(tree: _Tree, adj: Adjacency, source: int) -> Iterator[int]:
    u, left = source, len(adj[source])
    yield u
    while left or u != source:
        if not left:
            u = tree.parent(u)
            left = tree.progress(u)
            continue
        left -= 1
        v = adj[u][left]
        if not tree.reached[v]:
            tree.set_progress(u, left)
            tree.attach(v, u, 0)
            u, left = v, len(adj[v])
            yield u


def _horowitz_sahni(tree: _Tree, adj: Adjacency, source: int) -> Iterator[int]:
    u, left = source, _claim_children(tree, adj, source)
    yield u
    while left or u != source:
        if not left:
            u = tree.parent(u)
            left = tree.progress(u)
            continue
        left -= 1
        v = adj[u][left]
        if v == source or tree.parent(v) != u:
            continue
        if arcs := tree.progress(v) - 1:
            tree.set_progress(v, arcs)
        else:
            tree.set_progress(u, left)
            u, left = v, _claim_children(tree, adj, v)
            yield u


def _claim_children(tree: _Tree, adj: Adjacency, u: int) -> int:
    """Attach the unreached out-neighbours of `u`, and say how much of its list to scan for them."""
    left = 0
    for v in adj[u]:
        if not tree.reached[v]:
            tree.attach(v, u, tree.arcs(u, v))
            left = len(adj[u])
    return left
