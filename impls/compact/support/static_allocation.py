"""Items of fixed, different sizes, end to end: ℓ items of N bits in all take 2N + ℓ + o(N + ℓ) bits.

Source: static space allocation, section 2 of Kammer, Meintrup and Sajenko.
Time: O(ℓ + N / 64) to build; O(1) to find an item, and O(1) for each word of it that is read or written.
Space: at most `static_allocation_bits(ℓ, N)`.

`data` holds the items. A second string has, for each item, a 1 and then as many zeros as the item has
bits, so item k (from 0) starts at select(k + 1) - k and may be empty.

Departure: the paper gives the second string N bits, but its marks need N + ℓ. One more mark ends the
last item.
"""

from collections.abc import Callable, Iterable

from bitwitness.impls.compact.succinct.rank_select import RankSelect, rank_select_bits
from bitwitness.impls.compact.support.storage import BitArray, padded
from bitwitness.model.workspace import Workspace


def static_allocation_bits(count: int, total: int, **forced: int) -> int:
    """The most that `count` items of `total` bits in all take from the workspace, themselves included."""
    marks = total + count + 1
    return padded(total) + padded(marks) + rank_select_bits(marks, **forced)


class StaticAllocation:
    """Unsigned numbers, all 0 at first, of the widths that `sizes()` yields.

    `sizes` is called twice, to measure and to mark, so that nobody need store the widths.
    `forced` goes to `RankSelect`.

    >>> items = StaticAllocation(Workspace(), "items", lambda: (3, 0, 70))
    >>> items[0] = 5
    >>> list(items), items.span(2)
    ([5, 0, 0], (3, 70))
    """

    __slots__ = ("_index", "_marks", "count", "data")

    def __init__(
        self, space: Workspace, name: str, sizes: Callable[[], Iterable[int]], **forced: int
    ) -> None:
        count = total = 0
        for size in sizes():
            if size < 0:
                raise ValueError(f"item {count} of {name} cannot have {size} bits")
            count += 1
            total += size
        self.count = count
        self.data = BitArray(space, name, total)
        self._marks = BitArray(space, name, total + count + 1)
        self._marks[0] = 1
        words, mark, end = self._marks.words, 0, total + count
        for size in sizes():
            mark += size + 1
            if mark > end:
                break
            words[mark >> 6] |= 1 << (63 - (mark & 63))
        self._index = RankSelect(space, name, self._marks, **forced)
        if mark != end or self._index.ones != count + 1:
            self.release()
            raise ValueError(f"the sizes of {name} changed between the two passes")

    def __len__(self) -> int:
        return self.count

    def span(self, item: int) -> tuple[int, int]:
        """Where the item starts in `data`, and its width."""
        if not 0 <= item < self.count:
            raise IndexError(f"no item {item} among {self.count}")
        mark = self._index.position(item + 1)
        # The next mark is usually in the same word, which spares a second select.
        room = 63 - (mark & 63)
        if later := self._marks.words[mark >> 6] & ((1 << room) - 1):
            return mark - item, room - later.bit_length()
        return mark - item, self._index.position(item + 2) - mark - 1

    def __getitem__(self, item: int) -> int:
        start, width = self.span(item)
        return self.data.read(start, width)

    def __setitem__(self, item: int, value: int) -> None:
        start, width = self.span(item)
        self.data.write(start, width, value)

    def release(self) -> None:
        """Give the storage back. The items cannot be used afterwards."""
        self._index.release()
        self._marks.release()
        self.data.release()
