"""The indices of gamma-coded numbers in stable sorted order, in 2N + O(√N·log N) bits.

Source: Kammer, Meintrup and Sajenko, Theorem 4, for the numbers whose codes are as long as an index.
    The paper sorts no indices of shorter ones.
Time: O((k + N/τ)·⌈τ/12⌉), as for the sort; the tiny numbers take O(k + N/64 + √N).
Space: `argsort_bits`.

W is the bit length of N, and a number is tiny if it is below 2^⌊W/2⌋. Each tiny value gets a list of
the gaps between its indices. If its code has c bits, a gap g takes g >> (c - 1) zeros, a 1, and the low
c - 1 bits of g: c bits and the zeros. A value that occurs j times has gaps that sum to at most k - j,
and the 2^-c of a prefix code sum to at most 1, so the lists take at most the sum of c + 2 - 2^(1-c)
over all numbers, which is at most 2N bits.

Every other gamma code has at least W bits, which pays for sorting its position and for noting its index.
A delta or omega code has at least W/2, so those take up to 4N bits in place of 2N.
"""

from collections.abc import Iterator

from bitwitness.impls.compact.gamma.areas import most_above, sorted_positions, sorted_positions_bits
from bitwitness.impls.compact.gamma.codes import Codes
from bitwitness.impls.compact.gamma.headers import code_length, least_length
from bitwitness.impls.compact.gamma.parameters import chosen_tau, position_width
from bitwitness.impls.compact.support.storage import BitArray, BitSource, PackedArray, padded
from bitwitness.model.workspace import Workspace


def argsort_bits(length: int, tau: int | None = None, code: str = "elias") -> int:
    """Most working bits for `length` bits of codes."""
    width, tiny = position_width(length), _tiny_values(length)
    lists = padded(2 * length) + padded(tiny * (width + 1)) + padded(tiny * width)
    indices = 2 * padded(most_above(length, tiny - 1, code) * width)
    return max(lists, indices, sorted_positions_bits(length, tiny - 1, tau, code))


def argsort(space: Workspace, code: str, bits: BitSource, tau: int | None = None) -> Iterator[int]:
    """Yield the numbers' indices, smallest number first, and equal numbers in input order.

    >>> from bitwitness.model.bits import Bits
    >>> list(argsort(Workspace(), "elias", Bits("01110101")))
    [1, 3, 2, 0]
    """
    codes = Codes(code, bits)
    tiny, tau = _tiny_values(codes.length), chosen_tau(codes.length, tau)
    others = sum(value >= tiny for _, _, value in codes)
    yield from _tiny_indices(space, codes, tiny)
    if others:
        yield from _other_indices(space, codes, tiny, tau)


def _tiny_values(length: int) -> int:
    return 1 << (position_width(length) // 2)


def _low_width(codes: Codes, value: int) -> int:
    # Only the `zero` code has the number 0. Elsewhere its list is empty.
    return code_length(codes.code, value.bit_length()) - 1 if value else 0


def _gaps(space: Workspace, codes: Codes, tiny: int) -> Iterator[tuple[int, int, int]]:
    """For each tiny number: its value, the indices skipped since its last, and the gap's low width."""
    following = PackedArray(space, "following indices", tiny, position_width(codes.length))
    for index, (_, _, value) in enumerate(codes):
        if value < tiny:
            yield value, index - following[value], _low_width(codes, value)
            following[value] = index + 1
    following.release()


def _tiny_indices(space: Workspace, codes: Codes, tiny: int) -> Iterator[int]:
    cursors = PackedArray(space, "gap cursors", tiny, position_width(codes.length) + 1)
    for value, gap, low in _gaps(space, codes, tiny):
        cursors[value] += (gap >> low) + 1 + low
    total = 0
    for value in range(tiny):
        cursors[value], total = total, total + cursors[value]
    lists = BitArray(space, "gap lists", total)
    try:
        for value, gap, low in _gaps(space, codes, tiny):
            place = cursors[value] + (gap >> low)
            lists.write(place, low + 1, (1 << low) | (gap & ((1 << low) - 1)))
            cursors[value] = place + low + 1
        # Read as an `elias` code, a run of zeros has a size of one more than its length.
        runs, place = Codes("elias", lists), 0
        for value in range(tiny):
            index, end, low = -1, cursors[value], _low_width(codes, value)
            while place < end:
                zeros = runs.size_at(place) - 1
                index += 1 + ((zeros << low) | lists.read(place + zeros + 1, low))
                place += zeros + 1 + low
                yield index
    finally:
        lists.release()
        cursors.release()


def _other_indices(space: Workspace, codes: Codes, tiny: int, tau: int | None) -> Iterator[int]:
    order = sorted_positions(space, codes, tiny - 1, tau)
    # No two of these codes start within the length of the shortest.
    stride = least_length(codes.code, tiny.bit_length())
    indices = PackedArray(space, "indices", codes.length // stride, order.width)
    try:
        for index, (position, _, value) in enumerate(codes):
            if value >= tiny:
                indices[position // stride] = index
        for place in range(len(order)):
            yield indices[order[place] // stride]
    finally:
        indices.release()
        order.release()
