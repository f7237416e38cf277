"""Rank and select on N bits, with an index of at most 4.01% of N, plus 208 bits.

Source: the operations of Lemma 1 in Kammer, Meintrup and Sajenko, on a textbook two-level directory.
Time: O(N/64) to build; rank O(1); select O(log N), and O(1) where the ones have constant density.
For zeros, rank is O(1) and select O(log N).
Space: at most 41N/1024 + 208 bits: 3.22% for rank, and 0.78% of the number of ones for select.

Layout: a block is 512 bits and a group is 128 blocks. `groups` has the ones before each group in 64 bits,
and `blocks` the ones from there to each block in 16. `samples` has the block of every 8,192nd one, then
the last block. Select bisects the blocks between two samples; both queries end by counting within a block.
The zeros before a block follow from the ones. They have no samples, so their select bisects all blocks.

Departures: this is not the lemma's structure. The index is a fixed share of N rather than o(N), and
select is not constant-time on sparse bits.
"""

from collections.abc import Iterator
from typing import Any, overload

from bitwitness.impls.packed.succinct.word_select import select_in_block, select_in_word
from bitwitness.impls.packed.support.batches import ABSENT, Batch, Integer, checked, shaped_like, words_of
from bitwitness.impls.packed.support.structure import Structure
from bitwitness.impls.packed.support.traces import Methods, Ops, replay
from bitwitness.impls.packed.support.words import (
    ZERO,
    WordArray,
    kernel,
    popcount,
    prefetch,
    signed,
    unsigned,
)
from bitwitness.model.bits import Bits
from bitwitness.model.workspace import Workspace

_SAMPLE_SHIFT = 13
_LOOKAHEAD = 16


class RankSelect(Structure):
    """Counts and positions of the ones and zeros in `bits`, which is not copied and must stay unchanged.

    Each query takes an integer, or a flat NumPy array of them and then gives an int64 array.

    >>> import numpy as np
    >>> index = RankSelect(Bits("01101"))
    >>> index.rank(3), index.select(3), index.select(4)
    (2, 4, None)
    >>> index.select(np.array([1, 2, 9])).tolist()
    [1, 2, -1]
    >>> index.get(3), index.rank0(3), index.select0(2)
    (0, 1, 3)
    """

    def __init__(self, bits: Bits) -> None:
        self._words, self._length = words_of(bits), len(bits)
        groups = self._take("groups", (self._length >> 16) + 1, "int64")
        blocks = self._take("blocks", (self._length >> 9) + 1, "uint16")
        self._ones = _count(self._words, groups, blocks)
        samples = self._take("samples", -(-self._ones >> _SAMPLE_SHIFT) + 1, "int64")
        _sample(groups, blocks, samples)
        self._index = groups, blocks, samples

    def _held(self) -> tuple[Batch, ...]:
        return self._index

    def __len__(self) -> int:
        return self._length

    @overload
    def rank(self, end: Integer) -> int: ...
    @overload
    def rank(self, end: Batch) -> Batch: ...
    def rank(self, end: Integer | Batch) -> Any:
        """How many of the first `end` bits are 1, for `end` from 0 to the length."""
        batch = checked(end, "end", 0, self._length)
        groups, blocks, _ = self._index
        _rank(self._words, groups, blocks, batch)
        return shaped_like(end, batch)

    @overload
    def select(self, k: Integer) -> int | None: ...
    @overload
    def select(self, k: Batch) -> Batch: ...
    def select(self, k: Integer | Batch) -> Any:
        """The position, from 0, of the k-th one, from 1. With fewer ones: None, or -1 in a batch."""
        batch = checked(k, "k", 1, self._ones + 1, saturate=True)
        groups, blocks, samples = self._index
        _select(self._words, groups, blocks, samples, self._ones, batch)
        return shaped_like(k, batch)

    @overload
    def get(self, position: Integer) -> int: ...
    @overload
    def get(self, position: Batch) -> Batch: ...
    def get(self, position: Integer | Batch) -> Any:
        """The bit at `position`, as 0 or 1."""
        batch = checked(position, "position", 0, self._length - 1)
        _get(self._words, batch)
        return shaped_like(position, batch)

    @overload
    def rank0(self, end: Integer) -> int: ...
    @overload
    def rank0(self, end: Batch) -> Batch: ...
    def rank0(self, end: Integer | Batch) -> Any:
        """As `rank`, for zeros."""
        batch = checked(end, "end", 0, self._length)
        batch -= self.rank(batch)
        return shaped_like(end, batch)

    @overload
    def select0(self, k: Integer) -> int | None: ...
    @overload
    def select0(self, k: Batch) -> Batch: ...
    def select0(self, k: Integer | Batch) -> Any:
        """As `select`, for zeros."""
        zeros = self._length - self._ones
        batch = checked(k, "k", 1, zeros + 1, saturate=True)
        groups, blocks, _ = self._index
        _select_zeros(self._words, self._length, groups, blocks, zeros, batch)
        return shaped_like(k, batch)


