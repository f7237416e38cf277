"""Arrays and dictionaries of bit strings, each with one fault."""

from collections.abc import Callable, Iterator
from typing import Any
from zlib import crc32

_WORD_BITS = 64

_Ops = list[list[Any]]


def six_bit_lengths(size: int, ops: _Ops) -> Iterator[str | None]:
    """Keeps a length in 6 bits, though there are 65 lengths."""
    strings: dict[int, str] = {}
    for name, index, *bits in ops:
        if name == "set":
            strings[index] = bits[0][: len(bits[0]) % _WORD_BITS]
        yield None if name == "set" else strings.get(index, "")


def stale_tail(size: int, ops: _Ops) -> Iterator[str | None]:
    """Leaves the tail in place when a string shrinks, and takes it to be zero when the string grows."""
    cells: dict[int, tuple[int, int]] = {}
    for name, index, *bits in ops:
        word, length = cells.get(index, (0, 0))
        if name == "set":
            tail = word & (1 << _WORD_BITS - min(length, len(bits[0]))) - 1
            cells[index] = tail | int(bits[0].ljust(_WORD_BITS, "0"), 2), len(bits[0])
        yield None if name == "set" else f"{word:064b}"[:length]


def short_pool_offsets(size: int, ops: _Ops) -> Iterator[str | None]:
    """Appends the strings to one pool, and keeps 14 bits of each offset."""
    pool: list[str] = []
    places: dict[int, tuple[int, int]] = {}
    for name, index, *bits in ops:
        if name == "set":
            places[index] = len(pool) % (1 << 14), len(bits[0])
            pool += bits[0]
        offset, length = places.get(index, (0, 0))
        yield None if name == "set" else "".join(pool[offset : offset + length])


def _keyed(number: Callable[[str], int], ops: _Ops) -> Iterator[str | None]:
    entries: dict[int, str] = {}
    for name, key, *data in ops:
        if name == "put":
            entries[number(key)] = data[0]
        elif name == "delete":
            entries.pop(number(key), None)
        yield entries.get(number(key)) if name == "get" else None


def integer_keys(ops: _Ops) -> Iterator[str | None]:
    """Stores a key as an integer, without its length."""
    return _keyed(lambda key: int(f"0{key}", 2), ops)


def lost_length_marker(ops: _Ops) -> Iterator[str | None]:
    """Marks a key's length with a leading 1, which falls off the word when the key has 64 bits."""
    return _keyed(lambda key: int(f"1{key}", 2) % (1 << _WORD_BITS), ops)


def cut_probe_chain(ops: _Ops) -> Iterator[str | None]:
    """Probes linearly, and deletes without a tombstone, so later keys of the chain are lost."""
    table: list[tuple[str, str] | None] = [None] * (2 * len(ops))
    for name, key, *data in ops:
        at = crc32(key.encode()) % len(table)
        while (entry := table[at]) and entry[0] != key:
            at = (at + 1) % len(table)
        if name != "get":
            table[at] = (key, data[0]) if name == "put" else None
        yield entry[1] if entry and name == "get" else None


def revived_on_growth(ops: _Ops) -> Iterator[str | None]:
    """Marks deleted entries. A table of over 256 grows by a bulk copy, which leaves the marks behind."""
    entries: dict[str, str] = {}
    deleted: set[str] = set()
    capacity = 256
    for name, key, *data in ops:
        if name == "put":
            entries[key] = data[0]
            deleted.discard(key)
        elif name == "delete" and key in entries:
            deleted.add(key)
        if len(entries) > capacity:
            capacity *= 2
            deleted.clear()
        yield entries.get(key) if name == "get" and key not in deleted else None


def lost_on_shrinking(ops: _Ops) -> Iterator[str | None]:
    """Halves a table of over 256 slots when a quarter is left, and stops copying one entry early."""
    entries: dict[str, str] = {}
    capacity = 256
    for name, key, *data in ops:
        if name == "put":
            entries[key] = data[0]
            capacity <<= len(entries) > capacity
        elif name == "delete":
            entries.pop(key, None)
            if capacity > 256 and 4 * len(entries) < capacity:
                capacity //= 2
                del entries[max(entries, key=lambda kept: crc32(kept.encode()))]
        yield entries.get(key) if name == "get" else None
