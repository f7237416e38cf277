"""Variable-bit-length arrays that share a pool, in at most 7m + 19n + O(1) live bits each when w = 64.

Source: sections 3.2 and 3.3 of Blandford and Blelloch, with the indirection of section 2.5.
Time: O(1) to read a string of O(w) bits; O(1) amortised to write one.
Space: at most `array_words` live words an array.

A string is an integer with a 1 prepended, which is also the paper's padding. A block is two words: its
strings, the first lowest, and a mark on the leading 1 of each. A block has at most w bits, and two
neighbours have more than w. A longer string, or a link to another array, is a block of its own that counts
as w bits: it has no marks, and holds an address and then, in 16 bits, the string's words (0 for a link).
"""

from collections import Counter
from collections.abc import Iterator

from bitwitness.impls.compact.dictionaries.groups import (
    BLOCK_WORDS,
    GROUP_WORDS,
    HEADER_WORDS,
    LARGEST_REGION,
    Groups,
)
from bitwitness.model.workspace import Words, Workspace

EMPTY = 1
MAIN = 0
"""The first array of a pool stays at this address."""
LONGEST = 4096
# What the last group and the last block may add to an array's share.
ARRAY_WORDS = HEADER_WORDS + GROUP_WORDS + BLOCK_WORDS
_ALL = (1 << 64) - 1


def require_shape(longest: int, word: int) -> None:
    if not (2 <= word <= 64 and 0 <= longest <= LONGEST):
        raise ValueError(f"a word has 2 to 64 bits, and the longest string 0 to {LONGEST}")


def array_words(slots: float, bits: float, word: int) -> float:
    """Live words for strings of `bits` in all, less `ARRAY_WORDS`.

    Each w padded bits pay for two blocks, and for two words of a long string.
    """
    return (GROUP_WORDS * slots + (2 * BLOCK_WORDS + 2) * (slots + bits)) / word


def step_words(live: float, longest: float) -> float:
    """The most that one `set` allocates: a string, and a region for each of four changes of leader."""
    return longest / 64 + 2 + 4 * min(live, LARGEST_REGION)


def _span(marks: int, rank: int) -> tuple[int, int]:
    """Where a block's string number `rank` starts and ends."""
    if not rank:
        return 0, (marks & -marks).bit_length()
    skipped = 0
    if rank > 8:
        for half in (32, 16, 8):
            ones = ((marks >> skipped) & ((1 << half) - 1)).bit_count()
            if ones < rank:
                rank -= ones
                skipped += half
        marks = (marks >> skipped) << skipped
    while rank > 1:
        marks &= marks - 1
        rank -= 1
    rest = marks & (marks - 1)
    return (marks ^ rest).bit_length(), (rest & -rest).bit_length()


