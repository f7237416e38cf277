"""The excess of a string of parentheses, and searches for it inside one block.

Time: O(1) for the excess, and for each byte of the block that a search passes.
Space: a `RankSelect`, and a table of `TABLE_BITS` that several strings can share.

A 1 opens and a 0 closes. Place p lies just before bit p, and the excess there is the ones less the zeros
before it. The dip of a stretch is how far below its starting value the excess falls in it. The table holds
the dip of each byte. The padding after the last bit counts as closing.
"""

import sys
from typing import Any

from bitwitness.impls.compact.succinct.rank_select import RankSelect
from bitwitness.impls.compact.support.storage import BitSource, bytes_of
from bitwitness.model.workspace import Words, Workspace

FLIP = 7 if sys.byteorder == "little" else 0
"""Byte i of a bit string is byte i ^ FLIP of its words in memory."""
TABLE_BITS = 8 * 256


def dip_table(space: Workspace, name: str) -> Words:
    """The dip of each byte, in a byte."""
    table = space.words(name, TABLE_BITS // 64)
    dips = bytes_of(table)
    # The table grows from strings of no bits to bytes, by putting a 1 or a 0 in front of each.
    for width in range(8):
        for rest in range(1 << width):
            dips[(1 << width) | rest] = max(dips[rest] - 1, 0)
            dips[rest] += 1
    return table


class Excess:
    """`bits` in `blocks` blocks of 2^`block` bits, which are whole bytes. `index` ranks them."""

    __slots__ = ("_byte_dips", "block", "blocks", "bytes", "index", "length", "table")

    def __init__(self, bits: BitSource, index: RankSelect, table: Words, block_bits: int) -> None:
        self.length, self.index, self.table = len(bits), index, table
        self.block, self.blocks = block_bits.bit_length() - 1, -(-len(bits) // block_bits)
        buffer: Any = bits.words
        self.bytes = bytes_of(buffer if self.length else bytes(8))
        self._byte_dips = bytes_of(table)

    def at(self, place: int) -> int:
        return 2 * self.index.rank(place) - place

    def dip(self, block: int) -> int:
        data, dips, step = self.bytes, self._byte_dips, 1 << (self.block - 3)
        fallen = dip = 0
        for index in range(block * step, min((block + 1) * step, (self.length + 7) >> 3)):
            byte = data[index ^ FLIP]
            dip = max(dip, fallen + dips[byte])
            fallen += 8 - 2 * byte.bit_count()
        return dip

    def first_at(self, block: int, excess: int) -> int:
        """The first place in the block with this excess, which is below that at its start; or -1."""
        start = block << self.block
        return self.scan_forward(start, self.at(start) - excess)

    def last_at(self, block: int, excess: int) -> int:
        """The last place in the block with this excess, which is below that at its end; or -1."""
        end = min((block + 1) << self.block, self.length)
        return self.scan_backward(end, self.at(end) - excess)

    def imbalance(self) -> str | None:
        """What keeps the string from being balanced, if anything does."""
        for block in range(self.blocks):
            if 0 < (place := self.first_at(block, -1)) <= self.length:
                return f"position {place - 1} closes nothing"
        for block in reversed(range(self.blocks if self.at(self.length) else 0)):
            if (place := self.last_at(block, 0)) >= 0:
                return f"position {place} is never closed"
        return None

    def scan_forward(self, start: int, drop: int) -> int:
        """The first place, up to the end of the block of bit `start`, that is lower by `drop`; or -1."""
        data, dips = self.bytes, self._byte_dips
        index, skipped = start >> 3, start & 7
        end = min(((start >> self.block) + 1) << self.block, self.length + 7) >> 3
        # The bits before `start` make way for opening ones at the end, which deepen no dip.
        byte = (((data[index ^ FLIP] + 1) << skipped) - 1) & 255
        if dips[byte] < drop:
            drop += 2 * byte.bit_count() - 8 - skipped
            for later in range(index + 1, end):
                byte = data[later ^ FLIP]
                if dips[byte] >= drop:
                    start = later << 3
                    break
                drop += 2 * byte.bit_count() - 8
            else:
                return -1
        while drop:
            drop += 1 if byte & 128 else -1
            byte <<= 1
            start += 1
        return start

    def scan_backward(self, start: int, drop: int) -> int:
        """The last place, back to the start of the block of bit `start - 1`, lower by `drop`; or -1."""
        data, dips = self.bytes, self._byte_dips
        index, skipped = (start - 1) >> 3, -start & 7
        # The bits from `start` on make way for closing ones in front, which only rise when read backwards.
        byte = data[index ^ FLIP] >> skipped
        before = drop + 8 - 2 * byte.bit_count()
        if dips[byte] < before:
            drop = before - skipped
            for earlier in range(index - 1, (((start - 1) >> self.block) << (self.block - 3)) - 1, -1):
                byte = data[earlier ^ FLIP]
                before = drop + 8 - 2 * byte.bit_count()
                if dips[byte] >= before:
                    start = (earlier + 1) << 3
                    break
                drop = before
            else:
                return -1
        while drop:
            drop += -1 if byte & 1 else 1
            byte >>= 1
            start -= 1
        return start
