"""The counting pass that sorting and ranking share, and the sorted records of the middling numbers.

A number's bucket is its width and the p digits after its leading 1, like a float with p bits of
precision. That divides the numbers into three kinds, each wholly below the next:

- small: below 2^(p+1), so the bucket is the number. Counting them is all that is needed.
- middling: one record of one word each, holding the number, or its low digits and then its index.
- wide: the digits below the bucket's do not fit beside the index. See `wide.py`.
"""

from bitwitness.impls.packed.gamma.radix import radix_tables, sort_words
from bitwitness.impls.packed.gamma.reader import CUT_SHORT, cut_short, flag_of, read_block
from bitwitness.impls.packed.gamma.sizes import MAX_LENGTH, block_words, bucket_count, precision_for
from bitwitness.impls.packed.words import ONE, WordArray, kernel, leading_zeros, prefetch, signed, unsigned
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
        self.count, position = _count(*self.source, self.block, precision, self._table)
        if position < len(bits):
            raise cut_short(position)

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

    def sorted_records(self) -> tuple[WordArray, WordArray]:
        """The middling numbers' records, to be released, and where each bucket ends. Call it only once."""
        records = self.space.array("records", self.middling_count)
        tables = radix_tables(self.space, self.precision, int(self._middling.max()))
        to_offsets(self._middling)
        _distribute(*self.source, self.block, self.precision, self._middling, self.index_bits, records)
        _sort_each(records, self._middling, *tables)
        self.space.release(*tables)
        return records, self._middling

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
def _bucket(value: int, precision: int) -> int:
    shift = unsigned(63 - precision - leading_zeros(value | ONE << precision))
    return (shift << precision) + (value >> shift)


@kernel
def _count(
    words: WordArray, length: int, flag: int, block: WordArray, precision: int, table: WordArray
) -> tuple[int, int]:
    """How many whole codes there are, and where they end."""
    total, position, stopped = 0, signed(0), 0
    while position < length and stopped != CUT_SHORT:
        count, position, stopped = read_block(words, length, flag, position, block)
        total += count
        for index in range(unsigned(count)):
            table[_bucket(block[index], precision)] += ONE
    return total, position


@kernel
def _distribute(
    words: WordArray,
    length: int,
    flag: int,
    block: WordArray,
    precision: int,
    offsets: WordArray,
    index_bits: int,
    records: WordArray,
) -> None:
    index_mask = (ONE << index_bits) - ONE
    done, position = unsigned(0), signed(0)
    while position < length:
        count, position, _ = read_block(words, length, flag, position, block)
        for index in range(unsigned(count)):
            value = block[index]
            # A small number's bucket wraps round, so one test rules out both other kinds.
            bucket = _bucket(value, precision) - unsigned(2 << precision)
            if bucket < unsigned(len(offsets)):
                slot = offsets[bucket]
                offsets[bucket] = slot + ONE
                records[slot] = value << index_bits | (done + index) & index_mask
                prefetch(records, signed(slot) + 8)
        done += unsigned(count)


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
