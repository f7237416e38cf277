"""The ranks of the numbers over N, looked up by position, in about N/2 bits.

Source: Kammer, Meintrup and Sajenko, the vector Q of Theorems 5 and 6.
Time: that of the sort to build, and O(1) a query.
Space: `kept_large_bits`, and `large_ranks_bits` while it is built.

Departure: the paper writes a rank below its number in a vector of N bits. These codes have at least
2W - 1 bits, where W is the bit length of N, so one field of W bits for each such stretch is enough. Delta
and omega codes have at least W bits, so their fields take up to N bits in all.
"""

from bitwitness.impls.compact.gamma.areas import most_above, sorted_positions, sorted_positions_bits
from bitwitness.impls.compact.gamma.codes import Codes
from bitwitness.impls.compact.gamma.headers import least_length
from bitwitness.impls.compact.gamma.parameters import position_width
from bitwitness.impls.compact.gamma.radix import RadixSorter
from bitwitness.impls.compact.support.storage import PackedArray, padded
from bitwitness.model.errors import InputError, brief
from bitwitness.model.workspace import Workspace


def kept_large_bits(length: int, code: str) -> int:
    return padded(most_above(length, length, code) * position_width(length))


def large_ranks_bits(length: int, tau: int | None, code: str) -> int:
    return max(sorted_positions_bits(length, length, tau, code), 2 * kept_large_bits(length, code))


def require_small(codes: Codes, value: int) -> None:
    """Refuse a query by value that has to be one by position."""
    if not 0 <= value <= codes.length:
        raise InputError(f"only 0 to {codes.length} are ranked by value, not {brief(value)}")


class LargeRanks:
    """Dense or competitive ranks of the numbers over N among themselves.

    >>> from bitwitness.model.bits import Bits
    >>> ranks = LargeRanks(Workspace(), Codes("elias", Bits("000011111000011110")), None, dense=True)
    >>> ranks.at(0), ranks.at(9)
    (1, 0)
    """

    def __init__(
        self,
        space: Workspace,
        codes: Codes,
        tau: int | None,
        *,
        dense: bool,
        shared: RadixSorter | None = None,
    ) -> None:
        length, start = codes.length, codes.start
        order = sorted_positions(space, codes, length, tau, shared)
        self._start, self._stride = start, least_length(codes.code, (length + 1).bit_length())
        slots = length // self._stride if len(order) else 0
        self._ranks = PackedArray(space, "large ranks", slots, len(order).bit_length())
        rank = distinct = 0
        for index in range(len(order)):
            if not index or not codes.equal_at(start + order[index - 1], start + order[index]):
                rank = distinct if dense else index
                distinct += 1
            self._ranks[order[index] // self._stride] = rank
        order.release()

    def at(self, position: int) -> int:
        return self._ranks[(position - self._start) // self._stride]

    def release(self) -> None:
        self._ranks.release()
