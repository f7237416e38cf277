"""Dense and competitive ranks as a structure to query, in at most 1.05N + 288√(2N) + 1288 bits.

Source: the queries of Theorems 5 and 6 of Kammer, Meintrup and Sajenko, "Sorting and Ranking of
Self-Delimiting Numbers with Applications to Outerplanar Graph Isomorphism".
Time: O(k + N/64) to build, for k numbers in N bits. A query takes O(log k) steps for each word of x, and
O(1) where the numbers of each width are spread evenly and no number is far more frequent than the others.
Space: `sizes.index_bound`. Building takes what sorting does, and N bits for the sorted codes.

Layout: the distinct numbers are grouped by width. A row of `groups` has a width, the dense rank of its least
number, and where its parts of `digits` and `directory` start; a last row has the ends. A group of c numbers
has c/16 to c/8 buckets, or one, chosen by the digits after the leading 1. The directory has each bucket's
first dense rank, and `digits` the remaining digits of each number, in order. `_firsts` has a bit for each
place of the sorted sequence, set where a new number starts, so a competitive rank is a select.

Departures: this is not the theorems' structure. It needs no position for a large x, and x need not be one of
the numbers. The price is the binary search in a bucket.
"""

from collections.abc import Iterator
from itertools import islice
from typing import Any, overload

import numpy as np

from bitwitness.impls.packed.gamma.delta_omega import DELTA_AND_OMEGA, omega_of
from bitwitness.impls.packed.gamma.delta_omega.reader import locate as locate_delta_or_omega
from bitwitness.impls.packed.gamma.library import checked_bits, checked_code
from bitwitness.impls.packed.gamma.reader import flag_of, locate, peek
from bitwitness.impls.packed.gamma.sizes import most_widths
from bitwitness.impls.packed.gamma.sort import sort_into
from bitwitness.impls.packed.gamma.writer import put
from bitwitness.impls.packed.succinct.rank_select import RankSelect
from bitwitness.impls.packed.support.batches import (
    MAX_WORD,
    Batch,
    Integer,
    checked,
    checked_long,
    shaped_like,
)
from bitwitness.impls.packed.support.structure import Structure
from bitwitness.impls.packed.support.traces import TRACE_BATCH, Ops
from bitwitness.impls.packed.support.words import (
    ONE,
    ZERO,
    WordArray,
    kernel,
    leading_zeros,
    signed,
    unsigned,
)
from bitwitness.model.bits import Bits
from bitwitness.model.implementation import unknown_op
from bitwitness.model.workspace import Workspace

_WIDTH, _FIRST, _DIGITS, _DIRECTORY, _COLUMNS = range(5)


