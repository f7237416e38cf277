"""A dictionary of bit strings that holds a million 24-bit keys with 8-bit data in under 48 bits an entry.

Source: Blandford and Blelloch, sections 4.1 and 4.2.
Time: get O(1) expected; put and delete O(1) expected amortised.
Space: at most 2.75·(m + 3n - n·log2(n) + 43n) + 6900 bits for n entries of m bits in all. That counts both
tables during a copy; between ops it is at most 6/11 of it, apart from the constant.

Layout: a key is the integer with a 1 before its bits, in the table of buckets.py.

Departures: there is a bucket for every 4 to 16 entries, not for each. Buckets of any length lie in one
arena, in place of a variable-bit-length array with overflow arrays. Lengths are 7-bit fields, not gamma
codes, and h0 is multiply-add-shift. Lookups take expected, not worst-case, constant time.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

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
from bitwitness.impls.packed.dictionaries.table import DONE, MUST_COPY, TRACE_SEED, Table
from bitwitness.impls.packed.support.batches import (
    ABSENT,
    MAX_WORD,
    Batch,
    Integer,
    aligned,
    checked,
    first_batch,
    require_fit,
)
from bitwitness.impls.packed.support.traces import Ops, as_text, runs, string_column
from bitwitness.impls.packed.support.words import kernel, signed
from bitwitness.model.implementation import unknown_op
from bitwitness.model.workspace import Workspace

_LOOKAHEAD = 4


class BitDict(Table):
    """A dictionary whose keys and data are strings of 0 to 64 bits, each given as a value and a length.

    So 1 in one bit and 1 in two bits are different keys. Each argument is an integer or a flat NumPy array,
    and an integer stands for every item of a batch. A batch runs in order; one that is refused changes
    nothing. `seed` fixes the hash function, which is otherwise random.

    >>> import numpy as np
    >>> table = BitDict()
    >>> table.put(np.array([5, 6, 7]), 24, np.array([50, 60, 70]), 8)
    >>> table.delete(6, 24)
    >>> len(table), table.get(5, 24), table.get(5, 3)
    (2, (50, 8), None)
    >>> data, lengths = table.get(np.array([7, 6]), 24)
    >>> data.tolist(), lengths.tolist()
    ([70, 0], [8, -1])
    """

    def __init__(self, *, seed: int | None = None) -> None:
        super().__init__(seed)

    def __len__(self) -> int:
        """The number of entries."""
        return self._header(ENTRIES)

    def put(
        self,
        key: Integer | Batch,
        key_bits: Integer | Batch,
        data: Integer | Batch,
        data_bits: Integer | Batch,
    ) -> None:
        """Give the key these data, in place of any it has."""
        self._update(_put, *_strings(key=(key, key_bits), data=(data, data_bits)))

    def delete(self, key: Integer | Batch, key_bits: Integer | Batch) -> None:
        """Take the key out, if it is present."""
        keys, lengths = _strings(key=(key, key_bits))
        self._update(_put, keys, lengths, keys, np.full(len(keys), ABSENT, np.int8))

    def get(self, key: Integer | Batch, key_bits: Integer | Batch) -> Any:
        """The key's (data, length), or None. A batch gives uint64 and int8 arrays, with 0 and -1 for None."""
        data, lengths = _strings(key=(key, key_bits))
        self._query(_get, data, lengths)
        if first_batch(key, key_bits) is not None:
            return data.view(np.uint64), lengths
        return None if lengths[0] == ABSENT else (data.item() & MAX_WORD, lengths.item())

    def entries(self) -> tuple[Batch, Batch, Batch, Batch]:
        """Every entry, in no set order, as four new arrays that `put` would take."""
        with self._lock:
            keys, data = np.empty((2, len(self)), np.int64)
            key_bits, data_bits = np.empty((2, len(self)), np.int8)
            self._query(_list, keys, key_bits, data, data_bits)
        return keys.view(np.uint64), key_bits, data.view(np.uint64), data_bits


def _strings(**given: tuple[object, object]) -> list[Batch]:
    """Each named string's values (as int64) and lengths, in new arrays that are equally long."""
    columns = {}
    for name, (value, length) in given.items():
        columns[name] = value, checked(value, name, 0, MAX_WORD, np.uint64).view(np.int64)
        columns[f"{name}_bits"] = length, checked(length, f"{name}_bits", 0, 64, np.int8)
    batches = aligned(**columns)
    for place, (name, (value, length)) in enumerate(given.items()):
        values, lengths = batches[2 * place].view(np.uint64), batches[2 * place + 1]
        require_fit((name, value), (f"{name}_bits", length), values, lengths)
    return batches


def vld(space: Workspace, ops: Ops) -> Iterator[str | None]:
    table = BitDict._within(space, seed=TRACE_SEED)
    for name, run in runs(table, ops):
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
