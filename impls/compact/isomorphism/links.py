"""A partial embedding: each vertex's two neighbours on an outer cycle, in at most 8.5n + o(n) bits.

Source: the partial embeddings of section 7 of Kammer, Meintrup and Sajenko.
Time: O(n) to build, and O(1) an operation.
Space: `links_bits`.

A link is a place in the vertex's adjacency list, in just the bits that tell those places apart. The pairs lie
end to end, and a unary list of the widths finds them. Two equal links, as at first, mean none.

Departure: the paper marks outer edges. Links let a walk leave a vertex without searching its list.
"""

from bitwitness.impls.compact.isomorphism.unary import UnaryList, unary_bits
from bitwitness.impls.compact.support.storage import BitArray, padded, width_for
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace


def links_bits(n: int, entries: int) -> int:
    """The most that `Links` take. A place in a list of d entries has at most (d + 1)/2 bits."""
    widths = (entries + n) // 2
    return unary_bits(n, widths) + padded(2 * widths)


class Links:
    """Two links for each vertex, on sides 0 and 1.

    >>> links = Links(Workspace(), Graph([[1, 2], [0, 2], [0, 1]]))
    >>> links.put(1, 0, 1)
    >>> links.get(1, 0), links.get(1, 1), links.get(2, 0)
    (2, 0, -1)
    """

    __slots__ = ("_adj", "_located", "_places", "_start", "_widths")

    def __init__(self, space: Workspace, graph: Graph) -> None:
        self._adj = adj = graph.adj
        total = sum(width_for(len(row)) for row in adj)
        self._widths = UnaryList(space, "links", graph.n, total)
        for row in adj:
            self._widths.append(width_for(len(row)))
        self._widths.index()
        self._places = BitArray(space, "links", 2 * total)
        self._located = self._start = 0

    def get(self, vertex: int, side: int) -> int:
        """The neighbour on that side, or -1."""
        start, width = self._locate(vertex)
        places = divmod(self._places.read(start, 2 * width), 1 << width)
        return -1 if places[0] == places[1] else self._adj[vertex][places[side]]

    def put(self, vertex: int, side: int, place: int) -> None:
        """Link the vertex to `adj[vertex][place]`."""
        start, width = self._locate(vertex)
        self._places.write(start + side * width, width, place)

    def release(self) -> None:
        """Give the storage back. The links cannot be used afterwards."""
        self._places.release()
        self._widths.release()

    def _locate(self, vertex: int) -> tuple[int, int]:
        """Where the vertex's links start, and the width of one. Operations in a row share one select."""
        if vertex != self._located:
            self._located, self._start = vertex, 2 * self._widths.sum_before(vertex)
        return self._start, width_for(len(self._adj[vertex]))
