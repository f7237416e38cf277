"""The kernels of a quotienting hash table: keys are integers below 2^96, and data are 0 to 64 bits.

A table is one int64 array: a header, a directory of 2^q words, and an arena. With g = key >> q, a key
belongs to bucket (key mod 2^q) xor h0(g), so only g is stored. A directory word has the bucket's first word
above its length in bits. A bucket is its entries back to back, from the low bit of each word up:

    7 bits: g's width | 7 bits: the data's length | g | the data

A bucket that needs another word moves to the top of the arena, and copying the table closes the gaps.

Kernels cannot take from the ledger. So an op reads what it needs, queues up to four writes to different
keys with `stage`, and calls `flush`. If that fails, the caller copies the table and flushes again.

Every value is an int64. Constant arguments go through `signed`, or Numba would compile a version for each.
"""

from bitwitness.impls.packed.support.batches import ABSENT, Batch
from bitwitness.impls.packed.support.words import kernel, leading_zeros, prefetch, signed, unsigned

# The header. ITEMS is the owner's own count. A queued write is four words: high, low, data and length.
Q, ENTRIES, ENTRY_BITS, TOP, ITEMS, QUEUED, HASH, QUEUE, DIRECTORY = 0, 1, 2, 3, 4, 5, 6, 10, 26

LEAST_LOAD, MOST_LOAD = 4, 16
MAX_WORDS = 1 << 33

_LENGTHS = 14
_START_SHIFT = 30
_SIZE_MASK = (1 << _START_SHIFT) - 1
_HALF = (1 << 32) - 1
# A read or write touches two words, even one of no bits at the very end.
_PADDING = 2


def words_for(q: int, entry_bits: int) -> int:
    """A new table's length: a quarter to spare, a word for each bucket's ragged end, and one more entry."""
    return DIRECTORY + (2 << q) + ((5 * entry_bits) >> 8) + 8


@kernel
def width_of(value: int) -> int:
    return 64 - leading_zeros(value)


@kernel
def _mask(width: int) -> int:
    return (1 << width) - 1 if width < 64 else -1


@kernel
def _read(table: Batch, position: int, width: int) -> int:
    index, shift = position >> 6, position & 63
    low = signed(unsigned(table[unsigned(index)]) >> shift)
    return int((low | ((table[unsigned(index + 1)] << 1) << (63 - shift))) & _mask(width))


@kernel
def _write(table: Batch, position: int, width: int, value: int) -> None:
    change = _read(table, position, width) ^ value
    index, shift = position >> 6, position & 63
    table[unsigned(index)] ^= change << shift
    table[unsigned(index + 1)] ^= signed((unsigned(change) >> 1) >> (63 - shift))


@kernel
def _scatter(table: Batch, high: int, low: int) -> int:
    """h0: multiply-add-shift on three 32-bit parts is pairwise independent, and stays so under a bijection.

    The bijection breaks up the arithmetic progressions that some seeds would make of regular keys.
    """
    total = table[HASH] + table[HASH + 1] * (low & _HALF) + table[HASH + 2] * ((low >> 32) & _HALF)
    value = ((total + table[HASH + 3] * high) >> 32) & _HALF
    return int((((value ^ (value >> 15)) * 0x2C1B3C6D) & _HALF) >> (32 - table[Q]))


@kernel
def _split(table: Batch, high: int, low: int) -> tuple[int, int, int, int]:
    """A key's directory word, and its quotient: the high and low words, and the width."""
    q = table[Q]
    upper, lower = high >> q, signed(unsigned(low) >> q) | ((high << 1) << (63 - q))
    bucket = (low & ((1 << q) - 1)) ^ _scatter(table, upper, lower)
    return DIRECTORY + bucket, upper, lower, 64 + width_of(upper) if upper else width_of(lower)


@kernel
def span(table: Batch, home: int) -> tuple[int, int]:
    """The bit positions where the bucket of directory word `home` starts and ends."""
    word = table[unsigned(home)]
    start = (word >> _START_SHIFT) << 6
    return start, start + (word & _SIZE_MASK)


@kernel
def anticipate(table: Batch, high: int, low: int) -> None:
    """Start loading a key's bucket into the cache."""
    start, end = span(table, _split(table, high, low)[0])
    prefetch(table, start >> 6)
    prefetch(table, end >> 6)


@kernel
def _find(table: Batch, home: int, upper: int, lower: int, width: int) -> tuple[int, int]:
    """The position of a quotient's entry and the length of its data, or the bucket's end and ABSENT."""
    position, end = span(table, home)
    wanted, compared = width | (lower << _LENGTHS), 127 | (_mask(width) << _LENGTHS)
    while position < end:
        window = _read(table, position, signed(64))
        length = (window >> 7) & 127
        if window & compared == wanted and (
            width <= 64 - _LENGTHS
            or (
                _read(table, position + _LENGTHS, width) == lower
                and (width <= 64 or _read(table, position + _LENGTHS + 64, width - 64) == upper)
            )
        ):
            return position, length
        position += _LENGTHS + (window & 127) + length
    return end, ABSENT


