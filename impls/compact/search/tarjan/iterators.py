"""Depth-first search with no stack on a read-only graph, in at most 6n + 2m + o(n + m) bits.

Source: Lemma 10 of Kammer, Meintrup and Sajenko.
Time: O(n + m). `initialize` takes O(degree), and the other operations O(1).
Space: `compact_iterators_bits(n, m)` and n marks, where m counts adjacency entries.

The iterators lie end to end in a static space allocation. That of u is i, the neighbours given so far, then
j, the parent's place in u's list counted from 1, or 0 for no parent.

Departures: `hasNext` is printed inverted. Each field has just the bits of its vertex's degree, half of what a
self-delimiting number needs. In a digraph the parent is found among the in-neighbours.
"""

from collections.abc import Iterable, Iterator, Sequence

from bitwitness.impls.compact.search.tarjan.degrees import best_shift, degree_bits
from bitwitness.impls.compact.search.tarjan.events import Event, order_of
from bitwitness.impls.compact.support.length_bounds import allocation_bits
from bitwitness.impls.compact.support.static_allocation import StaticAllocation
from bitwitness.impls.compact.support.storage import BitArray
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace


def compact_iterators_bits(n: int, m: int) -> int:
    """The most that `CompactIterators` takes for `n` vertices and up to `m` adjacency entries.

    A tree has m = 2n - 2, which gives 9n + o(n).
    """
    return allocation_bits(n, 2 * degree_bits(n, m, best_shift(n, m)))


class CompactIterators:
    """For every vertex, an iterator over its neighbours that also remembers its parent.

    Give `in_adj` for a digraph. Each iterator starts at its first neighbour, with no parent.

    >>> iterators = CompactIterators(Workspace(), [[1], [2, 0], [1]])
    >>> iterators.initialize(1, 0)
    >>> iterators.next(1), iterators.has_next(1), iterators.next(1), iterators.next(1), iterators.parent(1)
    (2, True, 0, None, 0)
    """

    __slots__ = ("_adj", "_in_adj", "_items", "_located", "_start")

    def __init__(
        self, space: Workspace, adj: Sequence[Sequence[int]], in_adj: Sequence[Sequence[int]] | None = None
    ) -> None:
        self._adj = adj
        self._in_adj = adj if in_adj is None else in_adj
        self._items = StaticAllocation(space, "iterators", self._widths)
        self._located: int | None = None
        self._start = 0

    def initialize(self, vertex: int, parent: int | None = None) -> None:
        """Start the vertex's iterator afresh. A `parent` that has no edge to it raises `ValueError`."""
        start, sources = self._locate(vertex), self._in_adj[vertex]
        place = 0 if parent is None else sources.index(parent) + 1
        width = len(self._adj[vertex]).bit_length() + len(sources).bit_length()
        self._items.data.write(start, width, place)

    def has_next(self, vertex: int) -> bool:
        """Whether a neighbour is left."""
        start, degree = self._locate(vertex), len(self._adj[vertex])
        return self._items.data.read(start, degree.bit_length()) < degree

    def next(self, vertex: int) -> int | None:
        """The next neighbour, or None if none is left."""
        start, row, data = self._locate(vertex), self._adj[vertex], self._items.data
        width = len(row).bit_length()
        given = data.read(start, width)
        if given == len(row):
            return None
        data.write(start, width, given + 1)
        return row[given]

    def parent(self, vertex: int) -> int | None:
        """The parent that `initialize` was given."""
        start, sources = self._locate(vertex) + len(self._adj[vertex]).bit_length(), self._in_adj[vertex]
        place = self._items.data.read(start, len(sources).bit_length())
        return sources[place - 1] if place else None

    def release(self) -> None:
        """Give the storage back. The iterators cannot be used afterwards."""
        self._items.release()

    def _widths(self) -> Iterator[int]:
        for targets, sources in zip(self._adj, self._in_adj, strict=True):
            yield len(targets).bit_length() + len(sources).bit_length()

    def _locate(self, vertex: int) -> int:
        # A search stays at a vertex for several operations, which then share one select.
        if vertex != self._located:
            self._start = self._items.span(vertex)[0]
            self._located = vertex
        return self._start


def explore(iterators: CompactIterators, visited: BitArray, root: int) -> Iterator[Event]:
    """The lemma's `explore`: one tree, of the unvisited vertices that `root` reaches."""
    vertex = root
    visited[root] = 1
    iterators.initialize(root)
    yield "label", root
    while True:
        target = iterators.next(vertex)
        if target is None:
            yield "scan", vertex
            parent = iterators.parent(vertex)
            if parent is None:
                return
            yield "retreat", parent, vertex
            vertex = parent
        elif visited[target]:
            yield "nontree", vertex, target
        else:
            yield "tree", vertex, target
            iterators.initialize(target, vertex)
            visited[target] = 1
            yield "label", target
            vertex = target


def explore_all(space: Workspace, graph: Graph, roots: Iterable[int] | None = None) -> Iterator[Event]:
    """The lemma's `exploreAll`: a tree from each root that is still unvisited, by default from 0 to n - 1.

    >>> [event[1] for event in explore_all(Workspace(), Graph([[2], [], [0]])) if event[0] == "label"]
    [0, 2, 1]
    """
    iterators = CompactIterators(space, graph.adj, graph.in_adj)
    visited = BitArray(space, "visited", graph.n)
    try:
        for root in range(graph.n) if roots is None else roots:
            if not visited[root]:
                yield from explore(iterators, visited, root)
    finally:
        visited.release()
        iterators.release()


def iterator_events(space: Workspace, graph: Graph, source: int) -> Iterator[Event]:
    """The source is the only root."""
    return explore_all(space, graph, (source,))


iterator_order = order_of(iterator_events)
