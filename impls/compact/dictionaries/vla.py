"""An array of n bit strings of m bits in all, in 10.5m + 28.5n + O(1) bits, and twice that at the peak.

Source: section 3 and Theorem 3.2 of Blandford and Blelloch.
Time: O(1) to read; O(1) amortised to write.
Space: at most `array_bits`: 21m + 57n + 86,000 for words and strings of 64 bits.

`blocks` has the layout of the strings, `groups` the dictionary of blocks, and `pool` the memory.

Departure: regions and the pool are copied at once, so the time of a write is amortised, not worst-case.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from bitwitness.impls.compact.dictionaries.blocks import (
    ARRAY_WORDS,
    MAIN,
    Arrays,
    array_words,
    require_shape,
    step_words,
)
from bitwitness.impls.compact.dictionaries.pool import peak_words, resting_words
from bitwitness.model.implementation import unknown_op
from bitwitness.model.workspace import Workspace


def array_bits(size: int, total_bits: float, *, longest: int = 64, word: int = 64) -> float:
    """The most bits held during an op, if the strings have at most `total_bits` before and after it."""
    live = ARRAY_WORDS + array_words(size, total_bits, word)
    return 64 * peak_words(resting_words(live), step_words(live, longest))


class VariableArray:
    """`size` strings of up to `longest` bits, empty at first. A string is an integer with a 1 prepended.

    >>> strings = VariableArray(Workspace(), "strings", 3)
    >>> strings[1] = 0b1_0010
    >>> [bin(string).removeprefix("0b1") for string in strings]
    ['', '0010', '']
    """

    __slots__ = ("_limit", "arrays", "size")

    def __init__(self, space: Workspace, name: str, size: int, *, longest: int = 64, word: int = 64) -> None:
        require_shape(longest, word)
        if size < 0:
            raise ValueError(f"{name} cannot have {size} strings")
        self.size = size
        self._limit = 2 << longest
        self.arrays = Arrays(space, name, size, word, Counter())

    def __len__(self) -> int:
        return self.size

    def __getitem__(self, index: int) -> int:
        if not 0 <= index < self.size:
            raise IndexError(f"no string {index} among {self.size}")
        return self.arrays.get(MAIN, index)

    def __setitem__(self, index: int, string: int) -> None:
        if not 0 <= index < self.size:
            raise IndexError(f"no string {index} among {self.size}")
        if not 0 < string < self._limit:
            raise ValueError("the string is too long, or lacks its leading 1")
        self.arrays.set(MAIN, index, string)

    def __iter__(self) -> Iterator[int]:
        return self.arrays.values(MAIN)

    def release(self) -> None:
        """Give the storage back. The array cannot be used afterwards."""
        self.arrays.pool.release()


def vla(space: Workspace, size: int, ops: Iterable[Sequence[Any]], word: int = 64) -> Iterator[str | None]:
    """Answer the ops of `vla`."""
    strings = VariableArray(space, "strings", size, word=word)
    try:
        for op in ops:
            # A string is kept as the integer of its bits under a leading 1.
            match op:
                case ["set", index, string]:
                    strings[index] = int(f"1{string}", 2)
                    yield None
                case ["get", index]:
                    yield bin(strings[index]).removeprefix("0b1")
                case _:
                    raise unknown_op(op)
    finally:
        strings.release()
