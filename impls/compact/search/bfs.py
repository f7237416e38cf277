"""Breadth-first search without a queue, in at most 2n + n/63 + 189 bits.

Source: the three-colour algorithm of Hagerup and Kammer, as given in section 1.2 of Hagerup, "Fast
    Breadth-First Search in Still Less Space", arXiv 1812.10950.
Time: O(m + n·log64(n)). A vertex is gray in at most four rounds, so its out-neighbours are scanned at
    most three times and its in-neighbours at most twice.
Space: two bits a vertex, and a summary word for every 63 words of gray bits.

Vertex v has bit v & 63 of word v >> 6 in two bitmaps, `reached` and `gray`: white is in neither, gray
in both, black in `reached` alone. The words of `gray` are the leaves of a 64-ary tree in heap order,
where bit b of node i says whether node 64i + 1 + b is nonzero.

Departure: the paper holds the colours in about n·log2(3) bits and finds each gray vertex in constant
time. Here that takes a walk in the tree, whose height is at most 4 up to 2^30 vertices.
"""

from collections.abc import Iterable, Iterator

from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace


def three_color_bfs(space: Workspace, graph: Graph, source: int) -> Iterator[tuple[int, int]]:
    """Yield `(vertex, depth)` for each vertex that `source` reaches, layer by layer.

    >>> list(three_color_bfs(Workspace(), Graph([[1], [0, 2], [1], []]), 2))
    [(2, 0), (1, 1), (0, 2)]
    """
    for vertex, _, depth in three_color_forest(space, graph, (source,)):
        yield vertex, depth


def three_color_forest(
    space: Workspace, graph: Graph, roots: Iterable[int]
) -> Iterator[tuple[int, int | None, int]]:
    """Yield `(vertex, parent, depth)`, tree after tree, starting one at each root that is still white.

    >>> list(three_color_forest(Workspace(), Graph([[1], [2], []], directed=True), [1, 0, 2]))
    [(1, None, 0), (2, 1, 1), (0, None, 0)]
    """
    adj, in_adj = graph.adj, graph.in_adj
    colors = _Colors(space, graph.n)
    reached = colors.reached
    try:
        for root in roots:
            if (reached[root >> 6] >> (root & 63)) & 1:
                continue
            colors.make_gray(root)
            yield root, None, 0
            depth = 0
            while colors.any_gray():
                depth += 1
                # Exploration. No vertex turns black while it has a white out-neighbour, so a vertex
                # that turns gray in this round has no black in-neighbour, in this tree or an earlier
                # one. Every older gray vertex but the root has one: its parent.
                for u in colors.gray_vertices():
                    if u == root or colors.any_black(in_adj[u]):
                        for v in adj[u]:
                            if not (reached[v >> 6] >> (v & 63)) & 1:
                                colors.make_gray(v)
                                yield v, u, depth
                # Consolidation. It blackens the whole old layer, and the dead ends of the new one.
                for u in colors.gray_vertices():
                    if not colors.any_white(adj[u]):
                        colors.make_black(u)
    finally:
        colors.release()


class _Colors:
    """A colour for each vertex, all white at first, with iteration over the gray ones."""

    __slots__ = ("_first_leaf", "_space", "_tree", "reached")

    def __init__(self, space: Workspace, n: int) -> None:
        leaves = (n + 63) >> 6
        self._space = space
        # Each inner node turns one leaf into 64, so there are ⌈(leaves - 1) / 63⌉ of them.
        self._first_leaf = (leaves + 61) // 63
        self._tree = space.words("gray", self._first_leaf + leaves)
        self.reached = space.words("reached", leaves)

    def make_gray(self, white: int) -> None:
        tree, node, bit = self._tree, self._first_leaf + (white >> 6), 1 << (white & 63)
        self.reached[white >> 6] |= bit
        while node and not tree[node]:
            tree[node] = bit
            node, bit = (node - 1) >> 6, 1 << ((node - 1) & 63)
        tree[node] |= bit

    def make_black(self, gray: int) -> None:
        tree, node, bit = self._tree, self._first_leaf + (gray >> 6), 1 << (gray & 63)
        while node and tree[node] == bit:
            tree[node] = 0
            node, bit = (node - 1) >> 6, 1 << ((node - 1) & 63)
        tree[node] ^= bit

    def any_gray(self) -> bool:
        return self._tree[0] != 0

    def any_white(self, vertices: list[int]) -> bool:
        reached = self.reached
        for v in vertices:  # noqa: SIM110 (any() would build a generator on each call)
            if not (reached[v >> 6] >> (v & 63)) & 1:
                return True
        return False

    def any_black(self, vertices: list[int]) -> bool:
        reached, tree, first_leaf = self.reached, self._tree, self._first_leaf
        for v in vertices:  # noqa: SIM110
            if ((reached[v >> 6] ^ tree[first_leaf + (v >> 6)]) >> (v & 63)) & 1:
                return True
        return False

    def gray_vertices(self) -> Iterator[int]:
        """Each gray vertex once. Those that turn gray meanwhile come once or not at all.

        Of the vertices that were gray, only those already yielded may turn black meanwhile.
        """
        tree, first_leaf = self._tree, self._first_leaf
        node, ahead = 0, tree[0]
        while True:
            if ahead:
                lowest = (ahead & -ahead).bit_length() - 1
                if node < first_leaf:
                    node = (node << 6) + 1 + lowest
                    ahead = tree[node]
                else:
                    ahead &= ahead - 1
                    yield ((node - first_leaf) << 6) | lowest
            elif node:
                # A node's number tells its parent and its place there, so the walk needs no stack.
                node, passed = (node - 1) >> 6, ((node - 1) & 63) + 1
                ahead = (tree[node] >> passed) << passed
            else:
                return

    def release(self) -> None:
        self._space.release(self._tree, self.reached)
