"""Seeded draws from two multiply-shift families, each function named by a number.

Source: section 4.1 of Blandford and Blelloch asks for a 2-universal quotienting scheme. These families are
    Dietzfelbinger's.
Time: O(1) for a key of O(w) bits.
Space: nothing from the workspace.

Departure: the paper's function is drawn for one number of buckets. A `Permutation` serves every number: the
first q bits of a permuted key are its bucket, and the rest its quotient. So a bucket can be split alone.
"""

from hashlib import shake_128

SEEDS = range(1 << 64)
# Longer keys draw their coefficients afresh.
_KEPT_BITS = 512
_MIXER = 0x9E3779B97F4A7C15F39CC0605CEDC835


def _coefficients(seed: int, number: int, bits: int) -> tuple[int, int]:
    """A multiplier and an addend of at least `bits` bits. Asking for more bits keeps the lower ones."""
    size = bits // 8 + 1
    multiplier, addend = (shake_128(b"%x %x %x" % (seed, number, part)).digest(size) for part in (0, 1))
    return int.from_bytes(multiplier, "little"), int.from_bytes(addend, "little")


def slot_of(seed: int, number: int, value: int, slots: int) -> int:
    """A slot for the value. Two values share one under about 1/`slots` of the functions."""
    width = (value.bit_length() | 63) + 65
    multiplier, addend = _coefficients(seed, number, width)
    return ((((multiplier * value + addend) & ((1 << width) - 1)) >> (width - 64)) * slots) >> 64


class Permutation:
    """Permutes the strings of each length, by x -> a·x + b modulo 2^length for an odd a.

    Two strings get the same first q bits under at most 2/2^q of the functions. A fixed permutation comes
    first, since a multiplier that is bad for evenly spaced keys is bad for all of them at once.

    >>> permutation = Permutation(seed=1, number=1)
    >>> sorted(map(permutation.apply, range(4, 8))), permutation.invert(permutation.apply(1000))
    ([4, 5, 6, 7], 1000)
    """

    __slots__ = ("_kept", "_number", "_seed")

    def __init__(self, seed: int, number: int) -> None:
        self._seed, self._number = seed, number
        self._kept = _coefficients(seed, number, _KEPT_BITS)

    def following(self) -> "Permutation":
        """The next draw from the same seed."""
        return Permutation(self._seed, self._number + 1)

    def apply(self, string: int) -> int:
        length = string.bit_length() - 1
        multiplier, addend = self._kept if length <= _KEPT_BITS else self._drawn(length)
        mask = (1 << length) - 1
        mixed = (string * _MIXER) & mask
        mixed ^= mixed >> ((length + 1) >> 1)
        return (((multiplier | 1) * mixed + addend) & mask) + mask + 1

    def invert(self, string: int) -> int:
        length = string.bit_length() - 1
        multiplier, addend = self._kept if length <= _KEPT_BITS else self._drawn(length)
        top = 1 << length
        mixed = ((string - addend) * _inverse(multiplier | 1, length)) & (top - 1)
        mixed ^= mixed >> ((length + 1) >> 1)
        return top | ((mixed * _inverse(_MIXER, length)) & (top - 1))

    def _drawn(self, length: int) -> tuple[int, int]:
        return _coefficients(self._seed, self._number, length)


def _inverse(odd: int, length: int) -> int:
    return pow(odd, -1, 1 << length)
