"""Breadth-first search without a queue, in under 2.03n + 320 bits.

Source: the three-colour algorithm of Hagerup and Kammer, as given in section 1.2 of Hagerup, "Fast
    Breadth-First Search in Still Less Space", arXiv 1812.10950.
Time: O(n + m). A vertex is gray in at most four rounds, so its out-neighbours are scanned at most three
    times and its in-neighbours at most twice. Each gray vertex is found in O(1).
Space: a bit for each vertex, and a `ChoiceDict` of the vertices.

Vertex v has bit v & 63 of word v >> 6 in the bitmap `reached`, which is 0 while v is white. The choice
dictionary holds the gray vertices, so a black one is in `reached` alone.

Departure: the paper holds the colours in about n·log2(3) bits, as the searches in hagerup/ do.
"""

from collections.abc import Iterable, Iterator

from bitwitness.impls.compact.succinct.choice_dict import ChoiceDict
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
            while colors.gray:
                depth += 1
                # Exploration. No vertex turns black while it has a white out-neighbour, so a vertex
                # that turns gray in this round has no black in-neighbour, in this tree or an earlier
                # one. Every older gray vertex but the root has one: its parent.
                for u in colors.gray:
                    if u == root or colors.any_black(in_adj[u]):
                        for v in adj[u]:
                            if not (reached[v >> 6] >> (v & 63)) & 1:
                                colors.make_gray(v)
                                yield v, u, depth
                # Consolidation. It blackens the whole old layer, and the dead ends of the new one.
                for u in colors.gray:
                    if not colors.any_white(adj[u]):
                        colors.gray.remove(u)
    finally:
        colors.release()


class _Colors:
    """A colour for each vertex, all white at first. A vertex turns black by leaving `gray`."""

    __slots__ = ("_space", "gray", "reached")

    def __init__(self, space: Workspace, n: int) -> None:
        self._space = space
        self.gray = ChoiceDict(space, "gray", n)
        self.reached = space.words("reached", (n + 63) >> 6)

    def make_gray(self, white: int) -> None:
        self.reached[white >> 6] |= 1 << (white & 63)
        self.gray.insert(white)

    def any_white(self, vertices: list[int]) -> bool:
        reached = self.reached
        for v in vertices:  # noqa: SIM110 (any() would build a generator on each call)
            if not (reached[v >> 6] >> (v & 63)) & 1:
                return True
        return False

    def any_black(self, vertices: list[int]) -> bool:
        reached, is_gray = self.reached, self.gray.contains
        for v in vertices:  # noqa: SIM110
            if (reached[v >> 6] >> (v & 63)) & 1 and not is_gray(v):
                return True
        return False

    def release(self) -> None:
        self.gray.release()
        self._space.release(self.reached)
