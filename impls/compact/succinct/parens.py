"""A forest of n nodes as 2n parentheses that stay where they are, navigated in o(n) more bits.

Source: Lemma 9 and the tree operations in section 4 of Kammer, Meintrup and Sajenko, which state the result.
Time: O(n) to build. A search reads at most two blocks of Θ(log n) bits, a byte at a time, and O(log n) tree
    nodes. Depth, preorder rank and select, first child and the test for a leaf take O(1).
Space: at most `parens_bits(N)` for N = 2n parentheses, which is under 0.27N + 2,600 from N = 2^16.

A 1 opens and a 0 closes. The excess at p is the ones less the zeros among the first p bits, and the dip of a
stretch is how far below its starting value the excess falls in it. Every search asks for the nearest place
where the excess is lower. A table holds the dip of each byte, and a 4-ary tree those of the blocks, of
four blocks, and so on: in 16 bits where the stretch is short enough, otherwise in a word.

Departure: the lemma's searches take constant time. These take O(log n), as they walk the tree.
"""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from bitwitness.impls.compact.succinct.rank_select import RankSelect, rank_select_bits
from bitwitness.impls.compact.support.storage import BitSource, bytes_of
from bitwitness.impls.compact.support.traces import replay
from bitwitness.model.errors import InputError
from bitwitness.model.workspace import Workspace

# Byte i of the bit string is byte i ^ _FLIP of its words in memory.
_FLIP = 7 if sys.byteorder == "little" else 0
_TABLE_WORDS = 32


def _block_bits(length: int, forced: int | None) -> int:
    return forced or 1 << (max(64, 8 * length.bit_length()) - 1).bit_length()


