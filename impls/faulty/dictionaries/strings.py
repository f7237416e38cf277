"""Arrays and dictionaries of bit strings, each with one fault."""

from collections.abc import Callable, Iterator
from zlib import crc32

from bitwitness.impls.faulty.support.traces import Ops
from bitwitness.model.implementation import unknown_op

_WORD_BITS = 64


def six_bit_lengths(size: int, ops: Ops) -> Iterator[str | None]:
    """Keeps a length in 6 bits, though there are 65 lengths."""
    strings: dict[int, str] = {}
    for op in ops:
        match op:
            case ["set", index, bits]:
                strings[index] = bits[: len(bits) % _WORD_BITS]
                yield None
            case ["get", index]:
                yield strings.get(index, "")
            case _:
                raise unknown_op(op)


def stale_tail(size: int, ops: Ops) -> Iterator[str | None]:
    """Leaves the tail in place when a string shrinks, and takes it to be zero when the string grows."""
    cells: dict[int, tuple[int, int]] = {}
    for op in ops:
        match op:
            case ["set", index, bits]:
                word, length = cells.get(index, (0, 0))
                tail_bits = _WORD_BITS - min(length, len(bits))
                tail = word & ((1 << tail_bits) - 1)
                cells[index] = tail | int(bits.ljust(_WORD_BITS, "0"), 2), len(bits)
                yield None
            case ["get", index]:
                word, length = cells.get(index, (0, 0))
                yield f"{word:064b}"[:length]
            case _:
                raise unknown_op(op)


def short_pool_offsets(size: int, ops: Ops) -> Iterator[str | None]:
    """Appends the strings to one pool, and keeps 14 bits of each offset."""
    pool: list[str] = []
    places: dict[int, tuple[int, int]] = {}
    for op in ops:
        match op:
            case ["set", index, bits]:
                places[index] = len(pool) % (1 << 14), len(bits)
                pool += bits
                yield None
            case ["get", index]:
                offset, length = places.get(index, (0, 0))
                yield "".join(pool[offset : offset + length])
            case _:
                raise unknown_op(op)


def _keyed(number: Callable[[str], int], ops: Ops) -> Iterator[str | None]:
    entries: dict[int, str] = {}
    for op in ops:
        match op:
            case ["put", key, data]:
                entries[number(key)] = data
                yield None
            case ["delete", key]:
                entries.pop(number(key), None)
                yield None
            case ["get", key]:
                yield entries.get(number(key))
            case _:
                raise unknown_op(op)


def integer_keys(ops: Ops) -> Iterator[str | None]:
    """Stores a key as an integer, without its length."""
    return _keyed(lambda key: int(f"0{key}", 2), ops)


def lost_length_marker(ops: Ops) -> Iterator[str | None]:
    """Marks a key's length with a leading 1, which falls off the word when the key has 64 bits."""
    return _keyed(lambda key: int(f"1{key}", 2) % (1 << _WORD_BITS), ops)


def cut_probe_chain(ops: Ops) -> Iterator[str | None]:
    """Probes linearly, and deletes without a tombstone, so later keys of the chain are lost."""
    table: list[tuple[str, str] | None] = [None] * (2 * len(ops))

    def slot_of(key: str) -> int:
        at = crc32(key.encode()) % len(table)
        while (entry := table[at]) and entry[0] != key:
            at = (at + 1) % len(table)
        return at

    for op in ops:
        match op:
            case ["put", key, data]:
                table[slot_of(key)] = key, data
                yield None
            case ["delete", key]:
                table[slot_of(key)] = None
                yield None
            case ["get", key]:
                entry = table[slot_of(key)]
                yield entry[1] if entry else None
            case _:
                raise unknown_op(op)


def revived_on_growth(ops: Ops) -> Iterator[str | None]:
    """Marks deleted entries. A table of over 256 grows by a bulk copy, which leaves the marks behind."""
    entries: dict[str, str] = {}
    deleted: set[str] = set()
    capacity = 256
    for op in ops:
        match op:
            case ["put", key, data]:
                entries[key] = data
                deleted.discard(key)
                if len(entries) > capacity:
                    capacity *= 2
                    deleted.clear()
                yield None
            case ["delete", key]:
                if key in entries:
                    deleted.add(key)
                yield None
            case ["get", key]:
                yield None if key in deleted else entries.get(key)
            case _:
                raise unknown_op(op)


def lost_on_shrinking(ops: Ops) -> Iterator[str | None]:
    """Halves a table of over 256 slots when a quarter is left, and stops copying one entry early."""
    entries: dict[str, str] = {}
    capacity = 256
    for op in ops:
        match op:
            case ["put", key, data]:
                entries[key] = data
                if len(entries) > capacity:
                    capacity *= 2
                yield None
            case ["delete", key]:
                entries.pop(key, None)
                if capacity > 256 and 4 * len(entries) < capacity:
                    capacity //= 2
                    del entries[max(entries, key=lambda kept: crc32(kept.encode()))]
                yield None
            case ["get", key]:
                yield entries.get(key)
            case _:
                raise unknown_op(op)
