"""Stable sorting of gamma codes in 1.5N + O(√N·log N) bits, and of delta or omega codes in 2N + O(√N·log N).

Source: Kammer, Meintrup and Sajenko, "Sorting and Ranking of Self-Delimiting Numbers with Applications
    to Outerplanar Graph Isomorphism", Lemma 3 and Theorem 4.
Time: O((k + N/τ)·⌈τ/12⌉) for k numbers in N bits; τ is the bit length of N unless given.
Space: `sort_bits`.

The short numbers are sorted, written out and released before the long ones are touched. See areas.py
for the layout, and there and in radix.py for the departures.
"""

from collections.abc import Iterator
from itertools import repeat

from bitwitness.impls.compact.gamma.areas import (
    SortedValues,
    sorted_positions,
    sorted_positions_bits,
    sorted_values_bits,
)
from bitwitness.impls.compact.gamma.codes import Codes
from bitwitness.impls.compact.gamma.parameters import position_width
from bitwitness.impls.compact.gamma.radix import RadixSorter
from bitwitness.impls.compact.support.storage import BitSource
from bitwitness.model.workspace import Workspace


def sort_bits(length: int, tau: int | None = None, code: str = "elias") -> int:
    """Most working bits for sorting `length` bits of codes."""
    limit = (1 << position_width(length)) - 1
    return max(sorted_values_bits(length, tau, code), sorted_positions_bits(length, limit, tau, code))


def sorted_fields(
    space: Workspace, codes: Codes, *, tau: int | None = None, shared: RadixSorter | None = None
) -> Iterator[tuple[int, int]]:
    """Yield the codes in order, as `(value, width)` pairs. The source is read until the last of them.

    >>> from bitwitness.model.bits import Bits, joined_fields
    >>> joined_fields(sorted_fields(Workspace(), Codes("elias", Bits("0111010"))))
    Bits('1010011')
    """
    limit = (1 << position_width(codes.length)) - 1
    short = SortedValues(space, codes, limit, tau, shared)
    try:
        for value, count in short.runs():
            yield from repeat(codes.field_of(value), count)
    finally:
        short.release()
    if short.left_out:
        order = sorted_positions(space, codes, limit, tau, shared)
        try:
            for index in range(len(order)):
                yield from codes.fields_at(codes.start + order[index])
        finally:
            order.release()


def sort(space: Workspace, code: str, bits: BitSource, tau: int | None = None) -> Iterator[tuple[int, int]]:
    return sorted_fields(space, Codes(code, bits), tau=tau)
