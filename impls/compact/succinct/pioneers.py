"""Searches in N parentheses in worst-case constant time and o(N) bits.

Source: Lemma 9 of Kammer, Meintrup and Sajenko, which states the result. The construction is by pioneers.
Time: O(N) to build. A search scans at most two blocks of four words and two of one word, and takes O(1)
    ranks and selects.
Space: `Pioneers.bits`, which is O(N·log(w)/w) for words of w = 64 bits.

A pair of parentheses is far if its ends lie in different blocks. Of the far pairs that join the same two
blocks, the outermost is a pioneer. Pairs do not cross, so b blocks have under 2b pioneers. If a search leaves
its block, it ends in the same block as the innermost pioneer round its start, and the excess tells where.

The pioneers are balanced parentheses too, at most a 64th as many, and are searched in the same way. Their
own pioneers are so few that every answer is stored.

A pioneer's end is kept as a byte, its offset in its block. The number of ends in each block is kept in unary,
with one index to select the blocks and one the ends.

Departure: at most nine comparisons place a position among its block's offsets, and not a table.
"""

from bisect import bisect_left
from collections.abc import Iterator

from bitwitness.impls.compact.succinct.excess import Excess
from bitwitness.impls.compact.succinct.rank_select import RankSelect, rank_select_bits
from bitwitness.impls.compact.support.storage import BitArray, PackedArray, bytes_of, padded
from bitwitness.model.workspace import Workspace

_BLOCK_BITS = 256
_UPPER_BLOCK_BITS = 64
_RANK_BLOCK_BITS = 512


def _indexed_bits(length: int) -> int:
    return padded(length) + rank_select_bits(length, block_bits=_RANK_BLOCK_BITS)


