"""Writing and reading gamma codes a word at a time, in no working bits beyond O(1) scalars.

Source: Kammer, Meintrup and Sajenko, "Sorting and Ranking of Self-Delimiting Numbers with Applications
    to Outerplanar Graph Isomorphism", sections 1 and 3.
Time: O(k + N/64) for k numbers in N bits.
Space: nothing from the workspace.

A number's size is its count of binary digits. Its `elias` code is size - 1 zeros and then those digits.
The `zero` code puts a 1 in front, and writes the number 0, whose size is 0, as a single 0.

Departure: the first 1 of a code is found by counting a word's leading zeros, not in a table.
"""

import sys
from array import array
from collections.abc import Iterable, Iterator, Sequence

from bitwitness.impls.compact.support.storage import BitSource
from bitwitness.model.errors import InputError, brief
from bitwitness.model.workspace import Workspace

OVER_A_WORD = 1 << 64
"""Stands in for any number that does not fit in a word."""


def read_field(words: Sequence[int], position: int, width: int) -> int:
    """The number in the `width` bits at `position`, for a width from 1 to 64."""
    index, shift = position >> 6, 64 - width - (position & 63)
    if shift >= 0:
        return (words[index] >> shift) & ((1 << width) - 1)
    return ((words[index] << -shift) | (words[index + 1] >> (64 + shift))) & ((1 << width) - 1)


def code_field(value: int, flag: int) -> tuple[int, int]:
    """A short number's code as `(value, width)`. The flag is 1 for the `zero` code and 0 for `elias`."""
    if not value:
        return 0, 1
    width = 2 * value.bit_length() - 1
    return (flag << width) | value, width + flag


class Codes:
    """A view of the codes in bits `start` to `stop` of a source. Positions count from the source's start.

    Iteration yields each number's position, size and value, with `OVER_A_WORD` for a longer value.

    >>> from bitwitness.model.bits import Bits
    >>> list(Codes("zero", Bits("11101101111"), 2, 9))
    [(2, 2, 3), (6, 0, 0), (7, 1, 1)]
    """

    __slots__ = ("flag", "length", "start", "stop", "words")

    def __init__(self, code: str, bits: BitSource, start: int = 0, stop: int | None = None) -> None:
        stop = len(bits) if stop is None else stop
        if not 0 <= start <= stop <= len(bits):
            raise InputError(f"there are no bits {start} to {stop} among {len(bits)}")
        self.flag = _flag_of(code)
        self.words, self.start, self.stop, self.length = bits.words, start, stop, stop - start

    def __iter__(self) -> Iterator[tuple[int, int, int]]:
        words, flag, position, stop = self.words, self.flag, self.start, self.stop
        while position < stop:
            size = self.size_at(position)
            end = position + 2 * size - 1 + flag if size else position + 1
            if end > stop:
                raise InputError(f"the code that starts at position {position} is cut short")
            if size < 2:
                yield position, size, size
            else:
                yield position, size, read_field(words, end - size, size) if size <= 64 else OVER_A_WORD
            position = end

    def size_at(self, position: int) -> int:
        """The size of the number at `position`. That of a cut-short code reaches past `stop`."""
        words = self.words
        index, rest = position >> 6, 63 - (position & 63)
        if self.flag:
            if not (words[index] >> rest) & 1:
                return 0
            word = words[index] & ((1 << rest) - 1)
        else:
            word = words[index] & ((2 << rest) - 1)
        while not word and 64 * (index + 1) < self.stop:
            index += 1
            word = words[index]
        return 64 * index + 65 - word.bit_length() - position - self.flag

    def value_at(self, position: int) -> int:
        """The number at `position`, or `OVER_A_WORD`, in constant time."""
        if not self.start <= position < self.stop:
            raise InputError(f"position {position} is outside the codes, {self.start} to {self.stop}")
        if self.flag and not read_field(self.words, position, 1):
            return 0
        first = position + self.flag
        seen = min(64, self.stop - first)
        zeros = seen - read_field(self.words, first, seen).bit_length() if seen else 0
        if first + 2 * zeros >= self.stop:
            raise InputError(f"no whole code starts at position {position}")
        return OVER_A_WORD if zeros == 64 else read_field(self.words, first + zeros, zeros + 1)

    def fields_at(self, position: int) -> Iterator[tuple[int, int]]:
        """The code at `position`, as `(value, width)` pairs of at most a word."""
        end = position + max(1, 2 * self.size_at(position) - 1 + self.flag)
        for piece in range(position, end, 64):
            width = min(64, end - piece)
            yield read_field(self.words, piece, width), width

    def equal_at(self, first: int, second: int) -> bool:
        """Whether two positions hold the same number."""
        # No code is a prefix of another, so codes of different lengths differ before either ends.
        return all(a == b for a, b in zip(self.fields_at(first), self.fields_at(second), strict=True))


def encode(space: Workspace, code: str, values: Iterable[int]) -> Iterator[tuple[int, int]]:
    """Yield the codes as `(value, width)` pairs.

    >>> list(encode(Workspace(), "elias", [1, 5]))
    [(1, 1), (5, 5)]
    """
    flag = _flag_of(code)
    for index, value in enumerate(values):
        if value < 1 - flag:
            raise InputError(f"values[{index}] is {brief(value)}, but the {code} code starts at {1 - flag}")
        if flag:
            yield int(value > 0), 1
        if value:
            yield value, 2 * value.bit_length() - 1


def decode(space: Workspace, code: str, bits: BitSource) -> Iterator[int] | None:
    """An iterator over the numbers, or None if the last code is cut short.

    >>> from bitwitness.model.bits import Bits
    >>> list(decode(Workspace(), "elias", Bits("100101"))), decode(Workspace(), "elias", Bits("10010"))
    ([1, 5], None)
    """
    codes = Codes(code, bits)
    try:
        for _ in codes:
            pass
    except InputError:
        return None
    return (
        value if size <= 64 else _long_number(codes.words, position + codes.flag + size - 1, size)
        for position, size, value in codes
    )


def _long_number(words: Sequence[int], position: int, size: int) -> int:
    # Through bytes, because shifting in one word at a time takes quadratic time.
    end = position + size
    run = array("Q", words[position >> 6 : (end + 63) >> 6])
    run[0] &= (1 << (64 - (position & 63))) - 1
    if sys.byteorder == "little":
        run.byteswap()
    return int.from_bytes(run, "big") >> (-end & 63)


def _flag_of(code: str) -> int:
    if code not in ("elias", "zero"):
        raise InputError(f"the code is 'elias' or 'zero', not {brief(code)}")
    return int(code == "zero")
