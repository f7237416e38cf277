"""Arrays of bits and of fixed-width numbers, in their own size plus at most 63 bits of padding.

Time: O(1) for each word that an access touches.
Space: ⌈bits / 64⌉ words from the workspace, all zero at first.

The first bit is the most significant, as in a gamma code: bit i is bit 63 - (i & 63) of word i >> 6.
An access out of range raises `IndexError` and a value that does not fit raises `ValueError`. Both are
the calling algorithm's fault, never the input's, and would otherwise corrupt a neighbouring field.
"""

import sys
from array import array
from collections.abc import Sequence
from typing import Any, Protocol

from bitwitness.model.workspace import Words, Workspace


def padded(bits: int) -> int:
    """What the workspace charges for an array of so many bits."""
    return (bits + 63) // 64 * 64


def width_for(count: int) -> int:
    """The bits that tell `count` values apart."""
    return max(count - 1, 0).bit_length()


def read_field(words: Sequence[int], position: int, width: int) -> int:
    """The number in the `width` bits at `position`, for a width from 1 to 64."""
    index, shift = position >> 6, 64 - width - (position & 63)
    if shift >= 0:
        return (words[index] >> shift) & ((1 << width) - 1)
    return ((words[index] << -shift) | (words[index + 1] >> (64 + shift))) & ((1 << width) - 1)


def bytes_of(words: Any) -> memoryview:
    """A view of the words' bytes, in the machine's order. Unlike `memoryview`, it lets steps be counted."""
    view: memoryview = (words if hasattr(words, "cast") else memoryview(words)).cast("B")
    return view


class BitSource(Protocol):
    """A `BitArray` or a `Bits`: a buffer of words, first bit most significant, padded with zeros."""

    @property
    def words(self) -> Sequence[int]: ...

    def __len__(self) -> int: ...


class BitArray:
    """`length` bits, reached one at a time or as fields of any width. Inner loops may use `words`.

    >>> bits = BitArray(Workspace(), "marks", 100)
    >>> bits.write(62, 4, 0b1010)
    >>> bits[65] = 1
    >>> bits[62], bits[63], bin(bits.read(62, 5))
    (1, 0, '0b10110')
    """

    __slots__ = ("_space", "length", "words")

    def __init__(self, space: Workspace, name: str, length: int) -> None:
        if length < 0:
            raise ValueError(f"{name} cannot have {length} bits")
        self._space = space
        self.length = length
        self.words = space.words(name, (length + 63) >> 6)

    def __len__(self) -> int:
        return self.length

    def __getitem__(self, position: int) -> int:
        if not 0 <= position < self.length:
            raise IndexError(f"no bit {position} among {self.length}")
        return (self.words[position >> 6] >> (63 - (position & 63))) & 1

    def __setitem__(self, position: int, bit: int) -> None:
        if not 0 <= position < self.length:
            raise IndexError(f"no bit {position} among {self.length}")
        if bit == 1:
            self.words[position >> 6] |= 1 << (63 - (position & 63))
        elif bit == 0:
            self.words[position >> 6] &= ~(1 << (63 - (position & 63)))
        else:
            raise ValueError("a bit is 0 or 1")

    def read(self, position: int, width: int) -> int:
        """The number in the `width` bits that start at `position`."""
        end = position + width
        if not 0 <= position <= end <= self.length:
            raise IndexError(f"no field of {width} bits at {position} among {self.length}")
        if not width:
            return 0
        first, last = position >> 6, (end - 1) >> 6
        if first == last:
            window = self.words[first]
        elif first + 1 == last:
            window = (self.words[first] << 64) | self.words[last]
        else:
            window = _joined(self.words, first, last)
        return (window >> (-end & 63)) & ((1 << width) - 1)

    def write(self, position: int, width: int, value: int) -> None:
        """Put `value` in the `width` bits that start at `position`."""
        end = position + width
        if not 0 <= position <= end <= self.length:
            raise IndexError(f"no field of {width} bits at {position} among {self.length}")
        if value >> width:
            raise ValueError(f"the value does not fit in {width} unsigned bits")
        if not width:
            return
        words, first, last, shift = self.words, position >> 6, (end - 1) >> 6, -end & 63
        keep = ~(((1 << width) - 1) << shift)
        if first == last:
            words[first] = (words[first] & keep) | (value << shift)
        elif first + 1 == last:
            window = (((words[first] << 64) | words[last]) & keep) | (value << shift)
            words[first] = window >> 64
            words[last] = window & 0xFFFF_FFFF_FFFF_FFFF
        else:
            window = (_joined(words, first, last) & keep) | (value << shift)
            words[first : last + 1] = _split(window, last + 1 - first)

    def release(self) -> None:
        """Give the storage back. The array cannot be used afterwards."""
        self._space.release(self.words)
        del self.words


class PackedArray:
    """`count` unsigned numbers of `width` bits each; number i starts at bit i·width of `bits`.

    >>> digits = PackedArray(Workspace(), "digits", 4, 20)
    >>> digits[3] = 999_999
    >>> list(digits)
    [0, 0, 0, 999999]
    """

    __slots__ = ("_mask", "bits", "count", "width")

    def __init__(self, space: Workspace, name: str, count: int, width: int) -> None:
        if count < 0 or width < 0:
            raise ValueError(f"{name} cannot have {count} numbers of {width} bits")
        self.count = count
        self.width = width
        self.bits = BitArray(space, name, count * width)
        self._mask = (1 << width) - 1

    def __len__(self) -> int:
        return self.count

    def __getitem__(self, index: int) -> int:
        if not 0 <= index < self.count:
            raise IndexError(f"no number {index} among {self.count}")
        width = self.width
        position = index * width
        shift = 64 - width - (position & 63)
        # A number inside one word is the usual case, and is worth sparing a second call.
        if 0 <= shift < 64:
            return (self.bits.words[position >> 6] >> shift) & self._mask
        return self.bits.read(position, width)

    def __setitem__(self, index: int, value: int) -> None:
        if not 0 <= index < self.count:
            raise IndexError(f"no number {index} among {self.count}")
        width = self.width
        position = index * width
        shift = 64 - width - (position & 63)
        if 0 <= shift < 64 and 0 <= value <= self._mask:
            words, word = self.bits.words, position >> 6
            words[word] = (words[word] & ~(self._mask << shift)) | (value << shift)
        else:
            self.bits.write(position, width, value)

    def release(self) -> None:
        """Give the storage back. The array cannot be used afterwards."""
        self.bits.release()


# Long fields go through bytes, because shifting in one word at a time takes quadratic time.
def _joined(words: Words, first: int, last: int) -> int:
    run = words[first : last + 1]
    if sys.byteorder == "little":
        run.byteswap()
    return int.from_bytes(run, "big")


def _split(number: int, count: int) -> Words:
    run = array("Q", number.to_bytes(8 * count, "big"))
    if sys.byteorder == "little":
        run.byteswap()
    return run
