"""An array of n strings of 0 to 64 bits, m bits in all, in at most 1.5m + 14n + 14,000 bits.

Source: the problem and the space bound of Theorem 3.2 in Blandford and Blelloch.
Time: get O(1), by seven popcounts; set amortised O(1), moving at most 72 words.
Space: 2.75m + 25.25n + 24,200 bits while the pool is copied, for the greatest m so far.

Layout: each group of 64 strings has a 32-bit table entry and, unless they are all empty, a region of the
pool. Bit i of the region's word b < 7 is bit b of the length of string i. The strings follow, end to end.
With the header and rounding, a region has at most 575 bits beyond its strings.

Strings of over 64 bits are entries of a hash table (long_strings.py), and count as empty in their groups.

Departures: this is not the paper's structure. Groups have a fixed number of strings, not of bits, so there
are no leaders, splits or merges. The price is that set is constant only for a fixed word size.
"""

from collections.abc import Iterator
from typing import Any, overload

import numpy as np

from bitwitness.impls.packed.dictionaries.bounds import longest_string
from bitwitness.impls.packed.dictionaries.fields import low_bits, slide, window, write
from bitwitness.impls.packed.dictionaries.long_strings import LongStrings
from bitwitness.impls.packed.dictionaries.pool import HEADROOM, Pooled, pool_fits, resize
from bitwitness.impls.packed.dictionaries.table import TRACE_SEED, checked_seed
from bitwitness.impls.packed.support.batches import (
    Batch,
    Integer,
    aligned,
    checked,
    checked_strings,
    integer,
    require_batch_index,
    require_fit,
)
from bitwitness.impls.packed.support.traces import Ops, as_text, column, run_length, runs, string_column
from bitwitness.impls.packed.support.words import (
    ONE,
    ZERO,
    WordArray,
    kernel,
    popcount,
    prefetch,
    signed,
    unsigned,
)
from bitwitness.model.implementation import unknown_op
from bitwitness.model.problems.succinct import MAX_SIZE
from bitwitness.model.workspace import Workspace

_PLANES = 7
_STRINGS_START = 64 * _PLANES
_RESERVE = 1 + _PLANES + 64 + HEADROOM
_LOOKAHEAD = 8


class BitStringArray(Pooled, LongStrings):
    """`size` strings of 0 to 64 bits, all empty at first. The size is at most 2^30.

    A string is a value and a length: "0101" is 5 and 4. Memory follows the total length, down as well as up.
    `get` and `set` take integers, or flat NumPy arrays of them.

    With `long`, a string may have up to 2^32 bits, and a batch of values that `get` gives holds Python
    integers. Those over 64 bits are hashed; `seed` fixes the function, which is otherwise random.

    >>> import numpy as np
    >>> strings = BitStringArray(1000)
    >>> strings.set(7, 0b0101, 4)
    >>> strings.get(7), strings.get(8)
    ((5, 4), (0, 0))
    >>> strings.set(np.array([0, 999]), np.array([1, 300]), np.array([1, 64]))
    >>> values, lengths = strings.get(np.array([999, 7]))
    >>> values.tolist(), lengths.tolist()
    ([300, 5], [64, 4])
    >>> strings = BitStringArray(1000, long=True)
    >>> strings.set(7, 2**70, 100)
    >>> strings.get(7)
    (1180591620717411303424, 100)
    """

    def __init__(self, size: int, *, long: bool = False, seed: int | None = None) -> None:
        super().__init__(_RESERVE)
        self._allows_long, self._seed = bool(long), checked_seed(seed)
        self._size = integer(size, "size", 0, MAX_SIZE)
        self._table = self._take("table", -(-self._size >> 6), "uint32")

    def _held(self) -> tuple[Batch, ...]:
        return self._words, self._table, *self._held_long()

    def __len__(self) -> int:
        """The number of strings, empty ones included."""
        return self._size

    @overload
    def get(self, index: Integer) -> tuple[int, int]: ...
    @overload
    def get(self, index: Batch) -> tuple[Batch, Batch]: ...
    def get(self, index: Integer | Batch) -> Any:
        """The string's value and length; a batch gives a uint64 array and an int64 array."""
        indices = checked(index, "index", 0, self._size - 1)
        values, lengths = np.empty(len(indices), np.uint64), np.empty(len(indices), np.int64)
        with self._lock:
            _get(self._words, self._table, indices, values, lengths)
            if self._allows_long:
                values, lengths = self._completed(*self._keys(indices), values, lengths, lengths == 0)
        return (values, lengths) if isinstance(index, np.ndarray) else (values.item(), lengths.item())

    def set(self, index: Integer | Batch, value: Integer | Batch, length: Integer | Batch) -> None:
        """Store `value` as a string of `length` bits.

        A batch is stored in order, or not at all if an item is bad. One value or length may serve all of it.
        """
        require_batch_index(index, value=value, length=length)
        indices = checked(index, "index", 0, self._size - 1)
        values, lengths = checked_strings(("value", value), ("length", length), long=self._allows_long)
        indices, values, lengths = aligned(
            index=(index, indices), value=(value, values), length=(length, lengths)
        )
        require_fit(("value", value), ("length", length), values, lengths)
        with self._lock:
            if self._long is None and values.dtype.kind != "O":
                self._set_short(indices, values, lengths)
                return
            is_long = lengths > 64
            short = (
                np.where(is_long, 0, values).astype(np.uint64),
                np.where(is_long, 0, lengths).astype(np.int8),
            )
            self._set_short(indices, *short)
            self._store_long(*self._keys(indices), values, lengths, is_long)

    def _set_short(self, indices: Batch, values: WordArray, lengths: Batch) -> None:
        done, fits = _set(self._words, self._table, indices, values, lengths, 0)
        while not fits:
            self._repack(self._table)
            done, fits = _set(self._words, self._table, indices, values, lengths, done)

    def _keys(self, indices: Batch) -> tuple[Batch, Batch]:
        return indices, np.full(len(indices), (self._size - 1).bit_length())


