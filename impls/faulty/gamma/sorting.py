"""Sorts, each with one fault."""

from collections.abc import Sequence
from typing import Any

from bitwitness.impls.faulty.gamma.codes import codewords, number, numbers
from bitwitness.model.bits import Bits

_LONG = 1_000


def _argsort(keys: Sequence[Any]) -> list[int]:
    return sorted(range(len(keys)), key=keys.__getitem__)


def codes_as_strings(code: str, bits: Bits) -> str:
    """Compares the codes as text, in which a longer code's zeros put it first."""
    return "".join(sorted(codewords(code, bits)))


def first_word(code: str, bits: Bits) -> str:
    """Compares numbers by their length and their first 64 digits."""

    def key(codeword: str) -> tuple[int, int]:
        return len(codeword), number(code, codeword) >> max(0, (len(codeword) + 1) // 2 - 64)

    return "".join(sorted(codewords(code, bits), key=key))


def short_length(code: str, bits: Bits) -> str:
    """Gives x > 0 a slot of 2⌊log x⌋ + 1 bits, as Lemma 3 does, though its zero code has one more."""
    ordered = sorted(codewords(code, bits), key=lambda codeword: number(code, codeword))
    return "".join(codeword[: (len(codeword) - 1) | 1] for codeword in ordered)


def backward_buckets(code: str, bits: Bits) -> list[int]:
    """Fills each bucket of a counting sort from its end, while reading the input from its start."""
    return _argsort([(value, -index) for index, value in enumerate(numbers(code, bits))])


def unstable_giants(code: str, bits: Bits) -> list[int]:
    """Sorts the numbers of over 64 digits apart, by a merge that prefers its right half on a tie."""
    return _argsort([(value, -i if value >> 64 else i) for i, value in enumerate(numbers(code, bits))])


def short_indices(code: str, bits: Bits) -> list[int]:
    """Keeps indices in 16 bits."""
    return [index & 0xFFFF for index in _argsort(numbers(code, bits))]


def signed_radix(code: str, bits: Bits) -> str:
    """Gives a long input that fits in words to a radix sort of signed words."""
    words = list(codewords(code, bits))
    keys = [number(code, codeword) for codeword in words]
    if len(keys) > _LONG and not max(keys) >> 64:
        keys = [key - ((key >> 63) << 64) for key in keys]
    return "".join(words[index] for index in _argsort(keys))


def unstable_when_long(code: str, bits: Bits) -> list[int]:
    """On a long input, gives the numbers of over 32 digits to a quicker sort that is not stable."""
    values = list(numbers(code, bits))
    long = len(values) > _LONG
    return _argsort([(value, -i if long and value >> 32 else i) for i, value in enumerate(values)])
