"""Strings of bits, held as text, as 64-bit words, or both."""

from __future__ import annotations

import re
import sys
from array import array
from collections.abc import Iterable, Sequence
from numbers import Integral
from typing import TYPE_CHECKING, Any

from bitwitness.model.errors import InputError, brief

if TYPE_CHECKING:
    from numpy.typing import NDArray

_NO_BIT = re.compile("[^01]")


class Bits:
    """A read-only string of bits. Bit i is bit 63 - i % 64 of word i // 64; the padding is zero.

    >>> bits = Bits("101")
    >>> len(bits), str(bits), hex(bits.words[0]), bits.to_bytes()
    (3, '101', '0xa000000000000000', b'\\xa0')
    """

    __slots__ = ("_length", "_text", "_words")

    def __init__(self, text: str = "") -> None:
        if not isinstance(text, str):
            raise InputError(f"bits are a string of 0 and 1, not {brief(text)}")
        # Deleting the bits is many times as fast as searching for anything else.
        has_stray = not text.isascii() or text.encode().translate(None, b"01")
        if has_stray and (stray := _NO_BIT.search(text)):
            raise InputError(f"position {stray.start()} holds {brief(stray[0])}, which is no bit")
        self._length = len(text)
        self._text: str | None = text
        self._words: memoryview | None = None

    @classmethod
    def from_words(cls, words: Any, length: int) -> Bits:
        """Wrap the start of a contiguous buffer of uint64. It is not copied, so leave it unchanged.

        >>> Bits.from_words(array("Q", [3 << 62]), 3)
        Bits('110')
        """
        try:
            view = memoryview(words)
        except (TypeError, ValueError):
            raise InputError(f"words are a buffer of uint64, not {brief(words)}") from None
        if view.format not in ("Q", "L") or view.itemsize != 8 or view.ndim != 1 or not view.c_contiguous:
            raise InputError("words must be a flat, contiguous buffer of uint64")
        length = _checked_length(length, 64 * len(view))
        view = view[: (length + 63) >> 6].toreadonly()
        if _has_stray_one(view, length):
            raise InputError(f"the last word has a 1 past the length, {length}")
        bits = cls()
        bits._length, bits._text, bits._words = length, None, view
        return bits

    @classmethod
    def from_bytes(cls, data: bytes | bytearray | memoryview, length: int | None = None) -> Bits:
        """Copy the first `length` bits of `data`, reading each byte from its most significant bit.

        >>> Bits.from_bytes(b"\\xff", 2)
        Bits('11')
        """
        if not isinstance(data, bytes | bytearray | memoryview):
            raise InputError(f"data must be bytes, not {brief(data)}")
        raw = bytes(data)
        length = _checked_length(8 * len(raw) if length is None else length, 8 * len(raw))
        words = _words_of(raw[: (length + 7) >> 3])
        if length & 63:
            words[-1] &= -1 << (-length & 63)
        return cls.from_words(words, length)

    @property
    def words(self) -> Sequence[int]:
        """The ⌈length / 64⌉ words, as a read-only buffer that yields Python integers."""
        if self._words is None:
            number = int(str(self) or "0", 2) << (-self._length & 7)
            self._words = memoryview(_words_of(number.to_bytes((self._length + 7) >> 3))).toreadonly()
        return self._words

    @property
    def array(self) -> NDArray[Any]:
        """The same words as a read-only NumPy array."""
        import numpy as np

        # The kernels rely on the padding, and the words may be a user's.
        if _has_stray_one(self.words, self._length):
            raise InputError(f"the words were changed: the last has a 1 past the length, {self._length}")
        return np.asarray(self.words, np.uint64)

    def rechecked(self) -> Bits:
        """The bits as they are now, without a text that a write to the words may have left behind."""
        return self if self._words is None else Bits.from_words(self._words, self._length)

    def to_bytes(self) -> bytes:
        """The bits, padded with zeros to whole bytes."""
        words = array("Q", bytes(self.words))
        if sys.byteorder == "little":
            words.byteswap()
        return words.tobytes()[: (self._length + 7) >> 3]

    def to_json(self) -> str:
        return str(self)

    def __str__(self) -> str:
        if self._text is None:
            number = int.from_bytes(self.to_bytes()) >> (-self._length & 7)
            self._text = format(number, f"0{self._length}b") if self._length else ""
        return self._text

    def __len__(self) -> int:
        return self._length

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Bits):
            return NotImplemented
        return self._length == other._length and bytes(self.words) == bytes(other.words)

    def __hash__(self) -> int:
        return hash((self._length, bytes(self.words)))

    def __reduce__(self) -> tuple[Any, ...]:
        return Bits.from_bytes, (self.to_bytes(), self._length)

    def __repr__(self) -> str:
        return f"Bits({str(self)!r})" if self._length <= 400 else f"<Bits: {self._length:,}>"


def joined_fields(fields: Iterable[tuple[int, int]]) -> Bits:
    """The bits of `(value, width)` pairs, one after another."""
    return Bits("".join(format(value, f"0{width}b") for value, width in fields if width))


def _has_stray_one(words: Sequence[int], length: int) -> bool:
    return bool(length & 63 and words[-1] & ((1 << (-length & 63)) - 1))


def _checked_length(length: Any, room: int) -> int:
    if isinstance(length, bool) or not isinstance(length, Integral) or not 0 <= int(length) <= room:
        raise InputError(f"the length must be an integer from 0 to {room}, not {brief(length)}")
    return int(length)


def _words_of(data: bytes) -> array[int]:
    words = array("Q", data + bytes(-len(data) & 7))
    if sys.byteorder == "little":
        words.byteswap()
    return words
