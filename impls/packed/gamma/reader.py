"""Kernels that read gamma codes from words whose first bit is the most significant.

`flag` is 1 for the `zero` code, which puts a 1 before each positive number, and 0 for `elias`.
"""

from bitwitness.impls.packed.support.words import (
    ONE,
    ZERO,
    WordArray,
    kernel,
    leading_zeros,
    signed,
    unsigned,
)
from bitwitness.model.errors import InputError

CUT_SHORT = -1


def flag_of(code: str) -> int:
    return int(code == "zero")


def cut_short(position: int) -> InputError:
    return InputError(f"bits: the code that starts at position {position} is cut short")


@kernel
def peek(words: WordArray, position: int) -> int:
    """The 64 bits from a position inside the words. Those past the last word are arbitrary."""
    index, offset = unsigned(position >> 6), position & 63
    following = words[min(index + ONE, unsigned(len(words) - 1))]
    window: int = (words[index] << offset) | ((following >> 1) >> (63 - offset))
    return window


@kernel
def first_code(window: int, flag: int) -> tuple[int, int]:
    """The value and size of the code that a window starts with. The value is arbitrary if it does not fit."""
    if not flag:
        size = 2 * leading_zeros(window) + 1
        return window >> (-size & 63), size
    size = 2 * leading_zeros(window << 1) + 2 if window >> 63 else 1
    return (window & (~ZERO >> 1)) >> (-size & 63), size


@kernel
def locate(words: WordArray, flag: int, position: int) -> tuple[int, int]:
    """Where the digits of the positive number coded at `position` start, and how many there are.

    If the code is cut short, they end past the input.
    """
    position += flag
    index, word = position >> 6, ZERO
    if index < len(words):
        word = words[unsigned(index)] & (~ZERO >> (position & 63))
    while word == ZERO and index + 1 < len(words):
        index += 1
        word = words[unsigned(index)]
    first = 64 * index + leading_zeros(word)
    return first, first - position + 1


@kernel
def read_block(
    words: WordArray, length: int, flag: int, position: int, block: WordArray
) -> tuple[int, int, int]:
    """Decode into `block`, and give the count, the next position and why reading stopped early.

    That last is 0 if it did not; `CUT_SHORT` if the code at the position is; or the width of the last
    number if that is over 64 bits, in which case the block holds 2^64 - 1 in its place.
    """
    count, capacity = ZERO, unsigned(len(block))
    while count < capacity and position < length:
        window = peek(words, position)
        start, stop = position, min(length, position + 64)
        while count < capacity:
            value, size = first_code(window, flag)
            if position + size > stop:
                break
            block[count] = value
            count += ONE
            position += size
            window <<= size & 63
        if position == start:
            first, width = locate(words, flag, position)
            if first + width > length:
                return signed(count), position, CUT_SHORT
            position = first + width
            if width > 64:
                block[count] = ~ZERO
                return signed(count) + 1, position, width
            block[count] = peek(words, first) >> (64 - width)
            count += ONE
    return signed(count), position, 0
