"""A compacting pool that holds regions of L words in all, headers included, in 1.5L + R + 128 words.

Source: the copying allocator of Section 2.4 in Blandford and Blelloch.
Time: amortised O(1) for each word allocated or freed.
Space: R is the most that one update may allocate. While the regions are copied, the old array and the new
take at most 2.75L + 2R + 192 words, for the greatest L so far.

Layout: word 0 is the first free word and word 1 is L. The regions follow, each after a header word with
its owner (32 bits), the words that it uses (16) and the words that it spans (16). The structure's `table`
has each owner's header position, or 0. A region to which the table does not point is garbage.

Departures: the copy is made all at once, so updates take amortised time, not worst-case time.
"""

from bitwitness.impls.packed.support.batches import Batch
from bitwitness.impls.packed.support.structure import Mutable
from bitwitness.impls.packed.support.words import WordArray, kernel, signed, unsigned

TOP, LIVE, FIRST_REGION = range(3)
HEADROOM = 2
"""Spare words for a region that moves, so that it does not move again at once."""

_SPARE = 64
_MAX_WORDS = 1 << 32


class Pooled(Mutable):
    """Keeps its contents in a pool. One update may allocate `reserve` words."""

    def __init__(self, reserve: int) -> None:
        super().__init__()
        self._reserve = reserve
        self._words = self._take("pool", reserve + _SPARE)
        self._words[TOP] = FIRST_REGION

    def _repack(self, table: Batch) -> None:
        """Copy the regions to an array with a quarter to spare."""
        old, live = self._words, int(self._words[LIVE])
        capacity = live + live // 4 + self._reserve + _SPARE
        if capacity > _MAX_WORDS:
            raise MemoryError("the structure has reached its limit of 32 GiB")
        new = self._take("pool", capacity)
        try:
            _copy_regions(old, new, table)
        finally:
            # Even after an interrupt, the array kept must be the one into which the table points.
            if new[TOP]:
                self._words = new
        self._give_back(old)


@kernel
def pool_fits(words: WordArray, reserve: int) -> bool:
    """Whether the pool has room for one more update and two spare words, yet is not too empty."""
    live = signed(words[LIVE])
    return signed(words[TOP]) + reserve + 2 <= len(words) <= live + (live >> 1) + reserve + 2 * _SPARE


@kernel
def resize(words: WordArray, table: Batch, owner: int, bits: int) -> int:
    """Give the owner's region room for `bits`, or free it for 0, and return its first bit's position.

    Its contents stay as far as they fit. Further bits hold anything.
    """
    at, top = signed(table[owner]), signed(words[TOP])
    header = signed(words[at]) if at else 0
    used, span = (header >> 16) & 0xFFFF, header & 0xFFFF
    wanted = (bits + 127) >> 6 if bits else 0
    words[LIVE] = signed(words[LIVE]) + wanted - used
    if wanted > span:
        if at + span != top:
            for word in range(1, used):
                words[unsigned(top + word)] = words[unsigned(at + word)]
            at = top
        span = wanted + HEADROOM
        words[TOP] = at + span
    if wanted:
        words[at] = (owner << 32) | (wanted << 16) | span
    table[owner] = at if wanted else 0
    return (at + 1) << 6


@kernel
def hand_over(words: WordArray, table: Batch, owner: int, heir: int) -> None:
    """Give the owner's region, if it has one, to an heir that has none."""
    at = table[owner]
    table[owner], table[heir] = 0, at
    if at:
        words[at] = (heir << 32) | (signed(words[at]) & 0xFFFFFFFF)


@kernel
def _copy_regions(old: WordArray, new: WordArray, table: Batch) -> None:
    at = top = signed(FIRST_REGION)
    while at < signed(old[TOP]):
        header = signed(old[at])
        owner, used = header >> 32, (header >> 16) & 0xFFFF
        # A new position is at most the old one, so it cannot be mistaken for that of later garbage.
        if owner < len(table) and table[owner] == at:
            table[owner] = top
            new[top] = (owner << 32) | (used << 16) | used
            for word in range(1, used):
                new[unsigned(top + word)] = old[unsigned(at + word)]
            top += used
        at += header & 0xFFFF
    new[TOP], new[LIVE] = top, old[LIVE]