class Pioneers:
    """A `Search` of parens.py. `last` says that the string is itself one of pioneers."""

    __slots__ = ("_blocks", "_ends", "_excess", "_offsets", "_parts", "_space", "_store", "_upper")

    @staticmethod
    def blocks(length: int, forced: int | None) -> tuple[int, int]:
        if forced not in (None, 8, 16, 32, 64, 128, 256):
            raise ValueError("a block has a power of two of bits, from 8 to 256")
        return forced or _BLOCK_BITS, _RANK_BLOCK_BITS

    @staticmethod
    def bits(length: int, block_bits: int, *, last: bool = False) -> int:
        blocks = -(-length // block_bits)
        if blocks < 2:
            return 0
        ends = 4 * blocks - 6
        kept = padded(8 * ends) + _indexed_bits(ends) + 2 * _indexed_bits(blocks + 1 + ends)
        building = padded(blocks * block_bits.bit_length()) + padded(2 * blocks)
        if last:
            return kept + max(building, 2 * padded((ends + 1) * (ends + 1).bit_length()))
        return kept + max(building, Pioneers.bits(ends, min(block_bits, _UPPER_BLOCK_BITS), last=True))

    def __init__(self, space: Workspace, name: str, excess: Excess, *, last: bool = False) -> None:
        self._space, self._excess = space, excess
        if excess.blocks < 2:
            return
        counts = PackedArray(space, name, excess.blocks, excess.block + 1)
        for pair in _pioneers(space, name, excess):
            for position in pair:
                counts[position >> excess.block] += 1
        string = BitArray(space, name, sum(counts[block] for block in range(excess.blocks)))
        unary, complement = _in_unary(space, name, counts, len(string))
        self._blocks = RankSelect(space, name, unary, block_bits=_RANK_BLOCK_BITS)
        self._ends = RankSelect(space, name, complement, block_bits=_RANK_BLOCK_BITS)
        self._store = space.words(name, (len(string) + 7) >> 3)
        self._offsets = bytes_of(self._store)
        self._record(_pioneers(space, name, excess), counts, string)
        counts.release()
        self._parts: list[BitArray | RankSelect] = [unary, complement]
        if last:
            self._upper: _Answers | Pioneers = _Answers(space, name, string)
            string.release()
            return
        index = RankSelect(space, name, string, block_bits=_RANK_BLOCK_BITS)
        upper = Excess(string, index, excess.table, min(1 << excess.block, _UPPER_BLOCK_BITS))
        self._upper = Pioneers(space, name, upper, last=True)
        self._parts += string, index

    def forward(self, start: int) -> int:
        excess = self._excess
        if (found := excess.scan_forward(start, 1)) >= 0:
            return found
        end: int = self._upper.forward(self._ends_before(start)) - 1
        return excess.first_at(self._block_of(end), excess.at(start) - 1)

    def backward(self, start: int) -> int:
        excess = self._excess
        if not start:
            return -1
        if (found := excess.scan_backward(start, 1)) >= 0:
            return found
        if not (depth := excess.at(start)):
            return -1
        end: int = self._upper.backward(self._ends_before(start))
        return excess.last_at(self._block_of(end), depth - 1)

    def release(self) -> None:
        if self._excess.blocks > 1:
            for part in (self._upper, self._blocks, self._ends, *self._parts):
                part.release()
            self._space.release(self._store)
            del self._store, self._offsets, self._upper
        del self._excess

    def _first_end(self, block: int) -> int:
        return self._blocks.position(block + 1) - block

    def _ends_before(self, place: int) -> int:
        block, offset = divmod(place, 1 << self._excess.block)
        return bisect_left(self._offsets, offset, self._first_end(block), self._first_end(block + 1))

    def _block_of(self, end: int) -> int:
        return self._ends.position(end + 1) - end - 1

    def _record(self, pioneers: Iterator[tuple[int, int]], counts: PackedArray, string: BitArray) -> None:
        """A block has its closing ends, which are met in order, and then its opening ones, met in reverse."""
        size, latest, closed = 1 << self._excess.block, -1, 0
        for opening, closing in pioneers:
            block, offset = divmod(opening, size)
            counts[block] -= 1
            end = self._first_end(block) + counts[block]
            self._offsets[end], string[end] = offset, 1
            block, offset = divmod(closing, size)
            latest, closed = block, closed + 1 if block == latest else self._first_end(block)
            self._offsets[closed] = offset


class _Answers:
    """The result of both searches from every place of a short string. Each is stored plus one."""

    __slots__ = ("_backward", "_forward")

    def __init__(self, space: Workspace, name: str, string: BitArray) -> None:
        places = len(string) + 1
        self._forward = PackedArray(space, name, places, places.bit_length())
        self._backward = PackedArray(space, name, places, places.bit_length())
        # Past a whole pair, the answer is that from the pair's other side.
        for place in range(1, places):
            self._backward[place] = place if string[place - 1] else self._backward[self.backward(place - 1)]
        for place in reversed(range(places - 1)):
            self._forward[place] = self._forward[self.forward(place + 1)] if string[place] else place + 2

    def forward(self, start: int) -> int:
        return self._forward[start] - 1

    def backward(self, start: int) -> int:
        return self._backward[start] - 1

    def release(self) -> None:
        self._forward.release()
        self._backward.release()


def _in_unary(space: Workspace, name: str, counts: PackedArray, total: int) -> tuple[BitArray, BitArray]:
    """After a leading 1, each count as so many zeros and a 1; and the complement of that."""
    unary, complement = (BitArray(space, name, len(counts) + 1 + total) for _ in range(2))
    unary[0], mark = 1, 0
    for block in range(len(counts)):
        count = counts[block]
        complement.write(mark + 1, count, (1 << count) - 1)
        mark += count + 1
        unary[mark] = 1
    return unary, complement


def _pioneers(space: Workspace, name: str, excess: Excess) -> Iterator[tuple[int, int]]:
    """The two positions of each pioneer, in the order of the closing ones."""
    # The blocks that have pairs still open, each with the least excess in it.
    stack, top_low = _BlockStack(space, name, excess.blocks), 0

    def lowest(block: int) -> int:
        return excess.at(block << excess.block) - excess.dip(block)

    for block in range(excess.blocks):
        depth, low = excess.at(block << excess.block), max(lowest(block), 0)
        while depth > low:
            depth = max(low, top_low)
            yield excess.last_at(stack.top, depth), excess.first_at(block, depth) - 1
            if depth == top_low:
                stack.pop()
                top_low = lowest(stack.top) if depth else 0
        if excess.at(min((block + 1) << excess.block, excess.length)) > low:
            stack.push(block)
            top_low = low
    stack.release()


class _BlockStack:
    """Rising numbers below `size`, in 2·size bits. `top` is the last, or -1.

    The gap before a number is a gamma code that is read from the right, and ends at twice the number.
    """

    __slots__ = ("_gaps", "top")

    def __init__(self, space: Workspace, name: str, size: int) -> None:
        self._gaps, self.top = BitArray(space, name, 2 * size), -1

    def push(self, number: int) -> None:
        gap, self.top = number - self.top, number
        zeros = gap.bit_length() - 1
        self._gaps.write(2 * (number - zeros), 2 * zeros + 1, (2 * (gap - (1 << zeros)) + 1) << zeros)

    def pop(self) -> None:
        end = 2 * self.top + 1
        code = self._gaps.read(max(end - 128, 0), min(end, 128))
        zeros = (code & -code).bit_length() - 1
        self.top -= (1 << zeros) | ((code >> (zeros + 1)) & ((1 << zeros) - 1))

    def release(self) -> None:
        self._gaps.release()
