"""The pass that checks a sequence and counts its numbers by bucket.

A number's bucket is its width and the p digits after its leading 1, like a float with p bits of precision.

Where codes are short, they are not decoded one by one. A table gives the span of the whole codes in any 12
bits, so the pass only counts how often it meets each such window, and decodes each window once at the end.
"""

import numpy as np

from bitwitness.impls.packed.gamma.reader import CUT_SHORT, cut_short, first_code, peek, read_block
from bitwitness.impls.packed.words import ONE, ZERO, WordArray, kernel, leading_zeros, signed, unsigned
from bitwitness.model.workspace import Workspace

_WINDOW = 12
# From this precision on, the windows take under 2N bits, which no record needs yet, and repay their building.
_SKIM_FROM = 7


def count_buckets(
    space: Workspace,
    source: tuple[WordArray, int, int],
    block: WordArray,
    precision: int,
    table: WordArray,
    stash: WordArray,
) -> None:
    """Fill `table`, and keep as many middling numbers as fit in `stash`."""
    _, length, flag = source
    windows = 1 << _WINDOW if precision >= _SKIM_FROM else 0
    spans, met = space.array("window spans", windows, np.uint8), space.array("window counts", windows)
    if windows:
        _decode_windows(flag, spans, met, table)
    position = _count(*source, block, precision, table, stash, spans, met)
    if position < length:
        raise cut_short(position)
    if windows:
        _decode_windows(flag, spans, met, table)
    space.release(spans, met)


@kernel
def bucket_of(value: int, precision: int) -> int:
    shift = unsigned(63 - precision - leading_zeros(value | ONE << precision))
    return (shift << precision) + (value >> shift)


@kernel
def _decode_windows(flag: int, spans: WordArray, met: WordArray, table: WordArray) -> None:
    """Set each window's span, and count its numbers as often as it was met."""
    for window in range(len(spans)):
        span = 0
        while True:
            value, size = first_code(unsigned(window) << (64 - _WINDOW) << span, flag)
            if span + size > _WINDOW:
                break
            table[value] += met[window]
            span += size
        spans[window] = span


@kernel
def _count(
    words: WordArray,
    length: int,
    flag: int,
    block: WordArray,
    precision: int,
    table: WordArray,
    stash: WordArray,
    spans: WordArray,
    met: WordArray,
) -> int:
    """Give the position at which the whole codes end."""
    position, stopped, stashed, batch = signed(0), 0, 0, 1
    small_limit = unsigned(2 << precision)
    while position < length and stopped != CUT_SHORT:
        start, span = position, len(spans)
        while span and position + 64 <= length:
            ahead = peek(words, position)
            for _ in range(64 // _WINDOW):
                window = ahead >> (64 - _WINDOW)
                met[window] += ONE
                span = signed(spans[window])
                ahead <<= span
                position += span

        # A code too long for a window: the less skimming achieves, the more is decoded before the next try.
        batch = 1 if position - start >= 64 else min(2 * batch, len(block))
        count, position, stopped = read_block(words, length, flag, position, block[:batch])
        union = ZERO
        for index in range(unsigned(count)):
            union |= block[index]
        if union < small_limit:
            for index in range(unsigned(count)):
                table[block[index]] += ONE
            continue
        for index in range(unsigned(count)):
            table[bucket_of(block[index], precision)] += ONE
        for index in range(unsigned(count)):
            if stashed == len(stash):
                break
            stash[stashed] = block[index]
            stashed += small_limit <= bucket_of(block[index], precision) < unsigned(len(table) - 1)
    return position
