"""Isomorphism of polygons with chords and b bits of colours in all, in at most 48n + 2b + o(n + b) bits.

Source: Lemma 31 of Kammer, Meintrup and Sajenko.
Time: O(n log n + b/64), as a matching parenthesis takes O(log n) to find.
Space: `biconnected_outerplanar_bits`. The peak is two polygons (9n each), one embedding (29n) and n marks.

Round the outer cycle, each vertex writes `)` for each neighbour before it and then `(` for each one after.
The symbol at a position is the distance forward to its match, round the end if need be. That does not
depend on where the walk began, and read backwards with distances backwards it is the mirror image's.
A vertex starts where the distance is the longest possible, and that symbol carries its colour.

Departures: every `)` of a vertex comes before any `(`, or the chords would pair up wrongly. Distances are
forward ones, and count parentheses, not vertices. Outer edges are written too, and take the place of
`[` and `]`. One string serves for both directions.
"""

from collections.abc import Callable, Iterable, Iterator

from bitwitness.impls.compact.gamma.parameters import indexed_bits, padded
from bitwitness.impls.compact.outerplanar.necklace import (
    Necklace,
    color_bits,
    numbers_bits,
    same_necklace,
    stored_numbers,
)
from bitwitness.impls.compact.outerplanar.outer_cycle import Embedding, embedding_bits
from bitwitness.impls.compact.storage import BitArray
from bitwitness.impls.compact.succinct.parens import Parens, parens_bits
from bitwitness.impls.compact.succinct.rank_select import RankSelect
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace


def polygon_bits(n: int, entries: int, colors: int) -> int:
    """The most that a `Polygon` takes, with up to so many vertices, parentheses and bits of colours."""
    # The index shrinks where its blocks grow, so a string just short of a power of two may cost more.
    index = max(parens_bits(min(entries, (1 << width) - 1)) for width in range(entries.bit_length() + 1))
    return padded(entries) + index + indexed_bits(entries) + numbers_bits(n, colors)


def biconnected_outerplanar_bits(a: Graph, b: Graph) -> int:
    polygons = sum(polygon_bits(a.n, a.entries, color_bits(graph)) for graph in (a, b))
    return polygons + embedding_bits(a.n, a.entries) + padded(a.n)


class Polygon(Necklace):
    """The compact Hamilton-distance sequence of a block, which may be a single edge.

    `ends` has each vertex's counts of neighbours before and after it, which add up to `length`.

    >>> triangle = Polygon(Workspace(), 6, [(0, 2), (1, 1), (2, 0)], lambda: (7, 5, 6))
    >>> list(triangle.canonical_form())
    [(5, 0, 2), (6, 1, 1), (7, 2, 0)]
    """

    def __init__(
        self,
        space: Workspace,
        length: int,
        ends: Iterable[tuple[int, int]],
        colors: Callable[[], Iterable[int]],
    ) -> None:
        self.length = length
        self._bits = BitArray(space, "edge parentheses", length)
        self._starts = BitArray(space, "vertex starts", length)
        position = 0
        for before, after in ends:
            self._starts[position] = 1
            for opening in range(position + before, position + before + after):
                self._bits[opening] = 1
            position += before + after
        self._parens = Parens(space, "edge parentheses", self._bits)
        self._vertices = RankSelect(space, "vertex starts", self._starts)
        self.colors = stored_numbers(space, "colors", colors)

    def symbol(self, position: int, step: int) -> tuple[int, int]:
        distance = self._distance(position, step)
        return distance, self._vertices.rank(position + 1) - 1 if distance == self.length - 1 else -1

    def canonical_form(self) -> Iterator[tuple[int, int, int]]:
        """Each vertex's colour and its counts of neighbours before and after, in canonical order."""
        (start, step), length = self.least_reading(), self.length
        while self.symbol(start, step)[1] < 0:
            start = (start + step) % length
        vertex = before = after = 0
        for offset in range(length):
            distance, starting = self.symbol((start + offset * step) % length, step)
            if starting >= 0:
                if offset:
                    yield self.colors[vertex], before, after
                vertex, before, after = starting, 0, 0
            if offset + distance < length:
                after += 1
            else:
                before += 1
        yield self.colors[vertex], before, after

    def release(self) -> None:
        for part in (self.colors, self._vertices, self._parens, self._starts, self._bits):
            part.release()

    def _distance(self, position: int, step: int) -> int:
        parens = self._parens
        match = parens.findclose(position) if parens.opens(position) else parens.findopen(position)
        return (match - position) * step % self.length


def _polygon_of(space: Workspace, graph: Graph) -> Polygon:
    embedding, passed = Embedding(space, graph), BitArray(space, "passed", graph.n)
    embedding.add_component(0)
    adj, colors, block = graph.adj, graph.colors, embedding.tree.block_of(1)

    def ends() -> Iterator[tuple[int, int]]:
        for vertex in embedding.cycle(block):
            before = sum(passed[neighbor] for neighbor in adj[vertex])
            passed[vertex] = 1
            yield before, len(adj[vertex]) - before

    def colors_in_order() -> Iterator[int]:
        return (colors[vertex] for vertex in embedding.cycle(block)) if colors else (0 for _ in adj)

    polygon = Polygon(space, graph.entries, ends(), colors_in_order)
    passed.release()
    embedding.release()
    return polygon


def biconnected_outerplanar_iso(space: Workspace, a: Graph, b: Graph) -> bool:
    return same_necklace(space, a, b, _polygon_of)
