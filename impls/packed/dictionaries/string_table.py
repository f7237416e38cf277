"""A hash table whose keys and data are bit strings of any length, for what outgrows buckets.py.

Time: O(1) expected for each word of the key and the data; amortised for an update.
Space: `bounds.string_table_bits`.

Layout: one array of a header, a directory of 40-bit links, and records at any bit position (fields.py):

    40 bits: the next record of its bucket, or 0 | the key's length | the data's length | the key | the data

A length is 6 bits for its width, and then itself. A new record goes to the top, so an update never moves
another string, however long. Copying the table closes the gaps and resizes the directory.

A key is hashed as a polynomial modulo 2^31 - 1 in its 30-bit pieces, and that by multiply-shift.
"""

from collections.abc import Callable, Iterator
from typing import Any, TypeAlias

import numpy as np

from bitwitness.impls.packed.dictionaries.buckets import width_of
from bitwitness.impls.packed.dictionaries.fields import low_bits, window, write
from bitwitness.impls.packed.dictionaries.table import DONE, MUST_COPY, hash_parameters
from bitwitness.impls.packed.support.batches import ABSENT, Batch
from bitwitness.impls.packed.support.structure import Mutable
from bitwitness.impls.packed.support.words import ONE, ZERO, WordArray, kernel, signed, unsigned

Column: TypeAlias = list[int]

# The header. LIVE is the bits of the records in use, WANTED the room that an update lacked, and ITEMS the
# owner's own count.
TOP, LIVE, ENTRIES, BUCKETS, WANTED, ITEMS, _POINT, _MULTIPLIER, _HEADER = range(9)

_LINK, _WIDTH = 40, 6
_PRIME, _PIECE = (1 << 31) - 1, 30
_SPARE = 1024
_MAX_BITS = 1 << 38


class StringTable(Mutable):
    """A string is a Python integer and its length. The owner's lock must be held throughout each call."""

    def __init__(self, seed: int | None) -> None:
        super().__init__()
        self._words = self._new_words(1, 0)
        point, multiplier = hash_parameters(seed)[:2].view(np.uint64).tolist()
        self._words[_POINT], self._words[_MULTIPLIER] = point % (1 << _PIECE), multiplier | 1

    def _held(self) -> tuple[Batch, ...]:
        return (self._words,)

    def header(self, field: int) -> int:
        return int(self._words[field])

    def store(self, keys: Column, key_bits: Column, data: Column, data_bits: Column) -> None:
        """Put each entry in turn, or delete its key if the data's length is ABSENT."""
        batch = self._staged(keys, key_bits, data, data_bits)
        self.update(_store_each, batch)
        self._give_back(batch)

    def look_up(self, keys: Column, key_bits: Column) -> list[tuple[int, int]]:
        """Each key's data and their length, or 0 and ABSENT."""
        batch = self._staged(keys, key_bits, [0] * len(keys), [0] * len(keys))
        found = self._strings(batch[: _find_each(self._words, batch)])
        self._give_back(batch)
        return found

    def entries(self) -> Iterator[tuple[int, int, int, int]]:
        places = np.empty(4 * self.header(ENTRIES), np.uint64)
        _list(self._words, places)
        strings = self._strings(places)
        return (key + data for key, data in zip(strings[::2], strings[1::2], strict=True))

    def query(self, run: Callable[..., None], *arguments: Any) -> None:
        run(self._words, *arguments)

    def update(self, run: Callable[..., tuple[int, int]], *arguments: Any) -> tuple[int, int]:
        """Take `run(words, start, *arguments)` to its end or to a refusal. It tells where to resume."""
        at, verdict = run(self._words, 0, *arguments)
        while verdict == MUST_COPY:
            old, live = self._words, self.header(LIVE)
            new = self._new_words(_buckets_for(self.header(ENTRIES), live), live + self.header(WANTED))
            _copy(old, new)
            self._words = new
            self._give_back(old)
            del old, new
            at, verdict = run(self._words, at, *arguments)
        return at, verdict

    def _new_words(self, buckets: int, record_bits: int) -> WordArray:
        top = 64 * _HEADER + _LINK * buckets
        bits = top + record_bits + record_bits // 4 + _SPARE
        if bits > _MAX_BITS:
            raise MemoryError("a table of long strings is limited to 32 GiB")
        words = self._take("long strings", bits >> 6)
        words[TOP], words[BUCKETS] = top, buckets
        return words

    def _staged(self, keys: Column, key_bits: Column, data: Column, data_bits: Column) -> WordArray:
        """For each entry a word for each length, and then the key and the data, filled up to a word."""
        sizes = [
            2 + (first + max(second, 0) + 63) // 64 for first, second in zip(key_bits, data_bits, strict=True)
        ]
        batch = self._take("batch", sum(sizes) + 2)
        raw, end = batch.view(np.uint8).data, 0
        for key, first, value, second, size in zip(keys, key_bits, data, data_bits, sizes, strict=True):
            entry = (((value << first) | key) << 128) | ((second + 1) << 64) | first
            start, end = end, end + 8 * size
            raw[start:end] = entry.to_bytes(8 * size, "little")
        return batch

    def _strings(self, places: WordArray) -> list[tuple[int, int]]:
        """The strings at these pairs of a position and a length. Position 0 stands for none."""
        raw = self._words.view(np.uint8).data
        strings = []
        for at, bits in zip(places[::2].tolist(), places[1::2].tolist(), strict=True):
            covering = int.from_bytes(raw[at >> 3 : (at + bits + 7) >> 3], "little")
            strings.append(((covering >> (at & 7)) & ((1 << bits) - 1), bits if at else ABSENT))
        return strings


