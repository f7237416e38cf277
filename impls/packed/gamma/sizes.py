"""How large the tables are for an input of N bits, and the space bounds that follow."""

from math import isqrt

from bitwitness.model.bits import Bits

MAX_LENGTH = 1 << 35
"""Sorting and ranking stop at 4 GiB, up to which a serial number and a code's width share a word."""

ARRAY_CHUNK = 8192
LIST_CHUNK = 512
LANES = 8
STACK_WORDS = 32


def precision_for(length: int) -> int:
    """How many digits after a number's leading 1 choose its bucket.

    More buckets are slower to fill, and fewer are slower to sort.
    """
    return min(max(length.bit_length() // 2 - 7, 0), 8)


def small_bits_for(length: int) -> int:
    """How many bits a small number may have. Their counts fill N/4 bits at most, or two words."""
    return min(max(length.bit_length() - 9, 1), 20)


def bucket_count(precision: int) -> int:
    return (65 - precision) << precision


def scratch_words(length: int) -> int:
    return 1 << min(max(length.bit_length() - 8, 4), 15)


def block_words(length: int) -> int:
    """How many numbers are decoded at a time."""
    return min(scratch_words(length), 512)


def sorting_bound(code: str, bits: Bits) -> float:
    """At most 3N + 631 KiB, and far less for a small input.

    The small numbers' counts take N/4 bits, and a record of one word stands for a code of at least
    2·small_bits + 1 bits. From 2^20 bits on that is under 3 bits a bit in all; a shorter input saves more on
    its tables than it loses here.
    """
    length = len(bits)
    radix = 2 * scratch_words(length) + STACK_WORDS
    lanes_and_cursor = 4 * LANES + 4
    tables = 2 + bucket_count(precision_for(length)) + radix + block_words(length) + lanes_and_cursor
    return max(3, 64 / (2 * small_bits_for(length) + 1) + 1 / 4) * length + 64 * tables


def most_widths(length: int) -> int:
    """How many different widths the numbers can have. No code is shorter than its number."""
    return isqrt(2 * length) + 1


def index_bound(length: int) -> float:
    """A built `RankIndex`.

    A number's digits, its bit of `firsts` and its share of the directory take no more than its code. Each
    width has a row and at least one bucket, and the rest is for select and for rounding.
    """
    return 1.05 * length + 288 * most_widths(length) + 1000


def decoding_bound(code: str, bits: Bits) -> int:
    return 64 * block_words(len(bits))


def encoding_bound(code: str, values: list[int]) -> int:
    """A chunk of numbers, and the bytes of the longest."""
    chunk = LIST_CHUNK if isinstance(values, list) else ARRAY_CHUNK
    return 64 * (min(len(values), chunk) + 3) + int(max(values, default=0)).bit_length()
