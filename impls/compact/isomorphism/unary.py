"""A list of k numbers that add up to s, with their prefix sums, in k + s + o(k + s) bits.

Source: the marks of a static space allocation, section 2 of Kammer, Meintrup and Sajenko.
Time: O(1) an operation, and O((k + s)/64) to index.
Space: `unary_bits`.

After a leading 1, each number is that many zeros and a 1. Unlike a `StaticAllocation`, the list is written
in one pass, and several kinds of number can share it and its index.
"""

from bitwitness.impls.compact.succinct.rank_select import RankSelect
from bitwitness.impls.compact.support.length_bounds import indexed_bits
from bitwitness.impls.compact.support.storage import BitArray
from bitwitness.model.workspace import Workspace


def unary_bits(count: int, total: int) -> int:
    """The most that a `UnaryList` takes."""
    return indexed_bits(count + total + 1)


class UnaryList:
    """Up to `count` numbers that add up to at most `total`. They are appended, indexed and then read.

    >>> numbers = UnaryList(Workspace(), "numbers", 2, 9)
    >>> numbers.append(3), numbers.append(4), numbers.index()
    (None, None, None)
    >>> numbers.span(1), numbers.item_at(3), numbers.item_at(4), numbers.total
    ((3, 4), 0, 1, 7)
    """

    __slots__ = ("_bits", "_index", "_name", "_space", "count", "total")

    def __init__(self, space: Workspace, name: str, count: int, total: int) -> None:
        self._space, self._name = space, name
        self.count = self.total = 0
        self._bits = BitArray(space, name, count + total + 1)
        self._bits[0] = 1

    def append(self, number: int) -> None:
        self.count += 1
        self.total += number
        self._bits[self.count + self.total] = 1

    def index(self) -> None:
        self._index = RankSelect(self._space, self._name, self._bits)

    def drop_index(self) -> None:
        """Give the index's storage back, until `index` is called again."""
        self._index.release()
        del self._index

    def sum_before(self, item: int) -> int:
        return self._index.position(item + 1) - item

    def span(self, item: int) -> tuple[int, int]:
        """The sum of the numbers before the item, and its own."""
        start = self.sum_before(item)
        return start, self.sum_before(item + 1) - start

    def item_at(self, position: int) -> int:
        """The item that holds the position, when a number x takes x + 1 positions."""
        return self._index.rank(position + 1) - 1

    def release(self) -> None:
        """Give the storage back, once it is indexed. The list cannot be used afterwards."""
        self.drop_index()
        self._bits.release()
