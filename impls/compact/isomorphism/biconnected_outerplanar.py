"""Isomorphism of polygons with chords in 34n + o(n) bits, or 35n + 2b + o(n + b) with b bits of colours.

Source: Lemma 31 of Kammer, Meintrup and Sajenko.
Time: O(n + b/64).
Space: `biconnected_outerplanar_bits`. Without colours the peak is one polygon (8n) and an embedding (24.5n).

Round the outer cycle, each vertex writes `)` for each neighbour before it and then `(` for each one after.
A position's Hamilton distance is the shorter way to its match, round the end if need be. That does not depend
on where the walk began. A vertex starts where the match lies just behind, and that symbol carries its colour.
A unary list has each vertex's parentheses less one, and then the widths of the colours, if there are any.

Departures: every `)` of a vertex comes before any `(`, or the chords would pair up wrongly. Distances count
parentheses, not vertices. Each is measured once, and a symbol keeps only its direction: the shorter ways are
nested or apart, so their directions fix their lengths. Duval's algorithm, which reads each symbol several
times, then needs no search. Outer edges are written too, and take the place of `[` and `]`. One string serves
for both directions.
"""

from collections.abc import Callable, Iterable, Iterator

from bitwitness.impls.compact.isomorphism.links import links_bits
from bitwitness.impls.compact.isomorphism.necklace import Necklace, same_necklace
from bitwitness.impls.compact.isomorphism.ordinal import color_bits
from bitwitness.impls.compact.isomorphism.outer_cycle import OuterCycle, embedding_bits
from bitwitness.impls.compact.isomorphism.unary import UnaryList, unary_bits
from bitwitness.impls.compact.succinct.parens import Parens, parens_bits
from bitwitness.impls.compact.support.length_bounds import up_to
from bitwitness.impls.compact.support.storage import BitArray, padded
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace

# Up to this many parentheses, scanning for the matches costs less than building an index.
_SCANNED = 32
# The symbols: where the match lies, as seen in the direction of reading.
_JUST_BEHIND, _BEHIND, _AHEAD, _OPPOSITE = range(4)


def _unindexed_bits(n: int, entries: int, colors: int) -> int:
    sizes = unary_bits(n, entries - n) if not colors else unary_bits(2 * n, entries - n + colors)
    return padded(entries) + sizes + padded(colors)


def polygon_bits(n: int, entries: int, colors: int) -> int:
    """The most that a `Polygon` takes, with up to so many vertices, parentheses and bits of colours."""
    return _unindexed_bits(n, entries, colors) + up_to(parens_bits, entries) + padded(entries)


def polygon_of_bits(graph: Graph) -> int:
    """The most that `polygon_of` takes."""
    n, entries = graph.n, graph.entries
    copying = links_bits(n, entries) + padded(n) + _unindexed_bits(n, entries, color_bits(graph))
    return max(embedding_bits(n, entries), copying)


def biconnected_outerplanar_bits(a: Graph, b: Graph) -> int:
    second = _unindexed_bits(a.n, a.entries, color_bits(a)) + polygon_of_bits(b)
    indexed = sum(polygon_bits(graph.n, graph.entries, color_bits(graph)) for graph in (a, b))
    return max(polygon_of_bits(a), second, indexed)


