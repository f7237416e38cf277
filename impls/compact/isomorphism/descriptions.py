"""The descriptions of one height's nodes, each as one gamma code, with their dense ranks.

Source: the vector Z in Lemma 17 of Kammer, Meintrup and Sajenko.
Time: O(k + N/τ) for k descriptions in N bits, where τ is that of the shared sorter.
Space: N bits, and `ranking_bits(N)` while they are ranked or sorted.

A description is a row of natural numbers in the `zero` code. In front of that go a 1, as many zeros as make
up the digits that were asked for, and a 1. Of two descriptions, that with fewer digits ranks first.

Departure: up to `FEW` descriptions of O(1) words are ranked by comparing them.
"""

from collections.abc import Iterable, Iterator

from bitwitness.impls.compact.gamma.codes import Codes, code_field
from bitwitness.impls.compact.gamma.dense_rank import DenseRank, dense_rank_bits
from bitwitness.impls.compact.gamma.radix import RadixSorter
from bitwitness.impls.compact.gamma.sort import sort_bits, sorted_fields
from bitwitness.impls.compact.support.length_bounds import up_to
from bitwitness.impls.compact.support.storage import BitArray, padded
from bitwitness.model.workspace import Workspace

FEW = 8


def ranking_bits(length: int, tau: int) -> int:
    """The most that it takes to rank or to sort up to `length` bits of codes."""
    # The two copies of the sort's big pairs do not grow steadily with the length, so they are added whole.
    pairs = 2 * padded(2 * length.bit_length() * tau)
    return up_to(lambda bits: max(dense_rank_bits(bits, tau), sort_bits(bits, tau)), length) + pairs


class Descriptions:
    """Room for `length` bits of codes. One of d digits takes 2d - 1.

    >>> space = Workspace()
    >>> descriptions = Descriptions(space, RadixSorter(space, 64, None), 64)
    >>> [descriptions.append(numbers, 0) for numbers in ([2], [1, 0], [2])]
    [6, 5, 6]
    >>> list(descriptions.ranks())
    [1, 0, 1]
    """

    __slots__ = ("_bits", "_count", "_end", "_sorter", "_space")

    def __init__(self, space: Workspace, sorter: RadixSorter, length: int) -> None:
        self._space, self._sorter = space, sorter
        self._bits = BitArray(space, "descriptions", length)
        self._count = self._end = 0

    def append(self, numbers: Iterable[int], digits: int) -> int:
        """Add a description, padded to at least `digits`, and give its digits."""
        start = end = self._end
        for number in numbers:
            code, width = code_field(number, 1)
            self._require_room(end + width)
            self._bits.write(end, width, code)
            end += width
        digits = max(end - start + 2, digits)
        self._make_one_code(start, end - start, digits)
        self._count += 1
        return digits

    def ranks(self) -> Iterator[int]:
        """The dense rank of each description, in the order in which they came."""
        codes = self._codes()
        if self._count <= FEW and self._end <= 256 * FEW:
            numbers = [self._bits.read(position + size - 1, size) for position, size, _ in codes]
            yield from map(sorted(set(numbers)).index, numbers)
            return
        ranks = DenseRank(self._space, codes, shared=self._sorter)
        try:
            for position, _, _ in codes:
                yield ranks.rank_at(position)
        finally:
            ranks.release()

    def sorted_fields(self) -> Iterator[tuple[int, int]]:
        """The codes in the order of their ranks, as `(value, width)` pairs."""
        return sorted_fields(self._space, self._codes(), shared=self._sorter)

    def release(self) -> None:
        self._bits.release()

    def _codes(self) -> Codes:
        return Codes("elias", self._bits, 0, self._end)

    def _make_one_code(self, start: int, length: int, size: int) -> None:
        """Turn `length` bits into the `elias` code of `size` digits: a 1, zeros, a 1 and them."""
        bits, end = self._bits, start + 2 * size - 1
        self._require_room(end)
        self._end = end
        if size <= 128:
            bits.write(start, end - start, (1 << (size - 1)) | (1 << length) | bits.read(start, length))
            return
        # The bits move right by more than their length, so they never land on themselves.
        for offset in range(0, length, 64):
            width = min(64, length - offset)
            bits.write(end - length + offset, width, bits.read(start + offset, width))
        for position in range(start, end - length, 64):
            bits.write(position, min(64, end - length - position), 0)
        bits[end - size] = bits[end - length - 1] = 1

    def _require_room(self, end: int) -> None:
        if end > self._bits.length:
            raise ValueError("the descriptions are longer than their allowances permit")
