"""What the two ranks share. They differ only in whether a repeated number counts again."""

import numpy as np

from bitwitness.impls.packed.gamma.buckets import Buckets, to_offsets
from bitwitness.impls.packed.gamma.reader import read_block
from bitwitness.impls.packed.gamma.wide import indexed_wide_records
from bitwitness.impls.packed.words import ONE, WordArray, kernel, prefetch, signed, unsigned
from bitwitness.model.bits import Bits
from bitwitness.model.csr import IntArray, index_type
from bitwitness.model.workspace import Workspace

_LOOKAHEAD = 24


def ranks(space: Workspace, code: str, bits: Bits, *, repeats_count: bool) -> IntArray:
    buckets = Buckets(space, code, bits, indexed=True)
    output = space.output(buckets.count, index_type(buckets.count))
    if not repeats_count:
        np.sign(buckets.small, out=buckets.small)
    below = int(buckets.small.sum())
    if buckets.small_count:
        to_offsets(buckets.small)
        _rank_small(*buckets.source, buckets.block, buckets.small, output)
    if buckets.middling_count:
        records, ends = buckets.sorted_records()
        below = _rank_records(records, ends, buckets.index_bits, repeats_count, below, output)
        space.release(records)
        del records
    if buckets.wide_count:
        records, ends = indexed_wide_records(buckets), np.full(1, buckets.wide_count, np.uint64)
        _rank_records(records, ends, buckets.index_bits, repeats_count, below, output)
        space.release(records)
    buckets.release()
    return output


@kernel
def _rank_small(
    words: WordArray, length: int, flag: int, block: WordArray, small_ranks: WordArray, output: IntArray
) -> None:
    """Other numbers get a rank that is overwritten later: a blind store is cheaper than a test."""
    last = unsigned(len(small_ranks) - 1)
    done, position = unsigned(0), signed(0)
    while position < length:
        count, position, _ = read_block(words, length, flag, position, block)
        for index in range(unsigned(count)):
            output[done + index] = small_ranks[min(block[index], last)]
        done += unsigned(count)


@kernel
def _rank_records(
    records: WordArray, ends: WordArray, index_bits: int, repeats_count: bool, below: int, output: IntArray
) -> int:
    """Rank sorted records, `below` being the least one's rank, and give the rank of what comes next."""
    index_mask, last = (ONE << index_bits) - ONE, unsigned(len(records) - 1)
    start, rank = unsigned(0), below
    for bucket in range(len(ends)):
        # Keys lack their bucket's digits, so they can be compared only within it.
        previous = ~records[min(start, last)] >> index_bits
        for at in range(start, ends[bucket]):
            prefetch(output, records[min(at + unsigned(_LOOKAHEAD), last)] & index_mask)
            key = records[at] >> index_bits
            is_new = key != previous
            rank = below if is_new else rank
            below += is_new | repeats_count
            output[records[at] & index_mask] = rank
            previous = key
        start = ends[bucket]
    return below
