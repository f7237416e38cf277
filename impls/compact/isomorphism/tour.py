"""A walk round the block-cut tree of an outerplanar graph with no stack, in at most 26.5n + o(n) bits.

Source: the traversal in Lemma 25 and Theorem 32 of Kammer, Meintrup and Sajenko.
Time: O(n).
Space: `tour_bits`: an embedding, and two bits of state for each vertex.

The tree has a node for each block and each vertex. The walk leaves a vertex along its own block's cycle,
and the block is finished when that leads to a vertex that is still open, which is the head.
"""

from collections.abc import Iterator

from bitwitness.impls.compact.isomorphism.outer_cycle import Embedding, embedding_bits
from bitwitness.impls.compact.support.storage import BitArray, PackedArray, padded
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace

VERTEX, BLOCK, CLOSE = range(3)
_UNSEEN, _WAITING, _OPEN, _CLOSED = range(4)


def tour_bits(n: int, entries: int) -> int:
    """The most that a `Tour` takes."""
    return embedding_bits(n, entries) + padded(2 * n)


class Tour:
    """Walks each component once.

    >>> "".join("vB)"[event] for event, _ in Tour(Workspace(), Graph([[1], [0, 2], [1]])).component(1))
    'vBv))Bv)))'
    """

    def __init__(self, space: Workspace, graph: Graph) -> None:
        self._adj = graph.adj
        self._embedding = Embedding(space, graph)
        self._states = PackedArray(space, "tour states", graph.n, 2)
        self.tree = self._embedding.tree

    def component(self, root: int, neighbor: int | None = None) -> Iterator[tuple[int, int]]:
        """Yield `(VERTEX, vertex)`, `(BLOCK, first vertex)` and `(CLOSE, -1)`.

        The walk starts at `root`, or else at the block of its edge to `neighbor`.
        """
        self._embedding.add_component(root)
        if neighbor is None:
            yield from self._below(root, None)
            return
        block = self.tree.block_of(neighbor)
        self._open_block(block)
        yield BLOCK, block
        for vertex in self._embedding.cycle(block):
            yield from self._below(vertex, block)
        yield CLOSE, -1

    def edges_in_block(self, vertex: int) -> tuple[int, int, int]:
        """For the vertex just yielded: its edges to the head, to earlier vertices and to later ones."""
        counts = [0] * 4
        for neighbor in self._adj[vertex]:
            counts[self._states[neighbor]] += 1
        return counts[_OPEN], counts[_CLOSED], counts[_WAITING]

    def release(self) -> None:
        """Give the storage back. The tour cannot be used afterwards."""
        self._states.release()
        self._embedding.release()

    def _open_block(self, block: int) -> int:
        """Make the vertices but the head wait, and give the first of them."""
        cycle = self._embedding.cycle(block)
        next(cycle)
        first = next(cycle)
        self._states[first] = _WAITING
        for vertex in cycle:
            self._states[vertex] = _WAITING
        return first

    def _below(self, top: int, skipped: int | None) -> Iterator[tuple[int, int]]:
        tree, states, vertex = self.tree, self._states, top
        while True:
            if states[vertex] != _OPEN:
                states[vertex] = _OPEN
                tree.rewind(vertex)
                yield VERTEX, vertex
            block = tree.next_block(vertex)
            if block is None:
                states[vertex] = _CLOSED
                yield CLOSE, -1
                if vertex == top:
                    return
                vertex = self._embedding.after(vertex)
                if states[vertex] == _OPEN:
                    yield CLOSE, -1
            elif block != skipped:
                vertex = self._open_block(block)
                yield BLOCK, block


def mark_centers(space: Workspace, graph: Graph, centers: BitArray) -> None:
    """Mark each component's central vertex, or the ends of one edge of its central block."""
    tour = Tour(space, graph)
    tree = tour.tree
    for root in range(graph.n):
        if tree.added[root]:
            continue
        vertex, diameter = _deepest_and_diameter(tour.component(root))
        # A deepest node ends a longest path, whose middle is therefore above it.
        for _ in range(diameter // 4):
            vertex = tree.parent(tree.block_of(vertex))
        if diameter % 4:
            vertex = tree.block_of(vertex)
            centers[tree.parent(vertex)] = 1
        centers[vertex] = 1
    tour.release()


def _deepest_and_diameter(events: Iterator[tuple[int, int]]) -> tuple[int, int]:
    depth = greatest = deepest = -1
    # The farthest node passed is `lead + depth` away: up from a deep one, then down to here.
    lead = diameter = 0
    for event, vertex in events:
        depth += -1 if event == CLOSE else 1
        if depth > greatest:
            greatest, deepest = depth, vertex
        if depth >= 0:
            lead = max(lead, greatest - 2 * depth)
            diameter = max(diameter, lead + depth)
    return deepest, diameter
