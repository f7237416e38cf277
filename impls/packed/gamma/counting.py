"""The pass that checks a sequence, counts its numbers by bucket, and settles its lanes.

A small number is its own bucket. Any other's is its width and the p digits after its leading 1, like a float
with p bits of precision.

Long codes are read in lanes. Short ones are read from the front, and not one by one: a table gives the span
of the whole codes in any 12 bits, so the pass only counts how often it meets each such window, and decodes
each window once at the end.
"""

import numpy as np

from bitwitness.impls.packed.gamma.lanes import Lanes, guess_starts, read_lanes
from bitwitness.impls.packed.gamma.reader import CUT_SHORT, cut_short, first_code, peek, read_block
from bitwitness.impls.packed.gamma.sizes import LANES
from bitwitness.impls.packed.support.words import ONE, WordArray, kernel, leading_zeros, signed, unsigned
from bitwitness.model.csr import IntArray
from bitwitness.model.workspace import Workspace

_WINDOW = 12
# From this length on, the windows are worth building, and fit in the 2N bits that the records use later.
_SKIM_FROM = 1 << 18


def count_buckets(
    space: Workspace,
    source: tuple[WordArray, int, int],
    lanes: Lanes,
    block: WordArray,
    precision: int,
    small: WordArray,
    table: WordArray,
    stash: WordArray,
) -> int:
    """Fill `lanes` and the two tables of counts. Give how many middling numbers were kept in `stash`."""
    words, length, flag = source
    if guess_starts(*source, lanes.starts, block) >= _WINDOW // 2:
        if _count_in_lanes(words, flag, *lanes, block, precision, small, table):
            return 0
        small.fill(0)
        table.fill(0)
    windows = 1 << _WINDOW if length >= _SKIM_FROM else 0
    spans, yields = (space.array(f"window {name}", windows, np.uint8) for name in ("spans", "yields"))
    met = space.array("window counts", windows)
    _decode_windows(flag, spans, yields, met, small)
    stashed = _count_from_front(
        *source, lanes.starts, lanes.firsts, block, precision, small, table, stash, spans, yields, met
    )
    if lanes.starts[LANES] < length:
        raise cut_short(int(lanes.starts[LANES]))
    _decode_windows(flag, spans, yields, met, small)
    space.release(spans, yields, met)
    return stashed


@kernel
def bucket_of(value: int, precision: int) -> int:
    shift = unsigned(63 - precision - leading_zeros(value | (ONE << precision)))
    return (shift << precision) + (value >> shift)


@kernel
def _count_in_lanes(
    words: WordArray,
    flag: int,
    starts: IntArray,
    firsts: IntArray,
    positions: IntArray,
    taken: IntArray,
    block: WordArray,
    precision: int,
    small: WordArray,
    table: WordArray,
) -> bool:
    """Whether the starts were right. That of the first unfinished lane always is, so the time is O(k)."""
    for lane in range(LANES):
        positions[lane] = starts[lane]
    while read_lanes(words, flag, starts, positions, taken, block):
        for lane in range(LANES):
            if positions[lane] > starts[lane + 1]:
                return False
            firsts[lane + 1] += taken[lane]
            for row in range(taken[lane]):
                value = block[unsigned(row * LANES + lane)]
                if value < unsigned(len(small)):
                    small[value] += ONE
                else:
                    table[bucket_of(value, precision)] += ONE
    for lane in range(LANES):
        firsts[lane + 1] += firsts[lane]
    return True


@kernel
def _decode_windows(flag: int, spans: WordArray, yields: WordArray, met: WordArray, small: WordArray) -> None:
    """Set the span of each window's whole codes and how many they are, and count them as often as met."""
    for window in range(len(spans)):
        span = count = 0
        while True:
            value, size = first_code((unsigned(window) << (64 - _WINDOW)) << span, flag)
            if span + size > _WINDOW:
                break
            small[value] += met[window]
            span, count = span + size, count + 1
        spans[window], yields[window] = span, count


@kernel
def _count_from_front(
    words: WordArray,
    length: int,
    flag: int,
    starts: IntArray,
    firsts: IntArray,
    block: WordArray,
    precision: int,
    small: WordArray,
    table: WordArray,
    stash: WordArray,
    spans: WordArray,
    yields: WordArray,
    met: WordArray,
) -> int:
    """The last of `starts` becomes the position at which the whole codes end."""
    position, total, stopped, stashed, batch = signed(0), 0, 0, 0, 1
    for lane in range(1, LANES + 1):
        stop = length * lane // LANES
        while position < stop and stopped != CUT_SHORT:
            start, span = position, len(spans)
            while span and position + 64 <= stop:
                ahead = peek(words, position)
                for _ in range(64 // _WINDOW):
                    window = ahead >> (64 - _WINDOW)
                    met[window] += ONE
                    total += signed(yields[window])
                    span = signed(spans[window])
                    ahead <<= span
                    position += span

            # A code too long for a window. The less skimming achieves, the more is decoded between tries.
            batch = 1 if position - start >= 64 else min(2 * batch, len(block))
            count, position, stopped = read_block(words, length, flag, position, block[:batch])
            total += count
            for index in range(unsigned(count)):
                value = block[index]
                if value < unsigned(len(small)):
                    small[value] += ONE
                    continue
                bucket = bucket_of(value, precision)
                table[bucket] += ONE
                if stashed < len(stash) and signed(bucket) < len(table) - 1:
                    stash[stashed] = value
                    stashed += 1
        starts[lane], firsts[lane] = position, total
    return stashed
