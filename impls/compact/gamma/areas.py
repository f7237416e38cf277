"""Sorting by areas of one code length: short numbers as values in N bits, long ones as positions in 1.5N.

Source: Kammer, Meintrup and Sajenko, Lemma 3 and Theorem 4.
Time: O((k + N/τ)·⌈τ/12⌉); see radix.py for the last factor.
Space: `sorted_values_bits` and `sorted_positions_bits`, which add O(√N·log N) bits of tables.

W is the bit length of N. A number of at most W digits is stored in its area as the digits after its
leading 1, under half its code. A longer number is stored as its position, W bits, again under half its
code. Those of at most N/τ digits reach their areas through a table of counts. The big ones, at most τ,
are sorted by length as length-position pairs.

A delta or omega code can be little longer than its digits, so "half its code" becomes the whole code there.

A `shared` sorter brings its own τ and tables, and is not released.

Departure: the paper moves each small number in every radix pass, but one of N/τ digits cannot be moved
in constant time. Here everything over W digits is sorted through its position.
"""

from collections.abc import Iterator
from itertools import groupby

from bitwitness.impls.compact.gamma.codes import Codes
from bitwitness.impls.compact.gamma.headers import HEADED, least_length
from bitwitness.impls.compact.gamma.parameters import chosen_tau, position_width
from bitwitness.impls.compact.gamma.radix import DigitReader, RadixSorter, own_digit, sorter_bits
from bitwitness.impls.compact.support.storage import BitArray, PackedArray, padded, read_field
from bitwitness.model.workspace import Workspace


def _areas_bits(length: int, code: str) -> int:
    return padded(length if code in HEADED else length // 2)


def kept_values_bits(length: int, code: str) -> int:
    """Most bits that a `SortedValues` holds once it is built."""
    width = position_width(length)
    return _areas_bits(length, code) + padded((width + 1) * width)


def sorted_values_bits(length: int, tau: int | None, code: str) -> int:
    """Most bits that a `SortedValues` takes while it is built."""
    width = position_width(length)
    cursors = padded((width + 1) * width)
    return kept_values_bits(length, code) + max(cursors, _areas_bits(length, code) + sorter_bits(length, tau))


class SortedValues:
    """The numbers up to `limit`, which is below 2^W, in order. `left_out` counts the others.

    >>> from bitwitness.model.bits import Bits
    >>> list(SortedValues(Workspace(), Codes("elias", Bits("011101001100100")), 3, None).runs())
    [(1, 1), (2, 1), (3, 2)]
    """

    def __init__(
        self, space: Workspace, codes: Codes, limit: int, tau: int | None, shared: RadixSorter | None = None
    ) -> None:
        width, tau = position_width(codes.length), chosen_tau(codes.length, tau)
        self.left_out = self._sizes_met = 0
        self._counts = counts = PackedArray(space, "area counts", width + 1, width)
        try:
            for _, size, value in codes:
                if value <= limit:
                    counts[size] += 1
                    self._sizes_met |= 1 << size
                else:
                    self.left_out += 1
        except BaseException:
            counts.release()
            raise
        cursors, total = PackedArray(space, "area cursors", width + 1, width), 0
        for size in self._sizes():
            cursors[size] = total
            total += counts[size] * (size - 1)
        self._areas = areas = BitArray(space, "areas", total)
        for _, size, value in codes if total else ():
            if 1 < value <= limit:
                place = cursors[size]
                areas.write(place, size - 1, value ^ (1 << (size - 1)))
                cursors[size] = place + size - 1
        cursors.release()
        sorter, offset = shared or RadixSorter(space, codes.length, tau), 0
        for size in self._sizes():
            sorter.sort(areas, offset, counts[size], size - 1, size - 1, own_digit)
            offset += counts[size] * (size - 1)
        if not shared:
            sorter.release()

    def runs(self) -> Iterator[tuple[int, int]]:
        """Each distinct number, smallest first, with how often it occurs."""
        counts, offset = self._counts, 0
        for value in (0, 1):
            if counts[value]:
                yield value, counts[value]
        for size in self._sizes():
            width = size - 1
            end = offset + counts[size] * width
            for digits, run in groupby(self._areas.read(at, width) for at in range(offset, end, width)):
                yield (1 << width) | digits, sum(1 for _ in run)
            offset = end

    def release(self) -> None:
        self._counts.release()
        self._areas.release()

    def _sizes(self) -> Iterator[int]:
        """The sizes from 2 up whose areas are not empty, so that a short sort does not pay for W areas."""
        left = self._sizes_met & ~3
        while left:
            yield (left & -left).bit_length() - 1
            left &= left - 1


def most_above(length: int, limit: int, code: str) -> int:
    """How many numbers over `limit` fit in `length` bits."""
    return length // least_length(code, (limit + 1).bit_length())


def sorted_positions_bits(length: int, limit: int, tau: int | None, code: str) -> int:
    """Most bits that `sorted_positions` takes, with its result."""
    width, count = position_width(length), most_above(length, limit, code)
    largest_small = length // chosen_tau(length, tau)
    positions = padded(count * width)
    table = padded((largest_small + 1) * count.bit_length())
    pairs = padded(2 * width * min(count, length // least_length(code, largest_small + 1)))
    return positions + max(pairs + table, sorter_bits(length, tau) + max(2 * pairs, positions))


def sorted_positions(
    space: Workspace, codes: Codes, limit: int, tau: int | None, shared: RadixSorter | None = None
) -> PackedArray:
    """The positions of the numbers over `limit`, less `codes.start`, in stable sorted order.

    >>> from bitwitness.model.bits import Bits
    >>> list(sorted_positions(Workspace(), Codes("elias", Bits("011101001100100")), 1, None))
    [4, 0, 7, 10]
    """
    width = position_width(codes.length)
    threshold = codes.length // (shared.tau if shared else chosen_tau(codes.length, tau))
    small = big = largest_small = 0
    for _, size, value in codes:
        if value > limit and size > threshold:
            big += 1
        elif value > limit:
            small += 1
            largest_small = max(largest_small, size)
    order = PackedArray(space, "positions", small + big, width)
    if not small + big:
        return order

    pairs = PackedArray(space, "big pairs", big, 2 * width)
    cursors = PackedArray(space, "long area cursors", largest_small + 1, small.bit_length())
    for _, size, value in codes if small else ():
        if value > limit and size <= threshold:
            cursors[size] += 1
    before = paired = 0
    for size in range(largest_small + 1):
        cursors[size], before = before, before + cursors[size]
    for position, size, value in codes:
        if value > limit and size > threshold:
            pairs[paired] = (size << width) | (position - codes.start)
            paired += 1
        elif value > limit:
            order[cursors[size]] = position - codes.start
            cursors[size] += 1
    cursors.release()

    sorter = shared or RadixSorter(space, codes.length, tau)
    sorter.sort(pairs.bits, 0, big, 2 * width, width, lambda pair, *at: own_digit(pair >> width, *at))
    for index in range(big):
        order[small + index] = pairs[index] & ((1 << width) - 1)
    pairs.release()

    first = 0
    while first < small + big:
        size, end = codes.size_at(codes.start + order[first]), first + 1
        while end < small + big and codes.size_at(codes.start + order[end]) == size:
            end += 1
        sorter.sort(order.bits, first * width, end - first, width, size - 1, _digits_in_place(codes, size))
        first = end
    if not shared:
        sorter.release()
    return order


def _digits_in_place(codes: Codes, size: int) -> DigitReader:
    words, end = codes.words, codes.start + codes.digits_offset(size) + size - 1
    return lambda position, shift, width: read_field(words, position + end - shift - width, width)
