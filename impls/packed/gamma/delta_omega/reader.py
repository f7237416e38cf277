"""Kernels that read delta and omega codes from words whose first bit is the most significant."""

from bitwitness.impls.packed.gamma.reader import peek
from bitwitness.impls.packed.support.words import ONE, ZERO, WordArray, kernel, leading_zeros, signed

# A width with more digits than this points past any input, and might overflow a position.
_LONGEST_WIDTH = 60


@kernel
def locate(words: WordArray, length: int, omega: int, position: int) -> tuple[int, int, int]:
    """The last bit of the opening at `position`, the number's width, and where its code stops.

    That bit stands where the leading 1 would. If the code is cut short, it stops past `length`.
    """
    lead, width, stop = position, 1, length + 1
    if omega:
        next_width = 2
        while position < length:
            window = peek(words, position)
            if signed(window) >= 0:
                stop = position + 1
                break
            lead, width = position, next_width
            position += width
            next_width = signed(window >> (64 - width)) + 1 if width <= _LONGEST_WIDTH else length
    else:
        zeros = leading_zeros(peek(words, position))
        lead = position + 2 * zeros
        if zeros < _LONGEST_WIDTH and lead < length:
            width = signed(peek(words, position + zeros) >> (63 - zeros))
            stop = lead + width
    _ = words
    return lead, width, stop


@kernel
def value_at(words: WordArray, lead: int, width: int) -> int:
    """The number of at most 64 bits that `locate` found."""
    return (peek(words, lead) | (ONE << 63)) >> (64 - width)


@kernel
def survey(words: WordArray, length: int, omega: int) -> tuple[int, int, bool]:
    """How many whole codes there are, where they end, and whether any number is over 64 bits."""
    count, position, has_long = 0, signed(0), False
    while position < length:
        _, width, stop = locate(words, length, omega, position)
        if stop > length:
            break
        count, position = count + 1, stop
        has_long |= width > 64
    return count, position, has_long


@kernel
def read_block(
    words: WordArray, length: int, omega: int, position: int, block: WordArray
) -> tuple[int, int, int]:
    """Decode whole codes into `block`, and give the count, the next position and 0.

    A number of over 64 bits ends the block. It reads as 2^64 - 1, and its width is given in place of the 0.
    """
    count = 0
    while count < len(block) and position < length:
        lead, width, position = locate(words, length, omega, position)
        if width > 64:
            block[count] = ~ZERO
            return count + 1, position, width
        block[count] = value_at(words, lead, width)
        count += 1
    return count, position, 0
