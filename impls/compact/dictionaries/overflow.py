"""The second level: buckets of too many entries, each spread over a range of slots in one array.

Source: sections 4.2 (chains) and 4.3 (second-level hashing) of Blandford and Blelloch.
Time: a lookup reads one slot, or the `CHAIN_SLOTS` of a chain. An update takes O(1) expected amortised.
Space: the entries, and 8(l/limit)² slots for a bucket that had l entries when it was last built.

A slot holds up to `limit` entries, coded as a bucket. The bucket's own cell holds a `Link`. Ranges are laid
one after another, and one that is given up stays empty until the dictionary finds the level too large.

Departures: a hash function has to keep each slot to `limit` entries, not to one, which divides the slots by
limit². A chain does not double: when its slots are full, it is hashed too.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from itertools import count
from typing import NamedTuple

from bitwitness.impls.compact.dictionaries.blocks import EMPTY
from bitwitness.impls.compact.dictionaries.buckets import added, entries, find, tag_of, untagged, without
from bitwitness.impls.compact.dictionaries.hashing import slot_of
from bitwitness.impls.compact.dictionaries.vla import VariableArray

CHAIN_SLOTS = 3
_CHAIN = 0
_FIELD_BITS = 40
_FIELD = (1 << _FIELD_BITS) - 1


def is_link(cell: int) -> bool:
    """A link starts as an entry of no bits would."""
    return not cell & 63


def _tag_and_data(entry: int) -> tuple[int, int]:
    quotient, data = untagged(entry)
    return tag_of(quotient), data


class Link(NamedTuple):
    first: int
    slots: int
    function: int
    """The number of the hash function, or 0 for a chain."""
    entries: int

    @staticmethod
    def of(cell: int) -> "Link":
        # Tuples built from an iterator pile up in the interpreter's free list, which the audit sees.
        first, slots, function, entries = ((cell >> (6 + _FIELD_BITS * field)) & _FIELD for field in range(4))
        return Link(first, slots, function, entries)

    def with_entries(self, entries: int) -> "Link":
        return Link(self.first, self.slots, self.function, entries)

    def cell(self) -> int:
        return sum(value << (6 + _FIELD_BITS * field) for field, value in enumerate((*self, 1)))


class Overflow:
    """Each method takes a bucket's cell, and an update returns the cell to store in its place.

    The array exists only while some bucket has overflowed.
    """

    __slots__ = ("_array", "_chains", "_drawn", "_events", "_limit", "_links", "_new_array", "_seed")

    def __init__(
        self,
        new_array: Callable[[], VariableArray],
        limit: int,
        seed: int,
        events: Counter[str],
        *,
        chains: bool,
    ) -> None:
        self._new_array, self._limit = new_array, limit
        self._seed, self._events, self._chains = seed, events, chains
        self._array: VariableArray | None = None
        self._links = 0
        self._drawn = count(1)

    @property
    def array(self) -> VariableArray:
        if self._array is None:
            self._array = self._new_array()
        return self._array

    @property
    def slots(self) -> int:
        """All of them, in use or given up."""
        return 0 if self._array is None else self._array.size

    def get(self, cell: int, tag: int) -> int | None:
        for slot in self._slots_for(Link.of(cell), tag):
            if (data := find(self.array[slot], tag)) is not None:
                return data
        return None

    def put(self, cell: int, tag: int, data: int) -> tuple[int, bool]:
        """Also whether the entry is new."""
        link = Link.of(cell)
        is_new = not self._remove(link, tag)
        if self._insert(link, tag, data):
            return link.with_entries(link.entries + is_new).cell(), is_new
        self._events["rebuild"] += 1
        return self._build(cell, link.entries + 1, tag, data, as_chain=False), is_new

    def delete(self, cell: int, tag: int) -> tuple[int, bool]:
        """Also whether there was such an entry."""
        link = Link.of(cell)
        if not self._remove(link, tag):
            return cell, False
        if link.entries - 1 > self._limit // 2:
            return link.with_entries(link.entries - 1).cell(), True
        self._events["fold"] += 1
        bucket = EMPTY
        for entry in self.drain(cell):
            bucket = added(bucket, *_tag_and_data(entry))
        return bucket, True

    def spill(self, bucket: int, tag: int, data: int) -> int:
        """Take over a full bucket, with a new entry."""
        self._events["overflow"] += 1
        return self._build(bucket, self._limit + 1, tag, data, as_chain=self._chains)

    def entries(self, cell: int) -> Iterator[int]:
        """Those of a bucket or of a link."""
        if not is_link(cell):
            return entries(cell)
        link = Link.of(cell)
        return (each for slot in range(link.slots) for each in entries(self.array[link.first + slot]))

    def drain(self, cell: int) -> Iterator[int]:
        """The entries, whose slots are emptied on the way. Other buckets may be updated meanwhile."""
        if not is_link(cell):
            yield from entries(cell)
            return
        link = Link.of(cell)
        for slot in range(link.first, link.first + link.slots):
            yield from entries(self.array.take(slot))
        self._links -= 1
        if not self._links:
            self.release()

    def release(self) -> None:
        if self._array is not None:
            self._array.release()
            self._array = None

    def _slots_for(self, link: Link, tag: int) -> range:
        if link.function == _CHAIN:
            return range(link.first, link.first + link.slots)
        slot = link.first + slot_of(self._seed, -link.function, tag, link.slots)
        return range(slot, slot + 1)

    def _remove(self, link: Link, tag: int) -> bool:
        for slot in self._slots_for(link, tag):
            bucket, place = self.array.find(slot)
            if (others := without(bucket, tag)[0]) != bucket:
                self.array.store(place, others)
                return True
        return False

    def _insert(self, link: Link, tag: int, data: int) -> bool:
        """Whether there was room for this new entry."""
        for slot in self._slots_for(link, tag):
            bucket, place = self.array.find(slot)
            if without(bucket, tag)[1] < self._limit:
                self.array.store(place, added(bucket, tag, data))
                return True
        return False

    def _build(self, cell: int, total: int, tag: int, data: int, *, as_chain: bool) -> int:
        """Move a cell's entries and a new one, `total` in all, to a new range."""
        # Even twice as many entries overfill a slot under at most half of the functions.
        slots = CHAIN_SLOTS if as_chain else -(-8 * total**2 // self._limit**2)
        first = self.array.size
        self.array.resize(first + slots)
        self._links += 1
        while True:
            link = Link(first, slots, _CHAIN if as_chain else next(self._drawn), total)
            self._insert(link, tag, data)
            if all(self._insert(link, *_tag_and_data(entry)) for entry in self.entries(cell)):
                break
            self._events["collision"] += 1
            for slot in range(first, first + slots):
                self.array.take(slot)
        for _ in self.drain(cell):
            pass
        return link.cell()
