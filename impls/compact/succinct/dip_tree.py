"""Searches in N parentheses by a tree of least excesses, in O(log N) time and o(N) bits.

Source: a simpler and smaller structure than that of Lemma 9 of Kammer, Meintrup and Sajenko; see pioneers.py.
Time: O(N) to build. A search reads at most two blocks of Θ(log N) bits and O(log N) nodes of the tree.
Space: `DipTree.bits`.

A 4-ary tree holds the dips (see excess.py) of the blocks, of four blocks, and so on: in 16 bits where the
stretch is short enough, otherwise in a word.
"""

from collections.abc import Iterator

from bitwitness.impls.compact.succinct.excess import Excess
from bitwitness.impls.compact.support.storage import bytes_of
from bitwitness.model.workspace import Workspace


def _levels(length: int, block_bits: int) -> Iterator[tuple[int, bool, int]]:
    """`(nodes, whether 16 bits hold a dip, words)` from the blocks up. The root's dip is always 0."""
    stretch = block_bits
    while stretch < length:
        nodes, short = -(-length // stretch), stretch < 1 << 16
        yield nodes, short, (nodes + 3) >> 2 if short else nodes
        stretch *= 4


class DipTree:
    """A `Search` of parens.py."""

    @staticmethod
    def blocks(length: int, forced: int | None) -> tuple[int, int]:
        block_bits = forced or 1 << (max(64, 8 * length.bit_length()) - 1).bit_length()
        return block_bits, block_bits

    @staticmethod
    def bits(length: int, block_bits: int) -> int:
        return 64 * sum(words for _, _, words in _levels(length, block_bits))

    def __init__(self, space: Workspace, name: str, excess: Excess) -> None:
        self._space, self._excess = space, excess
        self._store = space.words(name, self.bits(excess.length, 1 << excess.block) // 64)
        self._dips: list[memoryview] = []
        start = 0
        for nodes, short, words in _levels(excess.length, 1 << excess.block):
            level = bytes_of(self._store)[start : start + 8 * words]
            self._dips.append((level.cast("H") if short else level.cast("Q"))[:nodes])
            start += 8 * words
        self._measure_dips()

    def forward(self, start: int) -> int:
        excess = self._excess
        if (found := excess.scan_forward(start, 1)) >= 0:
            return found
        target, node = excess.at(start) - 1, start >> excess.block
        for height, dips in enumerate(self._dips):
            for sibling in range(node + 1, min((node | 3) + 1, len(dips))):
                if self._lowest(height, sibling) <= target:
                    return excess.first_at(self._descend(height, sibling, target, 1), target)
            node >>= 2
        return -1

    def backward(self, start: int) -> int:
        excess = self._excess
        if not start:
            return -1
        if (found := excess.scan_backward(start, 1)) >= 0:
            return found
        target, node = excess.at(start) - 1, (start - 1) >> excess.block
        if target < 0:
            return -1
        for height in range(len(self._dips)):
            for sibling in range(node - 1, (node & -4) - 1, -1):
                if self._lowest(height, sibling) <= target:
                    return excess.last_at(self._descend(height, sibling, target, -1), target)
            node >>= 2
        return -1

    def release(self) -> None:
        self._space.release(self._store)
        del self._store, self._dips, self._excess

    def _at_start(self, height: int, node: int) -> int:
        return self._excess.at(node << (self._excess.block + 2 * height))

    def _lowest(self, height: int, node: int) -> int:
        return self._at_start(height, node) - self._dips[height][node]

    def _descend(self, height: int, node: int, target: int, step: int) -> int:
        """The first (`step` 1) or last (-1) block under `node` that falls to `target`."""
        for level in range(height - 1, -1, -1):
            node = 4 * node if step > 0 else 4 * node + 3
            while self._lowest(level, node) > target:
                node += step
        return node

    def _measure_dips(self) -> None:
        for height, dips in enumerate(self._dips):
            for node in range(len(dips)):
                if not height:
                    dips[node] = self._excess.dip(node)
                    continue
                children = range(4 * node, min(4 * node + 4, len(self._dips[height - 1])))
                lowest = min(self._lowest(height - 1, child) for child in children)
                dips[node] = self._at_start(height, node) - lowest
