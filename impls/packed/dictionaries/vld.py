"""A dictionary of bit strings that holds a million 24-bit keys with 8-bit data in under 48 bits an entry.

Source: Blandford and Blelloch, sections 4.1 and 4.2.
Time: get O(1) expected; put and delete O(1) expected amortised.
Space: at most 2.75·(m + 3n - n·log2(n) + 43n) + 6900 bits for n entries of m bits in all. That counts both
tables during a copy; between ops it is at most 6/11 of it, apart from the constant.

Layout: a key is the integer with a 1 before its bits, in the table of buckets.py. An entry whose key or
data has over 64 bits is in a second table instead (long_strings.py).

Departures: there is a bucket for every 4 to 16 entries, not for each. Buckets of any length lie in one
arena, in place of a variable-bit-length array with overflow arrays. Lengths are 7-bit fields, not gamma
codes, and h0 is multiply-add-shift. Lookups take expected, not worst-case, constant time.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from bitwitness.impls.packed.dictionaries.bounds import longest_string
from bitwitness.impls.packed.dictionaries.buckets import (
    DIRECTORY,
    ENTRIES,
    Q,
    anticipate,
    decode,
    flush,
    lookup,
    span,
    stage,
    width_of,
)
from bitwitness.impls.packed.dictionaries.long_strings import LongStrings
from bitwitness.impls.packed.dictionaries.string_table import ENTRIES as LONG_ENTRIES
from bitwitness.impls.packed.dictionaries.table import DONE, MUST_COPY, TRACE_SEED, Table
from bitwitness.impls.packed.support.batches import (
    ABSENT,
    Batch,
    Integer,
    aligned,
    checked_strings,
    first_batch,
    require_fit,
)
from bitwitness.impls.packed.support.traces import Ops, as_text, run_length, runs, string_column
from bitwitness.impls.packed.support.words import kernel, signed
from bitwitness.model.implementation import unknown_op
from bitwitness.model.workspace import Workspace

_LOOKAHEAD = 4


class BitDict(Table, LongStrings):
    """A dictionary whose keys and data are strings of 0 to 64 bits, each given as a value and a length.

    So 1 in one bit and 1 in two bits are different keys. Each argument is an integer or a flat NumPy array,
    and an integer stands for every item of a batch. A batch runs in order; one that is refused changes
    nothing. `seed` fixes the hash function, which is otherwise random.

    With `long`, a string may have up to 2^32 bits, and the batches that `get` and `entries` give hold Python
    integers and int64 lengths.

    >>> import numpy as np
    >>> table = BitDict()
    >>> table.put(np.array([5, 6, 7]), 24, np.array([50, 60, 70]), 8)
    >>> table.delete(6, 24)
    >>> len(table), table.get(5, 24), table.get(5, 3)
    (2, (50, 8), None)
    >>> data, lengths = table.get(np.array([7, 6]), 24)
    >>> data.tolist(), lengths.tolist()
    ([70, 0], [8, -1])
    >>> table = BitDict(long=True)
    >>> table.put(2**70, 100, 3, 65)
    >>> table.get(2**70, 100)
    (3, 65)
    """

    def __init__(self, *, long: bool = False, seed: int | None = None) -> None:
        super().__init__(seed)
        self._allows_long = bool(long)

    def _held(self) -> tuple[Batch, ...]:
        return self._table, *self._held_long()

    def __len__(self) -> int:
        """The number of entries."""
        with self._lock:
            return self._header(ENTRIES) + (0 if self._long is None else self._long.header(LONG_ENTRIES))

    def put(
        self,
        key: Integer | Batch,
        key_bits: Integer | Batch,
        data: Integer | Batch,
        data_bits: Integer | Batch,
    ) -> None:
        """Give the key these data, in place of any it has."""
        keys, key_lengths = checked_strings(("key", key), ("key_bits", key_bits), long=self._allows_long)
        values, lengths = checked_strings(("data", data), ("data_bits", data_bits), long=self._allows_long)
        keys, key_lengths, values, lengths = aligned(
            key=(key, keys),
            key_bits=(key_bits, key_lengths),
            data=(data, values),
            data_bits=(data_bits, lengths),
        )
        require_fit(("key", key), ("key_bits", key_bits), keys, key_lengths)
        require_fit(("data", data), ("data_bits", data_bits), values, lengths)
        self._store(keys, key_lengths, values, lengths)

    def delete(self, key: Integer | Batch, key_bits: Integer | Batch) -> None:
        """Take the key out, if it is present."""
        keys, lengths = self._keys(key, key_bits)
        self._store(keys, lengths, np.zeros(len(keys), np.uint64), np.full(len(keys), ABSENT, np.int8))

    def get(self, key: Integer | Batch, key_bits: Integer | Batch) -> Any:
        """The key's (data, length), or None. A batch gives uint64 and int8 arrays, with 0 and -1 for None."""
        data, lengths = self._keys(key, key_bits)
        if self._allows_long:
            data, lengths = self._get_long(data, lengths)
        else:
            self._query(_get, data.view(np.int64), lengths)
        if first_batch(key, key_bits) is not None:
            return data, lengths
        return None if lengths[0] == ABSENT else (data.item(), lengths.item())

    def entries(self) -> tuple[Batch, Batch, Batch, Batch]:
        """Every entry, in no set order, as four new arrays that `put` would take."""
        with self._lock:
            keys, data = np.empty((2, self._header(ENTRIES)), np.int64)
            key_bits, data_bits = np.empty((2, len(keys)), np.int8)
            self._query(_list, keys, key_bits, data, data_bits)
            short = keys.view(np.uint64), key_bits, data.view(np.uint64), data_bits
            if not self._allows_long:
                return short
            long = np.array([] if self._long is None else list(self._long.entries()), object).reshape(-1, 4)
        keys, key_bits, data, data_bits = np.concatenate([np.array(short, object), long.T], axis=1)
        return keys, key_bits.astype(np.int64), data, data_bits.astype(np.int64)

    def _keys(self, key: object, key_bits: object) -> tuple[Batch, Batch]:
        """Their values and lengths, in new arrays that are equally long."""
        keys, lengths = checked_strings(("key", key), ("key_bits", key_bits), long=self._allows_long)
        keys, lengths = aligned(key=(key, keys), key_bits=(key_bits, lengths))
        require_fit(("key", key), ("key_bits", key_bits), keys, lengths)
        return keys, lengths

    def _store(self, keys: Batch, key_bits: Batch, data: Batch, data_bits: Batch) -> None:
        """Put each entry, or delete its key if the data's length is ABSENT."""
        with self._lock:
            if self._long is None and keys.dtype.kind == data.dtype.kind == "u":
                self._update(_put, keys.view(np.int64), key_bits, data.view(np.int64), data_bits)
                return
            # A short key is in one table or the other, as its data decide.
            has_short_key = key_bits <= 64
            is_long = ~has_short_key | (data_bits > 64)
            short_data = np.where(is_long, 0, data), np.where(is_long, ABSENT, data_bits)
            self._update(_put, *_words(keys, key_bits, has_short_key), *_words(*short_data, has_short_key))
            self._store_long(keys, key_bits, data, data_bits, is_long & (data_bits != ABSENT))

    def _get_long(self, keys: Batch, key_bits: Batch) -> tuple[Batch, Batch]:
        has_short_key = key_bits <= 64
        data, lengths = np.zeros(len(keys), np.int64), np.full(len(keys), ABSENT, np.int8)
        found = _words(keys, key_bits, has_short_key)
        with self._lock:
            self._query(_get, *found)
            data[has_short_key], lengths[has_short_key] = found
            return self._completed(keys, key_bits, data.view(np.uint64), lengths, lengths == ABSENT)


