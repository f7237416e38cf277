"""What sorting and ranking share: the counted buckets, and the sorted records of the middling numbers.

The buckets of `counting.py`, at precision p, divide the numbers into three kinds, each below the next:

- small: below 2^(p+1), so the bucket is the number. Counting them is all that is needed.
- middling: one record of one word each, holding the number, or its low digits and then its index.
- wide: the digits below the bucket's do not fit beside the index. See `wide.py`.
"""

from bitwitness.impls.packed.gamma.counting import bucket_of, count_buckets
from bitwitness.impls.packed.gamma.radix import radix_tables, sort_words
from bitwitness.impls.packed.gamma.reader import first_code, flag_of, locate, peek
from bitwitness.impls.packed.gamma.sizes import MAX_LENGTH, block_words, bucket_count, precision_for
from bitwitness.impls.packed.words import ONE, ZERO, WordArray, kernel, prefetch, signed, unsigned
from bitwitness.model.bits import Bits
from bitwitness.model.errors import InputError
from bitwitness.model.workspace import Workspace


class Buckets:
    """The counted numbers of a sequence. `small[v]` is how often v occurs."""

    def __init__(self, space: Workspace, code: str, bits: Bits, *, indexed: bool) -> None:
        if len(bits) > MAX_LENGTH:
            raise InputError(f"bits: there are {len(bits):,}, but sorting and ranking take at most 2^35")
        self.space = space
        self.source = bits.array, len(bits), flag_of(code)
        self.precision = precision = precision_for(len(bits))
        self.block = space.array("block", block_words(len(bits)))
        self._table = space.array("buckets", bucket_count(precision))
        # Kept aside while counting, a few middling numbers among many small ones need no second pass.
        stash = space.array("stash", 0 if indexed else len(bits) // 256)
        count_buckets(space, self.source, self.block, precision, self._table, stash)
        self.count = int(self._table.sum())

        self.index_bits = self.count.bit_length() if indexed else 0
        # The last bucket is always wide, since it also counts the numbers of over 64 bits.
        first_wide = min((66 - self.index_bits) << precision, len(self._table) - 1)
        shift, digits = divmod(first_wide, 1 << precision)
        self.least_wide = (1 << precision | digits) << shift - 1
        self.small = self._table[: 2 << precision]
        self._middling = self._table[2 << precision : first_wide]
        self.small_count = int(self.small.sum())
        self.middling_count = int(self._middling.sum())
        self.wide_count = self.count - self.small_count - self.middling_count
        self._stash = stash if 0 < self.middling_count <= len(stash) else None
        if self._stash is None:
            space.release(stash)

    def sorted_records(self) -> tuple[WordArray, WordArray]:
        """The middling numbers' records, to be released, and where each bucket ends. Call it only once."""
        records = self.space.array("records", self.middling_count)
        tables = radix_tables(self.space, self.precision, int(self._middling.max()))
        to_offsets(self._middling)
        _distribute(*self.source, self.precision, self._middling, self.index_bits, records)
        _sort_each(records, self._middling, *tables)
        self.space.release(*tables)
        return records, self._middling

    def sorted_values(self) -> WordArray:
        """The middling numbers of a sequence that is not indexed, at the start of an array to be released."""
        stash, self._stash = self._stash, None
        if stash is None:
            return self.sorted_records()[0]
        tables = radix_tables(self.space, self.precision, self.middling_count)
        sort_words(stash[: self.middling_count], *tables)
        self.space.release(*tables)
        return stash

    def release(self) -> None:
        self.space.release(self.block, self._table)


@kernel
def to_offsets(counts: WordArray) -> None:
    """Replace each count by the sum of those before it."""
    total = 0
    for index in range(len(counts)):
        count = signed(counts[index])
        counts[index] = total
        total += count


@kernel
def _distribute(
    words: WordArray,
    length: int,
    flag: int,
    precision: int,
    offsets: WordArray,
    index_bits: int,
    records: WordArray,
) -> None:
    """Codes are read singly, not in blocks, so that the scattered stores overlap the wait for the next."""
    index_mask = (ONE << index_bits) - ONE
    index, position = ZERO, signed(0)
    while position < length:
        value, size = first_code(peek(words, position), flag)
        if size > 64:
            first, width = locate(words, flag, position)
            value = peek(words, first) >> (64 - width) if width <= 64 else ~ZERO
            size = first + width - position
        position += size
        # A small number's bucket wraps round, so one test rules out both other kinds.
        bucket = bucket_of(value, precision) - unsigned(2 << precision)
        if bucket < unsigned(len(offsets)):
            slot = offsets[bucket]
            offsets[bucket] = slot + ONE
            records[slot] = value << index_bits | index & index_mask
            prefetch(records, signed(slot) + 8)
        index += ONE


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
