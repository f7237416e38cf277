"""An array of n strings of 0 to 64 bits, m bits in all, in at most 1.5m + 14n + 14,000 bits.

Source: the problem and the space bound of Theorem 3.2 in Blandford and Blelloch.
Time: get O(1), by seven popcounts; set amortised O(1), moving at most 72 words.
Space: 2.75m + 25.25n + 24,200 bits while the pool is copied, for the greatest m so far.

Layout: each group of 64 strings has a 32-bit table entry and, unless they are all empty, a region of the
pool. Bit i of the region's word b < 7 is bit b of the length of string i. The strings follow, end to end.
With the header and rounding, a region has at most 575 bits beyond its strings.

Departures: this is not the paper's structure. Groups have a fixed number of strings, not of bits, so there
are no leaders, splits or merges. The price is that set is constant only for a fixed word size.
"""

from collections.abc import Iterator
from typing import Any, overload

import numpy as np

from bitwitness.impls.packed.blocks.fields import low_bits, slide, window, write
from bitwitness.impls.packed.blocks.pool import HEADROOM, Pooled, pool_fits, resize, runs
from bitwitness.impls.packed.succinct.batches import Batch, Integer, Ops, checked, integer
from bitwitness.impls.packed.words import ONE, ZERO, WordArray, kernel, popcount, prefetch, signed, unsigned
from bitwitness.model.errors import InputError
from bitwitness.model.problems.succinct import MAX_SIZE
from bitwitness.model.workspace import Workspace

_PLANES = 7
_STRINGS_START = 64 * _PLANES
_RESERVE = 1 + _PLANES + 64 + HEADROOM
_LOOKAHEAD = 8


class BitStringArray(Pooled):
    """`size` strings of 0 to 64 bits, all empty at first. The size is at most 2^30.

    A string is a value and a length: "0101" is 5 and 4. Memory follows the total length, down as well as up.
    `get` and `set` take integers, or flat NumPy arrays of them.

    >>> import numpy as np
    >>> strings = BitStringArray(1000)
    >>> strings.set(7, 0b0101, 4)
    >>> strings.get(7), strings.get(8)
    ((5, 4), (0, 0))
    >>> strings.set(np.array([0, 999]), np.array([1, 300]), np.array([1, 64]))
    >>> values, lengths = strings.get(np.array([999, 7]))
    >>> values.tolist(), lengths.tolist()
    ([300, 5], [64, 4])
    """

    _reserve = _RESERVE

    def __init__(self, size: int) -> None:
        self._build(None, size)

    def _build(self, space: Workspace | None, *parameters: Any) -> None:
        (size,) = parameters
        self._size = integer(size, "size", 0, MAX_SIZE)
        self._open(space)
        self._table = self._take("table", -(-self._size >> 6), "uint32")

    def _held(self) -> tuple[Batch, ...]:
        return self._words, self._table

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
        return (values, lengths) if isinstance(index, np.ndarray) else (values.item(), lengths.item())

    def set(self, index: Integer | Batch, value: Integer | Batch, length: Integer | Batch) -> None:
        """Store `value` as a string of `length` bits.

        A batch is stored in order, or not at all if an item is bad. One value or length may serve all of it.
        """
        indices = checked(index, "index", 0, self._size - 1)
        values = _one_for_each(index, value, "value", (1 << 64) - 1, "uint64")
        lengths = _one_for_each(index, length, "length", 64, "uint8")
        slot = _first_too_long(values, lengths)
        if slot < len(indices):
            place = f"[{slot}]" if isinstance(value, np.ndarray) else ""
            where = f", which is length[{slot}]" if isinstance(length, np.ndarray) else ""
            raise InputError(f"value{place} is {values[slot]}, but must fit in {lengths[slot]} bit(s){where}")
        with self._lock:
            done, fits = _set(self._words, self._table, indices, values, lengths, 0)
            while not fits:
                self._repack(self._table)
                done, fits = _set(self._words, self._table, indices, values, lengths, done)


def _one_for_each(index: Integer | Batch, items: Integer | Batch, name: str, most: int, dtype: str) -> Batch:
    batch = checked(items, name, 0, most, dtype)
    if not isinstance(index, np.ndarray):
        if isinstance(items, np.ndarray):
            raise InputError(f"{name} must be one integer, since index is")
        return batch
    if not isinstance(items, np.ndarray):
        return batch.repeat(len(index))
    if len(batch) != len(index):
        raise InputError(f"{name} has {len(batch)} item(s), but index has {len(index)}")
    return batch


def vla(space: Workspace, size: int, ops: Ops) -> Iterator[str | None]:
    strings = BitStringArray._within(space, size)
    for name, run in runs(ops):
        indices = np.array([op[1] for op in run])
        if name == "set":
            values = np.array([int(op[2] or "0", 2) for op in run], np.uint64)
            strings.set(indices, values, np.array([len(op[2]) for op in run]))
            yield from [None] * len(run)
        else:
            values, lengths = strings.get(indices)
            for value, length in zip(values.tolist(), lengths.tolist(), strict=True):
                yield f"{value:0{length}b}" if length else ""
    space.release(*strings._held())


@kernel
def _first_too_long(values: WordArray, lengths: Batch) -> int:
    slot = 0
    while slot < len(values) and values[slot] <= low_bits(signed(lengths[slot])):
        slot += 1
    return slot


@kernel
def _measure(words: WordArray, at: int, place: int) -> tuple[int, int, int]:
    """In the region at `at`: the bits before a string, in it, and in the whole group."""
    before = length = total = 0
    earlier = (ONE << place) - ONE
    for bit in range(_PLANES):
        plane = words[unsigned(at + 1 + bit)]
        before += popcount(plane & earlier) << bit
        length += signed(plane >> place & ONE) << bit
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
            words[unsigned((start >> 6) + bit)] ^= unsigned((old ^ length) >> bit & 1) << place
        start += _STRINGS_START
        slide(words, start + before + old, start + total, growth)
        write(words, start + before, length, value)
        if growth < 0:
            resize(words, table, group, _STRINGS_START + total + growth if total + growth else 0)
    return done, False
