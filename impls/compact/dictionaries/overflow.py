"""Buckets too long for the main array, as secondary arrays of at most 2.75 or 6 slots an entry in all.

Source: sections 4.2 (chains) and 4.3 (second-level hashing) of Blandford and Blelloch.
Time: a lookup passes every entry of a chain, and reads one slot of a hashed array.
Space: `CHAIN_SLOTS` or `HASHED_SLOTS` an entry, an array under construction included.

A secondary array has one entry in a slot. Its header holds its entries, their bits and its hash function.

Departures: a bucket overflows at 8w bits, not w, and only if it has two entries or more. A chain is resized
to 1.25 times its entries, and a hashed array to c(c - 1) slots for c = 1.25 times its entries.
"""

from collections.abc import Iterator

from bitwitness.impls.compact.dictionaries.blocks import EMPTY, MAIN, Arrays
from bitwitness.impls.compact.dictionaries.buckets import entries, find, joined, single, tag_of
from bitwitness.impls.compact.dictionaries.hashing import Family
from bitwitness.impls.compact.support.storage import BitArray
from bitwitness.model.workspace import Workspace

INLINE_WORDS = 8
CHAIN_SLOTS = 2.75
HASHED_SLOTS = 6
SPARE_SLOTS = 16
COUNT, BITS, FUNCTION = 1, 2, 3


class UnbalancedError(Exception):
    """A put would take the second level past its budget. Nothing has changed."""


class Chains:
    """Overflow buckets whose entries fill the first slots, in any order."""

    def __init__(self, arrays: Arrays) -> None:
        self.arrays = arrays
        self.limit = INLINE_WORDS * arrays.word
        self.slots = 0

    def entries(self, cell: int) -> Iterator[tuple[int, int]]:
        """The quotients and data under a cell of the main array, whether a bucket or a link."""
        if cell > 0:
            return entries(cell)
        return (pair for string in self.arrays.values(-cell) for pair in entries(string))

    def get(self, base: int, quotient: int) -> int | None:
        return self._search(base, quotient)[1]

    def spill(self, bucket: int, string: int, population: int) -> None:
        """Store a bucket that has grown too long. The dictionary has `population` entries."""
        arrays = self.arrays
        self._start(string, None, sum(1 for _ in entries(string)), population)
        arrays.events["overflow"] += 1
        for quotient, data in entries(string):
            self._add(quotient, single(quotient, data))
        self._link(bucket)

    def put(self, bucket: int, base: int, quotient: int, data: int, population: int) -> bool:
        """Whether the entry is new."""
        arrays, entry = self.arrays, single(quotient, data)
        slot, old = self._search(base, quotient)
        count = arrays.pool.words[base + COUNT]
        if slot < 0:
            self._start(-base, quotient, count + 1, population)
            self._move(bucket)
            self._add(quotient, entry)
            self._link(bucket)
            return True
        replaced = EMPTY if old is None else single(quotient, old)
        arrays.pool.words[base + COUNT] += old is None
        arrays.pool.words[base + BITS] += entry.bit_length() - replaced.bit_length()
        arrays.set(base, slot, entry)
        self._tidy(bucket)
        return old is None

    def delete(self, bucket: int, base: int, quotient: int) -> bool:
        """Whether there was such an entry."""
        slot, old = self._search(base, quotient)
        if old is None:
            return False
        pool = self.arrays.pool
        pool.words[base + COUNT] -= 1
        pool.words[base + BITS] -= single(quotient, old).bit_length() - 1
        self._vacate(bucket, base, slot)
        self._tidy(bucket)
        return True

    def balanced(self, population: int) -> bool:
        return True

    def _search(self, base: int, quotient: int) -> tuple[int, int | None]:
        """The entry's slot and data. If it is absent, a slot that can take it or else -1, and None."""
        tag = tag_of(quotient)
        for slot, string in enumerate(self.arrays.values(base)):
            data = find(string, tag)
            if data is not None or string == EMPTY:
                return slot, data
        return -1, None

    def _vacate(self, bucket: int, base: int, slot: int) -> None:
        arrays = self.arrays
        last = arrays.pool.words[base + COUNT]
        entry = arrays.get(base, last)
        arrays.set(base, last, EMPTY)
        if slot != last:
            arrays.set(-arrays.get(MAIN, bucket), slot, entry)

    def _start(self, cell: int, extra: int | None, count: int, population: int) -> None:
        """Make the spare array, for the `count` entries that are under `cell` or have quotient `extra`."""
        self._create(count + (count >> 2))

    def _create(self, size: int) -> None:
        self.arrays.spare = self.arrays.create(size)
        self.slots += size

    def _place(self, base: int, quotient: int) -> int:
        return self.arrays.pool.words[base + COUNT]

    def _oversized(self, size: int, count: int) -> bool:
        return size > count + (count >> 1)

    def _add(self, quotient: int, entry: int) -> None:
        arrays, base = self.arrays, self.arrays.spare
        slot = self._place(base, quotient)
        arrays.pool.words[base + COUNT] += 1
        arrays.pool.words[base + BITS] += entry.bit_length() - 1
        arrays.set(base, slot, entry)

    def _move(self, bucket: int) -> None:
        """Empty the bucket's array into the spare one, so that no entry is ever held twice."""
        arrays = self.arrays
        arrays.events["rebuild"] += 1
        for slot in range(arrays.pool.words[-arrays.get(MAIN, bucket)]):
            base = -arrays.get(MAIN, bucket)
            entry = arrays.get(base, slot)
            if entry != EMPTY:
                arrays.set(base, slot, EMPTY)
                self._add(next(entries(entry))[0], entry)

    def _link(self, bucket: int) -> None:
        base, self.arrays.spare = self.arrays.spare, 0
        self._overwrite(bucket, -base)

    def _overwrite(self, bucket: int, cell: int) -> None:
        arrays = self.arrays
        old = arrays.get(MAIN, bucket)
        if old < 0:
            self.slots -= arrays.pool.words[-old]
            arrays.discard(-old)
        arrays.set(MAIN, bucket, cell)

    def _tidy(self, bucket: int) -> None:
        """Fold a short bucket back into the main array, or shrink a sparse one."""
        arrays = self.arrays
        base = -arrays.get(MAIN, bucket)
        size, count, bits = arrays.pool.words[base : base + 3]
        if count == 1 or bits <= self.limit:
            arrays.events["fold"] += 1
            string = EMPTY
            for entry in arrays.values(base):
                string = joined(string, entry)
            self._overwrite(bucket, string)
        elif self._oversized(size, count):
            self._create(count + (count >> 2))
            self._move(bucket)
            self._link(bucket)


