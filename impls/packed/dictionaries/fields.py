"""Bit fields at any position of a word array. Bit p is bit p % 64 of word p // 64.

A field's following word is always touched, so the array must end with a spare one.
"""

from bitwitness.impls.packed.support.words import ONE, ZERO, WordArray, kernel, unsigned


@kernel
def low_bits(width: int) -> int:
    """A mask of 0 to 64 ones."""
    return (ONE << width) - ONE if width < 64 else ~ZERO


@kernel
def window(words: WordArray, position: int) -> int:
    """The 64 bits from `position` on."""
    index, shift = unsigned(position >> 6), position & 63
    return unsigned((words[index] >> shift) | ((words[index + ONE] << 1) << (63 - shift)))


@kernel
def write(words: WordArray, position: int, width: int, value: int) -> None:
    """Store a value that fits in `width` bits."""
    index, shift, mask = unsigned(position >> 6), position & 63, low_bits(width)
    words[index] = (words[index] & ~(mask << shift)) | (value << shift)
    # The part in the next word takes two shifts, since one shift by 64 is undefined.
    next_mask, next_value = (mask >> 1) >> (63 - shift), (value >> 1) >> (63 - shift)
    words[index + ONE] = (words[index + ONE] & ~next_mask) | next_value


@kernel
def slide(words: WordArray, start: int, stop: int, by: int) -> None:
    """Move the bits from `start` to `stop` by -64 to 64 places.

    Earlier bits stay. The gap that opens, and the rest of the last word written, hold anything.
    """
    if by == 0 or start >= stop:
        return
    first, last = (start + by) >> 6, (stop + by - 1) >> 6
    before, mask = words[unsigned(first)], low_bits((start + by) & 63)
    index = last if by > 0 else first
    while by > 0 and index >= first:
        here = unsigned(index)
        words[here] = ((words[here] << (by - 1)) << 1) | (words[here - ONE] >> (64 - by))
        index -= 1
    while by < 0 and index <= last:
        here = unsigned(index)
        words[here] = ((words[here] >> (-by - 1)) >> 1) | (words[here + ONE] << (64 + by))
        index += 1
    words[unsigned(first)] = (before & mask) | (words[unsigned(first)] & ~mask)
