"""The blocks and cut vertices of a simple graph with m edges, in at most 8n + 4m + o(n + m) bits.

Source: Lemma 25 of Kammer, Meintrup and Sajenko, which states the result. The construction is a chain
    decomposition of the depth-first tree of their Lemma 10.
Time: O(n + m).
Space: `block_cut_bits`. An outerplanar graph takes at most 16n + o(n).

A block's head is its vertex nearest the root. The head has one child in the block, the block's first
vertex, and one bit marks that. The rest of the block is what hangs below it without passing another mark.
So every vertex but a root has one block of its own, that of the edge to its parent, and heads its others.

In preorder, each vertex follows its back edges down and climbs from there until it meets a covered vertex.
Such a path is an ear. A vertex is first if an ear returns through it to its own start, or if none covers it.

Departure: no cross pointers are needed, since a vertex's list is searched only O(1) times.
"""

from collections.abc import Iterator
from itertools import islice

from bitwitness.impls.compact.search.tarjan.iterators import (
    CompactIterators,
    compact_iterators_bits,
    explore,
)
from bitwitness.impls.compact.support.storage import BitArray, padded
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace


def block_cut_bits(n: int, entries: int) -> int:
    """The most that a `BlockCutTree` takes."""
    return compact_iterators_bits(n, entries) + 3 * padded(n)


class BlockCutTree:
    """The blocks of the components added so far. A block is named by its first vertex.

    Each vertex has one iterator, so only one traversal may be under way at a vertex.

    >>> tree = BlockCutTree(Workspace(), Graph([[1, 2], [0, 2], [0, 1, 3], [2]]))
    >>> list(tree.add_component(0))
    [(0, 1, 0)]
    >>> [(tree.parent(v), list(tree.members(v))) for v in range(4) if tree.first[v]]
    [(0, [1, 2]), (2, [3])]
    """

    __slots__ = ("_adj", "_covered", "_iterators", "added", "first")

    def __init__(self, space: Workspace, graph: Graph) -> None:
        self._adj = graph.adj
        self._iterators = CompactIterators(space, graph.adj)
        self.added = BitArray(space, "visited", graph.n)
        self.first = BitArray(space, "first vertices", graph.n)
        self._covered = BitArray(space, "covered", graph.n)

    def add_component(self, root: int) -> Iterator[tuple[int, int, int]]:
        """Yield each ear that has an inner vertex: its start, its first edge's place there, and its end."""
        for _ in explore(self._iterators, self.added, root):
            pass
        covered = self._covered
        for start in self._preorder(root, whole=True):
            if not covered[start]:
                covered[start] = 1
                self.first[start] = int(start != root)
            for place, end in enumerate(self._adj[start]):
                if covered[end] or self.parent(end) == start:
                    continue
                last = end
                while not covered[end]:
                    covered[end] = 1
                    last, end = end, self.parent(end)
                if end == start:
                    self.first[last] = 1
                yield start, place, end

    def parent(self, vertex: int) -> int:
        """The parent in the depth-first tree, or -1. That of a first vertex is its block's head."""
        parent = self._iterators.parent(vertex)
        return -1 if parent is None else parent

    def block_of(self, vertex: int) -> int:
        """The own block of a vertex that is not a root, in time linear in the block's size."""
        while not self.first[vertex]:
            vertex = self.parent(vertex)
        return vertex

    def members(self, block: int) -> Iterator[int]:
        """A block's vertices, the head apart."""
        return self._preorder(block, whole=False)

    def is_bridge(self, block: int) -> bool:
        return next(islice(self.members(block), 1, None), None) is None

    def rewind(self, vertex: int) -> None:
        """Make `next_block` start afresh."""
        self._iterators.initialize(vertex, self._iterators.parent(vertex))

    def next_block(self, vertex: int) -> int | None:
        """Another block that the vertex heads, or None."""
        while (child := self._iterators.next(vertex)) is not None:
            if self.first[child] and self.parent(child) == vertex:
                break
        return child

    def is_cut(self, vertex: int) -> bool:
        self.rewind(vertex)
        if self.parent(vertex) < 0:
            self.next_block(vertex)
        return self.next_block(vertex) is not None

    def release(self) -> None:
        """Give the storage back. The tree cannot be used afterwards."""
        for part in (self._iterators, self.added, self.first, self._covered):
            part.release()

    def _preorder(self, top: int, *, whole: bool) -> Iterator[int]:
        iterators, vertex = self._iterators, top
        self.rewind(top)
        yield top
        while True:
            child = iterators.next(vertex)
            if child is None:
                if vertex == top:
                    return
                vertex = self.parent(vertex)
            elif (whole or not self.first[child]) and iterators.parent(child) == vertex:
                iterators.initialize(child, vertex)
                vertex = child
                yield vertex


def is_biconnected(space: Workspace, graph: Graph) -> bool:
    """Whether one block has all the vertices, and they are at least three."""
    if graph.n < 3:
        return False
    tree = BlockCutTree(space, graph)
    for _ in tree.add_component(0):
        pass
    verdict = all(tree.added[v] for v in range(graph.n)) and sum(tree.first[v] for v in range(graph.n)) == 1
    tree.release()
    return verdict


def blocks(space: Workspace, graph: Graph) -> Iterator[tuple[int, int]]:
    """Yield `(vertex, block number)`, block after block, and then `(vertex, -1)` for each cut vertex."""
    tree = BlockCutTree(space, graph)
    try:
        for root in range(graph.n):
            if not tree.added[root]:
                for _ in tree.add_component(root):
                    pass
        for number, block in enumerate(v for v in range(graph.n) if tree.first[v]):
            yield tree.parent(block), number
            for vertex in tree.members(block):
                yield vertex, number
        yield from ((vertex, -1) for vertex in range(graph.n) if tree.is_cut(vertex))
    finally:
        tree.release()
