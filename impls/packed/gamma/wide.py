"""Sorts numbers of any length as strings that stay in the input, in three words for each.

Each has a position, an index, and a record: a key above its serial number. The first key is the width.
Records that tie get the next digits as their keys and are sorted again, until they differ or end. Between
sorts a record's key field is its tie: 0 if it differs from the record before, and otherwise how many
leading digits the two are known to share. So no stack is needed, however long the common prefixes are.
"""

from typing import NamedTuple

from bitwitness.impls.packed.gamma.buckets import Buckets
from bitwitness.impls.packed.gamma.radix import radix_tables, sort_words
from bitwitness.impls.packed.gamma.reader import locate, peek
from bitwitness.impls.packed.support.words import ONE, ZERO, WordArray, kernel, signed, unsigned


class WideNumbers(NamedTuple):
    """`records` are in stable sorted order. The other two are indexed by serial number."""

    records: WordArray
    positions: WordArray
    indices: WordArray


def serial_bits_for(buckets: Buckets) -> int:
    return buckets.wide_count.bit_length()


def sorted_wide(buckets: Buckets) -> WideNumbers:
    """The caller releases the three arrays."""
    space, (words, length, flag) = buckets.space, buckets.source
    wide = WideNumbers(*(space.array(f"wide {name}", buckets.wide_count) for name in WideNumbers._fields))
    serial_bits = serial_bits_for(buckets)
    _gather(*buckets.source, buckets.least_wide // 2, serial_bits, *wide)
    tables = radix_tables(space, length, buckets.wide_count)
    _refine(words, flag, serial_bits, wide.records, wide.positions, *tables)
    space.release(*tables)
    return wide


def indexed_wide_records(buckets: Buckets) -> WordArray:
    """Sorted records like the middling ones, with a key for each distinct number, to be released."""
    records, positions, indices = sorted_wide(buckets)
    _attach_indices(records, serial_bits_for(buckets), indices, buckets.index_bits)
    buckets.space.release(positions, indices)
    return records


@kernel
def _gather(
    words: WordArray,
    length: int,
    flag: int,
    half_least: int,
    serial_bits: int,
    records: WordArray,
    positions: WordArray,
    indices: WordArray,
) -> None:
    """The least wide number is even, and its half fits a signed argument."""
    position, index, serial = signed(0), 0, 0
    while position < length:
        if flag and not peek(words, position) >> 63:
            position += 1
        else:
            first, width = locate(words, flag, position)
            if width > 64 or signed((peek(words, first) >> (64 - width)) >> 1) >= half_least:
                records[serial] = (width << serial_bits) | serial
                positions[serial], indices[serial] = position, index
                serial += 1
            position = first + width
        index += 1


@kernel
def _refine(
    words: WordArray,
    flag: int,
    serial_bits: int,
    records: WordArray,
    positions: WordArray,
    scratch: WordArray,
    counts: WordArray,
    stack: WordArray,
) -> None:
    serial_mask = (ONE << serial_bits) - ONE
    # Equal widths share the leading 1.
    start, stop, shared, width, measured = 0, len(records), 1, 0, 0
    while start < len(records):
        sort_words(records[start:stop], scratch, counts, stack)
        previous = ~records[start] >> serial_bits
        for at in range(start, stop):
            key = records[at] >> serial_bits
            tie = unsigned(shared) if key == previous else ZERO
            records[at] = (tie << serial_bits) | (records[at] & serial_mask)
            previous = key

        while start < len(records):
            stop = start + 1
            while stop < len(records) and records[stop] >> serial_bits:
                stop += 1
            if stop - start > 1:
                shared = signed(records[start + 1] >> serial_bits)
                # A run keeps its width as it is refined, and measuring again would rescan the zeros.
                if start >= measured:
                    _, width = locate(words, flag, signed(positions[records[start] & serial_mask]))
                    measured = stop
                if shared < width:
                    step = min(64 - serial_bits, width - shared)
                    for at in range(start, stop):
                        serial = records[at] & serial_mask
                        digits = peek(words, signed(positions[serial]) + flag + width - 1 + shared)
                        records[at] = ((digits >> (64 - step)) << serial_bits) | serial
                    shared += step
                    break
            start = stop


@kernel
def _attach_indices(records: WordArray, serial_bits: int, indices: WordArray, index_bits: int) -> None:
    key = ZERO
    for at in range(len(records)):
        if not records[at] >> serial_bits:
            key += ONE
        records[at] = (key << index_bits) | indices[records[at] & ((ONE << serial_bits) - ONE)]
