"""How large the tables are for N bits of delta or omega codes, and the space bound that follows."""

from bitwitness.impls.packed.gamma.sizes import STACK_WORDS, scratch_words

MAX_LENGTH = 1 << 34
"""Sorting and ranking stop at 2 GiB, up to which a position and a place among the records share a word."""

RADIX_LENGTH = 1 << 21
"""The radix tables grow no further than for this many bits, where they take 256 KiB."""


def small_bits_for(length: int) -> int:
    """How many bits a small number may have. Their counts fill at most N bits or two words, and 256 KiB."""
    return min(max(length.bit_length() - 7, 1), 15)


def sorting_bound(length: int) -> int:
    """At most 3N + 513 KiB: from 2^21 bits on, a record of one word stands for a code of at least 23 bits."""
    width = small_bits_for(length) + 1
    shortest_large_code = width + 2 * width.bit_length() - 3
    radix = 2 * scratch_words(min(length, RADIX_LENGTH)) + STACK_WORDS
    cursor = 2
    return 64 * (length // shortest_large_code + (1 << small_bits_for(length)) + radix + cursor)