class RankIndex(Structure):
    """Ranks among the numbers that `bits` holds in that code. It keeps no reference to `bits`.

    Each query takes an integer of any length from 0 up, which need not be one of the numbers, or a flat NumPy
    array of them and then gives an int64 array. Its `len` counts the numbers, with repeats.

    >>> import numpy as np
    >>> from bitwitness.packed import gamma_encode
    >>> index = RankIndex(gamma_encode([30, 1, 1, 7, 2**70]))
    >>> index.dense(30), index.competitive(30), index.competitive(2**70)
    (2, 3, 4)
    >>> index.competitive(np.array([1, 5, 31])).tolist()
    [0, 2, 4]
    """

    def __init__(self, bits: Bits, *, code: str = "elias") -> None:
        code, length = checked_code(code), len(checked_bits(bits))
        space = self._space or Workspace()
        in_order = space.array("sorted codes", len(bits.array))
        sort_into(space, code, bits, in_order)
        in_order.flags.writeable = False
        is_gamma = code not in DELTA_AND_OMEGA
        source = in_order, length, is_gamma, flag_of(code) if is_gamma else omega_of(code)

        survey = space.array("survey", _COLUMNS * (most_widths(length) + 1), "int64")
        self._count, end = _survey(*source, survey)
        groups = self._take("groups", end + _COLUMNS, "int64")
        groups[:] = survey[: len(groups)]
        directory = self._take("directory", int(groups[end + _DIRECTORY]) + 1, "uint32")
        digits = self._take("digits", int(groups[end + _DIGITS]) // 64 + 1)
        firsts = self._take("firsts", self._count // 64 + 1)
        _fill(*source, groups, directory, digits, firsts)
        space.release(in_order, survey)

        # Read-only like the words of a `Bits`, so that the same machine code serves both.
        digits.flags.writeable = firsts.flags.writeable = False
        self._numbers = groups, directory, digits
        self._firsts = RankSelect._within(self._space, Bits.from_words(firsts, self._count + 1))
        self._firsts._words = firsts

    def _held(self) -> tuple[Batch, ...]:
        return *self._numbers, self._firsts._words, *self._firsts._held()

    def __len__(self) -> int:
        return self._count

    @overload
    def dense(self, x: Integer) -> int: ...
    @overload
    def dense(self, x: Batch) -> Batch: ...
    def dense(self, x: Integer | Batch) -> Any:
        """How many distinct numbers are below x."""
        return shaped_like(x, self._dense(x))

    @overload
    def competitive(self, x: Integer) -> int: ...
    @overload
    def competitive(self, x: Batch) -> Batch: ...
    def competitive(self, x: Integer | Batch) -> Any:
        """How many numbers are below x."""
        return shaped_like(x, self._firsts.select(self._dense(x) + 1))

    def _dense(self, x: Integer | Batch) -> Batch:
        batch = checked(x, "x", 0, MAX_WORD, np.uint64, saturate=True)
        is_long = batch == np.uint64(MAX_WORD)
        _rank_words(*self._numbers, batch)
        if is_long.any():
            batch[is_long] = [self._rank_long(number) for number in checked_long(x, "x")[is_long]]
        return batch.view(np.int64)

    def _rank_long(self, number: int) -> int:
        width = number.bit_length()
        words = self._take("query", (width + 63) // 64)
        words[:] = np.frombuffer((number << (-width & 63)).to_bytes(words.nbytes), ">u8")
        words.flags.writeable = False
        rank = _rank_long(*self._numbers, words, width)
        self._give_back(words)
        return rank


def rank_index(space: Workspace, code: str, bits: Bits, ops: Ops) -> Iterator[int]:
    index, waiting = RankIndex._within(space, bits, code=code), iter(ops)
    # Both queries start with the dense rank, so a batch may mix them.
    while run := list(islice(waiting, TRACE_BATCH)):
        for op in run:
            if op[0] not in ("dense", "competitive"):
                raise unknown_op(op)
        numbers = [op[1] for op in run]
        dense = index._dense(np.array(numbers, object if max(numbers) > MAX_WORD else np.uint64))
        ranks = {"dense": dense.tolist(), "competitive": index._firsts.select(dense + 1).tolist()}
        for slot, op in enumerate(run):
            yield ranks[op[0]][slot]
    index._give_back(*index._held())


@kernel
def _next_code(
    words: WordArray, length: int, is_gamma: bool, flag: int, position: int
) -> tuple[int, int, int]:
    """Where the digits after a number's leading 1 start, its width, and where its code stops."""
    if not is_gamma:
        lead, width, stop = locate_delta_or_omega(words, length, flag, position)
    elif flag and not peek(words, position) >> 63:
        lead, width, stop = position, 0, position + 1
    else:
        lead, width = locate(words, flag, position)
        stop = lead + width
    _ = words
    return lead + 1, width, stop


@kernel
def _top(words: WordArray, position: int, size: int) -> int:
    """The 0 to 64 bits from a position, as a number."""
    value = peek(words, position) >> (64 - size) if size else ZERO
    _ = words
    return value


@kernel
def _compare(left: WordArray, left_at: int, right: WordArray, right_at: int, size: int) -> int:
    """The sign of the difference between two numbers of `size` digits."""
    done = sign = 0
    while done < size and not sign:
        step = size - done if size - done < 64 else 64
        a, b = _top(left, left_at + done, step), _top(right, right_at + done, step)
        done, sign = done + 64, int(a > b) - int(a < b)
    _ = left, right
    return sign


@kernel
def _split(groups: Batch, row: int) -> tuple[int, int]:
    """How many of a group's digits choose the bucket, and how many are left to store."""
    count, width = groups[row + _COLUMNS + _FIRST] - groups[row + _FIRST], groups[row + _WIDTH]
    bucket_bits = 60 - leading_zeros(count | 8)
    return bucket_bits, width - (width > 0) - bucket_bits


@kernel
def _survey(words: WordArray, length: int, is_gamma: bool, flag: int, groups: Batch) -> tuple[int, int]:
    """Fill `groups` from the sorted codes. Gives the count of numbers, and where the last row starts."""
    position = previous = count = distinct = end = signed(0)
    while position < length:
        start, width, position = _next_code(words, length, is_gamma, flag, position)
        if not end or width != groups[end - _COLUMNS + _WIDTH]:
            groups[end + _WIDTH], groups[end + _FIRST] = width, distinct
            end, distinct = end + _COLUMNS, distinct + 1
        elif _compare(words, previous, words, start, width - 1):
            distinct += 1
        previous, count = start, count + 1
    # No number is as wide as the last row.
    groups[end + _WIDTH], groups[end + _FIRST] = 1 << 62, distinct
    for row in range(0, end, _COLUMNS):
        bucket_bits, stored = _split(groups, row)
        members = groups[row + _COLUMNS + _FIRST] - groups[row + _FIRST]
        groups[row + _COLUMNS + _DIGITS] = groups[row + _DIGITS] + members * stored
        groups[row + _COLUMNS + _DIRECTORY] = groups[row + _DIRECTORY] + (1 << bucket_bits)
    return count, end


@kernel
def _fill(
    words: WordArray,
    length: int,
    is_gamma: bool,
    flag: int,
    groups: Batch,
    directory: Batch,
    digits: WordArray,
    firsts: WordArray,
) -> None:
    position = previous = place = distinct = buckets = written = bucket_bits = stored = signed(0)
    row, pending = signed(-_COLUMNS), ZERO
    while position < length:
        start, width, position = _next_code(words, length, is_gamma, flag, position)
        is_new = row < 0 or width != groups[row + _WIDTH]
        if is_new:
            row += _COLUMNS
            bucket_bits, stored = _split(groups, row)
        if is_new or _compare(words, previous, words, start, width - 1):
            firsts[unsigned(place >> 6)] |= ONE << (~place & 63)
            while buckets <= groups[row + _DIRECTORY] + signed(_top(words, start, bucket_bits)):
                directory[unsigned(buckets)] = distinct
                buckets += 1
            for done in range(0, stored, 64):
                step = stored - done if stored - done < 64 else 64
                written, pending = put(
                    digits, written, pending, _top(words, start + bucket_bits + done, step), step
                )
            distinct += 1
        previous, place = start, place + 1
    digits[written >> 6] = pending
    # A last 1 and the last buckets answer for an x above all the numbers.
    firsts[place >> 6] |= ONE << (~place & 63)
    for bucket in range(buckets, len(directory)):
        directory[bucket] = distinct


@kernel
def _group_from(groups: Batch, width: int) -> int:
    """The first row that is at least this wide."""
    row, span = 0, len(groups) // _COLUMNS
    while span > 1:
        half = span >> 1
        row += half & -int(groups[unsigned(_COLUMNS * (row + half - 1) + _WIDTH)] < width)
        span -= half
    return _COLUMNS * row


@kernel
def _rank_words(groups: Batch, directory: Batch, digits: WordArray, batch: WordArray) -> None:
    """Replace each number by its dense rank."""
    for slot in range(len(batch)):
        width = 64 - leading_zeros(batch[slot])
        row = _group_from(groups, width)
        rank = groups[row + _FIRST]
        if groups[row + _WIDTH] == width:
            bucket_bits, stored = _split(groups, row)
            bucket = groups[row + _DIRECTORY] + (signed(batch[slot] >> stored) & ((1 << bucket_bits) - 1))
            wanted, origin = batch[slot] & ((ONE << stored) - ONE), groups[row + _DIGITS] - rank * stored
            rank = signed(directory[unsigned(bucket)])
            span = signed(directory[unsigned(bucket + 1)]) - rank + 1
            while span > 1:
                half = span >> 1
                rank += half & -int(_top(digits, origin + (rank + half - 1) * stored, stored) < wanted)
                span -= half
        batch[slot] = rank


@kernel
def _rank_long(groups: Batch, directory: Batch, digits: WordArray, number: WordArray, width: int) -> int:
    """The dense rank of a number whose leading 1 is the first bit of its words."""
    row = _group_from(groups, width)
    rank = signed(groups[row + _FIRST])
    if groups[row + _WIDTH] == width:
        bucket_bits, stored = _split(groups, row)
        bucket = groups[row + _DIRECTORY] + signed(_top(number, signed(1), bucket_bits))
        origin, rank = groups[row + _DIGITS] - rank * stored, signed(directory[bucket])
        span = signed(directory[bucket + 1]) - rank + 1
        while span > 1:
            half = span >> 1
            if _compare(digits, origin + (rank + half - 1) * stored, number, 1 + bucket_bits, stored) < 0:
                rank += half
            span -= half
    return rank
