"""What the two ranks share. They differ only in whether a repeated number counts again."""

import numpy as np

from bitwitness.impls.packed.gamma.buckets import Buckets
from bitwitness.impls.packed.gamma.delta_omega import DELTA_AND_OMEGA
from bitwitness.impls.packed.gamma.delta_omega import sort as delta_omega
from bitwitness.impls.packed.gamma.radix import to_offsets
from bitwitness.impls.packed.gamma.reader import first_code, peek
from bitwitness.impls.packed.gamma.sizes import LANES
from bitwitness.impls.packed.gamma.wide import indexed_wide_records
from bitwitness.impls.packed.support.words import ONE, WordArray, kernel, prefetch, unsigned
from bitwitness.model.bits import Bits
from bitwitness.model.csr import IntArray, index_type
from bitwitness.model.workspace import Workspace

_LOOKAHEAD = 24
# The code of a number below 256 has at most 16 bits.
_BYTES_PER_READ = 4


def ranks(space: Workspace, code: str, bits: Bits, *, repeats_count: bool) -> IntArray:
    if code in DELTA_AND_OMEGA:
        return delta_omega.ranks(space, code, bits, repeats_count=repeats_count)
    buckets = Buckets(space, code, bits, indexed=True)
    output = space.output(buckets.count, index_type(buckets.count))
    all_bytes = int(buckets.small[:256].sum()) == buckets.count
    if not repeats_count:
        np.sign(buckets.small, out=buckets.small)
    below = int(buckets.small.sum())
    to_offsets(buckets.small)
    if all_bytes:
        words, _, flag = buckets.source
        starts, firsts, positions, _ = buckets.lanes
        _rank_bytes(words, flag, starts, firsts, positions, buckets.small, output)
        buckets.release()
        return output
    records, ends = buckets.sorted_records(output)
    if buckets.middling_count:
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
def _rank_bytes(
    words: WordArray,
    flag: int,
    starts: IntArray,
    firsts: IntArray,
    positions: IntArray,
    small_ranks: WordArray,
    output: IntArray,
) -> None:
    """Rank a sequence of bytes. The lanes go in step, four codes at a time, while all of them last."""
    rows = len(output)
    for lane in range(LANES):
        positions[lane], rows = starts[lane], min(rows, firsts[lane + 1] - firsts[lane])
    rows -= rows % _BYTES_PER_READ
    for row in range(0, rows, _BYTES_PER_READ):
        for lane in range(LANES):
            position, first = positions[lane], unsigned(firsts[lane] + row)
            window = peek(words, position)
            prefetch(words, (position >> 6) + 64)
            for offset in range(_BYTES_PER_READ):
                value, size = first_code(window, flag)
                output[first + unsigned(offset)] = small_ranks[value]
                window <<= size & 63
                position += size
            positions[lane] = position
    for lane in range(LANES):
        position = positions[lane]
        for index in range(firsts[lane] + rows, firsts[lane + 1]):
            value, size = first_code(peek(words, position), flag)
            position += size
            output[unsigned(index)] = small_ranks[value]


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
