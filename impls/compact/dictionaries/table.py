"""A quotienting hash table under one function, which gains or loses a bucket at a time.

Source: sections 4.1 and 4.2 of Blandford and Blelloch, resized by Litwin's linear hashing.
Time: O(1) in the worst case to look up; O(1) expected amortised to update.
Space: the buckets, in a variable-bit-length array, and the second level.

Keys arrive permuted. The b buckets are the leaves b to 2b - 1 of a binary trie whose nodes are numbered as
in a heap, so a node's number is the string that leads to it. A key belongs to the leaf that it starts with,
and only the rest of it, its quotient, is stored. A key that ends above the leaves goes on with a 1 and then
0s, and has the quotient 0. To grow, the table splits leaf b. A left child keeps its parent's cell of the
array, and the right child of node v takes cell v.

Departures: a bucket has 4 to 6 entries on average, not one. It overflows above 32 entries, not above w bits,
so a lookup scans it and needs no table of section 2.5.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import partial

from bitwitness.impls.compact.dictionaries.blocks import EMPTY, joined
from bitwitness.impls.compact.dictionaries.buckets import added, entries, find, tag_of, untagged, without
from bitwitness.impls.compact.dictionaries.overflow import Overflow, is_link
from bitwitness.impls.compact.dictionaries.vla import Place, VariableArray
from bitwitness.model.workspace import Workspace

_BLOCK_WORDS = 64


def cell_of(node: int) -> int:
    return node >> (node & -node).bit_length()


class Table:
    """Permuted keys and their data."""

    __slots__ = (
        "_events",
        "_last",
        "_least_load",
        "_most_load",
        "_slots_each",
        "cells",
        "count",
        "limit",
        "overflow",
    )

    def __init__(
        self, space: Workspace, name: str, events: Counter[str], *, word: int, seed: int, chains: bool
    ) -> None:
        new_array = partial(VariableArray, space, name, word=word, block_words=_BLOCK_WORDS, events=events)
        self._events = events
        self._most_load = max(2, 6 * word // 64)
        self._least_load = 2 * self._most_load // 3
        self.limit = max(4, word // 2)
        self.cells = new_array(1)
        self.overflow = Overflow(partial(new_array, 0), self.limit, seed, events, chains=chains)
        self.count = 0
        # Twice the second level's slots for each entry that a random function gives on average.
        self._slots_each = 18 * (1 + 4 * self._most_load) / self.limit**2
        # What the last lookup found, until the next write. An update often follows a lookup of its key.
        self._last: tuple[int, int, int, Place] | None = None

    def locate(self, key: int) -> tuple[int, int]:
        """The key's cell, and the tag of its quotient."""
        buckets = self.cells.size
        rest = key.bit_length() - buckets.bit_length()
        if rest >= 0 and key >> rest < buckets:
            rest -= 1
        if rest >= 0:
            node, top = key >> rest, 1 << rest
            return node >> (node & -node).bit_length(), tag_of(top | (key & (top - 1)))
        # A 1 and then 0s lead to the right child and then to left children.
        return key, tag_of(0)

    def get(self, key: int) -> int | None:
        index, tag = self.locate(key)
        cell, place = self.cells.find(index)
        self._last = key, tag, cell, place
        return self.overflow.get(cell, tag) if is_link(cell) else find(cell, tag)

    def put(self, key: int, data: int) -> None:
        if self._store(key, data):
            self.count += 1
            if self.count > self._most_load * self.cells.size:
                self._grow()

    def delete(self, key: int) -> None:
        tag, cell, place = self._find_to_write(key)
        if is_link(cell):
            rest, found = self.overflow.delete(cell, tag)
        else:
            rest = without(cell, tag)[0]
            found = rest != cell
        if found:
            self.cells.store(place, rest)
            self.count -= 1
            if self.count < self._least_load * (self.cells.size - 1):
                self._shrink()

    def is_balanced(self) -> bool:
        return self.overflow.slots <= self._slots_each * self.count + 16

    def items(self) -> Iterator[tuple[int, int]]:
        for node in range(self.cells.size, 2 * self.cells.size):
            yield from _restored(node, self.overflow.entries(self.cells[cell_of(node)]))

    def drain(self) -> Iterator[tuple[int, int]]:
        """The items, whose storage is given back on the way. The table cannot be used afterwards."""
        for node in range(self.cells.size, 2 * self.cells.size):
            yield from _restored(node, self.overflow.drain(self.cells.take(cell_of(node))))
        self.release()

    def release(self) -> None:
        self.cells.release()
        self.overflow.release()

    def _find_to_write(self, key: int) -> tuple[int, int, Place]:
        """The key's tag, its bucket's cell, and the cell's place."""
        last, self._last = self._last, None
        if last is not None and last[0] == key:
            return last[1:]
        index, tag = self.locate(key)
        return tag, *self.cells.find(index)

    def _store(self, key: int, data: int) -> bool:
        """Whether the key is new."""
        tag, cell, place = self._find_to_write(key)
        if is_link(cell):
            cell, is_new = self.overflow.put(cell, tag, data)
        else:
            others, count = without(cell, tag)
            is_new = others == cell
            cell = added(others, tag, data) if count < self.limit else self.overflow.spill(cell, tag, data)
        self.cells.store(place, cell)
        return is_new

    def _grow(self) -> None:
        self._events["grow"] += 1
        cells, node = self.cells, self.cells.size
        cell, place = cells.find(cell_of(node))
        cells.resize(node + 1)
        if is_link(cell):
            cells.store(place, EMPTY)
            self._store_all(node, cell)
            return
        halves = [EMPTY, EMPTY]
        for key, data in _restored(node, entries(cell)):
            index, tag = self.locate(key)
            halves[index == node] = added(halves[index == node], tag, data)
        cells.store(place, halves[0])
        cells[node] = halves[1]

    def _shrink(self) -> None:
        self._events["shrink"] += 1
        cells, parent = self.cells, self.cells.size - 1
        right = cells.take(parent)
        left, place = cells.find(cell_of(parent))
        cells.resize(parent)
        if not is_link(left) and not is_link(right):
            items = [*_restored(2 * parent, entries(left)), *_restored(2 * parent + 1, entries(right))]
            if len(items) <= self.limit:
                bucket = EMPTY
                for key, data in items:
                    bucket = added(bucket, self.locate(key)[1], data)
                cells.store(place, bucket)
                return
        cells.store(place, EMPTY)
        self._store_all(2 * parent, left)
        self._store_all(2 * parent + 1, right)

    def _store_all(self, node: int, cell: int) -> None:
        """Store the entries again, which were in the bucket of a node that is no longer a leaf."""
        for key, data in _restored(node, self.overflow.drain(cell)):
            self._store(key, data)


def _restored(node: int, tagged: Iterable[int]) -> Iterator[tuple[int, int]]:
    """The keys and data of a leaf's entries. This is the paper's inverse function."""
    for entry in tagged:
        quotient, data = untagged(entry)
        yield joined(node, quotient) if quotient else cell_of(node), data