@kernel
def _buckets_for(entries: int, live: int) -> int:
    """With more for long records, new entries cannot force a copy before they have paid for it."""
    return 1 + (entries if entries > live >> 10 else live >> 10)


@kernel
def well_sized(words: WordArray) -> bool:
    """Whether the chains are short, and the array is at most half as large again as its contents need."""
    entries, live = signed(words[ENTRIES]), signed(words[LIVE])
    needed = live + _LINK * _buckets_for(entries, live)
    most = 64 * _HEADER + needed + (needed >> 1) + 2 * _SPARE
    return entries <= 2 * signed(words[BUCKETS]) + 8 and 64 * len(words) <= most


@kernel
def record_bits(key_bits: int, data_bits: int) -> int:
    return _LINK + 2 * _WIDTH + width_of(key_bits) + width_of(data_bits) + key_bits + data_bits


@kernel
def has_room(words: WordArray, bits: int) -> bool:
    """If not, the next copy makes it. Two words at the end stay spare."""
    fits = signed(words[TOP]) + bits <= 64 * (len(words) - 2)
    words[WANTED] = 0 if fits else bits
    return fits


@kernel
def field(words: WordArray, position: int, width: int) -> int:
    """A number of under 64 bits."""
    return signed(window(words, position) & ((ONE << width) - ONE))


@kernel
def _parts(words: WordArray, record: int) -> tuple[int, int, int]:
    """Where a record's key starts, its length, and that of the data after it."""
    at = record + _LINK
    key_width = field(words, at, signed(_WIDTH))
    key_bits = field(words, at + _WIDTH, key_width)
    at += _WIDTH + key_width
    data_width = field(words, at, signed(_WIDTH))
    return at + _WIDTH + data_width, key_bits, field(words, at + _WIDTH, data_width)


@kernel
def _bucket(words: WordArray, source: WordArray, start: int, length: int) -> int:
    """The position in the directory of the link for the key at `start` in `source`."""
    value, point = (length & _PRIME) + 1, signed(words[_POINT])
    for done in range(0, length, _PIECE):
        left = length - done
        value = value * point + field(source, start + done, left if left < _PIECE else _PIECE)
        value = (value & _PRIME) + (value >> 31)
    scattered = unsigned(unsigned(value) * words[_MULTIPLIER]) >> 32
    return 64 * _HEADER + _LINK * signed((scattered * words[BUCKETS]) >> 32)


@kernel
def seek(words: WordArray, source: WordArray, start: int, length: int) -> tuple[int, int, int]:
    """The link to a key's record, where its data start and their length; or a link, 0 and ABSENT."""
    link = _bucket(words, source, start, length)
    record = field(words, link, signed(_LINK))
    while record:
        at, key_bits, data_bits = _parts(words, record)
        done = 0
        while key_bits == length and done < length:
            if (window(words, at + done) ^ window(source, start + done)) & low_bits(length - done):
                break
            done += 64
        if key_bits == length and done >= length:
            return link, at + length, data_bits
        link, record = record, field(words, record, signed(_LINK))
    return link, 0, ABSENT


