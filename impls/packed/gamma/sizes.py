"""How large the tables are for an input of N bits, and the space bounds that follow."""

from bitwitness.model.bits import Bits

MAX_LENGTH = 1 << 35
"""Sorting and ranking stop at 4 GiB, up to which a serial number and a code's width share a word."""

ARRAY_CHUNK = 8192
LIST_CHUNK = 512
STACK_WORDS = 32


def precision_for(length: int) -> int:
    """How many digits after a number's leading 1 choose its bucket. Every table doubles with it."""
    return min(max(length.bit_length() - 12, 0), 10)


def bucket_count(precision: int) -> int:
    return (65 - precision) << precision


def scratch_words(precision: int) -> int:
    return 16 << precision


def block_words(length: int) -> int:
    """How many numbers are decoded at a time."""
    return min(scratch_words(precision_for(length)), 512)


def sorting_bound(code: str, bits: Bits) -> float:
    """At most 3N + 701 KiB, and far less for a small input.

    A record of one word stands for a code of at least 2·precision + 3 bits. That is under 3 bits a bit
    at full precision; a short input saves more on its tables than it loses here.
    """
    length = len(bits)
    precision = precision_for(length)
    tables = bucket_count(precision) + 2 * scratch_words(precision) + block_words(length) + STACK_WORDS + 2
    return max(3, 64 / (2 * precision + 3)) * length + 64 * tables


def decoding_bound(code: str, bits: Bits) -> int:
    return 64 * block_words(len(bits))


def encoding_bound(code: str, values: list[int]) -> int:
    """A chunk of numbers, and the bytes of the longest."""
    chunk = LIST_CHUNK if isinstance(values, list) else ARRAY_CHUNK
    return 64 * (min(len(values), chunk) + 3) + int(max(values, default=0)).bit_length()