class Polygon(Necklace):
    """The compact Hamilton-distance sequence of a block, which may be a single edge.

    `ends` has each vertex's counts of neighbours before and after it, which add up to `length`.
    `index` must be called before the string is read.

    >>> triangle = Polygon(Workspace(), 6, [(0, 2), (1, 1), (2, 0)], lambda: (7, 5, 6))
    >>> triangle.index()
    >>> list(triangle.canonical_form())
    [(5, 0, 2), (6, 1, 1), (7, 2, 0)]
    """

    __slots__ = ("_ahead", "_bits", "_count", "_opposite", "_parens", "_sizes", "_space")

    def __init__(
        self,
        space: Workspace,
        length: int,
        ends: Iterable[tuple[int, int]],
        colors: Callable[[], Iterable[int]],
    ) -> None:
        self._space, self.length = space, length
        self._parens: Parens | None = None
        self._count = total = 0
        for color in colors():
            self._count += 1
            total += color.bit_length()
        self._bits = BitArray(space, "edge parentheses", length)
        items = 2 * self._count if total else self._count
        self._sizes = sizes = UnaryList(space, "degrees and widths", items, length - self._count + total)
        self.colors = BitArray(space, "colours", total)
        position = 0
        for before, after in ends:
            sizes.append(before + after - 1)
            for opening in range(position + before, position + before + after):
                self._bits[opening] = 1
            position += before + after
        position = 0
        for color in colors() if total else ():
            sizes.append(color.bit_length())
            self.colors.write(position, color.bit_length(), color)
            position += color.bit_length()

    def index(self) -> None:
        length = self.length
        if length > _SCANNED:
            self._parens = Parens(self._space, "edge parentheses", self._bits)
        self._sizes.index()
        self._ahead = BitArray(self._space, "directions", length)
        # Two edges that both halved the string would cross.
        self._opposite: tuple[int, ...] = ()
        for opening in range(length):
            if self._bits[opening]:
                closing = self._match(opening)
                if 2 * (closing - opening) == length:
                    self._opposite = opening, closing
                else:
                    self._ahead[opening if 2 * (closing - opening) < length else closing] = 1

    def symbol(self, position: int, step: int) -> tuple[int, int]:
        direction = self._direction(position, step)
        follows_match = direction == _BEHIND and self._direction(position - step, step) == _AHEAD
        # A single edge has no shorter way, and both its ends start a vertex.
        if follows_match or self.length == 2:
            return _JUST_BEHIND, self._sizes.item_at(position)
        return direction, -1

    def color_span(self, vertex: int) -> tuple[int, int]:
        if not self.colors.length:
            return 0, 0
        start, width = self._sizes.span(self._count + vertex)
        return start - (self.length - self._count), width

    def canonical_form(self) -> Iterator[tuple[int, int, int]]:
        """Each vertex's colour and its counts of neighbours before and after, in canonical order."""
        (start, step), length = self.least_reading(), self.length
        while self.symbol(start, step)[1] < 0:
            start = (start + step) % length
        vertex = before = after = 0
        for offset in range(length):
            position = (start + offset * step) % length
            starting = self.symbol(position, step)[1]
            if starting >= 0:
                if offset:
                    yield self.colors.read(*self.color_span(vertex)), before, after
                vertex, before, after = starting, 0, 0
            if offset + (self._match(position) - position) * step % length < length:
                after += 1
            else:
                before += 1
        yield self.colors.read(*self.color_span(vertex)), before, after

    def release(self) -> None:
        for part in (self.colors, self._sizes, self._bits, self._ahead):
            part.release()
        if self._parens:
            self._parens.release()

    def _direction(self, position: int, step: int) -> int:
        position %= self.length
        if position in self._opposite:
            return _OPPOSITE
        return _AHEAD if self._ahead[position] == (step > 0) else _BEHIND

    def _match(self, position: int) -> int:
        if parens := self._parens:
            return parens.findclose(position) if parens.opens(position) else parens.findopen(position)
        word = self._bits.words[0]
        direction = excess = 1 if (word >> (63 - position)) & 1 else -1
        while excess:
            position += direction
            excess += 1 if (word >> (63 - position)) & 1 else -1
        return position


def polygon_of(space: Workspace, graph: Graph) -> Polygon:
    """That of a biconnected outerplanar graph, not yet indexed."""
    cycle = OuterCycle(space, graph)
    adj, colors, passed = graph.adj, graph.colors, BitArray(space, "passed", graph.n)

    def ends() -> Iterator[tuple[int, int]]:
        for vertex in cycle:
            before = sum(passed[neighbor] for neighbor in adj[vertex])
            passed[vertex] = 1
            yield before, len(adj[vertex]) - before

    def colors_in_order() -> Iterator[int]:
        return (colors[vertex] for vertex in cycle) if colors else (0 for _ in adj)

    polygon = Polygon(space, graph.entries, ends(), colors_in_order)
    passed.release()
    cycle.release()
    return polygon


def biconnected_outerplanar_iso(space: Workspace, a: Graph, b: Graph) -> bool:
    if a.n != b.n or a.entries != b.entries:
        return False
    first, second = polygon_of(space, a), polygon_of(space, b)
    # The indexes are built last, so that they and an embedding are never held together.
    first.index()
    second.index()
    return same_necklace(first, second)
