"""An array of n bit strings of m bits in all, in about 1.2m + 16n bits.

Source: section 3 and Theorem 3.2 of Blandford and Blelloch.
Time: O(1) in the worst case to read or write, for strings of O(w) bits. Otherwise O(longest/w).
Space: at most `array_bits`, which is about twice the measured peak.

The strings are cut into blocks of neighbours. A block has at most `block_words` words, unless it is a single
string, and two neighbouring blocks of a group have more than that. `blocks` has their layout, `groups` the
dictionary that finds them, and `pool` the memory.

Departure: a block has up to 32 words (64 in a dictionary), not one, and takes only the words that it fills.
"""

from array import array
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from bitwitness.impls.compact.dictionaries.blocks import (
    EMPTY,
    count_of,
    cut,
    empty_block,
    merged,
    replaced,
    span,
)
from bitwitness.impls.compact.dictionaries.groups import Groups, words_for
from bitwitness.model.implementation import unknown_op
from bitwitness.model.workspace import Words, Workspace

# A string's index, its group's record, its block's rank there, the block, and its rank and span in the block.
Place = tuple[int, Words, int, int, int, tuple[int, int, int]]


def array_bits(size: int, total_bits: float, *, word: int = 64) -> float:
    """The most bits held during an op, if the strings have at most `total_bits` before and after it."""
    if word < 64:
        return 5 * total_bits + 150 * size + 24_000
    return 2.4 * total_bits + 28 * size + 50_000


class VariableArray:
    """`size` strings, empty at first. A string is an integer with a 1 prepended.

    `longest` refuses longer strings. `word` forces small groups, blocks and pages, and `events` counts the
    changes of structure.

    >>> strings = VariableArray(Workspace(), "strings", 3)
    >>> strings[1] = 0b1_0010
    >>> [bin(string).removeprefix("0b1") for string in strings]
    ['', '0010', '']
    """

    __slots__ = ("_empty_block", "_longest", "_word", "block_words", "groups", "size")

    def __init__(
        self,
        space: Workspace,
        name: str,
        size: int,
        *,
        longest: int | None = None,
        word: int = 64,
        block_words: int = 32,
        events: Counter[str] | None = None,
    ) -> None:
        if not 2 <= word <= 64:
            raise ValueError("a word has 2 to 64 bits")
        if size < 0:
            raise ValueError(f"{name} cannot have {size} strings")
        self._longest, self._word, self._empty_block = longest, word, empty_block(word)
        self.block_words = max(4, block_words * word // 64)
        self.groups = Groups(space, name, word, Counter() if events is None else events)
        self.resize(size)

    def __len__(self) -> int:
        return self.size

    def __getitem__(self, index: int) -> int:
        if not 0 <= index < self.size:
            raise IndexError(f"no string {index} among {self.size}")
        return self.find(index)[0]

    def __setitem__(self, index: int, string: int) -> None:
        if not 0 <= index < self.size:
            raise IndexError(f"no string {index} among {self.size}")
        if string < 1 or (self._longest is not None and string >> self._longest > 1):
            raise ValueError("the string is too long, or lacks its leading 1")
        self.store(self.find(index)[1], string)

    def __iter__(self) -> Iterator[int]:
        return (self.find(index)[0] for index in range(self.size))

    def resize(self, size: int) -> None:
        """Add empty strings at the end, or drop some, which must be empty."""
        self.size = size
        self.groups.resize(size)

    def find(self, index: int) -> tuple[int, Place]:
        """The string, and its place, which holds until the next write. The index is not checked."""
        group, offset = divmod(index, self._word)
        if address := self.groups.record_address(group):
            pool = self.groups.pool
            record = pool.read(address)
            leaders = record[0] & ((2 << offset) - 1)
            rank = leaders.bit_count()
            block = int.from_bytes(pool.read(record[rank]), "little")
            offset -= leaders.bit_length() - 1
        else:
            record, rank, block = array("Q", [0]), 0, self._empty_block
        start, length, _ = where = span(block, offset)
        top = 1 << length
        return top | ((block >> start) & (top - 1)), (index, record, rank, block, offset, where)

    def store(self, place: Place, string: int) -> None:
        index, record, rank, old, offset, where = place
        block = replaced(old, offset, where, string)
        if block == old:
            return
        size = words_for(block)
        if rank and size == words_for(old) and block != self._empty_block:
            self.groups.overwrite(record[rank], block)
        else:
            pieces = self._split(block, offset) if size > self.block_words else [block]
            group, leader = divmod(index - offset, self._word)
            self._settle(group, record, range(max(rank, 1), rank + 1), leader, pieces)

    def take(self, index: int) -> int:
        """The string, which is left empty."""
        string, place = self.find(index)
        self.store(place, EMPTY)
        return string

    def release(self) -> None:
        """Give the storage back. The array cannot be used afterwards."""
        self.groups.pages.release()

    def _split(self, block: int, offset: int) -> list[int]:
        """The strings before the one that grew, that one, and those after it."""
        pieces = list(cut(block, offset)) if offset else [block]
        if count_of(pieces[-1]) > 1:
            pieces[-1:] = cut(pieces[-1], 1)
        self.groups.events["split"] += len(pieces) > 1
        return pieces

    def _settle(self, group: int, record: Words, ranks: range, leader: int, pieces: list[int]) -> None:
        """Put the pieces in place of the block at `ranks`, merging what fits, neighbours included."""
        groups, (first, stop) = self.groups, (ranks.start, ranks.stop)
        if first > 1 and groups.pool.size(record[first - 1]) + words_for(pieces[0]) <= self.block_words:
            first -= 1
            pieces.insert(0, groups.block(record[first]))
            leader -= count_of(pieces[0])
        blocks = pieces[:1]
        for piece in pieces[1:]:
            if words_for(blocks[-1]) + words_for(piece) <= self.block_words:
                blocks[-1] = merged(blocks[-1], piece)
            else:
                blocks.append(piece)
        if stop < len(record) and words_for(blocks[-1]) + groups.pool.size(record[stop]) <= self.block_words:
            blocks[-1] = merged(blocks[-1], groups.block(record[stop]))
            stop += 1
        if stop - first > 1:
            groups.events["merge"] += 1
        groups.replace(
            group, record, range(first, stop), leader, [] if blocks == [self._empty_block] else blocks
        )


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
