"""A bit string read with its ones and zeros exchanged, so that an index of ones can find the zeros.

Time: O(1) for each word read.
Space: nothing from the workspace. A word is complemented when it is read.
"""

from array import array
from collections.abc import Sequence
from typing import Any

from bitwitness.impls.compact.support.storage import BitSource


class _ComplementedWords(Sequence[int]):
    def __init__(self, bits: BitSource) -> None:
        self._words, self._length = bits.words, len(bits)

    def __len__(self) -> int:
        return (self._length + 63) >> 6

    def __getitem__(self, index: Any) -> Any:
        chosen = range(len(self))[index]
        return array("Q", map(self._word, chosen)) if isinstance(chosen, range) else self._word(chosen)

    def _word(self, index: int) -> int:
        # The padding after the last bit stays zero.
        used = min(64, self._length - 64 * index)
        return self._words[index] ^ (((1 << used) - 1) << (64 - used))


class Complement:
    """A `BitSource` whose ones are the zeros of `bits`.

    >>> from bitwitness.model.bits import Bits
    >>> hex(Complement(Bits("01101")).words[0])
    '0x9000000000000000'
    """

    def __init__(self, bits: BitSource) -> None:
        self.words: Sequence[int] = _ComplementedWords(bits)
        self._length = len(bits)

    def __len__(self) -> int:
        return self._length
