"""The bounded-sparsity dictionary from leaders to blocks, in 12 words a group and 2.5 words a block.

Source: section 3.4 and Theorem 3.1 of Blandford and Blelloch.
Time: O(1) to look up; O(1) amortised to insert and delete.
Space: at most `GROUP_WORDS` for each w positions and `BLOCK_WORDS` for each block.

A group of w positions has two directory words: its part of the leader bits I, and a descriptor, which is
the address of D, then D's capacity in 8 bits, then log2 of the width of E's fields in 2 bits. D holds two
words a block, without gaps. E lies just below D, last word first, and gives each leader's place in D.

Departures: D grows by an eighth and shrinks when a fifth empty, and is copied at once. E's fields have 1, 2,
4 or 8 bits. I gives the count and stands in for null pointers.
"""

from collections import Counter

from bitwitness.impls.compact.dictionaries.pool import Pool
from bitwitness.model.workspace import Workspace

# The directory's 2, at most 8 for E, and a capacity of at most 1.25·count + 1 blocks.
GROUP_WORDS = 12
BLOCK_WORDS = 2.5
LARGEST_REGION = 8 + 2 * 72
# An array's size and three words for its user come before its directory.
HEADER_WORDS = 4
_ALL = (1 << 64) - 1


class Groups:
    """The dictionaries of all arrays in one pool. An array is named by the address of its header."""

    __slots__ = ("events", "pool", "word")

    def __init__(self, space: Workspace, name: str, capacity: int, word: int, events: Counter[str]) -> None:
        self.pool = Pool(space, name, capacity)
        self.word = word
        self.events = events

    def locate(self, base: int, index: int) -> tuple[int, int]:
        """The leader of `index`, and the address of its block."""
        words = self.pool.words
        group, offset = divmod(index, self.word)
        entry = base + HEADER_WORDS + 2 * group
        leaders = words[entry] & ((2 << offset) - 1)
        if not leaders:
            group -= 1
            entry -= 2
            leaders = words[entry]
        offset = leaders.bit_length() - 1
        descriptor = words[entry + 1]
        data, scale = descriptor >> 10, descriptor & 3
        field = offset << scale
        field_mask = (1 << (1 << scale)) - 1
        place = (words[data - 1 - (field >> 6)] >> (field & 63)) & field_mask
        return group * self.word + offset, data + 2 * place

    def insert(self, base: int, leader: int, bits: int, marks: int) -> None:
        group, offset = divmod(leader, self.word)
        entry = base + HEADER_WORDS + 2 * group
        words = self.pool.words
        count = words[entry].bit_count()
        if count == (words[entry + 1] >> 2) & 255:
            self._resize(entry, count + 1)
            words = self.pool.words
        data, field = words[entry + 1] >> 10, offset << (words[entry + 1] & 3)
        words[entry] |= 1 << offset
        words[data - 1 - (field >> 6)] |= count << (field & 63)
        words[data + 2 * count] = bits
        words[data + 2 * count + 1] = marks

    def delete(self, base: int, leader: int) -> None:
        group, offset = divmod(leader, self.word)
        entry = base + HEADER_WORDS + 2 * group
        words = self.pool.words
        words[entry] ^= 1 << offset
        top, descriptor = words[entry].bit_count(), words[entry + 1]
        data, scale = descriptor >> 10, descriptor & 3
        field, width = offset << scale, 1 << scale
        mask = (1 << width) - 1
        place = (words[data - 1 - (field >> 6)] >> (field & 63)) & mask
        words[data - 1 - (field >> 6)] ^= place << (field & 63)
        if place != top:
            words[data + 2 * place] = words[data + 2 * top]
            words[data + 2 * place + 1] = words[data + 2 * top + 1]
            # Find the field that names the top block, a word at a time: the first zero in `other` borrows.
            ones, address, hit = _ALL // mask, data, 0
            while not hit:
                address -= 1
                other = words[address] ^ (ones * top)
                hit = (other - ones) & ~other & (ones << (width - 1))
            words[address] ^= (top ^ place) << ((hit & -hit).bit_length() - width)
        if (descriptor >> 2) & 255 > top + 1 + (top >> 2):
            self._resize(entry, top)

    def index_words(self, descriptor: int) -> int:
        """The size of E."""
        return ((self.word << (descriptor & 3)) + 63) >> 6

    def region_words(self, descriptor: int) -> int:
        return self.index_words(descriptor) + 2 * ((descriptor >> 2) & 255)

    def _resize(self, entry: int, count: int) -> None:
        self.events["resize"] += 1
        capacity = count + (count >> 3)
        scale = (capacity > 2) + (capacity > 4) + (capacity > 16)
        shape = (capacity << 2) | scale
        index = self.index_words(shape)
        data = self.pool.allocate(index + 2 * capacity) + index
        words = self.pool.words
        leaders, old = words[entry], words[entry + 1]
        source, old_scale, used = old >> 10, old & 3, 2 * leaders.bit_count()
        words[entry + 1] = (data << 10) | shape
        if scale == old_scale:
            words[data - index : data + used] = words[source - index : source + used]
        else:
            words[data : data + used] = words[source : source + used]
            mask = (1 << (1 << old_scale)) - 1
            while leaders:
                offset = leaders.bit_length() - 1
                leaders ^= 1 << offset
                field = offset << old_scale
                place = (words[source - 1 - (field >> 6)] >> (field & 63)) & mask
                field = offset << scale
                words[data - 1 - (field >> 6)] |= place << (field & 63)
        self.pool.free(self.region_words(old))
