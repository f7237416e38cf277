"""Counts the small numbers of a sequence, and sorts the others as strings that stay in the input.

These codes are shorter than gamma codes, so 3N bits allow a large number one word however long it is: a
record, with a key above the position of its code. The keys are successive pieces of a string that sorts as
the number does: the width of its width in 6 bits, its width, and its digits after the leading 1.

Records that tie get their next keys and are sorted again, until they differ or end. Between sorts a record's
key field is its tie: 0 if it differs from the record before, and otherwise how many keys the two share.
"""

from bitwitness.impls.packed.gamma.delta_omega import omega_of
from bitwitness.impls.packed.gamma.delta_omega.reader import locate, value_at
from bitwitness.impls.packed.gamma.delta_omega.sizes import MAX_LENGTH, RADIX_LENGTH, small_bits_for
from bitwitness.impls.packed.gamma.radix import radix_tables, sort_words
from bitwitness.impls.packed.gamma.reader import cut_short, peek
from bitwitness.impls.packed.support.words import (
    ONE,
    ZERO,
    WordArray,
    kernel,
    leading_zeros,
    signed,
    unsigned,
)
from bitwitness.model.bits import Bits
from bitwitness.model.errors import InputError
from bitwitness.model.workspace import Workspace


class SortedNumbers:
    """`small[v]` is how often v occurs, and `records` has the large numbers in stable sorted order."""

    def __init__(self, space: Workspace, code: str, bits: Bits) -> None:
        length = len(bits)
        if length > MAX_LENGTH:
            raise InputError(
                f"bits: there are {length:,}, but sorting and ranking {code} codes take at most 2^34"
            )
        self._space = space
        self.source = bits.array, length, omega_of(code)
        self.small_bits = small_bits_for(length)
        self.position_bits = max(length - 1, 1).bit_length()
        self.small = space.array("small counts", 1 << self.small_bits)
        large_count, position = _count(*self.source, self.small_bits, self.small)
        if position < length:
            raise cut_short(position)
        self.count = int(self.small.sum()) + large_count
        self.records = space.array("records", large_count)
        self.tables = radix_tables(space, min(length, RADIX_LENGTH), large_count)
        _gather(*self.source, self.small_bits, self.records)
        _refine(*self.source, self.position_bits, self.records, *self.tables)

    def release(self) -> None:
        self._space.release(self.small, self.records, *self.tables)


@kernel
def _count(words: WordArray, length: int, omega: int, small_bits: int, small: WordArray) -> tuple[int, int]:
    """Fill `small`. Give how many numbers are large, and where the whole codes end."""
    large_count, position = 0, signed(0)
    while position < length:
        lead, width, stop = locate(words, length, omega, position)
        if stop > length:
            break
        if width <= small_bits:
            small[value_at(words, lead, width)] += ONE
        else:
            large_count += 1
        position = stop
    return large_count, position


@kernel
def _gather(words: WordArray, length: int, omega: int, small_bits: int, records: WordArray) -> None:
    filled, position = 0, signed(0)
    while filled < len(records) and position < length:
        _, width, stop = locate(words, length, omega, position)
        if width > small_bits:
            records[filled] = position
            filled += 1
        position = stop


@kernel
def _string_from(words: WordArray, length: int, omega: int, position: int, skipped: int) -> tuple[int, int]:
    """64 bits of a large number's string after the `skipped`, padded with zeros, and how many are left."""
    lead, width, _ = locate(words, length, omega, position)
    width_bits = 64 - leading_zeros(width)
    head = 6 + width_bits
    left, window = head + width - 1 - skipped, ZERO
    if skipped < head:
        window = unsigned((width_bits << width_bits) | width) << (64 - head + skipped)
        window |= peek(words, lead + 1) >> (head - skipped)
    elif left > 0:
        window = peek(words, lead + 1 + skipped - head)
    if 0 < left < 64:
        window &= ~(~ZERO >> left)
    _ = words
    return window, left


@kernel
def _refine(
    words: WordArray,
    length: int,
    omega: int,
    position_bits: int,
    records: WordArray,
    scratch: WordArray,
    counts: WordArray,
    stack: WordArray,
) -> None:
    mask = (ONE << position_bits) - ONE
    start, stop, shared = signed(0), len(records), signed(0)
    while start < len(records):
        # No string is a prefix of another, so if one of a run has ended, all are equal.
        left = 0
        if stop - start > 1:
            for at in range(start, stop):
                position = records[at] & mask
                skipped = shared * (64 - position_bits)
                window, left = _string_from(words, length, omega, signed(position), skipped)
                if left <= 0:
                    break
                records[at] = (window & ~mask) | position
        if left > 0:
            sort_words(records[start:stop], scratch, counts, stack)
            previous = ~records[start] >> position_bits
            for at in range(start, stop):
                key = records[at] >> position_bits
                tie = unsigned(shared + 1) if key == previous else ZERO
                records[at] = (tie << position_bits) | (records[at] & mask)
                previous = key
        else:
            start = stop
        stop = start + 1
        while stop < len(records) and records[stop] >> position_bits:
            shared = signed(records[stop] >> position_bits)
            stop += 1