class Hashed(Chains):
    """Overflow buckets with a collision-free hash function each. They shrink when they are next rebuilt."""

    def __init__(self, arrays: Arrays, space: Workspace, name: str, family: Family) -> None:
        super().__init__(arrays)
        self._space, self._name, self._family = space, name, family

    def balanced(self, population: int) -> bool:
        return self.slots <= HASHED_SLOTS * population + SPARE_SLOTS

    def _search(self, base: int, quotient: int) -> tuple[int, int | None]:
        slot = self._place(base, quotient)
        string = self.arrays.get(base, slot)
        data = find(string, tag_of(quotient))
        size, count = self.arrays.pool.words[base : base + 2]
        if data is None and (string != EMPTY or count * (count + 1) > size):
            return -1, None
        return slot, data

    def _vacate(self, bucket: int, base: int, slot: int) -> None:
        self.arrays.set(base, slot, EMPTY)

    def _start(self, cell: int, extra: int | None, count: int, population: int) -> None:
        room = count + (count >> 2)
        size = room * (room - 1)
        if self.slots + size > HASHED_SLOTS * population + SPARE_SLOTS:
            raise UnbalancedError
        # At most half of the functions have a collision.
        while not self._separates(number := self._family.draw(), size, cell, extra):
            self.arrays.events["collision"] += 1
        self._create(size)
        self.arrays.pool.words[self.arrays.spare + FUNCTION] = number

    def _separates(self, number: int, size: int, cell: int, extra: int | None) -> bool:
        (multiplier, addend), prime = self._family.function(number), self._family.prime
        taken = BitArray(self._space, self._name, size)
        try:
            if extra is not None:
                taken[(multiplier * extra + addend) % prime % size] = 1
            for quotient, _ in self.entries(cell):
                slot = (multiplier * quotient + addend) % prime % size
                if taken[slot]:
                    return False
                taken[slot] = 1
            return True
        finally:
            taken.release()

    def _place(self, base: int, quotient: int) -> int:
        words = self.arrays.pool.words
        multiplier, addend = self._family.function(words[base + FUNCTION])
        return (multiplier * quotient + addend) % self._family.prime % words[base]

    def _oversized(self, size: int, count: int) -> bool:
        return False
