"""Writing and reading Elias's codes a word at a time, in no working bits beyond O(1) scalars.

Source: Kammer, Meintrup and Sajenko, "Sorting and Ranking of Self-Delimiting Numbers with Applications
    to Outerplanar Graph Isomorphism", sections 1 and 3.
Time: O(k + N/64) for k numbers in N bits.
Space: nothing from the workspace.

A number's size is its count of binary digits. Its `elias` code is size - 1 zeros and then those digits.
The `zero` code puts a 1 in front, and writes the number 0, whose size is 0, as a single 0. See
headers.py for `delta` and `omega`.

Departure: the first 1 of a code is found by counting a word's leading zeros, not in a table.
"""

import sys
from array import array
from collections.abc import Iterable, Iterator, Sequence

from bitwitness.impls.compact.gamma.headers import HEADED, code_length, headed_field, read_size
from bitwitness.impls.compact.support.storage import BitSource, read_field
from bitwitness.model.errors import InputError, brief
from bitwitness.model.workspace import Workspace

OVER_A_WORD = 1 << 64
"""Stands in for any number that does not fit in a word."""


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

    __slots__ = ("code", "flag", "length", "start", "stop", "words")

    def __init__(self, code: str, bits: BitSource, start: int = 0, stop: int | None = None) -> None:
        stop = len(bits) if stop is None else stop
        if not 0 <= start <= stop <= len(bits):
            raise InputError(f"there are no bits {start} to {stop} among {len(bits)}")
        self.code, self.flag = code, _flag_of(code)
        self.words, self.start, self.stop, self.length = bits.words, start, stop, stop - start

    def __iter__(self) -> Iterator[tuple[int, int, int]]:
        return self._headed_numbers() if self.code in HEADED else self._gamma_numbers()

    def size_at(self, position: int) -> int:
        """The size of the number at `position`. That of a cut-short code reaches past `stop`."""
        words = self.words
        if self.code in HEADED:
            return read_size(self.code, words, position, self.stop)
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

    def digits_offset(self, size: int) -> int:
        """How far into its code a positive number's digits after the leading 1 start."""
        return code_length(self.code, size) - (size - 1) - (self.code == "omega")

    def field_of(self, value: int) -> tuple[int, int]:
        """A short number's code as `(value, width)`."""
        return headed_field(self.code, value) if self.code in HEADED else code_field(value, self.flag)

    def value_at(self, position: int) -> int:
        """The number at `position`, or `OVER_A_WORD`, in constant time."""
        if not self.start <= position < self.stop:
            raise InputError(f"position {position} is outside the codes, {self.start} to {self.stop}")
        if self.code in HEADED:
            size = self.size_at(position)
            if position + code_length(self.code, size) > self.stop:
                raise InputError(f"no whole code starts at position {position}")
            return self._headed_value(position, size)
        if self.flag and not read_field(self.words, position, 1):
            return 0
        first = position + self.flag
        seen = min(64, self.stop - first)
        zeros = seen - read_field(self.words, first, seen).bit_length() if seen else 0
        if first + 2 * zeros >= self.stop:
            raise InputError(f"no whole code starts at position {position}")
        return OVER_A_WORD if zeros == 64 else read_field(self.words, first + zeros, zeros + 1)

    def number_at(self, position: int) -> int:
        """The number at `position`, however long."""
        size = self.size_at(position)
        if size <= 64:
            return self.value_at(position)
        return _long_number(self.words, position + self.digits_offset(size), size)

    def holds(self, position: int, number: int) -> bool:
        """Whether the code at `position` is that of a positive number, in time for that number's length."""
        size = number.bit_length()
        # A longer gamma code still has a 0 where this number's leading 1 would be.
        leading = position + self.flag + size - 1
        if self.code not in HEADED and (leading >= self.stop or not read_field(self.words, leading, 1)):
            return False
        return self.size_at(position) == size and self.number_at(position) == number

    def fields_at(self, position: int) -> Iterator[tuple[int, int]]:
        """The code at `position`, as `(value, width)` pairs of at most a word."""
        end = position + code_length(self.code, self.size_at(position))
        for piece in range(position, end, 64):
            width = min(64, end - piece)
            yield read_field(self.words, piece, width), width

    def equal_at(self, first: int, second: int) -> bool:
        """Whether two positions hold the same number."""
        # No code is a prefix of another, so codes of different lengths differ before either ends.
        return all(a == b for a, b in zip(self.fields_at(first), self.fields_at(second), strict=True))

    def _headed_numbers(self) -> Iterator[tuple[int, int, int]]:
        position = self.start
        while position < self.stop:
            size = self.size_at(position)
            end = position + code_length(self.code, size)
            if end > self.stop:
                raise _cut_short(position)
            yield position, size, self._headed_value(position, size)
            position = end

    def _headed_value(self, position: int, size: int) -> int:
        if size == 1:
            return 1
        if size > 64:
            return OVER_A_WORD
        return (1 << (size - 1)) | read_field(self.words, position + self.digits_offset(size), size - 1)

    def _gamma_numbers(self) -> Iterator[tuple[int, int, int]]:
        words, flag, position, stop = self.words, self.flag, self.start, self.stop
        while position < stop:
            size = self.size_at(position)
            end = position + 2 * size - 1 + flag if size else position + 1
            if end > stop:
                raise _cut_short(position)
            if size < 2:
                yield position, size, size
            else:
                yield position, size, read_field(words, end - size, size) if size <= 64 else OVER_A_WORD
            position = end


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
        if code in HEADED:
            yield headed_field(code, value)
        elif value:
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
        value if size <= 64 else _long_number(codes.words, position + codes.digits_offset(size), size)
        for position, size, value in codes
    )


def _long_number(words: Sequence[int], position: int, size: int) -> int:
    """The number of `size` digits, of which those after the leading 1 start at `position`."""
    # Through bytes, because shifting in one word at a time takes quadratic time.
    end = position + size - 1
    run = array("Q", words[position >> 6 : (end + 63) >> 6])
    run[0] &= (1 << (64 - (position & 63))) - 1
    if sys.byteorder == "little":
        run.byteswap()
    return (1 << (size - 1)) | (int.from_bytes(run, "big") >> (-end & 63))


def _cut_short(position: int) -> InputError:
    return InputError(f"the code that starts at position {position} is cut short")


def _flag_of(code: str) -> int:
    if code not in ("elias", "zero", *HEADED):
        raise InputError(f"the code is 'elias', 'zero', 'delta' or 'omega', not {brief(code)}")
    return int(code == "zero")
