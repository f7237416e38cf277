"""Cuts a sequence into lanes: runs of whole codes, which are read in turn, one code from each.

A code's position depends on the code before it, so a single reader mostly waits. Lanes overlap those waits.

Where a lane starts is first guessed. A reader that sets off inside a code nearly always falls into step with
the true codes, so the guess is where one stands a block of codes later. The guesses are right exactly if
every lane ends where the next starts. If one does not, `counting.py` finds the starts from the front.
"""

from typing import NamedTuple

import numpy as np

from bitwitness.impls.packed.gamma.reader import first_code, locate, peek, read_block
from bitwitness.impls.packed.gamma.sizes import LANES
from bitwitness.impls.packed.support.words import ONE, ZERO, WordArray, kernel, prefetch, signed, unsigned
from bitwitness.model.csr import IntArray
from bitwitness.model.workspace import Workspace


class Lanes(NamedTuple):
    """Lane i has the bits from `starts[i]` and the numbers from `firsts[i]`, each up to the next entry.

    During a pass, `positions` has each lane's place, and `taken` how many numbers it last put in the block.
    """

    starts: IntArray
    firsts: IntArray
    positions: IntArray
    taken: IntArray


def new_lanes(space: Workspace) -> Lanes:
    return Lanes(*(space.array("lanes", size, np.int64) for size in (LANES + 1, LANES + 1, LANES, LANES)))


@kernel
def guess_starts(words: WordArray, length: int, flag: int, starts: IntArray, block: WordArray) -> int:
    """Give the mean size of the codes on the way, rounded down."""
    walked, codes = 0, 1
    for lane in range(1, LANES):
        origin = max(length * lane // LANES, starts[lane - 1])
        count, starts[lane], _ = read_block(words, length, flag, origin, block)
        walked, codes = walked + starts[lane] - origin, codes + count
    starts[LANES] = length
    return walked // codes


@kernel
def read_lanes(
    words: WordArray, flag: int, starts: IntArray, positions: IntArray, taken: IntArray, block: WordArray
) -> bool:
    """Decode into `block`, a row at a time and a lane to a column. Tell whether there was anything left.

    A number of over 64 bits reads as 2^64 - 1. A code that crosses its lane's end leaves the lane past it.
    """
    clear_rows, busy = len(block) // LANES, False
    for lane in range(LANES):
        clear_rows = min(clear_rows, (starts[lane + 1] - positions[lane] - 1) >> 6)
        busy |= positions[lane] < starts[lane + 1]
    filled = _read_short_codes(words, flag, positions, block, clear_rows)
    for lane in range(LANES):
        taken[lane] = (filled + LANES - 1 - lane) // LANES
    for slot in range(unsigned(filled), unsigned(len(block))):
        column = slot % unsigned(LANES)
        position = positions[column]
        if position < starts[column + ONE]:
            value, size = first_code(peek(words, position), flag)
            if size > 64:
                first, width = locate(words, flag, position)
                fits = width <= 64 and first >> 6 < len(words)
                value = peek(words, first) >> (64 - width) if fits else ~ZERO
                size = first + width - position
            block[slot], positions[column] = value, position + size
            taken[column] += 1
    return busy


@kernel
def _read_short_codes(words: WordArray, flag: int, positions: IntArray, block: WordArray, rows: int) -> int:
    """Fill rows that cannot reach a lane's end, until a code is over 64 bits. Give the slots filled."""
    slot = ZERO
    for _ in range(rows):
        for lane in range(LANES):
            position = positions[lane]
            index, offset = unsigned(position >> 6), position & 63
            # The processor loses track of the lanes when the caller's stores are scattered.
            prefetch(words, index + unsigned(64))
            value, size = first_code(
                (words[index] << offset) | ((words[index + ONE] >> 1) >> (63 - offset)), flag
            )
            if size > 64:
                return signed(slot)
            block[slot], positions[lane] = value, position + size
            slot += ONE
    return signed(slot)
