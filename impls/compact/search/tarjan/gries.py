"""Depth-first search on adjacency arrays in at most n + m/2 bits, and 4n at average degree 8.

Source: Tarjan, ACM TOMS 9(3), 1983, section 3, fifth procedure, after Gries.
Time: O(n + m); each edge is passed once.
Space: kn + ⌊m / 2^k⌋ bits of increments, for the best k ≥ 1.

An increment is 0 for an unlabeled vertex, and otherwise says which edge the vertex last advanced along.
The target field of that edge holds the vertex's parent. The paper leaves the increments' layout open:
here that of v starts at bit kv + ⌊a(v) / 2^k⌋, which leaves room for its degree and needs no index.

Departures: the retreat is printed as assigning f to t(e), and must assign v. The paper calls `i(v) := 1`
needless without loops, but nothing else labels a leaf of the search tree. So an increment also reaches 1
where out(v) is 0.
"""

from collections.abc import Iterator

from bitwitness.impls.compact.search.tarjan.degrees import best_shift, degree_bits
from bitwitness.impls.compact.search.tarjan.events import Event, order_of
from bitwitness.impls.compact.search.tarjan.representations import Arrays
from bitwitness.impls.compact.support.storage import BitArray
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace


class Increments:
    """For each vertex a number up to its degree, or up to 1; all 0 at first.

    >>> space = Workspace()
    >>> increments = Increments(space, Arrays(space, Graph([[1, 1, 1], []], directed=True)))
    >>> increments[0], increments[1] = 3, 1
    >>> increments[0], increments[1]
    (3, 1)
    """

    __slots__ = ("_after", "_bits", "_shift")

    def __init__(self, space: Workspace, arrays: Arrays) -> None:
        n, m = len(arrays.after) - 1, len(arrays.targets)
        self._after = arrays.after
        self._shift = best_shift(n, m, least=1)
        self._bits = BitArray(space, "increments", degree_bits(n, m, self._shift))

    def __getitem__(self, vertex: int) -> int:
        first, shift = self._after[vertex], self._shift
        width = ((self._after[vertex + 1] - first) | 1).bit_length()
        return self._bits.read(shift * vertex + (first >> shift), width)

    def __setitem__(self, vertex: int, increment: int) -> None:
        first, shift = self._after[vertex], self._shift
        width = ((self._after[vertex + 1] - first) | 1).bit_length()
        self._bits.write(shift * vertex + (first >> shift), width, increment)

    def release(self) -> None:
        """Give the storage back."""
        self._bits.release()


def gries_events(space: Workspace, graph: Graph, source: int) -> Iterator[Event]:
    """Search, and verify that the arrays are as they were."""
    arrays = Arrays(space, graph)
    after, targets = arrays.after, arrays.targets
    increments = Increments(space, arrays)
    increments[source] = 1
    yield "label", source
    vertex, parent, edge = source, arrays.null, after[source]
    while True:
        if edge == after[vertex + 1]:
            yield "scan", vertex
            if vertex == source:
                break
            edge = after[parent] + increments[parent] - 1
            vertex, parent, targets[edge] = parent, targets[edge], vertex
            yield "retreat", vertex, targets[edge]
            edge += 1
        elif increments[targets[edge]]:
            yield "nontree", vertex, targets[edge]
            edge += 1
        else:
            yield "tree", vertex, targets[edge]
            increments[vertex] = edge - after[vertex] + 1
            vertex, parent, targets[edge] = targets[edge], vertex, parent
            increments[vertex] = 1
            yield "label", vertex
            edge = after[vertex]
    increments.release()
    arrays.verify()


gries_order = order_of(gries_events)
