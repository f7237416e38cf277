"""A block of k increasing offsets below r, in at most k·(log2(1 + r/k) + 2.5) bits.

Layout: the low `width` bits of each offset, end to end; then the differences of the high parts in unary,
so that offset i has a 1 at its high part plus i. That takes k ones and `zeros` zeros. A block's shape is
k, `width` and `zeros` in one number.

A new block has k ≤ zeros < 2k, unless its width is 0. It is edited in place while k/2 ≤ zeros ≤ 3k. With
t = zeros/k an offset takes width + 1 + t bits, and width ≤ log2(r/k) - log2(t), which gives the bound.
"""

from bitwitness.impls.packed.dictionaries.fields import low_bits, slide, window, write
from bitwitness.impls.packed.dictionaries.pool import resize
from bitwitness.impls.packed.support.batches import Batch
from bitwitness.impls.packed.support.words import (
    ONE,
    ZERO,
    WordArray,
    kernel,
    popcount,
    signed,
    trailing_zeros,
    unsigned,
)

COUNT_MASK = 1023


@kernel
def _unpack(shape: int) -> tuple[int, int, int]:
    return shape & COUNT_MASK, (shape >> 10) & 63, shape >> 16


@kernel
def search(words: WordArray, start: int, shape: int, offset: int) -> tuple[int, int]:
    """How many offsets are less than this one, and the least of the others if there is one."""
    count, width, zeros = _unpack(shape)
    if count == 0 or offset >> width > unsigned(zeros):
        return count, ZERO
    high, mask, highs = signed(offset >> width), low_bits(width), start + count * width

    # Pass `high` zeros: by words, then by halves of the last word.
    position, left = highs, high
    word = ~window(words, position)
    while popcount(word) < left:
        left -= popcount(word)
        position += 64
        word = ~window(words, position)
    for level in range(6):
        half = 32 >> level
        passed = popcount(word & ((ONE << half) - ONE))
        step = half if passed < left else 0
        left -= passed if passed < left else 0
        word >>= step
        position += step
    rank = stop = position + (high > 0) - highs - high

    # The ones that follow are the offsets with this high part.
    run = 64
    while run == 64 and stop < count:
        run = trailing_zeros(~window(words, highs + high + stop))
        stop += run
    stop = stop if stop < count else count
    while rank < stop:
        middle = (rank + stop) >> 1
        if window(words, start + middle * width) & mask < offset & mask:
            rank = middle + 1
        else:
            stop = middle
    if rank == count:
        return count, ZERO
    run = 64
    while run == 64:
        run = trailing_zeros(window(words, highs + high + rank))
        high += run
    return rank, (unsigned(high) << width) | (window(words, start + rank * width) & mask)


@kernel
def offset_at(words: WordArray, start: int, shape: int, rank: int) -> int:
    """The offset that has `rank` others below it."""
    count, width, _ = _unpack(shape)
    highs, position, left = start + count * width, 0, rank
    word = window(words, highs)
    while popcount(word) <= left:
        left -= popcount(word)
        position += 64
        word = window(words, highs + position)
    for _ in range(left):
        word &= word - ONE
    high = unsigned(position + trailing_zeros(word) - rank)
    return (high << width) | (window(words, start + rank * width) & low_bits(width))


@kernel
def edit(words: WordArray, table: Batch, block: int, shape: int, rank: int, offset: int, change: int) -> int:
    """Insert (+1) or delete (-1) the offset of that rank, and return the new shape.

    Returns 0 and does nothing if the block needs another width, or would be empty.
    """
    count, width, zeros = _unpack(shape)
    after = count + change
    if after == 0 or offset >> width > unsigned(3 * after):
        return 0
    high = signed(offset >> width)
    zeros_after = high if high > zeros else zeros
    if zeros_after > 3 * after or (width > 0 and 2 * zeros_after < after):
        return 0
    bits, leaving = after * (width + 1) + zeros_after, 1 if change < 0 else 0
    start = resize(words, table, block, bits) if change > 0 else (signed(table[block]) + 1) << 6
    slide(words, start + (rank + leaving) * width, start + count * (width + 1) + zeros, change * width)
    highs = start + after * width
    while zeros < high:
        step = high - zeros if high - zeros < 64 else 64
        write(words, highs + count + zeros, step, ZERO)
        zeros += step
    slide(words, highs + high + rank + leaving, highs + count + zeros, change)
    if change > 0:
        write(words, start + rank * width, width, offset & low_bits(width))
        write(words, highs + high + rank, change, ONE)
    else:
        resize(words, table, block, bits)
    return after | (width << 10) | (zeros << 16)


@kernel
def decode(words: WordArray, start: int, shape: int, leader: int, keys: WordArray, filled: int) -> int:
    """Append the block's keys to the `filled` in `keys`, and return how many there are then."""
    count, width, _ = _unpack(shape)
    highs, mask = start + count * width, low_bits(width)
    position, word = -64, ZERO
    for rank in range(count):
        while not word:
            position += 64
            word = window(words, highs + position)
        high = unsigned(position + trailing_zeros(word) - rank)
        keys[unsigned(filled + rank)] = leader + (
            (high << width) | (window(words, start + rank * width) & mask)
        )
        word &= word - ONE
    return filled + count


@kernel
def encode(
    words: WordArray, table: Batch, block: int, leader: int, keys: WordArray, first: int, count: int
) -> int:
    """Make `count` keys from `first` on the block's contents, and return its shape."""
    last = keys[first + count - 1] - leader if count else ZERO
    width = 0
    while count and last >> width >= unsigned(2 * count):
        width += 1
    zeros = signed(last >> width)
    bits = count * (width + 1) + zeros
    start = resize(words, table, block, bits)
    for index in range(start >> 6, (start + bits + 63) >> 6):
        words[unsigned(index)] = ZERO
    for rank in range(count):
        offset = keys[unsigned(first + rank)] - leader
        write(words, start + rank * width, width, offset & low_bits(width))
        one = start + count * width + signed(offset >> width) + rank
        words[unsigned(one >> 6)] |= ONE << (one & 63)
    return count | (width << 10) | (zeros << 16)
