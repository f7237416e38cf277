"""Stable radix sort of fixed-width records, in one copy of them plus a table of 2^⌈τ/2⌉ counts.

Source: Kammer, Meintrup and Sajenko, proof of Lemma 3.
Time: O(h) for each digit of each record, however few the records are. h = ⌈τ/12⌉ is the height of the
    tree below, at most 3 up to τ = 36.
Space: `sorter_bits`, and a copy of the records while they are sorted.

Over the counts stands a 64-ary tree of bits in heap order: bit b of node i says whether child
64i + 1 + b is in use, and the children past the last node are the digit values. A pass visits only the
values that occur, so it never sweeps the table.

Departure: the paper shares one sweep among an area's digits through stacks, and counts O(log N) areas.
N bits can hold ⌊√N⌋ areas, so at τ = log N those sweeps alone would take Θ(N) time.
"""

from collections.abc import Callable, Iterator

from bitwitness.impls.compact.gamma.parameters import chosen_tau, digit_width, position_width
from bitwitness.impls.compact.support.storage import BitArray, PackedArray, padded
from bitwitness.model.workspace import Workspace

DigitReader = Callable[[int, int, int], int]
"""From a record, a shift and a width: that many bits of its key, above the lowest `shift` bits."""


def own_digit(record: int, shift: int, width: int) -> int:
    """The digit of a record that is its own key."""
    return (record >> shift) & ((1 << width) - 1)


def sorter_bits(length: int, tau: int | None) -> int:
    """The bits that a `RadixSorter` holds between sorts."""
    digit = digit_width(length, tau)
    return padded(position_width(length) << digit) + 64 * _tree_shape(digit)[1]


def _tree_shape(digit: int) -> tuple[int, int]:
    """The child that stands for digit value 0, and how many nodes are ever used."""
    first = (64 ** -(-digit // 6) - 1) // 63
    return first, ((first + (1 << digit) - 2) >> 6) + 1


class RadixSorter:
    """One table of counts, for any number of sorts of at most `length` records each.

    Many short sorts can share one, and so take τ from their total: each then costs only its own length.

    >>> space = Workspace()
    >>> records = BitArray(space, "records", 12)
    >>> records.write(0, 12, 0xC3A)
    >>> RadixSorter(space, 12, None).sort(records, 0, 3, 4, 4, own_digit)
    >>> hex(records.read(0, 12))
    '0x3ac'
    """

    def __init__(self, space: Workspace, length: int, tau: int | None) -> None:
        self._space = space
        self.tau, self._digit = chosen_tau(length, tau), digit_width(length, tau)
        self._first, nodes = _tree_shape(self._digit)
        self._counts = PackedArray(space, "digit counts", 1 << self._digit, position_width(length))
        self._tree = space.words("digits in use", nodes)

    def sort(
        self, records: BitArray, offset: int, count: int, width: int, key_width: int, digit_of: DigitReader
    ) -> None:
        """Sort the `count` records of `width` bits that start at bit `offset`."""
        if count < 2:
            return
        counts, total = self._counts, count * width
        spare = BitArray(self._space, "radix copy", total)
        source, source_start, target, target_start = records, offset, spare, 0
        for shift in range(0, key_width, self._digit):
            digit_bits = min(self._digit, key_width - shift)
            places = range(source_start, source_start + total, width)
            for place in places:
                digit = digit_of(source.read(place, width), shift, digit_bits)
                seen = counts[digit]
                counts[digit] = seen + 1
                if not seen:
                    self._mark(digit)
            # A digit that all records share leaves their order as it is.
            if seen + 1 < count:
                before = 0
                for digit in self._in_use(0, clear=False):
                    counts[digit], before = before, before + counts[digit]
                for place in places:
                    record = source.read(place, width)
                    digit = digit_of(record, shift, digit_bits)
                    index = counts[digit]
                    counts[digit] = index + 1
                    target.write(target_start + index * width, width, record)
                source, source_start, target, target_start = target, target_start, source, source_start
            for digit in self._in_use(0, clear=True):
                counts[digit] = 0
        if source is spare:
            for place in range(0, total, 64):
                piece = min(64, total - place)
                records.write(offset + place, piece, spare.read(place, piece))
        spare.release()

    def release(self) -> None:
        self._counts.release()
        self._space.release(self._tree)
        del self._tree

    def _mark(self, digit: int) -> None:
        child = self._first + digit
        while child:
            child, bit = divmod(child - 1, 64)
            self._tree[child] |= 1 << bit

    def _in_use(self, node: int, *, clear: bool) -> Iterator[int]:
        """The marked digit values below `node`, in order. The recursion is at most 6 deep."""
        word = self._tree[node]
        if clear:
            self._tree[node] = 0
        while word:
            child = 64 * node + (word & -word).bit_length()
            word &= word - 1
            if child >= self._first:
                yield child - self._first
            else:
                yield from self._in_use(child, clear=clear)
