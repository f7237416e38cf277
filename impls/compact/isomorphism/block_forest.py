"""Outerplanar graphs as block-cut trees that hang from their centres, in 9.5n + o(n) bits a graph.

Source: the first two phases of Theorem 32 of Kammer, Meintrup and Sajenko.
Time: O(n + b/64) for n vertices and b bits of colours.
Space: `block_forest_bits`, and `adding_bits` more (30.5n) while it is built. Colours add 3.5n + 2b + o(b).

Each graph is one tree of parentheses: a top node, and below it the centre of each component. A vertex's
children are the blocks that it heads, and a block's are its other vertices, in order round its cycle.
A node has three counts in one unary list: its chords to the head (2 marks a block), to earlier children and
to later ones. The width of its colour, if there are colours, is a fourth, and the prefix sum is its place.
In a central block, which has no head, the edge from the first child to the last counts as a chord.

Departures: every vertex is a node, not only the cut vertices. So all leaves are vertices, the diameter is
even and the centre is one node, with no dummy. It is found from the depths along one tour, not by Lemma 18.
Then each bridge but a central one gives way to its only child, which leaves at most 1.5 nodes a vertex.
"""

from collections.abc import Iterator

from bitwitness.impls.compact.isomorphism.ordinal import color_bits
from bitwitness.impls.compact.isomorphism.tour import BLOCK, CLOSE, VERTEX, Tour, mark_centers, tour_bits
from bitwitness.impls.compact.isomorphism.unary import UnaryList, unary_bits
from bitwitness.impls.compact.succinct.parens import Parens, parens_bits
from bitwitness.impls.compact.support.length_bounds import up_to
from bitwitness.impls.compact.support.storage import BitArray, padded
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace

_BLOCK_MARK = 2


def most_nodes(*graphs: Graph) -> int:
    """A block has an edge, and at least two children."""
    return sum(1 + graph.n + min(graph.n, graph.entries) // 2 for graph in graphs)


def block_forest_bits(*graphs: Graph) -> int:
    """The most that a `BlockForest` keeps."""
    nodes, colors = most_nodes(*graphs), color_bits(*graphs)
    # A block with k children has at most k - 2 chords, so its counts add up to under 2k, or two an edge.
    total = colors + sum(min(2 * graph.n, graph.entries) for graph in graphs)
    shape = padded(2 * nodes) + up_to(parens_bits, 2 * nodes)
    return shape + (unary_bits(4 * nodes, total) + padded(total) if colors else unary_bits(3 * nodes, total))


def adding_bits(*graphs: Graph) -> int:
    """What a `BlockForest` takes besides, while it reads the graphs."""
    walking = max(tour_bits(graph.n, graph.entries) + padded(2 * graph.n) for graph in graphs)
    return walking + sum(padded(graph.n) for graph in graphs)


class BlockForest:
    """The trees of one or two graphs. `parens` holds them, and `tops` are their top nodes.

    >>> forest = BlockForest(Workspace(), Graph([[1], [0]], colors=[5, 6]), Graph([[]]))
    >>> forest.tops, forest.is_block(1), [forest.color(node) for node in forest.parens.children(1)]
    ((0, 8), True, [5, 6])
    """

    __slots__ = ("_bits", "_colors", "_end", "_stride", "colored", "counts", "parens", "tops")

    def __init__(self, space: Workspace, *graphs: Graph) -> None:
        nodes, total = 0, color_bits(*graphs)
        self.colored = total > 0
        self._stride, self._end = 3 + self.colored, 0
        marked = [(graph, BitArray(space, "centres", graph.n)) for graph in graphs]
        for graph, centers in marked:
            mark_centers(space, graph, centers)
            blocks_and_chords = _blocks_and_chords(graph, centers)
            nodes += 1 + graph.n + min(blocks_and_chords, graph.n // 2)
            total += 2 * blocks_and_chords
        self._bits = BitArray(space, "block-cut trees", 2 * nodes)
        self.counts = UnaryList(space, "block-cut trees", self._stride * nodes, total)
        if self.colored:
            self._colors = BitArray(space, "colours", total)
        self.tops = tuple(self._add(space, graph, centers) for graph, centers in marked)
        # Room was set aside for as many blocks as there can be.
        self._bits.length = self._end
        self.parens = Parens(space, "block-cut trees", self._bits)
        self.counts.index()

    def is_block(self, node: int) -> bool:
        return self.counts.span(self._first_count(node))[1] == _BLOCK_MARK

    def color(self, node: int) -> int:
        """A vertex's colour, if the forest is `colored`."""
        return self._colors.read(*self.counts.span(self._first_count(node) + 3))

    def chords(self, node: int) -> tuple[int, int, int]:
        """A vertex's chords to its block's head, to earlier children and to later ones."""
        first = self._first_count(node)
        head, before, after, end = map(self.counts.sum_before, range(first, first + 4))
        return before - head, after - before, end - after

    def release(self) -> None:
        """Give the storage back. The forest cannot be used afterwards."""
        for part in (self.parens, self._bits, self.counts):
            part.release()
        if self.colored:
            self._colors.release()

    def _first_count(self, node: int) -> int:
        return self._stride * self.parens.preorder_rank(node)

    def _add(self, space: Workspace, graph: Graph, centers: BitArray) -> int:
        """Write the graph's tree, release `centers` and give the top node."""
        top, depth = self._end, 0
        tour, left_out = Tour(space, graph), BitArray(space, "open bridges", 2 * graph.n)
        self._open()
        for event, vertex in _from_centers(tour, graph, centers):
            if event == CLOSE:
                depth -= 1
                self._end += not left_out[depth]
                continue
            left_out[depth] = is_bridge = event == BLOCK and depth > 0 and tour.tree.is_bridge(vertex)
            depth += 1
            if event == VERTEX:
                head, before, after = tour.edges_in_block(vertex)
                chords = head if before and after else 0, max(before - 1, 0), max(after - 1, 0)
                self._open(chords, graph.colors[vertex] if graph.colors else 0)
            elif not is_bridge:
                self._open((_BLOCK_MARK, 0, 0))
        self._end += 1
        for part in (tour, left_out, centers):
            part.release()
        return top

    def _open(self, chords: tuple[int, int, int] = (0, 0, 0), color: int = 0) -> None:
        self._bits[self._end] = 1
        self._end += 1
        for count in chords:
            self.counts.append(count)
        if self.colored:
            self._colors.write(self.counts.total, color.bit_length(), color)
            self.counts.append(color.bit_length())


def _blocks_and_chords(graph: Graph, centers: BitArray) -> int:
    """How many the graph's tree has together: one for each independent cycle and each central block.

    There are m - n + c such cycles for c components, and a component has two marks if its centre is a block.
    """
    return graph.entries // 2 - graph.n + sum(centers[vertex] for vertex in range(graph.n))


def _from_centers(tour: Tour, graph: Graph, centers: BitArray) -> Iterator[tuple[int, int]]:
    for root in range(graph.n):
        if centers[root] and not tour.tree.added[root]:
            yield from tour.component(root, next((v for v in graph.adj[root] if centers[v]), None))
