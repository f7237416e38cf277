"""Outerplanar graphs as block-cut trees that hang from their centres, in 19n + 2b + o(n + b) bits a graph.

Source: the first two phases of Theorem 32 of Kammer, Meintrup and Sajenko.
Time: O(n + b/64) for n vertices and b bits of colours.
Space: `block_forest_bits`, and `adding_bits` more (32n) while a graph is added. Without colours, 17n + o(n).

Each graph is one tree of parentheses: a top node, and below it the centre of each component. A vertex's
children are the blocks that it heads, and a block's are its other vertices, in order round its cycle.
A vertex has three counts in unary: its chords to the head, to earlier children and to later ones. In a
central block, which has no head, the edge from the first child to the last counts as a chord.

Departures: every vertex is a node, not only the cut vertices. So all leaves are vertices, the diameter is
even and the centre is one node, with no dummy. It is found from the depths along one tour, not by Lemma 18.
"""

from collections.abc import Iterator

from bitwitness.impls.compact.gamma.parameters import indexed_bits, padded
from bitwitness.impls.compact.outerplanar.necklace import color_bits, numbers_bits
from bitwitness.impls.compact.outerplanar.tour import BLOCK, CLOSE, Tour, mark_centers, tour_bits
from bitwitness.impls.compact.storage import BitArray
from bitwitness.impls.compact.succinct.parens import Parens, parens_bits
from bitwitness.impls.compact.succinct.rank_select import RankSelect
from bitwitness.impls.compact.trees.bounds import up_to
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace


def forest_sizes(a: Graph, b: Graph) -> tuple[int, int, int]:
    """At most how many nodes, chords and bits of colours there are. Under half a block's edges are chords."""
    nodes = sum(1 + graph.n + min(graph.n, graph.entries // 2) for graph in (a, b))
    return nodes, (a.entries + b.entries) // 4, color_bits(a) + color_bits(b)


def block_forest_bits(a: Graph, b: Graph) -> int:
    """The most that a `BlockForest` keeps."""
    nodes, chords, colors = forest_sizes(a, b)
    shape = 2 * padded(2 * nodes) + up_to(parens_bits, 2 * nodes) + indexed_bits(3 * nodes + 2 * chords + 1)
    return shape + (numbers_bits(nodes, colors) if colors else 0)


def adding_bits(graph: Graph) -> int:
    """What a `BlockForest` takes besides, while it reads the graph."""
    return tour_bits(graph.n, graph.entries) + padded(graph.n)


class _UnaryList:
    """Up to `count` numbers that add up to at most `total`. They are appended, indexed and then read."""

    def __init__(self, space: Workspace, name: str, count: int, total: int) -> None:
        self._space, self._name, self._end = space, name, 0
        self._bits = BitArray(space, name, count + total + 1)
        self._bits[0] = 1

    def append(self, number: int) -> None:
        self._end += number + 1
        self._bits[self._end] = 1

    def index(self) -> None:
        self._index = RankSelect(self._space, self._name, self._bits)

    def sum_before(self, item: int) -> int:
        return self._index.position(item + 1) - item

    def release(self) -> None:
        self._index.release()
        self._bits.release()


class BlockForest:
    """The trees of two graphs. `parens` holds them, and `tops` are their top nodes.

    >>> forest = BlockForest(Workspace(), Graph([[1], [0]], colors=[5, 6]), Graph([[]]))
    >>> forest.tops, forest.is_block(1), [forest.color(node) for node in forest.parens.children(1)]
    ((0, 8), True, [5, 6])
    """

    def __init__(self, space: Workspace, a: Graph, b: Graph) -> None:
        nodes, chords, colors = forest_sizes(a, b)
        self.colored = colors > 0
        self._bits = BitArray(space, "block-cut trees", 2 * nodes)
        self._blocks = BitArray(space, "block nodes", 2 * nodes)
        self._chords = _UnaryList(space, "chords", 3 * nodes, 2 * chords)
        if self.colored:
            self._colors = BitArray(space, "colors", colors)
            self._widths = _UnaryList(space, "colors", nodes, colors)
        self._end = self._colors_end = 0
        self.tops = self._add(space, a), self._add(space, b)
        # Room was set aside for as many blocks as there can be.
        self._bits.length = self._end
        self.parens = Parens(space, "block-cut trees", self._bits)
        self._chords.index()
        if self.colored:
            self._widths.index()

    def is_block(self, node: int) -> bool:
        return self._blocks[node] == 1

    def color(self, node: int) -> int:
        """A vertex's colour, if the forest is `colored`."""
        rank = self.parens.preorder_rank(node)
        start = self._widths.sum_before(rank)
        return self._colors.read(start, self._widths.sum_before(rank + 1) - start)

    def chords(self, node: int) -> tuple[int, int, int]:
        """A vertex's chords to its block's head, to earlier children and to later ones."""
        first = 3 * self.parens.preorder_rank(node)
        head, before, after, end = map(self._chords.sum_before, range(first, first + 4))
        return before - head, after - before, end - after

    def release(self) -> None:
        """Give the storage back. The forest cannot be used afterwards."""
        for part in (self.parens, self._bits, self._blocks, self._chords):
            part.release()
        if self.colored:
            self._colors.release()
            self._widths.release()

    def _add(self, space: Workspace, graph: Graph) -> int:
        top, centers = self._end, BitArray(space, "centers", graph.n)
        mark_centers(space, graph, centers)
        tour = Tour(space, graph)
        self._open()
        for event, vertex in _from_centers(tour, graph, centers):
            if event == CLOSE:
                self._end += 1
            elif event == BLOCK:
                self._blocks[self._end] = 1
                self._open()
            else:
                head, before, after = tour.edges_in_block(vertex)
                chords = head if before and after else 0, max(before - 1, 0), max(after - 1, 0)
                self._open(chords, graph.colors[vertex] if graph.colors else 0)
        self._end += 1
        tour.release()
        centers.release()
        return top

    def _open(self, chords: tuple[int, int, int] = (0, 0, 0), color: int = 0) -> None:
        self._bits[self._end] = 1
        self._end += 1
        for count in chords:
            self._chords.append(count)
        if self.colored:
            self._colors.write(self._colors_end, color.bit_length(), color)
            self._colors_end += color.bit_length()
            self._widths.append(color.bit_length())


def _from_centers(tour: Tour, graph: Graph, centers: BitArray) -> Iterator[tuple[int, int]]:
    for root in range(graph.n):
        if centers[root] and not tour.tree.added[root]:
            yield from tour.component(root, next((v for v in graph.adj[root] if centers[v]), None))
