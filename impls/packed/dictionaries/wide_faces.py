"""The kernels of a mesh of four or more dimensions, whose faces are too long for records.py.

A face is an entry of string_table.py. Its key is its least vertex, and then the gaps up to each next one at
the width of the widest, which the key's length tells. Its data are its two opposite vertices, each plus 1 so
that 0 means none. A lone one is the second, and of two the greater is. The key is built in `face`.
"""

from bitwitness.impls.packed.dictionaries.buckets import width_of
from bitwitness.impls.packed.dictionaries.fields import write
from bitwitness.impls.packed.dictionaries.string_table import (
    ITEMS,
    add,
    field,
    has_room,
    record_bits,
    remove,
    seek,
    well_sized,
)
from bitwitness.impls.packed.dictionaries.table import DONE, MUST_COPY
from bitwitness.impls.packed.support.batches import ABSENT, Batch
from bitwitness.impls.packed.support.words import WordArray, kernel, signed, unsigned


def face_words(dimension: int, label_bits: int) -> int:
    """Room for a key, its data and a spare word."""
    return (dimension + 2) * (label_bits + 1) // 64 + 2


@kernel
def _write_key(face: WordArray, label_bits: int, rows: Batch, item: int, omitted: int) -> int:
    """The key of a row without one column, or with all if `omitted` is past the end. Gives its length."""
    first = 1 if omitted == 0 else 0
    width = 0
    for writing in range(2):
        previous, gaps, length = rows[item, first], 0, label_bits
        for column in range(first + 1, rows.shape[1]):
            if column != omitted:
                gap, previous = rows[item, column] - previous, rows[item, column]
                gaps |= gap
                if writing:
                    write(face, length, width, unsigned(gap))
                length += width
        width = width_of(gaps)
    write(face, signed(0), label_bits, unsigned(rows[item, first]))
    return length


@kernel
def _opposite(words: WordArray, data: int, half: int) -> tuple[int, int]:
    both = field(words, data, 2 * half) if data else 0
    return both >> half, both & ((1 << half) - 1)


@kernel
def change_faces(
    words: WordArray, start: int, face: WordArray, label_bits: int, rows: Batch, adding: bool
) -> tuple[int, int]:
    """One pass checks a simplex and a second writes it. A refusal is 1 + the column opposite a full face."""
    half = label_bits + 1
    for item in range(start, len(rows)):
        wanted, changes = 0, True
        for writing in range(2):
            for omitted in range(rows.shape[1]):
                key_bits = _write_key(face, label_bits, rows, item, omitted)
                link, data, _ = seek(words, face, signed(0), key_bits)
                first, second = _opposite(words, data, half)
                apex = rows[item, omitted] + 1
                if not writing:
                    # All faces of a simplex agree on whether it is present.
                    changes = (apex in (first, second)) != adding
                    if not (changes and adding):
                        break
                    if first:
                        return item, 1 + omitted
                    wanted += 0 if data else record_bits(key_bits, 2 * half)
                elif not data:
                    write(face, key_bits, 2 * half, unsigned(apex))
                    add(words, link, face, signed(0), key_bits, 2 * half)
                elif adding:
                    both = (second << half) | apex if second < apex else (apex << half) | second
                    write(words, data, 2 * half, unsigned(both))
                elif first:
                    write(words, data, 2 * half, unsigned(first ^ second ^ apex))
                else:
                    remove(words, link, key_bits, 2 * half)
            if not changes:
                break
            if not writing and not has_room(words, wanted):
                return item, MUST_COPY
        if changes:
            words[ITEMS] = signed(words[ITEMS]) + (1 if adding else -1)
            if not well_sized(words):
                return item + 1, MUST_COPY
    return len(rows), DONE


@kernel
def find_faces(words: WordArray, face: WordArray, label_bits: int, rows: Batch, opposite: Batch) -> None:
    for item in range(len(rows)):
        key_bits = _write_key(face, label_bits, rows, item, rows.shape[1])
        first, second = _opposite(words, seek(words, face, signed(0), key_bits)[1], label_bits + 1)
        opposite[item, 0], opposite[item, 1] = (first - 1, second - 1) if first else (second - 1, ABSENT)