def vla(space: Workspace, size: int, ops: Ops) -> Iterator[str | None]:
    longest = longest_string(ops)
    strings = BitStringArray._within(space, size, long=longest > 64, seed=TRACE_SEED)
    for name, run in runs(strings, ops, run_length(longest)):
        match name:
            case "set":
                strings.set(column(run, 1), *string_column(run, 2))
                yield from [None] * len(run)
            case "get":
                yield from as_text(*strings.get(column(run, 1)))
            case _:
                raise unknown_op(run[0])


@kernel
def _measure(words: WordArray, at: int, place: int) -> tuple[int, int, int]:
    """In the region at `at`: the bits before a string, in it, and in the whole group."""
    before = length = total = 0
    earlier = (ONE << place) - ONE
    for bit in range(_PLANES):
        plane = words[unsigned(at + 1 + bit)]
        before += popcount(plane & earlier) << bit
        length += signed((plane >> place) & ONE) << bit
        total += popcount(plane) << bit
    return before, length, total


@kernel
def _get(words: WordArray, table: Batch, indices: Batch, values: WordArray, lengths: Batch) -> None:
    for slot in range(len(indices)):
        ahead = signed(table[unsigned(indices[min(slot + _LOOKAHEAD, len(indices) - 1)] >> 6)])
        prefetch(words, ahead + 1)
        prefetch(words, ahead + _PLANES)
        at = signed(table[unsigned(indices[slot] >> 6)])
        values[slot], lengths[slot] = ZERO, 0
        if at:
            before, length, _ = _measure(words, at, indices[slot] & 63)
            values[slot] = window(words, ((at + 1) << 6) + _STRINGS_START + before) & low_bits(length)
            lengths[slot] = length


@kernel
def _set(
    words: WordArray, table: Batch, indices: Batch, values: WordArray, lengths: Batch, done: int
) -> tuple[int, bool]:
    """Go on from `done` while the pool fits. Returns how many are done, and whether it still fits."""
    while pool_fits(words, signed(_RESERVE)):
        if done == len(indices):
            return done, True
        group, place = indices[done] >> 6, indices[done] & 63
        value, length = values[done], signed(lengths[done])
        done += 1
        if not table[group]:
            if not length:
                continue
            start = resize(words, table, group, _STRINGS_START + length)
            for bit in range(_PLANES):
                words[unsigned((start >> 6) + bit)] = ZERO
        at = signed(table[group])
        before, old, total = _measure(words, at, place)
        start, growth = (at + 1) << 6, length - old
        if growth > 0:
            start = resize(words, table, group, _STRINGS_START + total + growth)
        for bit in range(_PLANES):
            words[unsigned((start >> 6) + bit)] ^= unsigned(((old ^ length) >> bit) & 1) << place
        start += _STRINGS_START
        slide(words, start + before + old, start + total, growth)
        write(words, start + before, length, value)
        if growth < 0:
            resize(words, table, group, _STRINGS_START + total + growth if total + growth else 0)
    return done, False
