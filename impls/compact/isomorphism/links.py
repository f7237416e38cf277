"""A partial embedding: each vertex's two neighbours on an outer cycle, in at most 13n + o(n) bits.

Source: the partial embeddings of section 7 of Kammer, Meintrup and Sajenko.
Time: O(n) to build, and O(1) an operation.
Space: `links_bits`.

A link is a place in the vertex's adjacency list, counted from 1, or 0 for none. It has as many bits as the
degree, and the links lie end to end in a static space allocation.

Departure: the paper marks outer edges. Links let a walk leave a vertex without searching its list.
"""

from bitwitness.impls.compact.search.tarjan.iterators import compact_iterators_bits
from bitwitness.impls.compact.support.static_allocation import StaticAllocation
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace


def links_bits(n: int, entries: int) -> int:
    """The most that `Links` take. Their fields are as wide as the iterators'."""
    return compact_iterators_bits(n, entries)


class Links:
    """Two links for each vertex, on sides 0 and 1.

    >>> links = Links(Workspace(), Graph([[1, 2], [0, 2], [0, 1]]))
    >>> links.put(1, 0, 1)
    >>> links.get(1, 0), links.get(1, 1)
    (2, -1)
    """

    __slots__ = ("_adj", "_items")

    def __init__(self, space: Workspace, graph: Graph) -> None:
        self._adj = adj = graph.adj
        self._items = StaticAllocation(space, "links", lambda: (2 * len(row).bit_length() for row in adj))

    def get(self, vertex: int, side: int) -> int:
        """The neighbour on that side, or -1."""
        place = self._items.data.read(*self._field(vertex, side))
        return self._adj[vertex][place - 1] if place else -1

    def put(self, vertex: int, side: int, place: int) -> None:
        """Link the vertex to `adj[vertex][place]`."""
        start, width = self._field(vertex, side)
        self._items.data.write(start, width, place + 1)

    def release(self) -> None:
        """Give the storage back. The links cannot be used afterwards."""
        self._items.release()

    def _field(self, vertex: int, side: int) -> tuple[int, int]:
        start, width = self._items.span(vertex)
        return start + side * (width >> 1), width >> 1
