"""A dictionary of n entries of m bits in all, in about 1.25(m - n·log2 n) + 21n bits.

Source: section 4 and Theorem 4.1 of Blandford and Blelloch.
Time: O(1) in the worst case to look up; O(1) expected amortised to update. That is for keys and data of
    O(w) bits. Otherwise the O(1) is O(longest/w).
Space: at most `dictionary_bits`, which is about twice the measured peak.

`hashing` permutes the keys, `table` keeps their buckets in a variable-bit-length array, `buckets` has the
code of one, and `overflow` the second level. The table is resized a bucket at a time. Only if the second
level grows too large, as keys chosen to collide can make it, do the entries move to a new hash function.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from math import inf
from typing import Any

from bitwitness.impls.compact.dictionaries.hashing import Permutation
from bitwitness.impls.compact.dictionaries.table import Table
from bitwitness.model.implementation import unknown_op
from bitwitness.model.workspace import Workspace


def dictionary_bits(entries: int, content: float, word: int = 64) -> float:
    """The most bits held during an op, where `content` is Theorem 4.1's m + 3n - n·log2 n."""
    if word < 64:
        return 5 * content + 400 * entries + 30_000
    return 2.5 * content + 40 * entries + 70_000


class Dictionary:
    """Keys and data are bit strings, and a bit string is an integer with a 1 prepended.

    `longest` refuses longer strings, and `seed` picks the hash functions. Without `perfect`, a bucket that
    overflows is a chain at first. `word` forces small blocks and buckets, and `events` counts the changes
    of structure.

    >>> table = Dictionary(Workspace(), "table")
    >>> table.put(0b1_00, 0b1_101), table.put(0b1_0, 0b1), table.delete(0b1_0)
    (None, None, None)
    >>> bin(table.get(0b1_00)), table.get(0b1_0), len(table)
    ('0b1101', None, 1)
    """

    __slots__ = ("_limit", "_new_table", "events", "permutation", "table")

    def __init__(
        self,
        space: Workspace,
        name: str,
        *,
        longest: int | None = None,
        word: int = 64,
        seed: int = 0,
        perfect: bool = True,
    ) -> None:
        self._limit = inf if longest is None else 2 << longest
        self.events: Counter[str] = Counter()
        self._new_table = partial(Table, space, name, self.events, word=word, seed=seed, chains=not perfect)
        self.table, self.permutation = self._new_table(), Permutation(seed, 0)

    def __len__(self) -> int:
        return self.table.count

    def get(self, key: int) -> int | None:
        if not 0 < key < self._limit:
            raise ValueError("the key is too long, or lacks its leading 1")
        return self.table.get(self.permutation.apply(key))

    def put(self, key: int, data: int) -> None:
        if not (0 < key < self._limit and 0 < data < self._limit):
            raise ValueError("the key or the data is too long, or lacks its leading 1")
        self.table.put(self.permutation.apply(key), data)
        while not self.table.is_balanced():
            self._rehash()

    def delete(self, key: int) -> None:
        """Remove the entry, if there is one."""
        if not 0 < key < self._limit:
            raise ValueError("the key is too long, or lacks its leading 1")
        self.table.delete(self.permutation.apply(key))
        while not self.table.is_balanced():
            self._rehash()

    def items(self) -> Iterator[tuple[int, int]]:
        """Each key with its data, in no useful order. Nothing may be updated meanwhile."""
        return ((self.permutation.invert(key), data) for key, data in self.table.items())

    def release(self) -> None:
        """Give the storage back. The dictionary cannot be used afterwards."""
        self.table.release()

    def _rehash(self) -> None:
        """Move the entries to a new hash function. The old table shrinks as the new one grows."""
        self.events["unbalanced"] += 1
        old_table, old = self.table, self.permutation
        self.table, self.permutation = self._new_table(), old.following()
        for key, data in old_table.drain():
            self.table.put(self.permutation.apply(old.invert(key)), data)


def vld(
    space: Workspace, ops: Iterable[Sequence[Any]], perfect: bool = False, **forced: Any
) -> Iterator[str | None]:
    """Answer the ops of `vld`."""
    dictionary = Dictionary(space, "dictionary", perfect=perfect, **forced)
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
