"""What sorting and ranking share: the counted buckets, and the sorted records of the middling numbers.

The buckets of `counting.py` divide the numbers into three kinds, each below the next:

- small: below about N/256, and below 2^20. Counting them is all that is needed.
- middling: one record of one word each, holding the number, or its low digits and then its index. Numbers
  without indices take half a word if they all fit.
- wide: the digits below the bucket's do not fit beside the index. See `wide.py`.
"""

import numpy as np

from bitwitness.impls.packed.gamma.counting import bucket_of, count_buckets
from bitwitness.impls.packed.gamma.lanes import new_lanes, read_lanes
from bitwitness.impls.packed.gamma.radix import radix_tables, sort_words, to_offsets
from bitwitness.impls.packed.gamma.reader import flag_of
from bitwitness.impls.packed.gamma.sizes import (
    LANES,
    MAX_LENGTH,
    block_words,
    bucket_count,
    precision_for,
    small_bits_for,
)
from bitwitness.impls.packed.support.words import ONE, WordArray, kernel, prefetch, signed, unsigned
from bitwitness.model.bits import Bits
from bitwitness.model.csr import IntArray
from bitwitness.model.errors import InputError
from bitwitness.model.workspace import Workspace

# Half-word records need kernels of their own, which are not worth loading for a shorter input.
_HALVE_FROM = 1 << 22


class Buckets:
    """The counted numbers of a sequence. `small[v]` is how often v occurs."""

    def __init__(self, space: Workspace, code: str, bits: Bits, *, indexed: bool) -> None:
        if len(bits) > MAX_LENGTH:
            raise InputError(f"bits: there are {len(bits):,}, but sorting and ranking take at most 2^35")
        self.space = space
        self.source = bits.array, len(bits), flag_of(code)
        self.precision = precision = precision_for(len(bits))
        self.block = space.array("block", block_words(len(bits)))
        self.lanes = new_lanes(space)
        small_bits = small_bits_for(len(bits))
        self.small = space.array("small counts", 1 << small_bits)
        self._table = space.array("buckets", bucket_count(precision))
        # Kept aside while counting, a few middling numbers among many small ones need no second pass.
        stash = space.array("stash", 0 if indexed else len(bits) // 256)
        stashed = count_buckets(
            space, self.source, self.lanes, self.block, precision, self.small, self._table, stash
        )
        self.count = int(self.lanes.firsts[-1])

        self.index_bits = self.count.bit_length() if indexed else 0
        # The last bucket is always wide, since it also counts the numbers of over 64 bits.
        first_wide = min((66 - self.index_bits) << precision, len(self._table) - 1)
        shift, digits = divmod(first_wide, 1 << precision)
        self.least_wide = ((1 << precision) | digits) << (shift - 1)
        self._first_middling = (small_bits - precision + 1) << precision
        self._middling = self._table[self._first_middling : first_wide]
        self.middling_count = int(self._middling.sum())
        self.wide_count = int(self._table[first_wide:].sum())
        self.small_count = self.count - self.middling_count - self.wide_count
        is_stash_complete = stashed > 0 and stashed == self.middling_count
        self._stash = stash if is_stash_complete else None
        if self._stash is None:
            space.release(stash)

    def sorted_records(self, ranks: IntArray | None = None) -> tuple[WordArray, WordArray]:
        """The middling numbers' records, to be released, and where each bucket ends. Call it only once.

        The same pass fills in the `ranks` of the small numbers, which `small` must then hold.
        """
        words, length, flag = self.source
        beyond_half_words = self._middling[((33 - self.precision) << self.precision) - self._first_middling :]
        halves = length >= _HALVE_FROM and not self.index_bits and not beyond_half_words.any()
        dtype = np.uint32 if halves and self.middling_count else np.uint64
        records = self.space.array("records", self.middling_count, dtype)
        tables = radix_tables(self.space, length, to_offsets(self._middling), dtype)
        small_ranks = self.small
        if ranks is None:
            small_ranks, ranks = self.small[:0], np.empty(0, np.int32)
        reading = words, flag, *self.lanes, self.block
        middling = self.precision, self._first_middling, self._middling, self.index_bits, records
        _distribute(*reading, *middling, small_ranks, ranks)
        _sort_each(records, self._middling, *tables)
        self.space.release(*tables)
        return records, self._middling

    def sorted_values(self) -> WordArray:
        """The middling numbers of a sequence that is not indexed, at the start of an array to be released."""
        stash, self._stash = self._stash, None
        if stash is None:
            return self.sorted_records()[0]
        tables = radix_tables(self.space, self.source[1], self.middling_count)
        sort_words(stash[: self.middling_count], *tables)
        self.space.release(*tables)
        return stash

    def release(self) -> None:
        self.space.release(self.block, self.small, self._table, *self.lanes)


@kernel
def _distribute(
    words: WordArray,
    flag: int,
    starts: IntArray,
    firsts: IntArray,
    positions: IntArray,
    taken: IntArray,
    block: WordArray,
    precision: int,
    first_bucket: int,
    offsets: WordArray,
    index_bits: int,
    records: WordArray,
    small_ranks: WordArray,
    ranks: IntArray,
) -> None:
    index_mask, rows_done = (ONE << index_bits) - ONE, 0
    for lane in range(LANES):
        positions[lane] = starts[lane]
    while read_lanes(words, flag, starts, positions, taken, block):
        for lane in range(LANES):
            first = firsts[lane] + rows_done
            for row in range(taken[lane]):
                value, index = block[unsigned(row * LANES + lane)], unsigned(first + row)
                if value < unsigned(len(small_ranks)):
                    ranks[index] = small_ranks[value]
                    continue
                # A small number's bucket wraps round, so one test rules out both other kinds.
                bucket = bucket_of(value, precision) - unsigned(first_bucket)
                if bucket < unsigned(len(offsets)):
                    slot = offsets[bucket]
                    offsets[bucket] = slot + ONE
                    records[slot] = (value << index_bits) | (index & index_mask)
                    prefetch(records, signed(slot) + 8)
        rows_done += len(block) // LANES


@kernel
def _sort_each(
    records: WordArray, ends: WordArray, scratch: WordArray, counts: WordArray, stack: WordArray
) -> None:
    start = 0
    for bucket in range(len(ends)):
        stop = signed(ends[bucket])
        if stop - start > 1:
            sort_words(records[start:stop], scratch, counts, stack)
        start = stop
