"""An array of n digits in any base, within 3.125% of n·log2(base) bits, plus at most 1,982.

Source: folklore; several digits are one number in a bit field.
Time: O(1) for each 64 bits of a digit.
Space: at most n·(log2(base) + 1/K) + 1982 bits, where K = max(1, ⌊64 / log2(base)⌋) digits fit in a word.
Exactly: ⌈n/k⌉ fields of w bits, rounded up to whole words, and k words of powers. The share lost is 0 for
a power of two, 0.08% for base 3 and 0.34% for base 10. It peaks just above 2^32, and is under 1/64 past 2^64.

Layout: a field holds k digits as one number below base^k, in w = ⌈k·log2(base)⌉ bits, where k ≤ K makes
w/k least. Digit i has weight base^(i % k) in field i // k. Fields follow one another across words, least
significant bit first. A digit that has a field to itself moves in 64-bit limbs, with no division.

Departures: this is not the array of Dodis, Pătraşcu and Thorup (Hagerup's Lemma 3.1), which loses
no fixed share.
"""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any, overload

import numpy as np

from bitwitness.impls.packed.support.batches import (
    Batch,
    Integer,
    aligned,
    checked,
    integer,
    require_batch_index,
    shaped_like,
)
from bitwitness.impls.packed.support.structure import Mutable
from bitwitness.impls.packed.support.traces import TRACE_BATCH, Ops, replay
from bitwitness.impls.packed.support.words import ONE, ZERO, WordArray, kernel, signed, unsigned
from bitwitness.model.errors import InputError
from bitwitness.model.problems.succinct import MAX_ARRAY_BITS, MAX_SIZE
from bitwitness.model.workspace import Workspace


class BaseArray(Mutable):
    """`size` digits from 0 to `base` - 1, all 0 at first. The limits are 2^30 digits and 2^33 bits.

    `get` and `set` take integers, or flat NumPy arrays of them. A batch of digits comes back as
    uint64, or as Python integers in an object array if the base exceeds 2^64.

    >>> import numpy as np
    >>> colours = BaseArray(1_000_000, 3)
    >>> colours.set(np.array([7, 8]), np.array([2, 1]))
    >>> colours.get(7), colours.get(np.array([8, 9])).tolist(), colours.memory_bits
    (2, [1, 0], 1588096)
    >>> wide = BaseArray(2, 10**30)
    >>> wide.set(1, 10**29)
    >>> wide.get(1) == 10**29
    True
    """

    def __init__(self, size: int, base: int) -> None:
        super().__init__()
        size, base = integer(size, "size", 0, MAX_SIZE), integer(base, "base", 2)
        self._size, self._largest = size, base - 1
        if size * self._largest.bit_length() > MAX_ARRAY_BITS:
            raise InputError(f"size and base ask for more than {MAX_ARRAY_BITS:,} bits")
        digits, self._width = _best_field(base)
        self._limbs = -(-self._width >> 6)
        fields = -(-size // digits)
        self._words = self._take("fields", -((-fields * self._width) >> 6))
        self._powers = self._take("powers", digits)
        self._powers[:] = [base**place for place in range(digits)]

    def _held(self) -> tuple[Batch, ...]:
        return self._words, self._powers

    def __len__(self) -> int:
        return self._size

    @overload
    def get(self, index: Integer) -> int: ...
    @overload
    def get(self, index: Batch) -> Batch: ...
    def get(self, index: Integer | Batch) -> Any:
        """The digit at `index`."""
        indices = checked(index, "index", 0, self._size - 1)
        digits = np.empty(len(indices) * self._limbs, np.uint64)
        with self._lock:
            _get(self._words, self._powers, self._width, indices, digits)
        if self._limbs > 1:
            rows = digits.astype("<u8", copy=False).reshape(-1, self._limbs)
            digits = np.array([int.from_bytes(row.tobytes(), "little") for row in rows], object)
        return shaped_like(index, digits)

    def set(self, index: Integer | Batch, digit: Integer | Batch) -> None:
        """Store `digit` at `index`. A batch of indices takes one digit, or one each; the last write wins."""
        require_batch_index(index, digit=digit)
        indices, digits = aligned(
            index=(index, checked(index, "index", 0, self._size - 1)),
            digit=(
                digit,
                checked(digit, "digit", 0, self._largest, object if self._limbs > 1 else np.uint64),
            ),
        )
        if self._limbs > 1:
            data = bytearray().join(value.to_bytes(8 * self._limbs, "little") for value in digits)
            digits = np.frombuffer(data, "<u8").astype(np.uint64, copy=False)
        with self._lock:
            _set(self._words, self._powers, self._width, indices, digits)


def base_array(space: Workspace, size: int, base: int, ops: Ops) -> Iterator[Any]:
    array = BaseArray._within(space, size, base)
    return replay(array, ops, {"get": array.get, "set": array.set}, max(TRACE_BATCH // array._limbs, 1))


def _best_field(base: int) -> tuple[int, int]:
    """The digits and bits of the densest field, and among equals the shortest."""
    fields = [(1, (base - 1).bit_length())]
    while base <= 1 << 32 and (values := base ** (len(fields) + 1)) <= 1 << 64:
        fields.append((len(fields) + 1, (values - 1).bit_length()))
    return min(fields, key=lambda field: Fraction(field[1], field[0]))


@kernel
def _read(words: WordArray, start: int, width: int) -> int:
    """The 1 to 64 bits from `start`. The second word is the first again if they do not reach another."""
    low, high = words[unsigned(start >> 6)], words[unsigned((start + width - 1) >> 6)]
    return unsigned(((low >> (start & 63)) | ((high << 1) << (~start & 63))) & (~ZERO >> (64 - width)))


@kernel
def _flip(words: WordArray, start: int, width: int, change: int) -> None:
    """Invert those of the 1 to 64 bits from `start` that are 1 in `change`."""
    words[unsigned(start >> 6)] ^= change << (start & 63)
    words[unsigned((start + width - 1) >> 6)] ^= (change >> 1) >> (~start & 63)


@kernel
def _get(words: WordArray, powers: WordArray, width: int, indices: Batch, digits: WordArray) -> None:
    per_field, limbs = unsigned(len(powers)), (width + 63) >> 6
    for slot in range(len(indices)):
        index = unsigned(indices[slot])
        if per_field > ONE:
            field = _read(words, signed(index // per_field) * width, width)
            digits[slot] = field // powers[index % per_field] % powers[1]
            continue
        for limb in range(limbs):
            start = signed(index) * width + 64 * limb
            digits[slot * limbs + limb] = _read(words, start, min(width - 64 * limb, 64))


@kernel
def _set(words: WordArray, powers: WordArray, width: int, indices: Batch, digits: WordArray) -> None:
    per_field, limbs = unsigned(len(powers)), (width + 63) >> 6
    for slot in range(len(indices)):
        index = unsigned(indices[slot])
        if per_field > ONE:
            start, power = signed(index // per_field) * width, powers[index % per_field]
            field = _read(words, start, width)
            _flip(words, start, width, field ^ (field + (digits[slot] - field // power % powers[1]) * power))
            continue
        for limb in range(limbs):
            start, length = signed(index) * width + 64 * limb, min(width - 64 * limb, 64)
            _flip(words, start, length, _read(words, start, length) ^ digits[slot * limbs + limb])