class Arrays(Groups):
    """A main array of `size` strings, and the arrays that it links to. A link is the negated address.

    `set` may move every array but the main one, so links and `spare` must be read again after it.
    """

    __slots__ = ("_space", "spare")

    def __init__(
        self, space: Workspace, name: str, size: int, word: int, events: Counter[str], capacity: int = 0
    ) -> None:
        super().__init__(space, name, max(capacity, HEADER_WORDS + 5 * -(-size // word)), word, events)
        self._space = space
        # An array that nothing links to yet, or 0.
        self.spare = 0
        self.create(size)

    def create(self, size: int) -> int:
        """The address of a new array of empty strings: one block in each group."""
        word = self.word
        groups = -(-size // word)
        base = self.pool.allocate(HEADER_WORDS + 5 * groups)
        words, entry = self.pool.words, base + HEADER_WORDS
        words[base] = size
        data = entry + 2 * groups + 1
        for first in range(0, size, word):
            words[entry] = 1
            words[entry + 1] = (data << 10) | (1 << 2)
            words[data] = words[data + 1] = (1 << min(word, size - first)) - 1
            entry += 2
            data += 3
        return base

    def get(self, base: int, index: int) -> int:
        leader, address = self.locate(base, index)
        words = self.pool.words
        marks = words[address + 1]
        if not marks:
            return self._follow(words[address])
        start, end = _span(marks, index - leader)
        return (words[address] & ((1 << end) - 1)) >> start

    def set(self, base: int, index: int, value: int) -> None:
        leader, address = self.locate(base, index)
        pool, word = self.pool, self.word
        words = pool.words
        bits, marks = words[address], words[address + 1]
        width = value.bit_length() if value > 0 else word + 1
        if marks:
            start, end = _span(marks, index - leader)
            growth, below = start + width - end, (1 << start) - 1
            if marks.bit_length() + growth <= word:
                value_and_above = ((bits >> end) << width) | value
                words[address] = bits = (value_and_above << start) | (bits & below)
                if not growth:
                    return
                words[address + 1] = marks = ((marks >> (end - 1)) << (start + width - 1)) | (marks & below)
                if growth > 0:
                    return
                pieces = [(leader, bits, marks)]
            else:
                pieces = [(leader, bits & below, marks & below)] if start else []
                pieces.append(self._alone(index, value, width))
                if marks >> end:
                    pieces.append((index + 1, bits >> end, marks >> end))
                self.events["split"] += len(pieces) > 1
        elif value > 0 and width > word and bits & 0xFFFF == (width + 63) >> 6:
            self._write(bits >> 16, value)
            return
        else:
            pool.free(bits & 0xFFFF)
            pieces = [self._alone(index, value, width)]
        # A buffer that the pool replaces must not outlive its place in the ledger.
        del words
        self._replace(base, leader, address, leader + (marks.bit_count() or 1), pieces)
        if pool.untidy:
            self.compact()

    def values(self, base: int) -> Iterator[int]:
        """The strings and links in order. Nothing may be set meanwhile."""
        index, size = 0, self.pool.words[base]
        while index < size:
            address = self.locate(base, index)[1]
            bits, marks = self.pool.words[address], self.pool.words[address + 1]
            index += marks.bit_count() or 1
            if not marks:
                yield self._follow(bits)
            while marks:
                width = (marks & -marks).bit_length()
                yield bits & ((1 << width) - 1)
                bits >>= width
                marks >>= width

    def discard(self, base: int) -> None:
        """Free an array that holds no links. The next `set` must overwrite the link to it."""
        words = self.pool.words
        count = HEADER_WORDS
        for entry in self._entries(base, words[base]):
            data = words[entry + 1] >> 10
            count += 2 + self.region_words(words[entry + 1])
            for address in range(data, data + 2 * words[entry].bit_count(), 2):
                if not words[address + 1]:
                    count += words[address] & 0xFFFF
        self.pool.free(count)

    def compact(self, *, tight: bool = False) -> None:
        """Move what is live to a new buffer, with room to grow unless `tight`."""
        self.events["compaction"] += 1
        old = self.pool.restart(tight=tight)
        self._copy(old, MAIN)
        if self.spare:
            self.spare = self._copy(old, self.spare)
        self._space.release(old)

    def _entries(self, base: int, size: int) -> range:
        return range(base + HEADER_WORDS, base + HEADER_WORDS + 2 * -(-size // self.word), 2)

    def _copy(self, old: Words, source: int) -> int:
        """Copy an array and what it points to. Only the main array has links, so the depth is two."""
        words, allocate = self.pool.words, self.pool.allocate
        entries = self._entries(source, old[source])
        base = allocate(entries.stop - source)
        words[base : base + HEADER_WORDS] = old[source : source + HEADER_WORDS]
        for entry in entries:
            leaders, descriptor = old[entry], old[entry + 1]
            index, start = self.index_words(descriptor), descriptor >> 10
            data = allocate(index + 2 * ((descriptor >> 2) & 255)) + index
            used = 2 * leaders.bit_count()
            words[data - index : data + used] = old[start - index : start + used]
            words[entry - source + base] = leaders
            words[entry - source + base + 1] = (data << 10) | (descriptor & 1023)
            for address in range(data, data + used, 2):
                if not words[address + 1]:
                    target, count = words[address] >> 16, words[address] & 0xFFFF
                    if count:
                        moved = allocate(count)
                        words[moved : moved + count] = old[target : target + count]
                    else:
                        moved = self._copy(old, target)
                    words[address] = (moved << 16) | count
        return base

    def _follow(self, pointer: int) -> int:
        address, count = pointer >> 16, pointer & 0xFFFF
        if not count:
            return -address
        value = 0
        for part in self.pool.words[address : address + count]:
            value = (value << 64) | part
        return value

    def _write(self, address: int, value: int) -> None:
        words = self.pool.words
        for place in range(address + ((value.bit_length() - 1) >> 6), address - 1, -1):
            words[place] = value & _ALL
            value >>= 64

    def _alone(self, index: int, value: int, width: int) -> tuple[int, int, int]:
        """The leader, bits and marks of a block of one string or link."""
        if value < 0:
            return index, -value << 16, 0
        if width <= self.word:
            return index, value, 1 << (width - 1)
        self.events["long string"] += 1
        count = (width + 63) >> 6
        address = self.pool.allocate(count)
        self._write(address, value)
        return index, (address << 16) | count, 0

    def _replace(
        self, base: int, leader: int, address: int, stop: int, run: list[tuple[int, int, int]]
    ) -> None:
        """Put `run` in place of the block from `leader` to `stop`, merging what fits, neighbours included."""
        words, word = self.pool.words, self.word
        places = {leader: address}
        if leader and run[0][2]:
            left, address = self.locate(base, leader - 1)
            if (words[address + 1].bit_length() or word) + run[0][2].bit_length() <= word:
                places[left] = address
                run.insert(0, (left, words[address], words[address + 1]))
        if stop < words[base] and run[-1][2]:
            address = self.locate(base, stop)[1]
            if (words[address + 1].bit_length() or word) + run[-1][2].bit_length() <= word:
                places[stop] = address
                run.append((stop, words[address], words[address + 1]))
        blocks = run[:1]
        for piece in run[1:]:
            first, bits, marks = blocks[-1]
            size = marks.bit_length()
            if marks and piece[2] and size + piece[2].bit_length() <= word:
                blocks[-1] = first, (piece[1] << size) | bits, (piece[2] << size) | marks
                self.events["merge"] += 1
            else:
                blocks.append(piece)
        # Overwrite first, since deleting and inserting move blocks.
        added = []
        for block in blocks:
            address = places.pop(block[0], 0)
            if address:
                _, words[address], words[address + 1] = block
            else:
                added.append(block)
        del words
        for first in places:
            self.delete(base, first)
        for first, bits, marks in added:
            self.insert(base, first, bits, marks)
