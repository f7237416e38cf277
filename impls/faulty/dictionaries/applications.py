"""Graphs, ordered sets, cardinal trees and meshes, each with one fault."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from typing import Any

from bitwitness.impls.faulty.support.traces import Ops, Structure

_SHORT_LIST = 64


class _Rings(Structure):
    """The arc (u, v) maps to its neighbours in u's ring, whose head is (u, u). It has no fault."""

    OPS = ("add", "delete", "adjacent", "neighbors")

    def __init__(self) -> None:
        self.links: dict[tuple[int, int], tuple[int, int]] = {}

    def join(self, u: int, before: int, after: int) -> None:
        self.links[u, before] = self.links[u, before][0], after
        self.links[u, after] = before, self.links[u, after][1]

    def add(self, u: int, v: int) -> None:
        if (u, v) not in self.links:
            first = self.links.setdefault((u, u), (u, u))[1]
            self.links[u, v] = u, first
            self.join(u, u, v)
            self.join(u, v, first)

    def delete(self, u: int, v: int) -> None:
        if (u, v) in self.links:
            self.join(u, *self.links.pop((u, v)))

    def adjacent(self, u: int, v: int) -> bool:
        return (u, v) in self.links

    def neighbors(self, u: int) -> list[int]:
        listed: dict[int, None] = {}
        v = u
        while (v := self.links.get((u, v), (u, u))[1]) != u and v not in listed:
            listed[v] = None
        return list(listed)


class _UnlinkedFirstArc(_Rings):
    def add(self, u: int, v: int) -> None:
        if (u, u) not in self.links:
            self.links[u, u] = self.links[u, v] = u, u
        super().add(u, v)


class _StaleHead(_Rings):
    def delete(self, u: int, v: int) -> None:
        if self.links.get((u, v)) == (u, u):
            del self.links[u, v]
            self.links[u, u] = u, v
        super().delete(u, v)

    def join(self, u: int, before: int, after: int) -> None:
        if (u, before) in self.links and (u, after) in self.links:
            super().join(u, before, after)


class _ReaddedToFront(_Rings):
    def add(self, u: int, v: int) -> None:
        self.delete(u, v)
        super().add(u, v)


class _ShortDifferences(_Rings):
    def neighbors(self, u: int) -> list[int]:
        return [u + (v - u + 0x8000) % 0x10000 - 0x8000 for v in super().neighbors(u)]


class _SwappedOut(_Rings):
    def delete(self, u: int, v: int) -> None:
        listed = self.neighbors(u) if (u, v) in self.links else []
        if len(listed) > _SHORT_LIST and listed[0] != v:
            newest = listed[0]
            super().delete(u, newest)
            self.links[u, newest] = u, u
            self.join(u, self.links[u, v][0], newest)
            self.join(u, newest, v)
        super().delete(u, v)


def unlinked_first_arc(size: int, ops: Ops) -> Iterator[Any]:
    """Makes a vertex's list head with its first arc, but does not link the two."""
    return _UnlinkedFirstArc().replay(ops)


def stale_head(size: int, ops: Ops) -> Iterator[Any]:
    """When a list's only arc goes, both its neighbours are the head, and one update undoes the other."""
    return _StaleHead().replay(ops)


def readded_to_front(size: int, ops: Ops) -> Iterator[Any]:
    """Moves a present arc to the front when it is added again."""
    return _ReaddedToFront().replay(ops)


def short_differences(size: int, ops: Ops) -> Iterator[Any]:
    """Decodes a difference as a signed 16-bit integer."""
    return _ShortDifferences().replay(ops)


def swapped_out(size: int, ops: Ops) -> Iterator[Any]:
    """Keeps a long list in an array, where the newest arc fills the place of a deleted one."""
    return _SwappedOut().replay(ops)


class _Members(Structure):
    """A sorted list. It has no fault."""

    OPS = ("insert", "delete", "contains", "next", "finger")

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


class _ForwardFinger(_Members):
    def finger(self, finger: int, x: int) -> int | None:
        return self.next(max(x, finger - 1))


class _WrappingSuccessor(_Members):
    def next(self, x: int) -> int | None:
        return super().next((x + 1) % (1 << 64) - 1)


