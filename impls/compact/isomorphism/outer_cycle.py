"""The Hamilton cycle of every block of an outerplanar graph, in at most 24.5n + o(n) bits.

Source: section 7 of Kammer, Meintrup and Sajenko, which takes this partial embedding as given.
Time: O(n).
Space: `embedding_bits`: a block-cut tree and the links.

A block grows ear by ear. The ends of an ear with an inner vertex are neighbours on the cycle so far, or
there would be a K2,3 minor, so the ear takes the place of the edge between them. Other ears are chords.
A vertex keeps links for its own block alone; a walk round a block never needs the head's.

An ear that ends at a vertex replaces one of its links to an ancestor by a link to a child. That happens
at most twice, which pays for searching its list.

Departure: the algorithm that the paper cites for this needs cross pointers. This one reads plain lists.
"""

from collections.abc import Iterator

from bitwitness.impls.compact.isomorphism.blocks import BlockCutTree, block_cut_bits
from bitwitness.impls.compact.isomorphism.links import Links, links_bits
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace

_NEXT, _PREVIOUS = 0, 1


def embedding_bits(n: int, entries: int) -> int:
    """The most that an `Embedding` takes."""
    return block_cut_bits(n, entries) + links_bits(n, entries)


class Embedding:
    """A `BlockCutTree` with a cycle round each block. A bridge counts as a cycle of two vertices.

    >>> embedding = Embedding(Workspace(), Graph([[2, 1, 3], [0, 2], [1, 0, 3], [0, 2]]))
    >>> embedding.add_component(0)
    >>> list(embedding.cycle(embedding.tree.block_of(1)))
    [0, 1, 2, 3]
    """

    __slots__ = ("_adj", "links", "tree")

    def __init__(self, space: Workspace, graph: Graph) -> None:
        self._adj = graph.adj
        self.tree = BlockCutTree(space, graph)
        self.links = Links(space, graph)

    def add_component(self, root: int) -> None:
        adj, links = self._adj, self.links
        for start, place, end in self.tree.add_component(root):
            upward = _PREVIOUS if links.get(end, _NEXT) == start else _NEXT
            below, vertex = start, adj[start][place]
            while vertex != end:
                above = self.tree.parent(vertex)
                links.put(vertex, upward, adj[vertex].index(above))
                links.put(vertex, 1 - upward, adj[vertex].index(below))
                below, vertex = vertex, above
            if end != start:
                links.put(end, 1 - upward, adj[end].index(below))
                if links.get(start, upward) == end:
                    links.put(start, upward, place)

    def after(self, vertex: int) -> int:
        """The next vertex round the vertex's own block."""
        following = self.links.get(vertex, _NEXT)
        return following if following >= 0 else self.tree.parent(vertex)

    def after_head(self, block: int) -> int:
        """The vertex that follows the head, in time linear in the block's size."""
        head, vertex = self.tree.parent(block), block
        while (previous := self.links.get(vertex, _PREVIOUS)) not in (head, -1):
            vertex = previous
        return vertex

    def cycle(self, block: int) -> Iterator[int]:
        """A block's vertices in order, from its head."""
        head, vertex = self.tree.parent(block), self.after_head(block)
        yield head
        while vertex != head:
            yield vertex
            vertex = self.after(vertex)

    def release(self) -> None:
        """Give the storage back. The embedding cannot be used afterwards."""
        self.links.release()
        self.tree.release()


class OuterCycle:
    """The Hamilton cycle of a biconnected graph, from vertex 0. Once it is found, only the links are kept.

    >>> list(OuterCycle(Workspace(), Graph([[2, 1, 3], [0, 2], [1, 0, 3], [0, 2]])))
    [0, 1, 2, 3]
    """

    __slots__ = ("_links", "_second")

    def __init__(self, space: Workspace, graph: Graph) -> None:
        embedding = Embedding(space, graph)
        embedding.add_component(0)
        self._links, self._second = embedding.links, embedding.after_head(embedding.tree.block_of(1))
        embedding.tree.release()

    def __iter__(self) -> Iterator[int]:
        yield 0
        vertex = self._second
        while vertex:
            yield vertex
            vertex = self._links.get(vertex, _NEXT)

    def release(self) -> None:
        """Give the storage back. The cycle cannot be used afterwards."""
        self._links.release()


def outer_cycle(space: Workspace, graph: Graph) -> Iterator[int]:
    """Yield the Hamilton cycle of a biconnected outerplanar graph."""
    cycle = OuterCycle(space, graph)
    try:
        yield from cycle
    finally:
        cycle.release()
