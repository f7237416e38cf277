"""A subgraph of a planar graph that loses and regains vertices and edges, in 6n + 2m + O(1) bits.

Source: Lemma 26 of Kammer, Meintrup and Sajenko, which states the result.
Time: O(n) to build, and O(1) an operation. Listing a vertex's neighbours, which removing the vertex does too,
    takes O(1) for each, and O(1) for each edge that it has lost since its last listing.
Space: `subgraph_bits` for m adjacency entries, beside the `Orientation`. An outerplanar graph takes 3n + 2m.

One bit for each vertex, and one for each number that the orientation may give an edge, say what is removed.
One for each adjacency entry says that listings visit it. A vertex of degree d owns d more bits, in fields as
wide as d: its degree in the subgraph, and above 64 entries a linked list of the words that have one to visit.

Departure: the paper's graphs have cross pointers, and ours do not. So a removed edge stays in its ends' lists
until a listing meets it, and only `add_edge` needs a cross pointer, which the caller gives.
"""

from collections.abc import Iterator

from bitwitness.impls.compact.isomorphism.orientation import Orientation
from bitwitness.impls.compact.support.storage import BitArray, padded
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace

_WORD = 64
# A vertex's fields. Field _HEAD + k links word k, counted from 1, to the next in the list, or holds 0.
_DEGREE, _HEAD = 0, 1


def subgraph_bits(n: int, entries: int, out_degree: int) -> int:
    """What a `DynamicSubgraph` takes, if its orientation has that out-degree."""
    return padded(n) + padded(out_degree * n) + 2 * padded(entries)


class DynamicSubgraph:
    """At first the whole graph. It never has an edge without both its ends.

    >>> space, graph = Workspace(), Graph([[1, 2], [0, 2], [0, 1]])
    >>> subgraph = DynamicSubgraph(space, graph, Orientation(space, graph))
    >>> subgraph.remove_edge(0, 2)
    >>> subgraph.has_edge(2, 0), subgraph.degree(2), list(subgraph.neighbors(0))
    (False, 1, [1])
    """

    __slots__ = ("_adj", "_fields", "_listed", "_orientation", "_removed_edges", "_removed_vertices")

    def __init__(self, space: Workspace, graph: Graph, orientation: Orientation) -> None:
        self._adj, self._orientation = graph.adj, orientation
        self._removed_vertices = BitArray(space, "subgraph", graph.n)
        self._removed_edges = BitArray(space, "subgraph", orientation.edge_limit)
        self._listed = BitArray(space, "subgraph", graph.entries)
        self._fields = BitArray(space, "subgraph", graph.entries)
        start = 0
        for degree in map(len, graph.adj):
            self._fields.write(*_field(start, degree, _DEGREE), degree)
            for word in range(1, -(-degree // _WORD) + 1):
                position, width = _word(start, degree, word)
                self._listed.write(position, width, (1 << width) - 1)
                self._link(start, degree, word - 1, word)
            start += degree

    def has_vertex(self, vertex: int) -> bool:
        return not self._removed_vertices[vertex]

    def has_edge(self, u: int, v: int) -> bool:
        edge = self._orientation.edge(u, v)
        return edge is not None and not self._removed_edges[edge]

    def degree(self, vertex: int) -> int:
        start = self._orientation.first_entry(vertex)
        return self._fields.read(*_field(start, len(self._adj[vertex]), _DEGREE))

    def neighbors(self, vertex: int) -> Iterator[int]:
        """In no useful order. Meanwhile edges may be removed, but the vertex may gain none nor be listed."""
        start, row = self._orientation.first_entry(vertex), self._adj[vertex]
        degree, previous = len(row), 0
        while word := self._following(start, degree, previous):
            position, width = _word(start, degree, word)
            unseen = kept = self._listed.read(position, width)
            while unseen:
                top = unseen.bit_length() - 1
                unseen ^= 1 << top
                neighbor = row[position - start + width - 1 - top]
                if self.has_edge(vertex, neighbor):
                    yield neighbor
                else:
                    kept ^= 1 << top
                    self._listed.write(position, width, kept)
            if kept or degree <= _WORD:
                previous = word
            else:
                self._link(start, degree, previous, self._following(start, degree, word))

    def add_vertex(self, vertex: int) -> None:
        """Put the vertex back, without edges, if it was removed."""
        self._removed_vertices[vertex] = 0

    def remove_vertex(self, vertex: int) -> None:
        """Take the vertex out, with its edges."""
        for neighbor in self.neighbors(vertex):
            self.remove_edge(vertex, neighbor)
        self._removed_vertices[vertex] = 1

    def add_edge(self, u: int, place: int, cross_pointer: int) -> None:
        """Put back the edge to v = `adj[u][place]`, if it was removed. `adj[v][cross_pointer]` is u."""
        v = self._adj[u][place]
        edge = self._orientation.edge(u, v)
        if edge is None or min(place, cross_pointer) < 0 or self._adj[v][cross_pointer] != u:
            raise ValueError(f"places {place} of vertex {u} and {cross_pointer} of {v} are not one edge")
        if not (self.has_vertex(u) and self.has_vertex(v)):
            raise ValueError(f"an end of the edge between {u} and {v} is not in the subgraph")
        if self._removed_edges[edge]:
            self._removed_edges[edge] = 0
            for vertex, entry in ((u, place), (v, cross_pointer)):
                self._change_degree(vertex, 1)
                self._list(vertex, entry)

    def remove_edge(self, u: int, v: int) -> None:
        """Take the edge out, if it is there."""
        edge = self._orientation.edge(u, v)
        if edge is not None and not self._removed_edges[edge]:
            self._removed_edges[edge] = 1
            self._change_degree(u, -1)
            self._change_degree(v, -1)

    def release(self) -> None:
        """Give the storage back; the orientation stays. The subgraph cannot be used afterwards."""
        for part in (self._removed_vertices, self._removed_edges, self._listed, self._fields):
            part.release()

    def _change_degree(self, vertex: int, change: int) -> None:
        position, width = _field(self._orientation.first_entry(vertex), len(self._adj[vertex]), _DEGREE)
        self._fields.write(position, width, self._fields.read(position, width) + change)

    def _list(self, vertex: int, place: int) -> None:
        """Make listings visit the entry."""
        start, degree, word = (
            self._orientation.first_entry(vertex),
            len(self._adj[vertex]),
            place // _WORD + 1,
        )
        if not self._listed.read(*_word(start, degree, word)):
            self._link(start, degree, word, self._following(start, degree, 0))
            self._link(start, degree, 0, word)
        self._listed[start + place] = 1

    def _following(self, start: int, degree: int, word: int) -> int:
        """The listed word after this one, or the first after 0. A vertex's only word is always listed."""
        if degree <= _WORD:
            return int(not word)
        return self._fields.read(*_field(start, degree, _HEAD + word))

    def _link(self, start: int, degree: int, word: int, following: int) -> None:
        if degree > _WORD:
            self._fields.write(*_field(start, degree, _HEAD + word), following)


def _field(start: int, degree: int, number: int) -> tuple[int, int]:
    """The position and width of a field of the vertex whose entries begin at `start`."""
    width = degree.bit_length()
    return start + number * width, width


def _word(start: int, degree: int, word: int) -> tuple[int, int]:
    """The position and width of a word of that vertex's entries, counted from 1."""
    passed = _WORD * (word - 1)
    return start + passed, min(_WORD, degree - passed)
