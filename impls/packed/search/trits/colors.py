"""Three colours in 1.6125 bits a vertex, with the gray vertices easy to list.

Layout: byte v // 5 of `digits` holds v's colour as its base-3 digit v % 5. `masks` maps a byte to its white
digits (bits 0 to 4) and its gray ones (bits 5 to 9). `summary` has a bit for each block of 80 vertices, set
if the block may hold a gray one.
"""

from typing import NamedTuple, cast

import numpy as np

from bitwitness.impls.packed.support.words import ONE, WordArray, kernel, trailing_zeros, unsigned
from bitwitness.model.csr import IntArray
from bitwitness.model.workspace import Workspace

WHITE, GRAY, BLACK = range(3)
_FIVE = cast(int, np.uint64(5))
_POWERS = 0x511B090301  # Byte k is 3^k.
_BLOCK_BYTES = 16
_BLOCK = 5 * _BLOCK_BYTES


class Colors(NamedTuple):
    digits: WordArray
    masks: WordArray
    summary: WordArray

    @classmethod
    def all_white(cls, space: Workspace, n: int) -> "Colors":
        digits, masks = space.array("colors", -(-n // 5), "uint8"), space.array("masks", 3**5, "uint16")
        _fill_masks(masks)
        if n % 5:
            # Digits past n are black, so that no bottom-up step takes them for vertices.
            digits[-1] = 3**5 - 3 ** (n % 5)
        return cls(digits, masks, space.array("summary", -(-n // (64 * _BLOCK))))


@kernel
def _fill_masks(masks: WordArray) -> None:
    for byte in range(len(masks)):
        digits = byte
        for place in range(5):
            if digits % 3 != BLACK:
                masks[byte] |= 1 << (5 * (digits % 3) + place)
            digits //= 3


@kernel
def is_white(colors: Colors, v: int) -> bool:
    return bool((colors.masks[colors.digits[unsigned(v) // _FIVE]] >> (unsigned(v) % _FIVE)) & 1)


@kernel
def is_black(colors: Colors, v: int) -> bool:
    return not (colors.masks[colors.digits[unsigned(v) // _FIVE]] >> (unsigned(v) % _FIVE)) & 0b100001


@kernel
def recolor(colors: Colors, v: int, change: int) -> None:
    """`change` is the new colour less the old. A vertex that turns gray must be flagged too."""
    colors.digits[unsigned(v) // _FIVE] += change * ((_POWERS >> ((unsigned(v) % _FIVE) << 3)) & 255)


@kernel
def flag(colors: Colors, v: int) -> None:
    block = unsigned(v) // unsigned(_BLOCK)
    colors.summary[block >> 6] |= ONE << (block & 63)


@kernel
def take_grays(colors: Colors, start: int, batch: IntArray) -> tuple[int, int]:
    """List the next gray vertices of a sweep that began at 0, as many as fit in `batch`.

    Returns their number, and the next `start`. A block loses its flag as the sweep enters it, so the caller
    must flag the vertices that stay gray.
    """
    digits, masks, summary = colors
    count, (byte, place) = 0, divmod(start, 5)
    while byte < len(digits):
        if not (place or byte % _BLOCK_BYTES):
            block = byte // _BLOCK_BYTES
            flags = summary[block >> 6] >> (block & 63)
            if not flags & ONE:
                byte += _BLOCK_BYTES * min(trailing_zeros(flags), 64 - (block & 63))
                continue
            summary[block >> 6] ^= ONE << (block & 63)
        grays = ((masks[digits[unsigned(byte)]] >> 5) >> place) << place
        while grays:
            v = batch[unsigned(count)] = 5 * byte + trailing_zeros(grays)
            grays &= grays - ONE
            count += 1
            if count == len(batch):
                return count, v + 1
        byte, place = byte + 1, 0
    return count, 5 * byte