def rank_select(space: Workspace, bits: Bits, ops: Ops) -> Iterator[Any]:
    index = RankSelect._within(space, bits)
    methods: Methods = {
        "rank": index.rank,
        "select": index.select,
        "get": index.get,
        "rank0": index.rank0,
        "select0": index.select0,
    }
    return replay(index, ops, methods)


@kernel
def _count(words: WordArray, groups: Batch, blocks: Batch) -> int:
    ones = 0
    for block in range(len(blocks)):
        if not block & 127:
            groups[block >> 7] = ones
        blocks[block] = ones - groups[block >> 7]
        for index in range(8 * block, min(8 * block + 8, len(words))):
            ones += popcount(words[unsigned(index)])
    return ones


@kernel
def _ones_before(groups: Batch, blocks: Batch, block: int) -> int:
    return signed(groups[unsigned(block >> 7)] + blocks[unsigned(block)])


@kernel
def _sample(groups: Batch, blocks: Batch, samples: Batch) -> None:
    block = signed(0)
    for slot in range(len(samples)):
        while block + 1 < len(blocks) and _ones_before(groups, blocks, block + 1) <= slot << _SAMPLE_SHIFT:
            block += 1
        samples[slot] = block


@kernel
def _rank(words: WordArray, groups: Batch, blocks: Batch, batch: Batch) -> None:
    for slot in range(len(batch)):
        if slot + _LOOKAHEAD < len(batch):
            ahead = batch[slot + _LOOKAHEAD]
            prefetch(blocks, ahead >> 9)
            prefetch(words, (ahead >> 9) << 3)
            prefetch(words, ahead >> 6)
        end = batch[slot]
        ones = _ones_before(groups, blocks, end >> 9)
        index = (end >> 9) << 3
        while index < end >> 6:
            ones += popcount(words[unsigned(index)])
            index += 1
        if end & 63:
            ones += popcount(words[unsigned(index)] >> (-end & 63))
        batch[slot] = ones


@kernel
def _select(words: WordArray, groups: Batch, blocks: Batch, samples: Batch, ones: int, batch: Batch) -> None:
    for slot in range(len(batch)):
        skipped = batch[slot] - 1
        batch[slot] = ABSENT
        if skipped >= ones:
            continue
        block = samples[skipped >> _SAMPLE_SHIFT]
        span = samples[(skipped >> _SAMPLE_SHIFT) + 1] - block + 1
        while span > 1:
            half = span >> 1
            block += half & -int(_ones_before(groups, blocks, block + half) <= skipped)
            span -= half
        skipped -= _ones_before(groups, blocks, block)
        # The limit matters only if the caller has changed the words.
        for index in range(8 * block, min(8 * block + 8, len(words))):
            word = words[unsigned(index)]
            if skipped < popcount(word):
                batch[slot] = 64 * index + select_in_word(word, skipped)
                break
            skipped -= popcount(word)


@kernel
def _get(words: WordArray, batch: Batch) -> None:
    for slot in range(len(batch)):
        batch[slot] = (words[batch[slot] >> 6] << (batch[slot] & 63)) >> 63


@kernel
def _select_zeros(
    words: WordArray, length: int, groups: Batch, blocks: Batch, zeros: int, batch: Batch
) -> None:
    for slot in range(len(batch)):
        skipped = batch[slot] - 1
        batch[slot] = ABSENT
        if skipped >= zeros:
            continue
        block, span = signed(0), len(blocks)
        while span > 1:
            half = span >> 1
            middle = block + half
            block += half & -int(512 * middle - _ones_before(groups, blocks, middle) <= skipped)
            span -= half
        skipped -= 512 * block - _ones_before(groups, blocks, block)
        position = select_in_block(words, 8 * block, signed(8), ~ZERO, skipped)
        # The padding is reached only if the caller has changed the words.
        batch[slot] = position if position < length else ABSENT
