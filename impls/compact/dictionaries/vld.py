"""A dictionary of n entries of m bits in all, in at most 44(m + 3n - n·log2 n) + 682n + O(1) bits.

Source: section 4 and Theorem 4.1 of Blandford and Blelloch.
Time: O(1) expected to look up; O(1) expected amortised to update. With `perfect`, a lookup at worst passes
    the entries in 8w bits.
Space: at most `dictionary_bits`, rehashing included; 3/7 of that between ops. `perfect` has 898n for 682n.

Of 2^q buckets, key s goes to (s mod 2^q) xor h0(s div 2^q), which stores only the quotient s div 2^q and
the data. The buckets are a variable-bit-length array, with from 1/2 to 2 entries for each. `buckets` has
their code, and `overflow` the secondary arrays.

Departures: q may be log2(n) - 1. A bucket in the main array is scanned, not searched by table lookup, so
the worst case of `perfect` is O(1) only for a fixed word size w.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from math import log2
from typing import Any

from bitwitness.impls.compact.dictionaries import buckets, overflow
from bitwitness.impls.compact.dictionaries.blocks import (
    ARRAY_WORDS,
    EMPTY,
    MAIN,
    Arrays,
    array_words,
    require_shape,
    step_words,
)
from bitwitness.impls.compact.dictionaries.buckets import find, joined, single, tag_of, without
from bitwitness.impls.compact.dictionaries.groups import BLOCK_WORDS
from bitwitness.impls.compact.dictionaries.hashing import Family
from bitwitness.impls.compact.dictionaries.overflow import Chains, Hashed, UnbalancedError
from bitwitness.impls.compact.dictionaries.pool import fresh_words, peak_words, resting_words
from bitwitness.model.implementation import unknown_op
from bitwitness.model.workspace import Workspace

_LEAST_ORDER = 2


def live_words(entries: int, total_bits: float, *, longest: int, word: int, perfect: bool) -> float:
    """The most that is live in one table's pool, with an entry to spare for one that comes or goes."""
    # Distinct keys fall short of q - 1 bits by under 2^q in all, so this covers quotients and data.
    content = max(0, total_bits + entries * (3 - log2(entries or 1))) + 2 * longest + 3
    entries += 1
    code = buckets.CODE_SLOPE * content + buckets.ENTRY_BITS * entries
    slots = (2 + (overflow.HASHED_SLOTS if perfect else overflow.CHAIN_SLOTS)) * entries
    slots += (1 << _LEAST_ORDER) + perfect * overflow.SPARE_SLOTS
    # Each secondary array, with its link, is paid for by the bits that made it overflow.
    secondary = (ARRAY_WORDS + 2 * BLOCK_WORDS) * code / (overflow.INLINE_WORDS * word)
    return 2 * ARRAY_WORDS + array_words(slots, code, word) + secondary


def dictionary_bits(
    entries: int, total_bits: float, *, longest: int = 64, word: int = 64, perfect: bool = False
) -> float:
    """The most bits held during an op around which there are `entries` entries of at most `total_bits`.

    More entries can mean shorter quotients. The result still rises with `entries` up to 2^17, but beyond
    that the two arguments must describe the same moment.
    """
    live = live_words(entries, total_bits, longest=longest, word=word, perfect=perfect)
    step = step_words(live, max(overflow.INLINE_WORDS * word, 2.5 * longest + 12))
    # A rehash holds the old table without slack, and a new one that only grows.
    return 64 * max(peak_words(resting_words(live), step), live + peak_words(fresh_words(live), step))


class Table:
    """2^`order` buckets under one hash function."""

    __slots__ = ("addend", "arrays", "count", "mask", "multiplier", "order", "overflow", "prime")

    def __init__(self, arrays: Arrays, chains: Chains, order: int, family: Family) -> None:
        self.arrays, self.overflow = arrays, chains
        self.order, self.mask = order, (1 << order) - 1
        self.multiplier, self.addend = family.function(family.draw())
        self.prime = family.prime
        self.count = 0

    def put(self, key: int, data: int, population: int) -> None:
        quotient = key >> self.order
        bucket = (key ^ ((self.multiplier * quotient + self.addend) % self.prime)) & self.mask
        cell = self.arrays.get(MAIN, bucket)
        if cell < 0:
            self.count += self.overflow.put(bucket, -cell, quotient, data, population)
            return
        others = cell if cell == EMPTY else without(cell, tag_of(quotient))
        string = single(quotient, data)
        if others != EMPTY:
            string = joined(others, string)
        if others == EMPTY or string.bit_length() <= self.overflow.limit + 1:
            self.arrays.set(MAIN, bucket, string)
        else:
            self.overflow.spill(bucket, string, population)
        self.count += others == cell

    def delete(self, key: int) -> None:
        quotient = key >> self.order
        bucket = (key ^ ((self.multiplier * quotient + self.addend) % self.prime)) & self.mask
        cell = self.arrays.get(MAIN, bucket)
        if cell < 0:
            self.count -= self.overflow.delete(bucket, -cell, quotient)
        elif (others := without(cell, tag_of(quotient))) != cell:
            self.arrays.set(MAIN, bucket, others)
            self.count -= 1

    def items(self) -> Iterator[tuple[int, int]]:
        for bucket, cell in enumerate(self.arrays.values(MAIN)):
            if cell != EMPTY:
                for quotient, data in self.overflow.entries(cell):
                    low = (bucket ^ ((self.multiplier * quotient + self.addend) % self.prime)) & self.mask
                    yield (quotient << self.order) | low, data


