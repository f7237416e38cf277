"""Ranks, each with one fault."""

from collections import Counter
from collections.abc import Callable

from bitwitness.impls.faulty.gamma.codes import numbers
from bitwitness.model.bits import Bits

_DOUBLE_DIGITS = 53


def _ranks(keys: list[int], step: Callable[[int, int], int]) -> list[int]:
    """Each key raises the ranks of the larger ones by `step(key, occurrences)`."""
    rank_of, smaller = {}, 0
    for key, occurrences in sorted(Counter(keys).items()):
        rank_of[key] = smaller
        smaller += step(key, occurrences)
    return [rank_of[key] for key in keys]


def double_keys(code: str, bits: Bits) -> list[int]:
    """Compares the 53 leading digits that a double holds."""
    keys = [value & (-1 << max(0, value.bit_length() - _DOUBLE_DIGITS)) for value in numbers(code, bits)]
    return _ranks(keys, lambda key, occurrences: 1)


def competitive_when_big(code: str, bits: Bits) -> list[int]:
    """Ranks the numbers over N by their sorted position, which counts their repeats."""
    return _ranks(numbers(code, bits), lambda key, occurrences: occurrences if key > len(bits) else 1)


def lost_at_length(code: str, bits: Bits) -> list[int]:
    """Marks the numbers below N in a table and sorts those above N, so N itself is never counted."""
    return _ranks(numbers(code, bits), lambda key, occurrences: int(key != len(bits)))


def byte_counter(code: str, bits: Bits) -> list[int]:
    """Counts occurrences in 8 bits."""
    return _ranks(numbers(code, bits), lambda key, occurrences: occurrences & 0xFF)


def short_counter(code: str, bits: Bits) -> list[int]:
    """Counts occurrences in 16 bits."""
    return _ranks(numbers(code, bits), lambda key, occurrences: occurrences & 0xFFFF)


def byte_counter_when_big(code: str, bits: Bits) -> list[int]:
    """Takes the numbers over N to be rare, and counts their occurrences in 8 bits."""
    return _ranks(numbers(code, bits), lambda key, copies: copies & 0xFF if key > len(bits) else copies)
