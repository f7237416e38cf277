"""Breadth-first search in linear time and at most n·log2(3) + 33·(log2 n)² + 256 bits.

Source: Hagerup, "Fast Breadth-First Search in Still Less Space", arXiv 1812.10950, section 4.
Time: O((n + m)·t) operations on numbers of O(log n) bits, for the stride t. With no tables, an access to
    a container takes O(1 + its height in the array's tree), and a power of 3 takes O(log log n).
Space: n·log2(3) + 33·(log2 n)²/t + 13·log2(n) + 256 bits. For t = 1 the third term drops out, and with
    no tables only 4.2·log2(n) is left of the two.

With L = log2(n), the array's table has at most (L - 3)/t rows of 24.8·L + 12 bits, and the powers of 3 take
at most 8·L²/t + 8·L. The leftover vertices take under 4.2·L bits more than their share. The array wastes
three bits, and four buffers are padded to whole words.
"""

from collections.abc import Iterable, Iterator

from bitwitness.impls.compact.search.hagerup.colors import Colors
from bitwitness.impls.compact.search.hagerup.containers import BLACK, WHITE
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace


def hagerup_bfs(
    space: Workspace, graph: Graph, source: int, t: int | None = 1, **forced: int
) -> Iterator[tuple[int, int]]:
    """Yield `(vertex, depth)` for each vertex that `source` reaches.

    `t` is that of Theorem 4.2, or None for no tables. `forced` goes to `Colors`.

    >>> list(hagerup_bfs(Workspace(), Graph([[1], [0, 2], [1], []]), 2))
    [(2, 0), (1, 1), (0, 2)]
    """
    for vertex, _, depth in hagerup_forest(space, graph, (source,), t, **forced):
        yield vertex, depth


def hagerup_forest(
    space: Workspace, graph: Graph, roots: Iterable[int], t: int | None = 1, **forced: int
) -> Iterator[tuple[int, int | None, int]]:
    """Yield `(vertex, parent, depth)`, tree after tree, starting one at each root that is still white.

    >>> list(hagerup_forest(Workspace(), Graph([[1], [2], []], directed=True), [1, 0, 2]))
    [(1, None, 0), (2, 1, 1), (0, None, 0)]
    """
    adj, in_adj = graph.adj, graph.in_adj
    colors = Colors(space, graph.n, stride=t, **forced)
    color, gray_if_white = colors.color, colors.gray_if_white
    try:
        for root in roots:
            if not gray_if_white(root):
                continue
            yield root, None, 0
            depth = 0
            while colors.grays:
                depth += 1
                # Exploration, in which μ only falls. A black vertex has no white out-neighbour, so a
                # black in-neighbour tells the old layer from the vertices that turn gray in this round.
                for u in colors.gray_vertices():
                    if u == root or BLACK in map(color, in_adj[u]):
                        for v in adj[u]:
                            if gray_if_white(v):
                                yield v, u, depth
                # Consolidation, in which μ only rises.
                for u in colors.gray_vertices():
                    if WHITE not in map(color, adj[u]):
                        colors.make_black(u)
    finally:
        colors.release()
