"""Turns Python integers into 32-bit keys in the same order, in 32 bits each if they all fit.

Source: if any does not fit, a most-significant-first radix sort of their limbs.
Time: O(k + B) for k integers of B bits in all.
Space: 32k bits; when ranking, at most 128k + B bits, a copy of the longest integer, and 3,328 bits.

Layout: integer i is the two's complement `limbs[first[i]:first[i + 1]]`, highest limb first. Its string
starts with its number of limbs, negated if it is negative. Its rank is the number of smaller integers.
"""

from collections.abc import Sequence

import numpy as np

from bitwitness.impls.packed.isomorphism.bounds import fit_a_field
from bitwitness.impls.packed.isomorphism.sorting import new_stack, next_run, push
from bitwitness.impls.packed.support.words import kernel, signed
from bitwitness.model.csr import IntArray
from bitwitness.model.errors import InputError
from bitwitness.model.workspace import Workspace

_CHUNK = 512
_MOST_LIMBS = (1 << 31) - 1


def keys_of(space: Workspace, length: int, *lists: Sequence[int] | None) -> IntArray:
    """One key for each integer of the lists, which are `length` long. None stands for zeros.

    >>> keys_of(Workspace(), 2, [2**70, -5], None).tolist()
    [3, 0, 1, 1]
    """
    keys = space.array("keys", length * len(lists), "int32")
    if not all(fit_a_field(values or ()) for values in lists):
        _rank_wide(space, keys, length, lists)
        return keys
    for part, values in zip(keys.reshape(len(lists), length), lists, strict=True):
        if values is not None:
            for at in range(0, length, _CHUNK):
                part[at : at + _CHUNK] = values[at : at + _CHUNK]
    return keys


def _limb_count(value: int) -> int:
    return value.bit_length() // 32 + 1


def _rank_wide(space: Workspace, keys: IntArray, length: int, lists: Sequence[Sequence[int] | None]) -> None:
    total = sum(length if values is None else sum(map(_limb_count, values)) for values in lists)
    if total > _MOST_LIMBS:
        raise InputError(f"the integers take {total:,} limbs of 32 bits, but the limit is {_MOST_LIMBS:,}")
    limbs = space.array("limbs", total, "uint32")
    first, items = space.array("first", len(keys) + 1, "int32"), space.array("items", len(keys), "int32")
    stack, copy = new_stack(space), object()
    space.charge("one integer", 32 * max(max(map(_limb_count, values or (0,))) for values in lists), copy)

    raw, heads, ends = limbs.view(np.uint8).data, keys.data, first.data
    item = end = 0
    for values in lists:
        for at in range(length):
            value = 0 if values is None else values[at]
            count = _limb_count(value)
            raw[4 * end : 4 * (end + count)] = value.to_bytes(4 * count, "big", signed=True)
            end += count
            heads[item], ends[item + 1] = -count if value < 0 else count, end
            item += 1
    if np.little_endian:
        limbs.byteswap(inplace=True)
    _rank(limbs, first, items, keys, stack)
    space.release(limbs, first, items, stack, copy)


@kernel
def _rank(limbs: IntArray, first: IntArray, items: IntArray, keys: IntArray, stack: IntArray) -> None:
    for item in range(len(items)):
        items[item] = item
    height = push(stack, signed(0), signed(0), len(items), signed(0))
    while height:
        start, stop, depth, height = next_run(items, keys, stack, height)
        settled = stop - start == 1 or depth == first[items[start] + 1] - first[items[start]]
        for at in range(start, stop):
            item = items[at]
            keys[item] = start if settled else signed(limbs[first[item] + depth]) - (1 << 31)
        if not settled:
            height = push(stack, height, start, stop, depth + 1)
