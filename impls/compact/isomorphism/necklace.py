"""Cyclic strings of coloured symbols, compared up to rotation and reflection in O(1) scalars.

Source: the last step of Theorem 29 and of Lemma 31 of Kammer, Meintrup and Sajenko.
Time: O(k) symbols are read, and O(k + b/64) words of the b bits of colours.
Space: nothing beyond the strings.

Colours are ordered by width and then word by word, so a comparison costs no more than the shorter one.

Departure: a canonical form is not written out again. It is a start and a direction in the stored string.
"""

from abc import ABC, abstractmethod
from functools import lru_cache

from bitwitness.impls.compact.isomorphism.rotation import least_start
from bitwitness.impls.compact.support.storage import BitArray

Reading = tuple[int, int]
"""A position to start at, and a step of 1 or -1."""


class Necklace(ABC):
    """A virtual string that can be read either way round."""

    __slots__ = ("colors", "length")

    length: int
    colors: BitArray

    @abstractmethod
    def symbol(self, position: int, step: int) -> tuple[int, int]:
        """A number, and the vertex whose colour goes with it or -1. Equal numbers agree on which."""

    @abstractmethod
    def color_span(self, vertex: int) -> tuple[int, int]:
        """Where the vertex's colour starts in `colors`, and its width."""

    @abstractmethod
    def release(self) -> None:
        """Give the storage back."""

    def least_reading(self) -> Reading:
        """Where the canonical form starts, and which way it runs."""
        forward = self._least_start(1), 1
        backward = -self._least_start(-1) % self.length, -1
        return forward if self._order_of_readings(forward, self, backward) <= 0 else backward

    def matches(self, other: "Necklace") -> bool:
        """Whether the canonical forms are equal."""
        return self.length == other.length and not self._order_of_readings(
            self.least_reading(), other, other.least_reading()
        )

    def _least_start(self, step: int) -> int:
        """Counted in that direction from position 0."""

        # Duval's algorithm keeps coming back to the first few symbols of its word.
        @lru_cache(maxsize=8)
        def symbol(offset: int) -> tuple[int, int]:
            return self.symbol(offset * step % self.length, step)

        return least_start(self.length, lambda i, j: self._order(symbol(i), self, symbol(j)))

    def _order_of_readings(self, mine: Reading, other: "Necklace", theirs: Reading) -> int:
        (start, step), (other_start, other_step), length = mine, theirs, self.length
        for offset in range(length):
            symbol = self.symbol((start + offset * step) % length, step)
            other_symbol = other.symbol((other_start + offset * other_step) % length, other_step)
            if order := self._order(symbol, other, other_symbol):
                return order
        return 0

    def _order(self, mine: tuple[int, int], other: "Necklace", theirs: tuple[int, int]) -> int:
        data, other_data = self.colors, other.colors
        if mine[0] != theirs[0] or mine[1] < 0 or not (data.length or other_data.length):
            return mine[0] - theirs[0]
        start, width = self.color_span(mine[1])
        other_start, other_width = other.color_span(theirs[1])
        if width != other_width:
            return width - other_width
        for offset in range(0, width, 64):
            piece = min(64, width - offset)
            if order := data.read(start + offset, piece) - other_data.read(other_start + offset, piece):
                return order
        return 0


def same_necklace(first: Necklace, second: Necklace) -> bool:
    """Whether the canonical forms are equal. Both strings are released."""
    verdict = first.matches(second)
    first.release()
    second.release()
    return verdict
