"""The most bits that the two kinds of table take, derived from their layouts."""

from collections.abc import Sequence
from itertools import chain
from operator import length_hint
from typing import Any


def table_bits(entries: float, payload: float) -> float:
    """In buckets.py, for n entries whose data and quotients have `payload` bits when there are n/16 buckets.

    The entries take S ≤ payload + 14n bits, and each of at most n/4 buckets takes two more words. A table
    is kept within 1.5·S + 32n bits and is copied into one of 1.25·S + 32n, so the two together stay within
    2.75·(payload + 40n). The constant covers both headers and spare words, and four queued entries.
    """
    return 2.75 * (payload + 40 * entries) + 6900


def string_table_bits(entries: float, payload: float) -> float:
    """In string_table.py, for n entries whose keys and data have `payload` bits.

    A record of p bits takes at most 66 + 65p/64, so with the directory the entries take S ≤ 1.06·payload +
    106n bits. A table is kept within 1.5·S and is copied into one of 1.25·S, apart from a constant.
    """
    return 3 * payload + 292 * entries + 4600


def longest_string(ops: Sequence[Sequence[Any]]) -> int:
    """Or the length of an op's name, if that is more. An index has no length, and counts as 0."""
    return max(map(length_hint, chain.from_iterable(ops)), default=0)
