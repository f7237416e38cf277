"""The bounded-sparsity dictionary from leaders to blocks, in 3 words a group and 2 beside each block.

Source: section 3.4 and Theorem 3.1 of Blandford and Blelloch.
Time: O(1) in the worst case to look up, insert and delete.
Space: a word for each group of w positions. A group with blocks has 2 more, and 2 beside each block.

The directory P has the address of each group's record, or 0 while all its strings are empty. A record is a
region of the pool: the group's word of the leader bits I, and then D, the addresses of its blocks. Each
block is a region too.

Departures: a group's first position is always a leader. Blocks have so many words that D is a few words
itself. So it is kept in order and at its exact size, and a leader's rank in I takes the place of E.
"""

from array import array
from collections import Counter
from collections.abc import Sequence

from bitwitness.impls.compact.dictionaries.blocks import count_of
from bitwitness.impls.compact.dictionaries.pages import Pages
from bitwitness.impls.compact.dictionaries.pool import Pool
from bitwitness.model.workspace import Words, Workspace


def words_for(block: int) -> int:
    """Rounded up to a multiple of 2, or of 4 from 16 on, so that a block that grows moves less often."""
    bits = block.bit_length()
    return 2 * ((bits + 127) // 128) if bits <= 1024 else 4 * ((bits + 255) // 256)


def _as_words(block: int) -> Words:
    return array("Q", block.to_bytes(8 * words_for(block), "little"))


class Groups:
    """The blocks of one array, by group and by rank in the group from 1.

    A region's owner is 2·position + 1 for the block that this position leads, and 2·group + 2 for a record.
    """

    __slots__ = ("_directory_pages", "_page_size", "events", "pages", "pool", "word")

    def __init__(self, space: Workspace, name: str, word: int, events: Counter[str]) -> None:
        self.word, self.events = word, events
        self.pages = Pages(space, name)
        self._page_size = max(2 * word, 32)
        self.pool = Pool(self.pages, self._page_size)
        # The directory's pages are numbered from 0 down.
        self._directory_pages = 0

    def resize(self, size: int) -> None:
        """Make the directory cover `size` positions. Groups that it loses must have no blocks."""
        needed = -(-size // (self.word * self._page_size))
        while self._directory_pages < needed:
            self.pages.add(-self._directory_pages, self._page_size)
            self._directory_pages += 1
        while self._directory_pages > needed:
            self._directory_pages -= 1
            self.pages.drop(-self._directory_pages)

    def record_address(self, group: int) -> int:
        return self.pages.table[-(group // self._page_size)][group % self._page_size]

    def block(self, address: int) -> int:
        return int.from_bytes(self.pool.read(address), "little")

    def overwrite(self, address: int, block: int) -> None:
        """Store a block of as many words as the one that is there."""
        self.pool.write(address, _as_words(block))

    def replace(self, group: int, record: Words, ranks: range, leader: int, blocks: Sequence[int]) -> None:
        """Put `blocks` in place of those at `ranks` in the record. The first starts at offset `leader`."""
        pool, old_size = self.pool, len(record)
        for rank in ranks:
            pool.free(record[rank])
        leaders, addresses = record[0], array("Q")
        for block in blocks:
            addresses.append(pool.add(2 * (group * self.word + leader) + 1, _as_words(block)))
            count = count_of(block)
            leaders = (leaders & ~(((1 << count) - 1) << leader)) | (1 << leader)
            leader += count
        record[0] = leaders
        record[ranks.start : ranks.stop] = addresses
        address = self.record_address(group)
        if len(record) == old_size:
            pool.write(address, record)
        else:
            self.events["resize"] += 1
            if address:
                pool.free(address)
            self._point(group, pool.add(2 * group + 2, record) if len(record) > 1 else 0)
        if pool.owed > 0:
            self._compact()

    def _point(self, group: int, address: int) -> None:
        self.pages.table[-(group // self._page_size)][group % self._page_size] = address

    def _compact(self) -> None:
        self.events["compaction"] += 1
        pool = self.pool
        for owner, address in pool.compact():
            if owner & 1:
                group, offset = divmod(owner >> 1, self.word)
                record = self.record_address(group)
                rank = (pool.read(record)[0] & ((2 << offset) - 1)).bit_count()
                pool.write(record, array("Q", [address]), rank)
            else:
                self._point(group=(owner >> 1) - 1, address=address)
