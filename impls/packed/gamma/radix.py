"""Sorts a range of words where it lies, most significant digit first, with a scratch area of fixed size.

A range is split on the highest bits in which its words differ: through the scratch area if it fits, into
about as many parts as it has words, and otherwise by swaps. Parts of at most `_SHORT` words are left to
one insertion sort at the end. Longer ones are found again by a scan, so the stack holds one entry for each
digit, and a digit has at least 4 bits.
"""

from typing import NamedTuple

import numpy as np

from bitwitness.impls.packed.gamma.sizes import STACK_WORDS, scratch_words
from bitwitness.impls.packed.words import ONE, ZERO, WordArray, kernel, leading_zeros, signed, unsigned
from bitwitness.model.workspace import Workspace

_SHORT = 24


class RadixTables(NamedTuple):
    scratch: WordArray
    counts: WordArray
    stack: WordArray


def radix_tables(space: Workspace, precision: int, longest: int) -> RadixTables:
    """Tables for ranges of up to `longest` words."""
    size = min(scratch_words(precision), 1 << longest.bit_length())
    return RadixTables(
        space.array("radix scratch", size),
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
    """Order the words by one digit. Give the digit's shift, or 0 if no part needs another split."""
    size, differing = unsigned(len(words)), ZERO
    for index in range(size):
        differing |= words[index] ^ words[0]
    if not differing:
        return 0
    fits = len(words) <= len(scratch)
    width = 64 - leading_zeros(differing)
    digit_bits = min(width, 64 - leading_zeros(size) if fits else min(63 - leading_zeros(len(scratch)), 8))
    shift, parts = width - digit_bits, ONE << digit_bits
    mask = parts - ONE

    for digit in range(parts):
        counts[digit] = 0
    for index in range(size):
        counts[words[index] >> shift & mask] += 1
    total = largest = ZERO
    for digit in range(parts):
        count = unsigned(counts[digit])
        counts[digit] = total
        total += count
        largest = max(largest, count)

    if fits:
        for index in range(size):
            scratch[index] = words[index]
        for index in range(size):
            word = scratch[index]
            digit = word >> shift & mask
            slot = counts[digit]
            counts[digit] = slot + 1
            words[slot] = word
    else:
        ends = scratch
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
                    digit = word >> shift & mask
                    slot = counts[digit]
                    counts[digit] = slot + 1
                    words[index] = words[slot]
                    words[slot] = word
    return shift if signed(largest) > _SHORT else 0


@kernel
def _insertion_sort(words: WordArray) -> None:
    """The three largest words so far stay in registers, so a word that moves two places costs no branch."""
    first = second = third = ZERO
    for index in range(len(words)):
        word = words[unsigned(index)]
        sinks = word < third
        third = max(third, min(second, word))
        second = max(second, min(first, word))
        first = max(first, word)
        if sinks:
            slot = index - 3
            while slot and words[unsigned(slot - 1)] > word:
                words[unsigned(slot)] = words[unsigned(slot - 1)]
                slot -= 1
            words[unsigned(slot)] = word
        words[unsigned(max(index - 2, 0))] = third
        words[unsigned(max(index - 1, 0))] = second
        words[unsigned(index)] = first
