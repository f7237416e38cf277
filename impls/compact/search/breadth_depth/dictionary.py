"""A dictionary of c keys below u with r-bit values, in about 1.25c·(log2(u / c) + r + 3) bits.

Source: Theorem 1.2 of Chakraborty, Mukherjee and Satti, arXiv 1906.07874, which states the result.
Time: O(1) in the worst case to look up or delete a key, whatever the keys are. An insertion takes O(1)
    unless it finds the stash full. It then rebuilds the table with new permutations, in O(c) expected time.
Space: `dictionary_bits`, which is under 1.25(c + 7)·(log2(u / c) + r + 4) + 8·(log2(u) + r) + 126, and as
    much again during a rebuild.

This is cuckoo hashing with quotienting. The table has two sides, each with its own seeded permutation of the
keys. The permuted key is split into a bucket of that side and a quotient, and only the quotient is stored.
A bucket is one number of up to four cells, without gaps from the low end. A cell is never 0: it is
1 + quotient·values + value. With c keys, four fifths of the cells are in use.

A key whose two buckets are full evicts another, which moves to its other side. An insertion makes at most
`MOVES` moves. A key that is left over waits whole in the stash, until a later insertion has moves to spare.

Departure: the theorem's probability is proved for highly independent hash functions. The permutations here
are Feistel networks on a multiply-and-shift mixer, for which there is no such proof.
"""

from collections.abc import Iterator

from bitwitness.impls.compact.support.storage import PackedArray, padded, width_for
from bitwitness.model.workspace import Workspace

CELLS = 4
"""In a bucket."""
MOVES = 16
STASH = 8
_WORD = (1 << 64) - 1


