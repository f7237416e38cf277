"""Regions of words inside one buffer, which between steps has at most 1.5·live + 32 words.

Source: section 2.4 of Blandford and Blelloch.
Time: O(1) amortised for each word allocated or freed.
Space: `resting_words` between steps, and `peak_words` while the buffer is being replaced.

Regions are laid one after another. A step that runs out of room extends the buffer and moves nothing. After
such a step, or one that leaves the buffer too sparse, the owner copies the live regions to a new buffer.

Departure: the copy is made at once and follows the owner's pointers, so regions need no header.
"""

from bitwitness.impls.compact.support.storage import bytes_of
from bitwitness.model.workspace import Words, Workspace

_HEADROOM = 16


def fresh_words(live: float) -> float:
    """The size of a buffer that has just been compacted."""
    return 1.25 * live + _HEADROOM


def resting_words(live: float) -> float:
    return 1.5 * live + 2 * _HEADROOM


def peak_words(resting: float, step: float) -> float:
    """A full buffer and its successor, in a step that allocates `step` words."""
    return 2 * (resting + step)


class Pool:
    """An allocator whose addresses hold until `restart`.

    >>> pool = Pool(Workspace(), "regions", 8)
    >>> pool.allocate(5), pool.allocate(5), len(pool.words), pool.untidy
    (0, 5, 10, True)
    """

    __slots__ = ("_name", "_space", "_top", "filling", "live", "untidy", "words")

    def __init__(self, space: Workspace, name: str, capacity: int) -> None:
        self._space, self._name = space, name
        self.words = space.words(name, capacity)
        self._top = self.live = 0
        self.untidy = False
        # Set while a buffer that was sized in advance is being filled, and so is sparse on purpose.
        self.filling = False

    def allocate(self, count: int) -> int:
        """The address of `count` zero words. This may replace `words`."""
        address = self._top
        self._top += count
        self.live += count
        if self._top > len(self.words):
            old, self.words = self.words, self._space.words(self._name, self._top)
            bytes_of(self.words)[: 8 * len(old)] = bytes_of(old)
            self._space.release(old)
            self.untidy = True
        return address

    def free(self, count: int) -> None:
        self.live -= count
        if not self.filling and len(self.words) > resting_words(self.live):
            self.untidy = True

    def restart(self, *, tight: bool) -> Words:
        """Start an empty buffer that fits the live regions. The caller copies and releases the old one."""
        capacity = self.live if tight else int(fresh_words(self.live))
        old, self.words = self.words, self._space.words(self._name, capacity)
        self._top = self.live = 0
        self.untidy = False
        return old

    def release(self) -> None:
        self._space.release(self.words)
        del self.words
