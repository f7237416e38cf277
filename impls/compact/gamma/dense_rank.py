"""How many distinct numbers are smaller, in constant time and 1.5N + o(N) bits for gamma codes.

Source: Kammer, Meintrup and Sajenko, "Sorting and Ranking of Self-Delimiting Numbers with Applications
    to Outerplanar Graph Isomorphism", Theorem 5.
Time: O((k + N/τ)·⌈τ/12⌉) to build for k numbers in N bits, and O(1) a query.
Space: `dense_rank_bits`, which is 2N + o(N) for delta and omega.

Bit x of a bitmap says whether x occurs, up to the largest number that is at most N. A rank index on it
answers by value. The numbers over N are ranked by position; see large_ranks.py.

Departure: the paper's prefix sums, of ⌈τ/2⌉ bits for each frame, are too narrow to hold a rank. Lemma 1's
two-level counts take their place, and the numbers up to N then need no sorting.
"""

from collections.abc import Iterator

from bitwitness.impls.compact.gamma.codes import Codes
from bitwitness.impls.compact.gamma.large_ranks import (
    LargeRanks,
    kept_large_bits,
    large_ranks_bits,
    require_small,
)
from bitwitness.impls.compact.gamma.radix import RadixSorter
from bitwitness.impls.compact.succinct.rank_select import RankSelect
from bitwitness.impls.compact.support.length_bounds import indexed_bits
from bitwitness.impls.compact.support.storage import BitArray, BitSource
from bitwitness.model.workspace import Workspace


def dense_rank_bits(length: int, tau: int | None = None, code: str = "elias") -> int:
    """Most bits that a `DenseRank` of `length` bits of codes takes, while it is built or afterwards."""
    return max(large_ranks_bits(length, tau, code), kept_large_bits(length, code) + indexed_bits(length + 1))


class DenseRank:
    """Dense ranks among some codes. Only `rank_at` reads the source again, and only the code it is given.

    >>> from bitwitness.model.bits import Bits
    >>> ranks = DenseRank(Workspace(), Codes("elias", Bits("011101100000100000")))
    >>> ranks.rank(3), ranks.rank(4), ranks.rank_at(7)
    (1, 2, 2)
    """

    def __init__(
        self, space: Workspace, codes: Codes, *, tau: int | None = None, shared: RadixSorter | None = None
    ) -> None:
        self._codes, length = codes, codes.length
        self._large = LargeRanks(space, codes, tau, dense=True, shared=shared)
        largest = max((value for _, _, value in codes if value <= length), default=-1)
        self._present = BitArray(space, "present", largest + 1)
        words = self._present.words
        for _, _, value in codes:
            if value <= length:
                words[value >> 6] |= 1 << (63 - (value & 63))
        self._index = RankSelect(space, "present index", self._present)

    def rank(self, value: int) -> int:
        """The rank of any number from 0 to N, whether or not it occurs."""
        require_small(self._codes, value)
        return self._index.rank(min(value, self._present.length))

    def rank_at(self, position: int) -> int:
        """The rank of the number, of any size, whose code starts at `position`."""
        value = self._codes.value_at(position)
        if value <= self._codes.length:
            return self._index.rank(value)
        return self._index.ones + self._large.at(position)

    def release(self) -> None:
        """Give the storage back. No query can be made afterwards."""
        self._index.release()
        self._present.release()
        self._large.release()


def dense_ranks(space: Workspace, code: str, bits: BitSource, tau: int | None = None) -> Iterator[int]:
    codes = Codes(code, bits)
    ranks = DenseRank(space, codes, tau=tau)
    try:
        for position, _, value in codes:
            yield ranks.rank(value) if value <= codes.length else ranks.rank_at(position)
    finally:
        ranks.release()
