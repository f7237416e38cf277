"""Sorts and ranks delta and omega codes, in 3N working bits plus tables of at most 513 KiB.

Time: O(k + N/64) for k numbers in N bits, with N at most 2^34.

A record has no room for its number's index. So once a record knows its place in the answer, the records are
sorted back into the order of the input, and one more pass over the codes meets them in turn.
"""

import numpy as np

from bitwitness.impls.packed.gamma.delta_omega.reader import locate, value_at
from bitwitness.impls.packed.gamma.delta_omega.records import SortedNumbers
from bitwitness.impls.packed.gamma.delta_omega.writer import put_code
from bitwitness.impls.packed.gamma.radix import sort_words, to_offsets
from bitwitness.impls.packed.gamma.reader import peek
from bitwitness.impls.packed.gamma.writer import pause, put
from bitwitness.impls.packed.support.words import ONE, ZERO, WordArray, kernel, signed, unsigned
from bitwitness.model.bits import Bits
from bitwitness.model.csr import IntArray, index_type
from bitwitness.model.workspace import Workspace


def write_sorted_codes(space: Workspace, code: str, bits: Bits, output: WordArray) -> None:
    numbers = SortedNumbers(space, code, bits)
    cursor = space.array("cursor", 2)
    _write_sorted(*numbers.source, numbers.small, numbers.position_bits, numbers.records, output, cursor)
    space.release(cursor)
    numbers.release()


def sorted_indices(space: Workspace, code: str, bits: Bits) -> IntArray:
    return _places(space, code, bits, ranking=False, repeats_count=True)


def ranks(space: Workspace, code: str, bits: Bits, *, repeats_count: bool) -> IntArray:
    return _places(space, code, bits, ranking=True, repeats_count=repeats_count)


def _places(space: Workspace, code: str, bits: Bits, *, ranking: bool, repeats_count: bool) -> IntArray:
    """With `ranking`, each number's rank. Without, the index of the number at each place of the order."""
    numbers = SortedNumbers(space, code, bits)
    small, records = numbers.small, numbers.records
    output = space.output(numbers.count, index_type(numbers.count))
    if not repeats_count:
        np.sign(small, out=small)
    below_large = int(small.sum())
    to_offsets(small)
    place_bits = len(records).bit_length()
    _attach_places(records, numbers.position_bits, place_bits, ranking, repeats_count)
    sort_words(records, *numbers.tables)
    _write_places(
        *numbers.source, numbers.small_bits, small, below_large, place_bits, records, ranking, output
    )
    numbers.release()
    return output


@kernel
def _write_sorted(
    words: WordArray,
    length: int,
    omega: int,
    small: WordArray,
    position_bits: int,
    records: WordArray,
    output: WordArray,
    cursor: WordArray,
) -> None:
    position, pending = signed(0), ZERO
    for value in range(len(small)):
        for _ in range(signed(small[value])):
            position, pending = put_code(output, position, pending, omega, unsigned(value))
    for at in range(len(records)):
        start = signed(records[at] & ((ONE << position_bits) - ONE))
        stop = locate(words, length, omega, start)[2]
        for source in range(start, stop, 64):
            size = min(stop - source, 64)
            position, pending = put(output, position, pending, peek(words, source) >> (64 - size), size)
    pause(output, cursor, position, pending)


@kernel
def _attach_places(
    records: WordArray, position_bits: int, place_bits: int, ranking: bool, repeats_count: bool
) -> None:
    """Make each record its position above its place among the large numbers."""
    place = below = 0
    for at in range(len(records)):
        is_new = not ranking or (records[at] >> position_bits) == ZERO
        place = below if is_new else place
        below += is_new | repeats_count
        records[at] = ((records[at] & ((ONE << position_bits) - ONE)) << place_bits) | unsigned(place)


@kernel
def _write_places(
    words: WordArray,
    length: int,
    omega: int,
    small_bits: int,
    offsets: WordArray,
    below_large: int,
    place_bits: int,
    records: WordArray,
    ranking: bool,
    output: IntArray,
) -> None:
    position, taken = signed(0), 0
    for index in range(len(output)):
        lead, width, position = locate(words, length, omega, position)
        if width <= small_bits:
            value = value_at(words, lead, width)
            place = signed(offsets[value])
            offsets[value] = place if ranking else place + 1
        else:
            place = below_large + signed(records[taken] & ((ONE << place_bits) - ONE))
            taken += 1
        if ranking:
            output[index] = place
        else:
            output[place] = index