@kernel
def _transfer(source: WordArray, start: int, words: WordArray, position: int, length: int) -> None:
    for done in range(0, length, 64):
        width = length - done if length - done < 64 else 64
        write(words, position + done, width, window(source, start + done) & low_bits(width))


@kernel
def add(words: WordArray, link: int, source: WordArray, start: int, key_bits: int, data_bits: int) -> None:
    """Put a record at a link of its bucket. In `source` the data follow the key. There must be room."""
    record = signed(words[TOP])
    write(words, record, signed(_LINK), unsigned(field(words, link, signed(_LINK))))
    write(words, link, signed(_LINK), unsigned(record))
    at = record + _LINK
    for length in (key_bits, data_bits):
        width = width_of(length)
        write(words, at, _WIDTH + width, unsigned((length << _WIDTH) | width))
        at += _WIDTH + width
    _transfer(source, start, words, at, key_bits + data_bits)
    size = unsigned(at + key_bits + data_bits - record)
    words[TOP] += size
    words[LIVE] += size
    words[ENTRIES] += ONE


@kernel
def remove(words: WordArray, link: int, key_bits: int, data_bits: int) -> None:
    record = field(words, link, signed(_LINK))
    write(words, link, signed(_LINK), unsigned(field(words, record, signed(_LINK))))
    words[LIVE] -= unsigned(record_bits(key_bits, data_bits))
    words[ENTRIES] -= ONE


@kernel
def _copy(old: WordArray, new: WordArray) -> None:
    for kept in range(ITEMS, _HEADER):
        new[kept] = old[kept]
    for bucket in range(signed(old[BUCKETS])):
        record = field(old, 64 * _HEADER + _LINK * bucket, signed(_LINK))
        while record:
            at, key_bits, data_bits = _parts(old, record)
            add(new, _bucket(new, old, at, key_bits), old, at, key_bits, data_bits)
            record = field(old, record, signed(_LINK))


@kernel
def _store_each(words: WordArray, at: int, batch: WordArray) -> tuple[int, int]:
    while at < len(batch) - 2:
        key_bits, data_bits, start = signed(batch[at]), signed(batch[at + 1]) - 1, 64 * (at + 2)
        link, old_data, old_bits = seek(words, batch, start, key_bits)
        if data_bits == old_bits:
            _transfer(batch, start + key_bits, words, old_data, data_bits)
        else:
            if data_bits != ABSENT and not has_room(words, record_bits(key_bits, data_bits)):
                return at, MUST_COPY
            if old_bits != ABSENT:
                remove(words, link, key_bits, old_bits)
            if data_bits != ABSENT:
                add(words, link, batch, start, key_bits, data_bits)
        at += 2 + ((key_bits + (0 if data_bits == ABSENT else data_bits) + 63) >> 6)
        if not well_sized(words):
            return at, MUST_COPY
    return at, DONE


@kernel
def _find_each(words: WordArray, batch: WordArray) -> int:
    """Fill the batch from its front with the position and length of each key's data. Gives how far."""
    at = filled = 0
    while at < len(batch) - 2:
        key_bits = signed(batch[at])
        _, position, length = seek(words, batch, 64 * (at + 2), key_bits)
        batch[filled], batch[filled + 1] = position, unsigned(length) if position else ZERO
        at, filled = at + 2 + ((key_bits + 63) >> 6), filled + 2
    return filled


@kernel
def _list(words: WordArray, places: WordArray) -> None:
    """Write the position and length of each key, and then those of its data."""
    filled = 0
    for bucket in range(signed(words[BUCKETS])):
        record = field(words, 64 * _HEADER + _LINK * bucket, signed(_LINK))
        while record:
            at, key_bits, data_bits = _parts(words, record)
            places[filled], places[filled + 1] = at, key_bits
            places[filled + 2], places[filled + 3] = at + key_bits, data_bits
            record, filled = field(words, record, signed(_LINK)), filled + 4