@kernel
def lookup(table: Batch, high: int, low: int) -> tuple[int, int]:
    """A key's data and their length, or 0 and ABSENT. Queued writes are not seen."""
    home, upper, lower, width = _split(table, high, low)
    position, length = _find(table, home, upper, lower, width)
    if length == ABSENT:
        return 0, ABSENT
    return _read(table, position + _LENGTHS + width, length), length


@kernel
def _encode(table: Batch, position: int, upper: int, lower: int, width: int, data: int, length: int) -> None:
    _write(table, position, signed(_LENGTHS), width | (length << 7))
    _write(table, position + _LENGTHS, width, lower)
    if width > 64:
        _write(table, position + _LENGTHS + 64, width - 64, upper)
    _write(table, position + _LENGTHS + width, length, data)


@kernel
def decode(table: Batch, home: int, position: int) -> tuple[int, int, int, int, int]:
    """An entry's whole key (high, low), its data and their length, and the next entry's position."""
    lengths = _read(table, position, signed(_LENGTHS))
    width, length, q = lengths & 127, lengths >> 7, table[Q]
    position += _LENGTHS
    lower = _read(table, position, width)
    upper = _read(table, position + 64, width - 64) if width > 64 else 0
    high = (upper << q) | signed((unsigned(lower) >> 1) >> (63 - q))
    low = (lower << q) | ((home - DIRECTORY) ^ _scatter(table, upper, lower))
    return high, low, _read(table, position + width, length), length, position + width + length


@kernel
def _store(table: Batch, high: int, low: int, data: int, length: int) -> bool:
    """Put, or delete if the length is ABSENT. Without room, change nothing and return False."""
    home, upper, lower, width = _split(table, high, low)
    position, old_length = _find(table, home, upper, lower, width)
    old = 0 if old_length == ABSENT else _LENGTHS + width + old_length
    new = 0 if length == ABSENT else _LENGTHS + width + length
    if old != new:
        start, end = span(table, home)
        first, size = start >> 6, end - start + new - old
        had, needs = (end - start + 63) >> 6, (size + 63) >> 6
        if needs > had:
            target = first if first + had == table[TOP] else table[TOP]
            if target + needs + _PADDING > len(table):
                return False
            for word in range(had):
                table[unsigned(target + word)] = table[unsigned(first + word)]
            moved = (target - first) << 6
            first, position, end, table[TOP] = target, position + moved, end + moved, target + needs
        while position + old < end:
            step = min(64, end - old - position)
            _write(table, position, step, _read(table, position + old, step))
            position += step
        table[home] = (first << _START_SHIFT) | size
        table[ENTRIES] += (new > 0) - (old > 0)
        table[ENTRY_BITS] += new - old
    if new:
        _encode(table, position, upper, lower, width, data, length)
    return True


@kernel
def stage(table: Batch, high: int, low: int, data: int, length: int) -> None:
    """Queue a put, or a delete if the length is ABSENT."""
    at = QUEUE + 4 * table[QUEUED]
    table[at], table[at + 1], table[at + 2], table[at + 3] = high, low, data, length
    table[QUEUED] += 1


@kernel
def flush(table: Batch) -> bool:
    """Do the queued writes, last first. False if the table must be copied: it is full, or the wrong size."""
    while table[QUEUED]:
        at = QUEUE + 4 * (table[QUEUED] - 1)
        if not _store(table, table[at], table[at + 1], table[at + 2], table[at + 3]):
            return False
        table[QUEUED] -= 1
    q, entries = table[Q], table[ENTRIES]
    if entries > MOST_LOAD << q or (q > 0 and entries < LEAST_LOAD << q):
        return False
    return bool(len(table) <= DIRECTORY + (2 << q) + ((3 * table[ENTRY_BITS]) >> 7) + 12)


@kernel
def compact(old: Batch, new: Batch) -> None:
    """Copy the buckets without gaps. The next write's bucket goes last, where it can grow in place."""
    count, last = 1 << old[Q], 0
    if old[QUEUED]:
        at = QUEUE + 4 * (old[QUEUED] - 1)
        last = _split(old, old[at], old[at + 1])[0] - DIRECTORY
    top = DIRECTORY + count
    for step in range(count):
        home = DIRECTORY + ((last + 1 + step) & (count - 1))
        start, end = span(old, home)
        new[home] = (top << _START_SHIFT) | (end - start)
        for word in range(start >> 6, (end + 63) >> 6):
            new[unsigned(top)] = old[unsigned(word)]
            top += 1
    new[TOP] = top


@kernel
def rehash(old: Batch, new: Batch) -> None:
    """Move every entry to a table with another q: one pass measures the buckets, and one fills them."""
    for filling in range(2):
        for source in range(DIRECTORY, DIRECTORY + (1 << old[Q])):
            position, end = span(old, source)
            while position < end:
                high, low, data, length, position = decode(old, source, position)
                home, upper, lower, width = _split(new, high, low)
                if filling:
                    _encode(new, span(new, home)[1], upper, lower, width, data, length)
                new[home] += _LENGTHS + width + length
        if not filling:
            new[TOP], new[ENTRY_BITS] = DIRECTORY + (1 << new[Q]), 0
            for home in range(DIRECTORY, new[TOP]):
                size = new[home]
                new[home] = new[TOP] << _START_SHIFT
                new[TOP] += (size + 63) >> 6
                new[ENTRY_BITS] += size