class Dictionary:
    """Keys and data of up to `longest` bits each. A bit string is an integer with a 1 prepended.

    `word` forces small blocks and buckets, and `events` counts the changes of structure.

    >>> table = Dictionary(Workspace(), "table")
    >>> table.put(0b1_00, 0b1_101), table.put(0b1_0, 0b1), table.delete(0b1_0)
    (None, None, None)
    >>> bin(table.get(0b1_00)), table.get(0b1_0), len(table)
    ('0b1101', None, 1)
    """

    __slots__ = ("_family", "_limit", "_name", "_perfect", "_space", "_word", "events", "table")

    def __init__(
        self,
        space: Workspace,
        name: str,
        *,
        longest: int = 64,
        word: int = 64,
        seed: int = 0,
        perfect: bool = False,
    ) -> None:
        require_shape(longest, word)
        self._space, self._name, self._word, self._perfect = space, name, word, perfect
        self._limit = 2 << longest
        self._family = Family(longest, seed)
        self.events: Counter[str] = Counter()
        self.table = self._new_table(_LEAST_ORDER, 0)

    def __len__(self) -> int:
        return self.table.count

    def get(self, key: int) -> int | None:
        if not 0 < key < self._limit:
            raise ValueError("the key is too long, or lacks its leading 1")
        table = self.table
        quotient = key >> table.order
        bucket = (key ^ ((table.multiplier * quotient + table.addend) % table.prime)) & table.mask
        cell = table.arrays.get(MAIN, bucket)
        return find(cell, tag_of(quotient)) if cell > 0 else table.overflow.get(-cell, quotient)

    def put(self, key: int, data: int) -> None:
        if not (0 < key < self._limit and 0 < data < self._limit):
            raise ValueError("the key or the data is too long, or lacks its leading 1")
        table = self.table
        try:
            table.put(key, data, table.count)
        except UnbalancedError:
            self.events["unbalanced"] += 1
            self._rehash(table.order, (key, data))
            table = self.table
        if table.count > 2 << table.order:
            self.events["grow"] += 1
            self._rehash(table.order + 1)

    def delete(self, key: int) -> None:
        """Remove the entry, if there is one."""
        if not 0 < key < self._limit:
            raise ValueError("the key is too long, or lacks its leading 1")
        table = self.table
        table.delete(key)
        if 2 * table.count <= table.mask and table.order > _LEAST_ORDER:
            self.events["shrink"] += 1
            self._rehash(table.order - 1)
        elif not table.overflow.balanced(table.count):
            self.events["unbalanced"] += 1
            self._rehash(table.order)

    def items(self) -> Iterator[tuple[int, int]]:
        """Each key with its data, in no useful order. Nothing may be updated meanwhile."""
        return self.table.items()

    def release(self) -> None:
        """Give the storage back. The dictionary cannot be used afterwards."""
        self.table.arrays.pool.release()

    def _new_table(self, order: int, capacity: int) -> Table:
        arrays = Arrays(self._space, self._name, 1 << order, self._word, self.events, capacity)
        chains = Hashed(arrays, self._space, self._name, self._family) if self._perfect else Chains(arrays)
        return Table(arrays, chains, order, self._family)

    def _rehash(self, order: int, *pending: tuple[int, int]) -> None:
        """Move the entries, and then any `pending` one, to a table with a new hash function."""
        old = self.table
        old.arrays.compact(tight=True)
        while self.table is old:
            table = self._new_table(order, int(fresh_words(old.arrays.pool.live)))
            pool = table.arrays.pool
            pool.filling = True
            try:
                for key, data in chain(old.items(), pending):
                    table.put(key, data, old.count)
            except UnbalancedError:
                pool.release()
            else:
                self.table = table
        old.arrays.pool.release()
        pool.filling = False
        if len(pool.words) > resting_words(pool.live):
            self.table.arrays.compact()


def vld(space: Workspace, ops: Iterable[Sequence[Any]], **forced: Any) -> Iterator[str | None]:
    """Answer the ops of `vld`."""
    dictionary = Dictionary(space, "dictionary", **forced)
    try:
        for op in ops:
            # A string is kept as the integer of its bits under a leading 1.
            match op:
                case ["put", key, data]:
                    dictionary.put(int(f"1{key}", 2), int(f"1{data}", 2))
                    yield None
                case ["delete", key]:
                    dictionary.delete(int(f"1{key}", 2))
                    yield None
                case ["get", key]:
                    found = dictionary.get(int(f"1{key}", 2))
                    yield None if found is None else bin(found).removeprefix("0b1")
                case _:
                    raise unknown_op(op)
    finally:
        dictionary.release()
