"""Sorts gamma codes, or gives their stable order, in 3N working bits plus tables of at most 631 KiB.

Source: Lemma 3 and Theorem 4 of Kammer, Meintrup and Sajenko, "Sorting and Ranking of Self-Delimiting
Numbers with Applications to Outerplanar Graph Isomorphism".
Time: O(k + N/64) for k numbers in N bits, with N at most 2^35.
Space: `sizes.sorting_bound`. The tables grow with N up to 2^29 bits.

Layout: see `buckets.py`. From 2^20 bits on, a record of one word stands for a code of at least 25 bits, the
three words of a wide number for one of at least 75, and the small numbers' counts take N/4 bits at most.

Departures: an area is one code length and up to 8 leading digits, and the small numbers are only counted.
An area holds whole words instead of codes, and is radix sorted from the most significant digit. A number
is big when it does not fit a word, not when it exceeds 2^(N/τ). The paper has no delta or omega codes; for
those see `delta_omega/`.
"""

import numpy as np

from bitwitness.impls.packed.gamma.buckets import Buckets
from bitwitness.impls.packed.gamma.delta_omega import DELTA_AND_OMEGA
from bitwitness.impls.packed.gamma.delta_omega.sort import sorted_indices, write_sorted_codes
from bitwitness.impls.packed.gamma.radix import to_offsets
from bitwitness.impls.packed.gamma.reader import locate, peek, read_block
from bitwitness.impls.packed.gamma.wide import indexed_wide_records, serial_bits_for, sorted_wide
from bitwitness.impls.packed.gamma.writer import code_size, pause, put, short_code, write_values
from bitwitness.impls.packed.support.words import ONE, WordArray, kernel, signed, unsigned
from bitwitness.model.bits import Bits
from bitwitness.model.csr import IntArray, index_type
from bitwitness.model.workspace import Workspace


def gamma_sort(space: Workspace, code: str, bits: Bits) -> Bits:
    """The same codes in nondecreasing order.

    >>> gamma_sort(Workspace(), "elias", Bits("011" "1" "010"))
    Bits('1010011')
    """
    output = space.output(len(bits.array), np.uint64)
    sort_into(space, code, bits, output)
    return Bits.from_words(output, len(bits))


def sort_into(space: Workspace, code: str, bits: Bits, output: WordArray) -> None:
    """`output` has as many words as `bits`, all zero."""
    if code in DELTA_AND_OMEGA:
        write_sorted_codes(space, code, bits, output)
        return
    buckets = Buckets(space, code, bits, indexed=False)
    words, _, flag = buckets.source
    cursor = space.array("cursor", 2)
    _write_small(output, cursor, flag, buckets.small)
    if buckets.middling_count:
        values = buckets.sorted_values()
        write_values(output, cursor, flag, values[: buckets.middling_count])
        space.release(values)
        del values
    if buckets.wide_count:
        wide = sorted_wide(buckets)
        _copy_wide(output, cursor, words, flag, serial_bits_for(buckets), wide.records, wide.positions)
        space.release(*wide)
    space.release(cursor)
    buckets.release()


def gamma_argsort(space: Workspace, code: str, bits: Bits) -> IntArray:
    """The numbers' indices in stable sorted order.

    >>> gamma_argsort(Workspace(), "elias", Bits("011" "1" "011" "010")).tolist()
    [1, 3, 0, 2]
    """
    if code in DELTA_AND_OMEGA:
        return sorted_indices(space, code, bits)
    buckets = Buckets(space, code, bits, indexed=True)
    output = space.output(buckets.count, index_type(buckets.count))
    if buckets.small_count:
        to_offsets(buckets.small)
        _place_small(*buckets.source, buckets.block, buckets.small, output)
    if buckets.middling_count:
        records, _ = buckets.sorted_records()
        _write_indices(records, buckets.index_bits, output[buckets.small_count :])
        space.release(records)
        del records
    if buckets.wide_count:
        records = indexed_wide_records(buckets)
        _write_indices(records, buckets.index_bits, output[-buckets.wide_count :])
        space.release(records)
    buckets.release()
    return output


@kernel
def _write_small(output: WordArray, cursor: WordArray, flag: int, counts: WordArray) -> None:
    position, pending = signed(cursor[0]), cursor[1]
    for value in range(unsigned(len(counts))):
        size = code_size(value, flag)
        field, copies = short_code(value, flag, size), signed(counts[value])
        # Doubling the field halves the copies, until it fills half a word.
        while copies:
            doubles = size <= 32
            for _ in range(copies & 1 if doubles else copies):
                position, pending = put(output, position, pending, field, size)
            if not doubles:
                break
            field, size, copies = (field << size) | field, 2 * size, copies >> 1
    pause(output, cursor, position, pending)


@kernel
def _copy_wide(
    output: WordArray,
    cursor: WordArray,
    words: WordArray,
    flag: int,
    serial_bits: int,
    records: WordArray,
    positions: WordArray,
) -> None:
    position, pending = signed(cursor[0]), cursor[1]
    for at in range(len(records)):
        start = signed(positions[records[at] & ((ONE << serial_bits) - ONE)])
        first, width = locate(words, flag, start)
        for source in range(start, first + width, 64):
            size = min(first + width - source, 64)
            position, pending = put(output, position, pending, peek(words, source) >> (64 - size), size)
    pause(output, cursor, position, pending)


@kernel
def _place_small(
    words: WordArray, length: int, flag: int, block: WordArray, offsets: WordArray, output: IntArray
) -> None:
    done, position = unsigned(0), signed(0)
    while position < length:
        count, position, _ = read_block(words, length, flag, position, block)
        for index in range(unsigned(count)):
            value = block[index]
            if value < unsigned(len(offsets)):
                slot = offsets[value]
                offsets[value] = slot + ONE
                output[slot] = done + index
        done += unsigned(count)


@kernel
def _write_indices(records: WordArray, index_bits: int, output: IntArray) -> None:
    for at in range(len(records)):
        output[at] = records[at] & ((ONE << index_bits) - ONE)
