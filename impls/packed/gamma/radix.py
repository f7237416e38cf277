"""Sorts a range of words where it lies, most significant digit first, with a scratch area of fixed size.

A range is split on the highest bits in which its words differ. If it fits the scratch area, it goes there
and back, by two digits that make many more parts than it has words; otherwise it is split by swaps. Parts of
at most `_SHORT` words are left to one insertion sort at the end. Longer ones are found again by a scan, so
the stack holds one entry for each split, and a split takes at least 4 bits.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import DTypeLike

from bitwitness.impls.packed.gamma.sizes import STACK_WORDS, scratch_words
from bitwitness.impls.packed.support.words import (
    ONE,
    ZERO,
    WordArray,
    kernel,
    leading_zeros,
    signed,
    unsigned,
)
from bitwitness.model.workspace import Workspace

_SHORT = 24


class RadixTables(NamedTuple):
    scratch: WordArray
    counts: WordArray
    stack: WordArray


def radix_tables(space: Workspace, length: int, longest: int, dtype: DTypeLike = np.uint64) -> RadixTables:
    """Tables for ranges of up to `longest` words, from an input of `length` bits."""
    size = min(scratch_words(length), 1 << longest.bit_length())
    return RadixTables(
        space.array("radix scratch", size, dtype),
        space.array("radix counts", 2 * size, np.uint32),
        space.array("radix stack", STACK_WORDS, np.int64),
    )


@kernel
def sort_words(words: WordArray, scratch: WordArray, counts: WordArray, stack: WordArray) -> None:
    start, stop, top = 0, len(words), 0
    while stop - start > _SHORT:
        shift = _split(words[start:stop], scratch, counts)
        if shift:
            stack[top], stack[top + 1] = stop, shift
            top += 2
            stop = start
        start = stop
        while top and start == stop:
            end, shift = stack[top - 2], stack[top - 1]
            while start + _SHORT < end and (words[start] ^ words[start + _SHORT]) >> shift:
                start += 1
            if start + _SHORT < end:
                stop = start + _SHORT
                while stop < end and not (words[start] ^ words[stop]) >> shift:
                    stop += 1
            else:
                start = stop = end
                top -= 2
    _insertion_sort(words)


@kernel
def _split(words: WordArray, scratch: WordArray, counts: WordArray) -> int:
    """Order the words by their bits from some shift up. Give it, or 0 if no part needs another split."""
    differing = ZERO
    for index in range(unsigned(len(words))):
        differing |= words[index] ^ words[0]
    if not differing:
        return 0
    width = 64 - leading_zeros(differing)
    if len(words) <= len(scratch):
        return _split_through(words, scratch, counts, width)
    return _split_by_swaps(words, scratch, counts, width)


@kernel
def _split_through(words: WordArray, scratch: WordArray, counts: WordArray, width: int) -> int:
    size, size_bits = unsigned(len(words)), 63 - leading_zeros(len(words))
    digit_bits = min((width + 1) // 2, size_bits // 2 + 4, size_bits)
    shift, parts = max(width - 2 * digit_bits, 0), ONE << digit_bits
    high_shift, mask = shift + digit_bits, parts - ONE
    for digit in range(parts + parts):
        counts[digit] = 0
    for index in range(size):
        word = words[index]
        counts[(word >> shift) & mask] += 1
        counts[parts + ((word >> high_shift) & mask)] += 1
    largest = min(to_offsets(counts[:parts]), to_offsets(counts[parts : parts + parts]))
    for index in range(size):
        word = words[index]
        digit = (word >> shift) & mask
        slot = counts[digit]
        counts[digit], scratch[slot] = slot + 1, word
    for index in range(size):
        word = scratch[index]
        digit = parts + ((word >> high_shift) & mask)
        slot = counts[digit]
        counts[digit], words[slot] = slot + 1, word
    return shift if largest > _SHORT else 0


@kernel
def _split_by_swaps(words: WordArray, ends: WordArray, counts: WordArray, width: int) -> int:
    size, digit_bits = unsigned(len(words)), min(width, 63 - leading_zeros(len(ends)), 8)
    shift, parts = width - digit_bits, ONE << digit_bits
    mask = parts - ONE
    for digit in range(parts):
        counts[digit] = 0
    for index in range(size):
        counts[(words[index] >> shift) & mask] += 1
    largest = to_offsets(counts[:parts])
    for digit in range(mask):
        ends[digit] = counts[digit + ONE]
    ends[mask] = size
    # Each swap settles one word. Sweeping on instead of following its cycle keeps the loads independent.
    unsettled = size
    while unsettled:
        for part in range(parts):
            unsettled -= ends[part] - unsigned(counts[part])
            for index in range(unsigned(counts[part]), ends[part]):
                word = words[index]
                digit = (word >> shift) & mask
                slot = counts[digit]
                counts[digit] = slot + 1
                words[index] = words[slot]
                words[slot] = word
    return shift if largest > _SHORT else 0


@kernel
def to_offsets(counts: WordArray) -> int:
    """Replace each count by the sum of those before it, and give the largest."""
    total = largest = 0
    for index in range(unsigned(len(counts))):
        count = signed(counts[index])
        counts[index] = total
        total += count
        largest = max(largest, count)
    return largest


@kernel
def _insertion_sort(words: WordArray) -> None:
    largest = ZERO
    for index in range(unsigned(len(words))):
        word = words[index]
        if word >= largest:
            largest = word
            continue
        slot = index
        while slot and words[slot - ONE] > word:
            words[slot] = words[slot - ONE]
            slot -= ONE
        words[slot] = word
