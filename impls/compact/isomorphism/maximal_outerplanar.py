"""Isomorphism of triangulated polygons in 29n + o(n) bits, or 30n + 2b + o(n + b) with b bits of colours.

Source: Lemma 28, Theorem 29 and Corollary 30 of Kammer, Meintrup and Sajenko.
Time: O(n + b/64).
Space: `maximal_outerplanar_bits`. The peak is one degree sequence (3n), and for the other graph an
    orientation (9n), a dynamic subgraph (11n), the inner and the outer edges (4n) and the queue (n).

Vertices of degree 2 are cut off one by one. The edge that each leaves behind is inner, and its own two
edges are outer unless they were found inner before. The degrees round the outer cycle then fix the graph.

Departures: the queue takes v and w, not u and w as printed, and the last triangle's third edge is outer
unless it was found inner. Degrees are stored in unary. Colours are added.
"""

from collections.abc import Iterator

from bitwitness.impls.compact.isomorphism.necklace import Necklace, same_necklace
from bitwitness.impls.compact.isomorphism.ordinal import color_bits
from bitwitness.impls.compact.isomorphism.orientation import OUTERPLANAR, Orientation, orientation_bits
from bitwitness.impls.compact.isomorphism.subgraph import DynamicSubgraph, subgraph_bits
from bitwitness.impls.compact.isomorphism.unary import UnaryList, unary_bits
from bitwitness.impls.compact.succinct.choice_dict import ChoiceDict, choice_dict_bits
from bitwitness.impls.compact.support.storage import BitArray, padded
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace


def _sequence_bits(graph: Graph) -> int:
    """The most that a finished `DegreeSequence` takes."""
    n, colors = graph.n, color_bits(graph)
    return unary_bits(n, 2 * n) + (colors and unary_bits(n, colors) + padded(colors))


def degree_sequence_bits(graph: Graph) -> int:
    """The most that a `DegreeSequence` takes while it is built."""
    n, entries, edge_set = graph.n, graph.entries, choice_dict_bits(OUTERPLANAR * graph.n)
    cutting = subgraph_bits(n, entries, OUTERPLANAR) + edge_set + choice_dict_bits(n)
    return orientation_bits(n, entries) + edge_set + max(cutting, _sequence_bits(graph))


def maximal_outerplanar_bits(a: Graph, b: Graph) -> int:
    return max(degree_sequence_bits(a), _sequence_bits(a) + degree_sequence_bits(b))


def outer_edges(space: Workspace, graph: Graph, orientation: Orientation) -> ChoiceDict:
    """Lemma 28: the orientation's numbers of the edges on the outer face."""
    rest, queue = DynamicSubgraph(space, graph, orientation), ChoiceDict(space, "queue", graph.n)
    inner = ChoiceDict(space, "inner edges", orientation.edge_limit)
    outer = ChoiceDict(space, "outer edges", orientation.edge_limit)

    def mark_unless_inner(marked: ChoiceDict, u: int, v: int) -> None:
        edge = orientation.edge(u, v)
        if edge is not None and edge not in inner:
            marked.insert(edge)

    for u, row in enumerate(graph.adj):
        if len(row) == 2:
            queue.insert(u)
    for left in range(graph.n, 2, -1):
        u = queue.pop()
        v, w = rest.neighbors(u)
        mark_unless_inner(inner if left > 3 else outer, v, w)
        for neighbor in (v, w):
            mark_unless_inner(outer, u, neighbor)
            rest.remove_edge(u, neighbor)
            if rest.degree(neighbor) == 2:
                queue.insert(neighbor)
    for part in (rest, queue, inner):
        part.release()
    return outer


def _outer_face(graph: Graph, orientation: Orientation, outer: ChoiceDict) -> Iterator[int]:
    """The vertices in order. Each list is searched once."""
    previous, vertex = -1, 0
    for _ in range(graph.n):
        yield vertex
        for neighbor in graph.adj[vertex]:
            edge = None if neighbor == previous else orientation.edge(vertex, neighbor)
            if edge is not None and edge in outer:
                previous, vertex = vertex, neighbor
                break


class DegreeSequence(Necklace):
    """The degrees and colours round a maximal outerplanar graph.

    >>> sequence = DegreeSequence(Workspace(), Graph([[2, 1, 3], [0, 2], [1, 0, 3], [0, 2]]))
    >>> list(sequence.canonical_form())
    [(0, 2), (0, 3), (0, 2), (0, 3)]
    """

    __slots__ = ("_chords", "_widths")

    def __init__(self, space: Workspace, graph: Graph) -> None:
        orientation = Orientation(space, graph, OUTERPLANAR)
        outer = outer_edges(space, graph, orientation)
        n, colors, total = graph.n, graph.colors, color_bits(graph)
        self.length = n
        self._chords = UnaryList(space, "degrees", n, graph.entries - 2 * n)
        self._widths = widths = UnaryList(space, "colours", n, total) if total else None
        self.colors = BitArray(space, "colours", total)
        for vertex in _outer_face(graph, orientation, outer):
            self._chords.append(len(graph.adj[vertex]) - 2)
            if widths and colors:
                color = colors[vertex]
                self.colors.write(widths.total, color.bit_length(), color)
                widths.append(color.bit_length())
        outer.release()
        orientation.release()
        self._chords.index()
        if widths:
            widths.index()

    def symbol(self, position: int, step: int) -> tuple[int, int]:
        return self._chords.span(position)[1] + 2, position

    def color_span(self, vertex: int) -> tuple[int, int]:
        return self._widths.span(vertex) if self._widths else (0, 0)

    def canonical_form(self) -> Iterator[tuple[int, int]]:
        """Theorem 29: each vertex's colour and degree, in canonical order."""
        start, step = self.least_reading()
        for offset in range(self.length):
            degree, vertex = self.symbol((start + offset * step) % self.length, step)
            yield self.colors.read(*self.color_span(vertex)), degree

    def release(self) -> None:
        self._chords.release()
        self.colors.release()
        if self._widths:
            self._widths.release()


def maximal_outerplanar_iso(space: Workspace, a: Graph, b: Graph) -> bool:
    return a.n == b.n and same_necklace(DegreeSequence(space, a), DegreeSequence(space, b))