class _SummedGaps(_Members):
    def delete(self, x: int) -> None:
        at, members = bisect_left(self.members, x), self.members
        if self.contains(x) and 0 < at < len(members) - 1:
            before, after = x - members[at - 1], members[at + 1] - x
            if max(before, after) < 1 << 32 <= before + after:
                members[at + 1 :] = [member - (1 << 32) for member in members[at + 1 :]]
                del members[at]
                return
        super().delete(x)


def forward_finger(universe: int, ops: Ops) -> Iterator[Any]:
    """Never searches to the left of the finger."""
    return _ForwardFinger().replay(ops)


def wrapping_successor(universe: int, ops: Ops) -> Iterator[Any]:
    """Seeks the least member from x + 1, which is 0 for the last 64-bit integer."""
    return _WrappingSuccessor().replay(ops)


def summed_gaps(universe: int, ops: Ops) -> Iterator[Any]:
    """Keeps a gap in 32 bits if it fits, and adds two such in place when the member between them goes."""
    return _SummedGaps().replay(ops)


class _Links(Structure):
    """Links down from each slot and up from each node. It has no fault."""

    OPS = ("attach", "detach", "child", "parent")

    def __init__(self) -> None:
        self.down: dict[tuple[int, int], int] = {}
        self.up: dict[int, tuple[int, int]] = {}

    def attach(self, parent: int, slot: int, node: int) -> None:
        self.down[parent, slot], self.up[node] = node, (parent, slot)

    def detach(self, node: int) -> None:
        if node in self.up:
            self.down.pop(self.up.pop(node), None)

    def child(self, node: int, slot: int) -> int | None:
        return self.down.get((node, slot))

    def parent(self, node: int) -> int | None:
        return self.up[node][0] if node in self.up else None


class _StaleParent(_Links):
    def detach(self, node: int) -> None:
        if node in self.up and self.down.get(self.up[node]) == node:
            del self.down[self.up[node]]


class _ByteSlots(_Links):
    def attach(self, parent: int, slot: int, node: int) -> None:
        super().attach(parent, slot, node)
        self.up[node] = parent, slot & 0xFF


def stale_parent(slots: list[int], root: int, ops: Ops) -> Iterator[Any]:
    """Frees the slot of a detached node, but keeps its link to its parent."""
    return _StaleParent().replay(ops)


def byte_slots(slots: list[int], root: int, ops: Ops) -> Iterator[Any]:
    """Remembers a node's slot in 8 bits, and so frees the wrong one."""
    return _ByteSlots().replay(ops)


class _Opposites(Structure):
    """Each face maps to the vertices across it. It has no fault."""

    OPS = ("insert", "delete", "find")

    def __init__(self) -> None:
        self.across: dict[tuple[int, ...], set[int]] = {}

    def key(self, face: list[int]) -> tuple[int, ...]:
        return tuple(sorted(face))

    def opposite(self, simplex: list[int], corner: int) -> set[int]:
        return self.across.setdefault(self.key([v for v in simplex if v != corner]), set())

    def insert(self, simplex: list[int]) -> None:
        for corner in simplex:
            self.opposite(simplex, corner).add(corner)

    def delete(self, simplex: list[int]) -> None:
        for corner in simplex:
            self.opposite(simplex, corner).discard(corner)

    def find(self, face: list[int]) -> list[int]:
        return list(self.across.get(self.key(face), ()))


class _ZeroForNoVertex(_Opposites):
    def find(self, face: list[int]) -> list[int]:
        return [v for v in super().find(face) if v]


class _RotatedFaces(_Opposites):
    def key(self, face: list[int]) -> tuple[int, ...]:
        least = face.index(min(face))
        return (*face[least:], *face[:least])


def zero_for_no_vertex(dimension: int, size: int, ops: Ops) -> Iterator[Any]:
    """Writes 0 for the free side of a face, and so loses vertex 0."""
    return _ZeroForNoVertex().replay(ops)


def rotated_faces(dimension: int, size: int, ops: Ops) -> Iterator[Any]:
    """Rotates a face's least corner to the front, which sorts two corners but not three."""
    return _RotatedFaces().replay(ops)