def _shape(universe: int, capacity: int, values: int) -> tuple[int, int, int, int]:
    """The buckets of a side, the number of quotients, the bits of a cell, and the stash's room."""
    if not 1 <= universe <= 1 << 64 or capacity < 1 or values < 1:
        raise ValueError("a dictionary has a universe of 1 to 2^64 keys, and room for a key and a value")
    buckets = -(-5 * capacity // (8 * CELLS))
    quotients = -(-universe // buckets)
    # A key is left over only while two buckets are full of others.
    stash = min(max(capacity - 2 * CELLS, 0), STASH)
    return buckets, quotients, (quotients * values).bit_length(), stash


def dictionary_bits(universe: int, capacity: int, values: int) -> int:
    """What a `Dictionary` takes from the workspace, between rebuilds."""
    buckets, _, width, stash = _shape(universe, capacity, values)
    return padded(2 * buckets * CELLS * width) + padded(stash * width_for(universe * values))


class Dictionary:
    """At most `capacity` keys below `universe`, each with a value below `values`.

    >>> blocks = Dictionary(Workspace(), "blocks", universe=1000, capacity=2, values=8, seed=1)
    >>> blocks.insert(700, 5)
    >>> blocks.insert(31, 0)
    >>> blocks.delete(700), blocks.get(700), blocks.get(31), len(blocks)
    (True, None, 0, 1)
    """

    __slots__ = ("_capacity", "_count", "_name", "_space", "_table", "_universe", "_values", "rebuilds")

    def __init__(
        self, space: Workspace, name: str, *, universe: int, capacity: int, values: int, seed: int = 0
    ) -> None:
        self._space, self._name = space, name
        self._universe, self._capacity, self._values = universe, capacity, values
        self._count = self.rebuilds = 0
        self._table = self._empty_table(seed)

    def __len__(self) -> int:
        return self._count

    def __contains__(self, key: int) -> bool:
        return self.get(key) is not None

    def get(self, key: int) -> int | None:
        """The key's value, or None if it is absent."""
        self._check(key)
        return self._table.find(key)

    def insert(self, key: int, value: int) -> None:
        """Give the key this value, in place of any that it has."""
        if not 0 <= value < self._values:
            raise ValueError(f"no value {value} among {self._values}")
        if not self.delete(key) and self._count == self._capacity:
            raise ValueError(f"{self._name} has room for {self._capacity} keys")
        self._count += 1
        if left_over := self._table.add(key, value):
            self._rebuild(*left_over)

    def delete(self, key: int) -> bool:
        """Take the key out, and say whether it was present."""
        self._check(key)
        present = self._table.find(key, remove=True) is not None
        self._count -= present
        return present

    def clear(self) -> None:
        """Delete every key, in O(1) time for each word of the table."""
        self._table.clear()
        self._count = 0

    def release(self) -> None:
        """Give the storage back. The dictionary cannot be used afterwards."""
        self._table.release()

    def _check(self, key: int) -> None:
        if not 0 <= key < self._universe:
            raise IndexError(f"no key {key} among {self._universe}")

    def _empty_table(self, seed: int) -> "CuckooTable":
        return CuckooTable(self._space, self._name, self._universe, self._capacity, self._values, seed)

    def _rebuild(self, key: int, value: int) -> None:
        """Copy the table and one more key, under one seed after another until they all fit."""
        old = new = self._table
        while True:
            self.rebuilds += 1
            new = self._empty_table(new.seed + 1)
            new.add(key, value)
            if not any(new.add(*item) for item in old.items()):
                break
            new.release()
        old.release()
        self._table = new


class CuckooTable:
    """The buckets and the stash under one seed. Bucket 2i + s is number i of side s."""

    __slots__ = (
        "_buckets",
        "_mask",
        "_per_side",
        "_quotients",
        "_random",
        "_salts",
        "_stash",
        "_values",
        "_width",
        "seed",
        "stashed",
    )

    def __init__(
        self, space: Workspace, name: str, universe: int, capacity: int, values: int, seed: int
    ) -> None:
        self._per_side, self._quotients, self._width, stash = _shape(universe, capacity, values)
        self._values, self._mask = values, (1 << self._width) - 1
        self._buckets = PackedArray(space, name, 2 * self._per_side, CELLS * self._width)
        self._stash = PackedArray(space, name, stash, width_for(universe * values))
        self.seed, self.stashed = seed, 0
        self._random = _mixed(seed)
        # Two rounds on each of two sides.
        self._salts = tuple(_mixed(self._random + number) for number in range(4))

    def place(self, key: int, side: int) -> tuple[int, int]:
        """The key's bucket on that side, and its quotient there."""
        quotient, number = divmod(key, self._per_side)
        quotient = (quotient + _mixed(number ^ self._salts[side])) % self._quotients
        number = (number + _mixed(quotient ^ self._salts[2 + side])) % self._per_side
        return 2 * number + side, quotient

    def find(self, key: int, remove: bool = False) -> int | None:
        """The key's value, or None."""
        width, mask, values = self._width, self._mask, self._values
        for side in 0, 1:
            bucket, quotient = self.place(key, side)
            cells, least, shift = self._buckets[bucket], 1 + quotient * values, 0
            while rest := cells >> shift:
                if 0 <= (value := (rest & mask) - least) < values:
                    if remove:
                        self._buckets[bucket] = ((rest >> width) << shift) | (cells & ((1 << shift) - 1))
                    return value
                shift += width
        for index in range(self.stashed):
            if 0 <= (value := self._stash[index] - key * values) < values:
                if remove:
                    self._unstash(index)
                return value
        return None

    def add(self, key: int, value: int) -> tuple[int, int] | None:
        """Insert a key that is absent. If the stash is full, give back some key that has no place."""
        side = 0
        for _ in range(MOVES):
            if evicted := self._move_in(key, value, side):
                (key, value), side = evicted, 1 - side
            elif self.stashed:
                key, value = self._unstash(self._random_below(self.stashed))
            else:
                return None
        if self.stashed == len(self._stash):
            return key, value
        self._stash[self.stashed] = key * self._values + value
        self.stashed += 1
        return None

    def items(self) -> Iterator[tuple[int, int]]:
        for bucket in range(len(self._buckets)):
            cells = self._buckets[bucket]
            while cells:
                yield self._item(bucket, cells & self._mask)
                cells >>= self._width
        for index in range(self.stashed):
            yield divmod(self._stash[index], self._values)

    def clear(self) -> None:
        words = self._buckets.bits.words
        for index in range(len(words)):
            words[index] = 0
        self.stashed = 0

    def release(self) -> None:
        self._buckets.release()
        self._stash.release()

    def _move_in(self, key: int, value: int, side: int) -> tuple[int, int] | None:
        """Put the key in its emptier bucket. If both are full, give back a key that it evicts on `side`."""
        width = self._width
        bucket, quotient = self.place(key, side)
        other_bucket, other_quotient = self.place(key, 1 - side)
        cells, other_cells = self._buckets[bucket], self._buckets[other_bucket]
        used, other_used = -(-cells.bit_length() // width), -(-other_cells.bit_length() // width)
        if other_used < used:
            bucket, quotient, cells, used = other_bucket, other_quotient, other_cells, other_used
        shift = width * (used if used < CELLS else self._random_below(CELLS))
        old = (cells >> shift) & self._mask
        self._buckets[bucket] = cells + ((1 + quotient * self._values + value - old) << shift)
        return self._item(bucket, old) if old else None

    def _item(self, bucket: int, cell: int) -> tuple[int, int]:
        """A cell's key and value. This undoes the rounds of `place`."""
        quotient, value = divmod(cell - 1, self._values)
        number, side = divmod(bucket, 2)
        number = (number - _mixed(quotient ^ self._salts[2 + side])) % self._per_side
        quotient = (quotient - _mixed(number ^ self._salts[side])) % self._quotients
        return quotient * self._per_side + number, value

    def _unstash(self, index: int) -> tuple[int, int]:
        item = divmod(self._stash[index], self._values)
        self.stashed -= 1
        self._stash[index] = self._stash[self.stashed]
        return item

    def _random_below(self, count: int) -> int:
        self._random += 1
        return _mixed(self._random) % count


def _mixed(word: int) -> int:
    word = (word * 0x9E37_79B9_7F4A_7C15) & _WORD
    word = ((word ^ (word >> 32)) * 0xBF58_476D_1CE4_E5B9) & _WORD
    return word ^ (word >> 32)
