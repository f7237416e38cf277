"""A set of integers below n that can name and list its members, in 1.016n bits plus at most 576.

Source: the operations of Lemma 2 in Kammer, Meintrup and Sajenko, on a 64-ary tree of bitmaps.
Time: contains O(1); insert, remove, choice and each listed member O(log n / log 64), at most five levels.
Space: at most 64n/63 + 576 bits.

Layout: x is bit x % 64 of word x // 64 in level 0. A bit of each further level tells whether one word of
the level below has a 1, and the last level is one word. The levels follow one another in `words`, and
`levels` has where each starts, then the end.

Departures: this is not the lemma's structure, which has o(n) extra bits and constant time for every n.
In return the choice is the least member, and members are listed in increasing order.
"""

from collections.abc import Callable, Iterator
from itertools import accumulate
from typing import Any, overload

import numpy as np

from bitwitness.impls.packed.support.batches import ABSENT, Batch, Integer, checked, integer, shaped_like
from bitwitness.impls.packed.support.structure import Mutable
from bitwitness.impls.packed.support.traces import TRACE_BATCH, Ops, replay
from bitwitness.impls.packed.support.words import (
    ONE,
    ZERO,
    WordArray,
    kernel,
    signed,
    trailing_zeros,
    unsigned,
)
from bitwitness.model.problems.succinct import MAX_SIZE
from bitwitness.model.workspace import Workspace


class ChoiceDict(Mutable):
    """A set of integers from 0 to `size` - 1, empty at first. The size is at most 2^30.

    `insert`, `remove` and `contains` take an integer, or a flat NumPy array of them.

    >>> import numpy as np
    >>> members = ChoiceDict(1000)
    >>> members.insert(np.array([700, 5, 64]))
    >>> members.remove(5)
    >>> members.choice(), len(members), list(members), 700 in members
    (64, 2, [64, 700], True)
    >>> members.contains(np.array([5, 64])).tolist()
    [False, True]
    """

    def __init__(self, size: int) -> None:
        super().__init__()
        self._size = integer(size, "size", 0, MAX_SIZE)
        widths = [max(-(-self._size >> 6), 1)]
        while widths[-1] > 1:
            widths.append(-(-widths[-1] >> 6))
        self._words = self._take("words", sum(widths))
        self._levels = self._take("levels", len(widths) + 1, "int32")
        self._levels[1:] = list(accumulate(widths))
        self._count = self._take("count", 1, "int64")
        self._updates = 0

    def _held(self) -> tuple[Batch, ...]:
        return self._words, self._levels, self._count

    def __len__(self) -> int:
        """The number of members."""
        return int(self._count[0])

    def insert(self, x: Integer | Batch) -> None:
        """Add x, unless it is a member."""
        self._change(_insert, x)

    def remove(self, x: Integer | Batch) -> None:
        """Take x out, if it is a member."""
        self._change(_remove, x)

    def _change(self, update: Callable[[WordArray, Batch, Batch, Batch], None], x: Integer | Batch) -> None:
        batch = checked(x, "x", 0, self._size - 1)
        with self._lock:
            self._updates += 1
            update(self._words, self._levels, self._count, batch)

    @overload
    def contains(self, x: Integer) -> bool: ...
    @overload
    def contains(self, x: Batch) -> Batch: ...
    def contains(self, x: Integer | Batch) -> Any:
        """Whether x is a member; a batch gives a bool array."""
        batch = checked(x, "x", 0, self._size - 1)
        found = np.empty(len(batch), np.bool_)
        with self._lock:
            _contains(self._words, batch, found)
        return shaped_like(x, found)

    def __contains__(self, x: Integer) -> bool:
        """As `contains`, so an x out of range is refused."""
        return self.contains(integer(x, "x", 0))

    def choice(self) -> int | None:
        """The least member, or None if there is none."""
        least = self._members_from(0, 1)
        return least.item() if len(least) else None

    def members(self) -> Batch:
        """All members in increasing order, as a new int64 array."""
        with self._lock:
            return self._members_from(0, len(self))

    def __iter__(self) -> Iterator[int]:
        """Each step gives the least member above the last, so the set may change meanwhile."""
        start, wanted = 0, 4
        while True:
            updates, chunk = self._updates, self._members_from(start, wanted).tolist()
            if not chunk:
                return
            wanted = min(2 * wanted, TRACE_BATCH)
            for member in chunk:
                yield member
                start = member + 1
                if updates != self._updates:
                    wanted = 1
                    break

    def _members_from(self, start: int, most: int) -> Batch:
        members = np.empty(most, np.int64)
        with self._lock:
            return members[: _list(self._words, self._levels, start, members)]


def choice_dict(space: Workspace, size: int, ops: Ops) -> Iterator[Any]:
    members = ChoiceDict._within(space, size)
    return replay(
        members,
        ops,
        {
            "insert": members.insert,
            "remove": members.remove,
            "contains": members.contains,
            "choice": members.choice,
            "iterate": members.__iter__,
        },
    )


@kernel
def _insert(words: WordArray, levels: Batch, count: Batch, batch: Batch) -> None:
    added = 0
    for slot in range(len(batch)):
        x = batch[slot]
        added += 1 - signed((words[unsigned(x >> 6)] >> (x & 63)) & ONE)
        for level in range(len(levels) - 1):
            index = unsigned(levels[level] + (x >> 6))
            before = words[index]
            words[index] = before | (ONE << (x & 63))
            if before:
                break
            x >>= 6
    count[0] += added


@kernel
def _remove(words: WordArray, levels: Batch, count: Batch, batch: Batch) -> None:
    removed = 0
    for slot in range(len(batch)):
        x = batch[slot]
        removed += signed((words[unsigned(x >> 6)] >> (x & 63)) & ONE)
        for level in range(len(levels) - 1):
            index = unsigned(levels[level] + (x >> 6))
            words[index] &= ~(ONE << (x & 63))
            if words[index]:
                break
            x >>= 6
    count[0] -= removed


@kernel
def _contains(words: WordArray, batch: Batch, found: Batch) -> None:
    for slot in range(len(batch)):
        found[slot] = (words[unsigned(batch[slot] >> 6)] >> (batch[slot] & 63)) & ONE != ZERO


@kernel
def _successor(words: WordArray, levels: Batch, x: int) -> int:
    """The least member from x on, or ABSENT."""
    level = 0
    while level < len(levels) - 1:
        index = levels[level] + (x >> 6)
        if index >= levels[level + 1]:
            break
        rest = words[unsigned(index)] >> (x & 63)
        if not rest:
            level, x = level + 1, (x >> 6) + 1
        elif level:
            level, x = level - 1, (x + trailing_zeros(rest)) << 6
        else:
            return x + trailing_zeros(rest)
    return ABSENT


@kernel
def _list(words: WordArray, levels: Batch, start: int, members: Batch) -> int:
    """Write the members from `start` on, as far as there is room, and return how many."""
    count = 0
    while count < len(members):
        start = _successor(words, levels, start)
        if start == ABSENT:
            break
        rest = words[start >> 6] >> (start & 63)
        while rest and count < len(members):
            members[unsigned(count)] = start + trailing_zeros(rest)
            count += 1
            rest &= rest - ONE
        start = (start | 63) + 1
    return count
