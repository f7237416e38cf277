"""Structures that are right up to 64 bits or three dimensions, and wrong beyond."""

from collections.abc import Callable, Iterator
from functools import reduce
from operator import xor
from typing import Any

from bitwitness.impls.faulty.dictionaries.applications import Opposites
from bitwitness.impls.faulty.support.traces import Ops, Structure

_WORD_BITS = 64


class _Array(Structure):
    """It stores what `kept` leaves of a string."""

    OPS = ("set", "get")

    def __init__(self, kept: Callable[[str], str] = str) -> None:
        self.kept = kept
        self.strings: dict[int, str] = {}

    def set(self, index: int, bits: str) -> None:
        self.strings[index] = self.kept(bits)

    def get(self, index: int) -> str:
        return self.strings.get(index, "")


class _StaleOverflow(_Array):
    def set(self, index: int, bits: str) -> None:
        if len(bits) > _WORD_BITS or len(self.get(index)) <= _WORD_BITS:
            super().set(index, bits)


def one_word_strings(size: int, ops: Ops) -> Iterator[Any]:
    """Cuts a string off after 64 bits."""
    return _Array(lambda bits: bits[:_WORD_BITS]).replay(ops)


def byte_lengths(size: int, ops: Ops) -> Iterator[Any]:
    """Keeps a length in 8 bits."""
    return _Array(lambda bits: bits[: len(bits) % 256]).replay(ops)


def stale_overflow(size: int, ops: Ops) -> Iterator[Any]:
    """Looks first in a table of long strings, from which a short overwrite does not remove one."""
    return _StaleOverflow().replay(ops)


class _Dictionary(Structure):
    """It files an entry under `filed(key)`, and stores what `kept` leaves of the data."""

    OPS = ("put", "get", "delete")

    def __init__(self, filed: Callable[[str], object] = str, kept: Callable[[str], str] = str) -> None:
        self.filed, self.kept = filed, kept
        self.entries: dict[object, str] = {}

    def put(self, key: str, data: str) -> None:
        self.entries[self.filed(key)] = self.kept(data)

    def get(self, key: str) -> str | None:
        return self.entries.get(self.filed(key))

    def delete(self, key: str) -> None:
        self.entries.pop(self.filed(key), None)


def _folded(key: str) -> tuple[int, int]:
    words = (int(key[at : at + _WORD_BITS], 2) for at in range(0, len(key), _WORD_BITS))
    return len(key), reduce(xor, words, 0)


def two_word_keys(ops: Ops) -> Iterator[Any]:
    """Compares the length of a key and its first 128 bits."""
    return _Dictionary(filed=lambda key: (len(key), key[: 2 * _WORD_BITS])).replay(ops)


def folded_keys(ops: Ops) -> Iterator[Any]:
    """Takes the xor of a key's words for the key."""
    return _Dictionary(filed=_folded).replay(ops)


def two_word_data(ops: Ops) -> Iterator[Any]:
    """Keeps data as a length and a 128-bit integer."""
    return _Dictionary(kept=lambda data: data[-2 * _WORD_BITS :].zfill(len(data))).replay(ops)


class _ThreeCorners(Opposites):
    def key(self, face: list[int]) -> tuple[int, ...]:
        return super().key(face)[:3]


class _PackedFaces(Opposites):
    def __init__(self, size: int) -> None:
        super().__init__()
        self.width = size.bit_length()

    def key(self, face: list[int]) -> tuple[int, ...]:
        return (sum(v << (at * self.width) for at, v in enumerate(sorted(face))) % (1 << 128),)


def three_corners(dimension: int, size: int, ops: Ops) -> Iterator[Any]:
    """Files a face under its three least corners."""
    return _ThreeCorners().replay(ops)


def packed_faces(dimension: int, size: int, ops: Ops) -> Iterator[Any]:
    """Packs a face's corners into 128 bits."""
    return _PackedFaces(size).replay(ops)
