"""Dynamic graphs, each with one fault."""

from collections.abc import Iterator
from typing import Any

from bitwitness.impls.faulty.support.traces import Ops, Structure

_SHORT_LIST = 64


class _Rings(Structure):
    """The arc (u, v) maps to its neighbours in u's ring, whose head is (u, u). It has no fault."""

    OPS = ("add", "delete", "adjacent", "neighbors", "first", "next")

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

    def first(self, u: int) -> int | None:
        newest = self.links.get((u, u), (u, u))[1]
        return None if newest == u else newest

    def next(self, u: int, v: int) -> int | None:
        after = self.links[u, v][1]
        return None if after == u else after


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


class _StaleFirst(_Rings):
    def __init__(self) -> None:
        super().__init__()
        self.newest: dict[int, int] = {}

    def add(self, u: int, v: int) -> None:
        super().add(u, v)
        self.newest[u] = self.links[u, u][1]

    def first(self, u: int) -> int | None:
        return None if super().first(u) is None else self.newest[u]


class _StaleCursor(_Rings):
    def __init__(self) -> None:
        super().__init__()
        self.read_ahead: dict[tuple[int, int], int | None] = {}

    def next(self, u: int, v: int) -> int | None:
        after = self.read_ahead[u, v] if (u, v) in self.read_ahead else super().next(u, v)
        self.read_ahead = (
            {(u, after): super().next(u, after)} if after is not None and self.adjacent(u, after) else {}
        )
        return after


class _ZeroEndsList(_Rings):
    def next(self, u: int, v: int) -> int | None:
        return super().next(u, v) or None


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


def stale_first(size: int, ops: Ops) -> Iterator[Any]:
    """Notes a vertex's newest target when an arc is added, but not when one is deleted."""
    return _StaleFirst().replay(ops)


def stale_cursor(size: int, ops: Ops) -> Iterator[Any]:
    """Reads one arc ahead to make a walk quick, and trusts that arc after a deletion."""
    return _StaleCursor().replay(ops)


def zero_ends_list(size: int, ops: Ops) -> Iterator[Any]:
    """Takes a link to vertex 0 for the end of the list."""
    return _ZeroEndsList().replay(ops)
