"""Finds the edge between two vertices of a planar graph in O(1) time, in n + 2m + o(n + m) bits.

Source: the orientation in Lemma 26 of Kammer, Meintrup and Sajenko.
Time: O(n) to build, and O(1) an operation.
Space: `orientation_bits` for m adjacency entries, and 2n + m + o(n) more while it is built.

Every planar graph has a vertex of degree at most 5, and every outerplanar one at most 2. Such vertices are
taken away one by one, and the edges that a vertex still has when it goes are the ones that leave it.

A vertex of degree d owns d bits. They list the places of its leaving edges, counted from 1, if those fit.
Otherwise d is small, and each bit says whether one edge leaves.
"""

from collections.abc import Iterator
from functools import lru_cache

from bitwitness.impls.compact.isomorphism.unary import UnaryList, unary_bits
from bitwitness.impls.compact.succinct.choice_dict import ChoiceDict
from bitwitness.impls.compact.support.storage import BitArray, padded
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace

PLANAR, OUTERPLANAR = 5, 2


def orientation_bits(n: int, entries: int) -> int:
    """The most that a finished `Orientation` takes."""
    return unary_bits(n, entries) + padded(entries)


class Orientation:
    """Directs a simple graph so that at most `out_degree` edges leave a vertex, or raises `ValueError`.

    The edges get different numbers below `edge_limit`. `first_entry(vertex)` is how many adjacency entries
    the earlier vertices have.

    >>> orientation = Orientation(Workspace(), Graph([[1], [0, 2], [1]]), OUTERPLANAR)
    >>> orientation.edge(0, 1), orientation.edge(1, 0), orientation.edge(1, 2), orientation.edge(0, 2)
    (2, 2, 4, None)
    """

    __slots__ = ("_adj", "_degrees", "_leaving", "_out_degree", "edge_limit", "first_entry")

    def __init__(self, space: Workspace, graph: Graph, out_degree: int = PLANAR) -> None:
        self._adj, self._out_degree = graph.adj, out_degree
        self.edge_limit = out_degree * graph.n
        self._degrees = UnaryList(space, "orientation", graph.n, graph.entries)
        for row in graph.adj:
            self._degrees.append(len(row))
        self._degrees.index()
        # Callers stay at a few vertices for several operations, which then share one select.
        self.first_entry = lru_cache(maxsize=4)(self._degrees.sum_before)
        self._leaving = BitArray(space, "orientation", graph.entries)
        if self._peel(space, graph) < graph.n:
            self.release()
            raise ValueError(f"the graph has a subgraph whose degrees are all above {out_degree}")

    def edge(self, u: int, v: int) -> int | None:
        """The number of the edge between two vertices, or None if there is none."""
        for source, target in ((u, v), (v, u)):
            row = self._adj[source]
            for number, place in enumerate(self._leaving_places(source), self._out_degree * source):
                if row[place] == target:
                    return number
        return None

    def release(self) -> None:
        """Give the storage back. The orientation cannot be used afterwards."""
        self._leaving.release()
        self._degrees.release()

    def _peel(self, space: Workspace, graph: Graph) -> int:
        """Direct the edges, and give the number of vertices that could be taken away."""
        adj, out_degree, taken = self._adj, self._out_degree, 0
        lost = BitArray(space, "lost neighbours", graph.entries)
        gone, ready = BitArray(space, "gone", graph.n), ChoiceDict(space, "ready", graph.n)
        for vertex, row in enumerate(adj):
            if len(row) <= out_degree:
                ready.insert(vertex)
        while ready:
            vertex = ready.pop()
            gone[vertex], taken, row = 1, taken + 1, adj[vertex]
            places = [place for place, neighbor in enumerate(row) if not gone[neighbor]]
            self._store_places(vertex, places)
            for place in places:
                neighbor = row[place]
                start, degree = self.first_entry(neighbor), len(adj[neighbor])
                count = lost.read(start, degree.bit_length()) + 1
                lost.write(start, degree.bit_length(), count)
                if degree - count == out_degree:
                    ready.insert(neighbor)
        for part in (lost, gone, ready):
            part.release()
        return taken

    def _store_places(self, vertex: int, places: list[int]) -> None:
        start, degree = self.first_entry(vertex), len(self._adj[vertex])
        width = degree.bit_length()
        if self._out_degree * width > degree:
            self._leaving.write(start, degree, sum(1 << place for place in places))
        else:
            for number, place in enumerate(places):
                self._leaving.write(start + number * width, width, place + 1)

    def _leaving_places(self, vertex: int) -> Iterator[int]:
        start, degree = self.first_entry(vertex), len(self._adj[vertex])
        width = degree.bit_length()
        if self._out_degree * width > degree:
            marks = self._leaving.read(start, degree)
            while marks:
                place = marks.bit_length() - 1
                marks ^= 1 << place
                yield place
        else:
            for number in range(self._out_degree):
                if place := self._leaving.read(start + number * width, width):
                    yield place - 1