def _words(values: Batch, lengths: Batch, chosen: Batch) -> tuple[Batch, Batch]:
    """The chosen strings, which are short, in new arrays of the kernels' types."""
    return values[chosen].astype(np.uint64).view(np.int64), lengths[chosen].astype(np.int8)


def vld(space: Workspace, ops: Ops) -> Iterator[str | None]:
    longest = longest_string(ops)
    table = BitDict._within(space, long=longest > 64, seed=TRACE_SEED)
    for name, run in runs(table, ops, run_length(longest)):
        match name:
            case "put":
                table.put(*string_column(run, 1), *string_column(run, 2))
                yield from [None] * len(run)
            case "delete":
                table.delete(*string_column(run, 1))
                yield from [None] * len(run)
            case "get":
                yield from as_text(*table.get(*string_column(run, 1)))
            case _:
                raise unknown_op(run[0])


@kernel
def _marked(key: int, length: int) -> tuple[int, int]:
    """The high and low words of a key with a 1 before it."""
    return (1, key) if length == 64 else (0, key | (1 << length))


@kernel
def _put(
    table: Batch, start: int, keys: Batch, key_bits: Batch, data: Batch, lengths: Batch
) -> tuple[int, int]:
    for item in range(start, len(keys)):
        if item + _LOOKAHEAD < len(keys):
            anticipate(table, *_marked(keys[item + _LOOKAHEAD], key_bits[item + _LOOKAHEAD]))
        high, low = _marked(keys[item], key_bits[item])
        stage(table, high, low, data[item], signed(lengths[item]))
        if not flush(table):
            return item, MUST_COPY
    return len(keys), DONE


@kernel
def _get(table: Batch, values: Batch, lengths: Batch) -> None:
    """Replace each key by its data."""
    for item in range(len(values)):
        if item + _LOOKAHEAD < len(values):
            anticipate(table, *_marked(values[item + _LOOKAHEAD], lengths[item + _LOOKAHEAD]))
        high, low = _marked(values[item], lengths[item])
        values[item], lengths[item] = lookup(table, high, low)


@kernel
def _list(table: Batch, keys: Batch, key_bits: Batch, data: Batch, data_bits: Batch) -> None:
    item = 0
    for home in range(DIRECTORY, DIRECTORY + (1 << table[Q])):
        position, end = span(table, home)
        while position < end:
            high, low, data[item], data_bits[item], position = decode(table, home, position)
            length = 64 if high else width_of(low) - 1
            keys[item], key_bits[item] = low if high else low ^ (1 << length), length
            item += 1
