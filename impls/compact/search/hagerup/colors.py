"""Three colours a vertex in n·log2(3) + 33·(log2 n)² + 256 bits, with iteration over the gray vertices.

Source: Hagerup, "Fast Breadth-First Search in Still Less Space", arXiv 1812.10950, sections 3 and 4.1.
Time: O(1) amortised for a colour and for a step of an iteration, times the stride of the tables.
Space: the chain, the powers of 3, and two bits for each of the under q vertices that fill no container.

Vertex v has place v mod q in container ⌊v / q⌋ + 1. A compact container turns regular when its gray list
overflows. A regular one is held loose, in one number of 2q bits, while an iteration is in it, and leaves
compact if its gray vertices fit the list.
"""

from collections.abc import Iterator

from bitwitness.impls.compact.search.hagerup.chain import Chain
from bitwitness.impls.compact.search.hagerup.containers import (
    BLACK,
    GRAY,
    WHITE,
    Layout,
    Powers,
    marked_places,
)
from bitwitness.impls.compact.support.storage import BitArray
from bitwitness.model.workspace import Workspace


class Colors:
    """A colour for each of `n` vertices, which goes from white to gray to black.

    `stride` is t of Theorem 4.2, or None for no tables. `size` and `capacity` are those of `Layout`.

    >>> colors = Colors(Workspace(), 1000)
    >>> colors.gray_if_white(7), colors.gray_if_white(7), list(colors.gray_vertices())
    (True, False, [7])
    """

    def __init__(
        self,
        space: Workspace,
        n: int,
        stride: int | None = 1,
        size: int | None = None,
        capacity: int | None = None,
    ) -> None:
        self.layout = layout = Layout(n, size, capacity)
        self.chain = Chain(space, layout, stride)
        self.grays = 0
        self._powers = Powers(space, layout.size, stride)
        self._size, self._contained = layout.size, layout.count * layout.size
        # Place j is 2j bits from the low end, as in a loose container.
        self._rest_bits = 2 * (n - self._contained)
        self._rest = BitArray(space, "leftover colours", self._rest_bits)
        self._rest.write(0, self._rest_bits, (1 << self._rest_bits) // 3 * WHITE)
        self._loose_number = self._loose = 0

    def color(self, vertex: int) -> int:
        number, place = vertex // self._size + 1, vertex % self._size
        if number == self._loose_number:
            return (self._loose >> (2 * place)) & 3
        if vertex >= self._contained:
            return self._rest.read(self._rest_bits - 2 * place - 2, 2)
        compact, content, _, _ = self.chain.read(number)
        if compact:
            return self.layout.compact_color(content, place)
        return content // self._powers.of(place) % 3

    def gray_if_white(self, vertex: int) -> bool:
        """Turn the vertex gray if it is white, and say whether it was."""
        number, place = vertex // self._size + 1, vertex % self._size
        if number == self._loose_number:
            if not (self._loose >> (2 * place)) & WHITE:
                return False
            self._loose ^= WHITE << (2 * place)
        elif vertex >= self._contained:
            if self.color(vertex) != WHITE:
                return False
            self._rest.write(self._rest_bits - 2 * place - 2, 2, GRAY)
        else:
            chain, layout = self.chain, self.layout
            compact, content, _, _ = reading = chain.read(number)
            if not compact:
                power = self._powers.of(place)
                if content // power % 3 != WHITE:
                    return False
                chain.write(number, reading, content - power)
            elif layout.compact_color(content, place) != WHITE:
                return False
            elif layout.is_full(content):
                loose = layout.compact_to_loose(content) ^ (WHITE << (2 * place))
                chain.make_regular(number, layout.loose_to_regular(loose))
            else:
                chain.write(number, reading, layout.with_gray(content, place))
        self.grays += 1
        return True

    def make_black(self, gray: int) -> None:
        """Turn black the vertex that the iteration yielded last."""
        number, place = gray // self._size + 1, gray % self._size
        if number == self._loose_number:
            self._loose |= BLACK << (2 * place)
        elif gray >= self._contained:
            self._rest.write(self._rest_bits - 2 * place - 2, 2, BLACK)
        else:
            reading = self.chain.read(number)
            self.chain.write(number, reading, self.layout.with_black(reading[1], place))
        self.grays -= 1

    def gray_vertices(self) -> Iterator[int]:
        """Each gray vertex once or twice. Those that turn gray meanwhile come at most twice.

        The iteration must run to its end, and meanwhile vertices may turn gray or black, but not both.
        """
        chain, layout = self.chain, self.layout
        if self._rest_bits:
            marks = layout.gray_marks(self._rest.read(0, self._rest_bits)) & ((1 << self._rest_bits) - 1)
            for place in marked_places(marks):
                yield self._contained + place
        for number in chain.containers():
            start = (number - 1) * self._size
            compact, content, _, _ = chain.read(number)
            if compact:
                for place in layout.listed_grays(content):
                    yield start + place
                continue
            self._loose_number = number
            self._loose = before = layout.regular_to_loose(content)
            for place in marked_places(layout.gray_marks(before)):
                yield start + place
            self._loose_number, loose = 0, self._loose
            if layout.gray_marks(loose).bit_count() <= layout.capacity:
                chain.make_compact(number, layout.loose_to_compact(loose))
            elif loose != before:
                chain.write(number, chain.read(number), layout.loose_to_regular(loose))

    def release(self) -> None:
        """Give the storage back. The colours cannot be used afterwards."""
        self.chain.digits.release()
        self._powers.release()
        self._rest.release()
