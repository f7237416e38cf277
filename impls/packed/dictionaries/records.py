"""What the three applications share: records of two numbers, filed under a label and a tag.

The key is the tag above the label's `label_bits` bits, so quotienting takes away most of the label. The data
are the two numbers at the width of the wider, which the stored length then tells; an odd length means that
the first is 0 and left out. A label near another is written as the `offset` between them, and 0, the offset
from a label to itself, means none.
"""

from bitwitness.impls.packed.dictionaries.buckets import ITEMS, lookup, stage, width_of
from bitwitness.impls.packed.dictionaries.table import Table
from bitwitness.impls.packed.support.batches import ABSENT, Batch, checked, integer
from bitwitness.impls.packed.support.words import kernel, signed
from bitwitness.model.problems.succinct import MAX_SIZE


class Records(Table):
    """A table about the labels from 0 to `size` - 1."""

    def __init__(self, size: object, seed: object) -> None:
        self._size = integer(size, "size", 0, MAX_SIZE)
        self._label_bits = max(self._size - 1, 1).bit_length()
        super().__init__(seed)

    def _labels(self, given: object, name: str) -> tuple[object, Batch]:
        return given, checked(given, name, 0, self._size - 1)

    def __len__(self) -> int:
        return self._header(ITEMS)


@kernel
def offset(origin: int, label: int) -> int:
    """The difference, with its sign in the lowest bit."""
    difference = label - origin
    return (difference << 1) ^ (difference >> 63)


@kernel
def reached(origin: int, code: int) -> int:
    """The label at an offset."""
    return origin + ((code >> 1) ^ -(code & 1))


@kernel
def fetch(table: Batch, label_bits: int, label: int, tag: int) -> tuple[bool, int, int]:
    """Whether there is such a record, and its two numbers, or zeros."""
    data, length = lookup(table, tag >> (64 - label_bits), (tag << label_bits) | label)
    half = 32 if length & 1 else length >> 1
    return length != ABSENT, data >> half, data & ((1 << half) - 1)


@kernel
def file(table: Batch, label_bits: int, label: int, tag: int, first: int, second: int) -> None:
    """Queue a record of two numbers below 2^31."""
    half = width_of(first | second)
    length = 2 * half if first else half | 1
    stage(table, tag >> (64 - label_bits), (tag << label_bits) | label, (first << half) | second, length)


@kernel
def discard(table: Batch, label_bits: int, label: int, tag: int) -> None:
    stage(table, tag >> (64 - label_bits), (tag << label_bits) | label, signed(0), signed(ABSENT))
