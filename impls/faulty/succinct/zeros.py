"""Bit vectors that also read a bit, and rank and select zeros, each with one fault."""

from bisect import bisect_left
from collections.abc import Iterator
from typing import Any

from bitwitness.impls.faulty.support.traces import Ops, Structure
from bitwitness.model.bits import Bits

_WORD_BITS = 64
_BLOCK_BITS = 512


class _Positions(Structure):
    """The positions of the ones and of the zeros. It has no fault."""

    OPS = ("rank", "select", "get", "rank0", "select0")

    def __init__(self, bits: Bits) -> None:
        self.text = str(bits)
        self.ones = [at for at, bit in enumerate(self.text) if bit == "1"]
        self.zeros = [at for at, bit in enumerate(self.text) if bit == "0"]
        self.padding = -len(bits) % _WORD_BITS

    def rank(self, j: int) -> int:
        return bisect_left(self.ones, j)

    def select(self, k: int) -> int | None:
        return self.ones[k - 1] if k <= len(self.ones) else None

    def get(self, at: int) -> int:
        return int(self.text[at])

    def rank0(self, j: int) -> int:
        return bisect_left(self.zeros, j)

    def select0(self, k: int) -> int | None:
        return self.zeros[k - 1] if k <= len(self.zeros) else None


class _NarrowShift(_Positions):
    def get(self, at: int) -> int:
        return super().get(at - at % _WORD_BITS + at % 32)


class _CountedPadding(_Positions):
    def rank0(self, j: int) -> int:
        return super().rank0(j) + (self.padding if j == len(self.text) else 0)


class _ShortZeroCounts(_Positions):
    def rank0(self, j: int) -> int:
        before_block = super().rank0(j - j % _BLOCK_BITS)
        return (before_block & 0xFFFF) + super().rank0(j) - before_block


class _SelectedPadding(_Positions):
    def select0(self, k: int) -> int | None:
        beyond = k - len(self.zeros)
        return len(self.text) + beyond - 1 if 0 < beyond <= self.padding else super().select0(k)


class _ShortZeroOffsets(_Positions):
    def select0(self, k: int) -> int | None:
        if k > len(self.zeros):
            return None
        sample = self.zeros[(k - 1) // 64 * 64]
        return sample + ((self.zeros[k - 1] - sample) & 0xFFFF)


def narrow_shift(bits: Bits, ops: Ops) -> Iterator[Any]:
    """Picks a bit of a 64-bit word by a 32-bit shift, whose distance wraps at 32."""
    return _NarrowShift(bits).replay(ops)


def counted_padding(bits: Bits, ops: Ops) -> Iterator[Any]:
    """Answers a rank at the very end from a total that counts the last word's padding as zeros."""
    return _CountedPadding(bits).replay(ops)


def short_zero_counts(bits: Bits, ops: Ops) -> Iterator[Any]:
    """Keeps the zeros before each block in 16 bits."""
    return _ShortZeroCounts(bits).replay(ops)


def selected_padding(bits: Bits, ops: Ops) -> Iterator[Any]:
    """Inverts the last word without masking it, and so finds zeros in its padding."""
    return _SelectedPadding(bits).replay(ops)


def short_zero_offsets(bits: Bits, ops: Ops) -> Iterator[Any]:
    """Samples every 64th zero, and keeps each other's distance from its sample in 16 bits."""
    return _ShortZeroOffsets(bits).replay(ops)
