"""Ordered sets, each with one fault."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from typing import Any, ClassVar

from bitwitness.impls.faulty.support.traces import Ops, Structure

_BUCKET = 256
_SIGN_BIT = 1 << 31


class Members(Structure):
    """A sorted list. It has no fault."""

    OPS: ClassVar[tuple[str, ...]] = (
        "insert",
        "delete",
        "contains",
        "next",
        "finger",
        "prev",
        "size",
        "rank",
        "select",
    )

    def __init__(self) -> None:
        self.members: list[int] = []

    def insert(self, x: int) -> None:
        self.members[bisect_left(self.members, x) : bisect_right(self.members, x)] = [x]

    def delete(self, x: int) -> None:
        del self.members[bisect_left(self.members, x) : bisect_right(self.members, x)]

    def contains(self, x: int) -> bool:
        return bisect_left(self.members, x) < bisect_right(self.members, x)

    def next(self, x: int) -> int | None:
        at = bisect_right(self.members, x)
        return self.members[at] if at < len(self.members) else None

    def finger(self, finger: int, x: int) -> int | None:
        return self.next(x)

    def prev(self, x: int) -> int | None:
        at = bisect_left(self.members, x)
        return self.members[at - 1] if at else None

    def size(self) -> int:
        return len(self.members)

    def rank(self, x: int) -> int:
        return bisect_left(self.members, x)

    def select(self, k: int) -> int | None:
        return self.members[k - 1] if k <= len(self.members) else None


class _ForwardFinger(Members):
    def finger(self, finger: int, x: int) -> int | None:
        return self.next(max(x, finger - 1))


class _WrappingSuccessor(Members):
    def next(self, x: int) -> int | None:
        return super().next((x + 1) % (1 << 64) - 1)


class _SummedGaps(Members):
    def delete(self, x: int) -> None:
        at, members = bisect_left(self.members, x), self.members
        if self.contains(x) and 0 < at < len(members) - 1:
            before, after = x - members[at - 1], members[at + 1] - x
            if max(before, after) < 1 << 32 <= before + after:
                members[at + 1 :] = [member - (1 << 32) for member in members[at + 1 :]]
                del members[at]
                return
        super().delete(x)


class _TaggedMembers(Members):
    def insert(self, x: int) -> None:
        super().insert(x & 0xFFFFFF)


class _SignedHalves(Members):
    def next(self, x: int) -> int | None:
        # In signed order, the members from 2^31 come before all others.
        found = super().next(x)
        if x < _SIGN_BIT:
            return found if found is not None and found < _SIGN_BIT else None
        return self.members[0] if found is None and self.rank(_SIGN_BIT) else found


class _WrappingPredecessor(Members):
    def prev(self, x: int) -> int | None:
        return super().prev((x - 1) % (1 << 64) + 1)


class _LowestOfBucket(Members):
    def prev(self, x: int) -> int | None:
        found = super().prev(x)
        if found is None or found // _BUCKET == x // _BUCKET:
            return found
        return self.next(found - found % _BUCKET - 1)


class _CountedRepeats(Members):
    repeats = 0

    def insert(self, x: int) -> None:
        self.repeats += self.contains(x)
        super().insert(x)

    def size(self) -> int:
        return super().size() + self.repeats


class _StaleRanks(Members):
    ranked: list[int] | None = None

    def insert(self, x: int) -> None:
        self.ranked = None
        super().insert(x)

    def rank(self, x: int) -> int:
        if self.ranked is None:
            self.ranked = self.members.copy()
        return bisect_left(self.ranked, x)


class _ByteBucketCounts(Members):
    def rank(self, x: int) -> int:
        below = super().rank(x)
        # Only a full bucket overflows, so it is enough to look at one member in every 256.
        for at in range(_BUCKET - 1, super().rank(x - x % _BUCKET), _BUCKET):
            start = self.members[at] - self.members[at] % _BUCKET
            if super().rank(start + _BUCKET) - super().rank(start) == _BUCKET:
                below -= _BUCKET
        return below


class _SelectPastEnd(Members):
    vacated: int | None = None

    def insert(self, x: int) -> None:
        self.vacated = None
        super().insert(x)

    def delete(self, x: int) -> None:
        if self.contains(x):
            self.vacated = self.members[-1]
        super().delete(x)

    def select(self, k: int) -> int | None:
        return self.vacated if k == self.size() + 1 else super().select(k)


class _NarrowOrdinal(Members):
    def select(self, k: int) -> int | None:
        return super().select(((k - 1) & 0xFFFFFFFF) + 1)


def forward_finger(universe: int, ops: Ops) -> Iterator[Any]:
    """Never searches to the left of the finger."""
    return _ForwardFinger().replay(ops)


def wrapping_successor(universe: int, ops: Ops) -> Iterator[Any]:
    """Seeks the least member from x + 1, which is 0 for the last 64-bit integer."""
    return _WrappingSuccessor().replay(ops)


def summed_gaps(universe: int, ops: Ops) -> Iterator[Any]:
    """Keeps a gap in 32 bits if it fits, and adds two such in place when the member between them goes."""
    return _SummedGaps().replay(ops)


def tagged_members(universe: int, ops: Ops) -> Iterator[Any]:
    """Keeps members in 32 bits if the universe allows, but uses the top 8 of those for a tag."""
    return (_TaggedMembers() if universe <= (1 << 32) else Members()).replay(ops)


def signed_halves(universe: int, ops: Ops) -> Iterator[Any]:
    """Splits members that fit 32 bits into halves, and orders the upper halves as signed integers."""
    return (_SignedHalves() if universe <= (1 << 32) else Members()).replay(ops)


def wrapping_predecessor(universe: int, ops: Ops) -> Iterator[Any]:
    """Seeks the greatest member up to x - 1, which is the last 64-bit integer for 0."""
    return _WrappingPredecessor().replay(ops)


def lowest_of_bucket(universe: int, ops: Ops) -> Iterator[Any]:
    """Enters an earlier bucket at its least member, as the search for a successor enters a later one."""
    return _LowestOfBucket().replay(ops)


def counted_repeats(universe: int, ops: Ops) -> Iterator[Any]:
    """Raises the count on every insertion, even that of a member."""
    return _CountedRepeats().replay(ops)


def stale_ranks(universe: int, ops: Ops) -> Iterator[Any]:
    """Builds an index for rank on demand, and drops it on an insertion but not on a deletion."""
    return _StaleRanks().replay(ops)


def byte_bucket_counts(universe: int, ops: Ops) -> Iterator[Any]:
    """Counts the members of each bucket of 256 integers in 8 bits, so a full one counts as empty."""
    return _ByteBucketCounts().replay(ops)


def select_past_end(universe: int, ops: Ops) -> Iterator[Any]:
    """Lets k pass the end of a sorted array by one, where a deletion has left the old last member."""
    return _SelectPastEnd().replay(ops)


def narrow_ordinal(universe: int, ops: Ops) -> Iterator[Any]:
    """Cuts k to 32 bits before it compares k with the size."""
    return _NarrowOrdinal().replay(ops)
