"""The tree attack on a polynomial hash whose base and modulus are known, with many sums in each node."""

from collections.abc import Callable
from functools import cache
from itertools import count, pairwise
from typing import NamedTuple

# Every choice of signs is tried for this many positions at a time.
_GROUP = 7


class _Sums(NamedTuple):
    """Some of the values that signed sums of a run of weights take, and how to get the signs for one."""

    values: set[int]
    signs: Callable[[int], list[int]]


def usual_sign_count(modulus: int) -> int:
    """How many signs `vanishing_signs` mostly gives, for a modulus of about 30 or about 60 bits."""
    return _GROUP * (4 if modulus.bit_length() <= 32 else 32)


@cache
def vanishing_signs(base: int, modulus: int) -> tuple[int, ...]:
    """Numbers s(1), s(2), ... from -1 to 1, not all 0, for which the sum of s(i) * (base^i - base^-i) is 0.

    Two sets of sums give one set of much smaller differences. Sets of equal level are merged, as in a
    binary counter, until one holds 0.
    """
    waiting: dict[int, _Sums] = {}
    firsts = count(1, _GROUP)
    while True:
        first, level = next(firsts), 0
        sums = _group(base, modulus, first)
        while 0 not in sums.values and level in waiting:
            sums, level = _merged(waiting.pop(level), sums), level + 1
        if 0 in sums.values:
            signs = sums.signs(0)
            return (0,) * (first + _GROUP - 1 - len(signs)) + tuple(signs)
        waiting[level] = sums


def _group(base: int, modulus: int, first: int) -> _Sums:
    totals = [0]
    for exponent in range(first, first + _GROUP):
        weight = pow(base, exponent, modulus) - pow(base, -exponent, modulus)
        totals = [total + step for step in (-weight, 0, weight) for total in totals]
    # An index, in base 3, spells its signs. The middle one has only zeros.
    residues = [total % modulus for total in totals]
    residues[len(residues) // 2] = modulus

    def signs(value: int) -> list[int]:
        index = residues.index(value)
        return [index // 3**place % 3 - 1 for place in range(_GROUP)]

    # The others are the negatives of these.
    half = modulus // 2
    return _Sums({residue for residue in residues if residue <= half}, signs)


def _merged(left: _Sums, right: _Sums) -> _Sums:
    """The differences between a value of one set and its neighbour from the other."""
    ours, theirs = left.values, right.values
    if ours.isdisjoint(theirs):
        neighbours = pairwise(sorted(ours | theirs))
        values = {high - low for low, high in neighbours if (low in ours) != (high in ours)}
    else:
        values = {0}

    def signs(value: int) -> list[int]:
        one, sign = next((one, s) for one in sorted(ours) for s in (1, -1) if one - s * value in theirs)
        return [sign * s for s in left.signs(one)] + [-sign * s for s in right.signs(one - sign * value)]

    return _Sums(values, signs)
