"""A subset of 0..size - 1 that can name a member at once, in under 1.03·size + 256 bits.

Source: Lemma 2 of Kammer, Meintrup and Sajenko, which states the result.
Time: O(size / 64) to build; O(1) for each operation and for each member that an iteration yields.
Space: exactly `choice_dict_bits(size)`: size + size/w + O(size·log(size)/w²) for words of w = 64 bits.

Member x is bit x & 63 of word x >> 6. The words form groups of 64, and a summary word for each group says
which of its words are not zero. The groups that are not empty stand in a list without gaps, and each knows
its place there, so that the last can take the place of one that leaves.

Departure: the universe starts at 0.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from bitwitness.impls.compact.support.storage import PackedArray, padded, width_for
from bitwitness.impls.compact.support.traces import replay
from bitwitness.model.workspace import Workspace


def _shape(size: int, group_words: int) -> tuple[int, int, int]:
    """Words, groups, and the bits of a group's number."""
    if size < 0 or group_words not in (1, 2, 4, 8, 16, 32, 64):
        raise ValueError("the size is at least 0, and a group has a power of two of words, at most 64")
    words = (size + 63) >> 6
    groups = -(-words // group_words)
    return words, groups, width_for(groups)


def choice_dict_bits(size: int, *, group_words: int = 64) -> int:
    """What a `ChoiceDict` takes from the workspace."""
    words, groups, width = _shape(size, group_words)
    return 64 * (words + groups) + 2 * padded(groups * width)


class ChoiceDict:
    """A set of numbers below `size`, empty at first. `group_words` forces small groups.

    >>> members = ChoiceDict(Workspace(), "members", 10_000)
    >>> members.insert(7), members.insert(9_999), members.remove(7)
    (None, None, None)
    >>> members.choice(), 7 in members, list(members), len(members)
    (9999, False, [9999], 1)
    """

    __slots__ = ("_count", "_list", "_listed", "_places", "_shift", "_space", "_summaries", "_words", "size")

    def __init__(self, space: Workspace, name: str, size: int, *, group_words: int = 64) -> None:
        words, groups, width = _shape(size, group_words)
        self.size = size
        self._space = space
        self._shift = group_words.bit_length() - 1
        self._count = self._listed = 0
        self._words = space.words(name, words)
        self._summaries = space.words(name, groups)
        self._list = PackedArray(space, name, groups, width)
        self._places = PackedArray(space, name, groups, width)

    def __len__(self) -> int:
        return self._count

    def contains(self, x: int) -> bool:
        if not 0 <= x < self.size:
            raise IndexError(f"no element {x} among {self.size}")
        return (self._words[x >> 6] >> (x & 63)) & 1 == 1

    __contains__ = contains

    def insert(self, x: int) -> None:
        """Make `x` a member, if it is not one."""
        if not 0 <= x < self.size:
            raise IndexError(f"no element {x} among {self.size}")
        index, bit = x >> 6, 1 << (x & 63)
        word = self._words[index]
        if word & bit:
            return
        self._words[index] = word | bit
        self._count += 1
        if word:
            return
        group = index >> self._shift
        summary = self._summaries[group]
        self._summaries[group] = summary | (1 << (index - (group << self._shift)))
        if not summary:
            self._list[self._listed] = group
            self._places[group] = self._listed
            self._listed += 1

    def remove(self, x: int) -> None:
        """Take `x` out, if it is a member."""
        if not 0 <= x < self.size:
            raise IndexError(f"no element {x} among {self.size}")
        index, bit = x >> 6, 1 << (x & 63)
        word = self._words[index]
        if not word & bit:
            return
        self._words[index] = word ^ bit
        self._count -= 1
        if word != bit:
            return
        group = index >> self._shift
        self._summaries[group] = summary = self._summaries[group] ^ (1 << (index - (group << self._shift)))
        if not summary:
            self._listed -= 1
            last = self._list[self._listed]
            if last != group:
                place = self._places[group]
                self._list[place] = last
                self._places[last] = place

    def choice(self) -> int | None:
        """Some member, or None if there is none."""
        if not self._count:
            return None
        group = self._list[self._listed - 1]
        index = (group << self._shift) + self._summaries[group].bit_length() - 1
        return (index << 6) + self._words[index].bit_length() - 1

    def pop(self) -> int:
        """Remove some member and return it."""
        member = self.choice()
        if member is None:
            raise KeyError("there is no member to pop")
        self.remove(member)
        return member

    def clear(self) -> None:
        """Remove every member, in time linear in their number."""
        words, summaries = self._words, self._summaries
        for place in range(self._listed):
            group = self._list[place]
            summary, summaries[group] = summaries[group], 0
            while summary:
                top = summary.bit_length() - 1
                summary ^= 1 << top
                words[(group << self._shift) + top] = 0
        self._count = self._listed = 0

    def __iter__(self) -> Iterator[int]:
        """Each member once, in no useful order.

        Meanwhile anything may be inserted: a new member comes once or not at all. Only members that have
        already come, the current one included, may be removed; none comes again, even if it is put back.
        To remove others, drain the set with `pop` instead.
        """
        words = self._words
        # Backwards, so that such changes to the list touch only places that have been passed.
        for place in range(self._listed - 1, -1, -1):
            group = self._list[place]
            summary = self._summaries[group]
            while summary:
                top = summary.bit_length() - 1
                summary ^= 1 << top
                index = (group << self._shift) + top
                word, first = words[index], index << 6
                while word:
                    top = word.bit_length() - 1
                    word ^= 1 << top
                    yield first + top

    def release(self) -> None:
        """Give the storage back. The set cannot be used afterwards."""
        self._space.release(self._words, self._summaries)
        self._list.release()
        self._places.release()
        del self._words, self._summaries


def choice_dict(
    space: Workspace, size: int, ops: Iterable[Sequence[Any]], **forced: int
) -> Iterator[int | Iterator[int] | None]:
    """Answer the ops of `choice-dict`."""
    members = ChoiceDict(space, "members", size, **forced)
    try:
        yield from replay(
            ops,
            {
                "insert": members.insert,
                "remove": members.remove,
                "contains": members.contains,
                "choice": members.choice,
                "iterate": members.__iter__,
            },
        )
    finally:
        members.release()