def _levels(length: int, block_bits: int) -> Iterator[tuple[int, bool, int]]:
    """`(nodes, whether 16 bits hold a dip, words)` from the blocks up. The root's dip is always 0."""
    stretch = block_bits
    while stretch < length:
        nodes, short = -(-length // stretch), stretch < 1 << 16
        yield nodes, short, (nodes + 3) >> 2 if short else nodes
        stretch *= 4


def parens_bits(length: int, *, block_bits: int | None = None) -> int:
    """The most that a `Parens` on `length` bits takes from the workspace, the bits themselves apart."""
    block_bits = _block_bits(length, block_bits)
    index = rank_select_bits(length, block_bits=block_bits)
    return index + 64 * (_TABLE_WORDS + sum(words for _, _, words in _levels(length, block_bits)))


class Parens:
    """An index of balanced `bits`, which must not change while it is in use.

    A node is the position of its opening parenthesis. Roots have depth 0 and are each other's siblings.
    `block_bits` forces the size of a block.

    >>> from bitwitness.model.bits import Bits
    >>> tree = Parens(Workspace(), "tree", Bits("11011000"))
    >>> tree.findclose(3), list(tree.children(0)), tree.parent(4), list(tree.leaves())
    (6, [1, 3], 3, [1, 4])
    """

    def __init__(
        self, space: Workspace, name: str, bits: BitSource, *, block_bits: int | None = None
    ) -> None:
        self.length = len(bits)
        block_bits = _block_bits(self.length, block_bits)
        self._index = RankSelect(space, name, bits, block_bits=block_bits)
        self.nodes = self._index.ones
        self._space = space
        self._block = block_bits.bit_length() - 1
        buffer: Any = bits.words
        self._words: Sequence[int] = buffer
        self._bytes = bytes_of(buffer if self.length else bytes(8))

        shapes = list(_levels(self.length, block_bits))
        self._store = space.words(name, _TABLE_WORDS + sum(words for _, _, words in shapes))
        store, start = bytes_of(self._store), 8 * _TABLE_WORDS
        self._byte_dips = store[:start]
        self._dips: list[memoryview] = []
        for nodes, short, words in shapes:
            level = store[start : start + 8 * words]
            self._dips.append((level.cast("H") if short else level.cast("Q"))[:nodes])
            start += 8 * words
        self._measure_dips()
        if fault := self._imbalance():
            self.release()
            raise InputError(f"the parentheses are unbalanced: {fault}")

    def opens(self, position: int) -> bool:
        if not 0 <= position < self.length:
            raise IndexError(f"no parenthesis {position} among {self.length}")
        return (self._bytes[(position >> 3) ^ _FLIP] << (position & 7)) & 128 != 0

    def findclose(self, node: int) -> int:
        """The position of the parenthesis that closes `node`."""
        return node + 1 if self.is_leaf(node) else self._forward(node + 1) - 1

    def findopen(self, position: int) -> int:
        """The node that the parenthesis at `position` closes."""
        if self.opens(position):
            raise ValueError(f"position {position} opens")
        return self._backward(position, 1)

    def enclose(self, node: int) -> int | None:
        """The parent of `node`, or None for a root."""
        self._require_node(node)
        found = self._backward(node, 1)
        return None if found < 0 else found

    parent = enclose

    def is_leaf(self, node: int) -> bool:
        self._require_node(node)
        node += 1
        return not (self._bytes[(node >> 3) ^ _FLIP] << (node & 7)) & 128

    def first_child(self, node: int) -> int | None:
        return None if self.is_leaf(node) else node + 1

    def last_child(self, node: int) -> int | None:
        return None if self.is_leaf(node) else self._backward(self._forward(node + 1) - 2, 1)

    def right_sibling(self, node: int) -> int | None:
        after = self.findclose(node) + 1
        return after if after < self.length and self.opens(after) else None

    def left_sibling(self, node: int) -> int | None:
        self._require_node(node)
        return None if not node or self.opens(node - 1) else self._backward(node - 1, 1)

    def children(self, node: int) -> Iterator[int]:
        child = self.first_child(node)
        while child is not None:
            yield child
            child = self.right_sibling(child)

    def depth(self, node: int) -> int:
        self._require_node(node)
        return self._excess(node)

    def preorder_rank(self, node: int) -> int:
        """How many nodes come before it in preorder."""
        self._require_node(node)
        return self._index.rank(node)

    def preorder_select(self, rank: int) -> int:
        """The node that has `rank` nodes before it in preorder."""
        return self._index.position(rank + 1)

    def leaves(self) -> Iterator[int]:
        """The leaves in preorder, in O(1) time for each and for each word."""
        words, count = self._words, (self.length + 63) >> 6
        for index in range(count):
            following = words[index + 1] >> 63 if index + 1 < count else 0
            found = words[index] & ~((words[index] << 1) | following)
            while found:
                top = found.bit_length() - 1
                found ^= 1 << top
                yield (index << 6) + 63 - top

    def release(self) -> None:
        """Give the index's storage back; `bits` stays. The index cannot be used afterwards."""
        self._index.release()
        self._space.release(self._store)
        del self._store, self._byte_dips, self._dips, self._bytes, self._words

    def _require_node(self, node: int) -> None:
        if not 0 <= node < self.length:
            raise IndexError(f"no parenthesis {node} among {self.length}")
        if not (self._bytes[(node >> 3) ^ _FLIP] << (node & 7)) & 128:
            raise ValueError(f"position {node} closes")

    def _excess(self, position: int) -> int:
        return 2 * self._index.rank(position) - position

    def _forward(self, start: int) -> int:
        """The first place after `start` with a lower excess, or -1. The padding counts as closing."""
        block = start >> self._block
        found = self._scan_forward(start, 1)
        if found >= 0:
            return found
        target, node, shift = self._excess(start) - 1, block, self._block
        for height, dips in enumerate(self._dips):
            for sibling in range(node + 1, min((node | 3) + 1, len(dips))):
                if self._excess(sibling << shift) - dips[sibling] <= target:
                    start = self._descend(height, sibling, target, 1)
                    return self._scan_forward(start, self._excess(start) - target)
            node >>= 2
            shift += 2
        return -1

    def _backward(self, start: int, drop: int) -> int:
        """The last place before `start` whose excess is lower by `drop`, or -1."""
        if not start:
            return -1
        found = self._scan_backward(start, drop)
        if found >= 0:
            return found
        target, node, shift = self._excess(start) - drop, (start - 1) >> self._block, self._block
        if target < 0:
            return -1
        for height, dips in enumerate(self._dips):
            for sibling in range(node - 1, (node & -4) - 1, -1):
                if self._excess(sibling << shift) - dips[sibling] <= target:
                    start = self._descend(height, sibling, target, -1) + (1 << self._block)
                    return self._scan_backward(start, self._excess(start) - target)
            node >>= 2
            shift += 2
        return -1

    def _descend(self, height: int, node: int, target: int, step: int) -> int:
        """The start of the first (`step` 1) or last (-1) block under `node` that falls to `target`."""
        for level in range(height - 1, -1, -1):
            dips, shift = self._dips[level], self._block + 2 * level
            node = 4 * node if step > 0 else 4 * node + 3
            while self._excess(node << shift) - dips[node] > target:
                node += step
        return node << self._block

    def _scan_forward(self, start: int, drop: int) -> int:
        """The first place, up to the end of the block of bit `start`, that is lower by `drop`; or -1."""
        data, dips = self._bytes, self._byte_dips
        index, skipped = start >> 3, start & 7
        end = min(((start >> self._block) + 1) << self._block, self.length + 7) >> 3
        # The bits before `start` make way for opening ones at the end, which deepen no dip.
        byte = (((data[index ^ _FLIP] + 1) << skipped) - 1) & 255
        if dips[byte] < drop:
            drop += 2 * byte.bit_count() - 8 - skipped
            for later in range(index + 1, end):
                byte = data[later ^ _FLIP]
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

    def _scan_backward(self, start: int, drop: int) -> int:
        """The last place, back to the start of the block of bit `start - 1`, lower by `drop`; or -1."""
        data, dips = self._bytes, self._byte_dips
        index, skipped = (start - 1) >> 3, -start & 7
        # The bits from `start` on make way for closing ones in front, which only rise when read backwards.
        byte = data[index ^ _FLIP] >> skipped
        before = drop + 8 - 2 * byte.bit_count()
        if dips[byte] < before:
            drop = before - skipped
            for earlier in range(index - 1, (((start - 1) >> self._block) << (self._block - 3)) - 1, -1):
                byte = data[earlier ^ _FLIP]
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

    def _measure_dips(self) -> None:
        data, byte_dips = self._bytes, self._byte_dips
        # The table grows from strings of no bits to bytes, by putting a 1 or a 0 in front of each.
        for width in range(8):
            for rest in range(1 << width):
                byte_dips[(1 << width) | rest] = max(byte_dips[rest] - 1, 0)
                byte_dips[rest] += 1
        if not self._dips:
            return
        blocks, step, end = self._dips[0], 1 << (self._block - 3), (self.length + 7) >> 3
        for block in range(len(blocks)):
            fallen = dip = 0
            for index in range(block * step, min((block + 1) * step, end)):
                byte = data[index ^ _FLIP]
                if fallen + byte_dips[byte] > dip:
                    dip = fallen + byte_dips[byte]
                fallen += 8 - 2 * byte.bit_count()
            blocks[block] = dip
        for level in range(len(self._dips) - 1):
            below, above, shift = self._dips[level], self._dips[level + 1], self._block + 2 * level
            for node in range(len(above)):
                children = range(4 * node, min(4 * node + 4, len(below)))
                lowest = min(self._excess(child << shift) - below[child] for child in children)
                above[node] = self._excess((4 * node) << shift) - lowest

    def _imbalance(self) -> str | None:
        if not self.length:
            return None
        if 0 < (below_zero := self._forward(0)) <= self.length:
            return f"position {below_zero - 1} closes nothing"
        if excess := self._excess(self.length):
            return f"position {self._backward(self.length, excess)} is never closed"
        return None


def parens(
    space: Workspace, bits: BitSource, ops: Iterable[Sequence[Any]], **forced: int
) -> Iterator[int | None]:
    """Answer the ops of `parens`."""
    index = Parens(space, "index", bits, **forced)

    def by_preorder(step: Callable[[int], int | None]) -> Callable[[int], int | None]:
        def numbered_step(rank: int) -> int | None:
            found = step(index.preorder_select(rank))
            return None if found is None else index.preorder_rank(found)

        return numbered_step

    try:
        yield from replay(
            ops,
            {
                "findclose": index.findclose,
                "findopen": index.findopen,
                "enclose": index.enclose,
                "parent": by_preorder(index.parent),
                "first_child": by_preorder(index.first_child),
                "next_sibling": by_preorder(index.right_sibling),
                "prev_sibling": by_preorder(index.left_sibling),
            },
        )
    finally:
        index.release()
