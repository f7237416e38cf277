"""A least rotation of n integers, in 32 working bits each if they all fit in 32.

Source: the two-candidate scan. A mismatch after k equal symbols rules out k + 1 starts of the greater side.
Time: O(n), after the conversion in integers.py.
Space: the keys of integers.py; the scan itself keeps three numbers.

Departures: Kammer, Meintrup and Sajenko use Duval's factorisation, which has the same time and space.
"""

from bitwitness.impls.packed.isomorphism.integers import keys_of
from bitwitness.impls.packed.isomorphism.peeling import require_size
from bitwitness.impls.packed.support.words import kernel, signed
from bitwitness.model.csr import IntArray
from bitwitness.model.workspace import Workspace


def min_rotation(space: Workspace, values: list[int]) -> int:
    """An index at which a least rotation starts.

    >>> min_rotation(Workspace(), [1, 2**80, 1, -3, 7])
    3
    """
    require_size(len(values))
    keys = keys_of(space, len(values), values)
    start = least_rotation(keys, keys, keys, 0, len(keys), 1)
    space.release(keys)
    return start


@kernel
def around(origin: int, count: int, step: int, offset: int) -> int:
    """The index `offset` steps from `origin` in a ring of `count`. The offset is less than two laps."""
    return origin + step * (offset - count if offset >= count else offset)


@kernel
def least_rotation(
    major: IntArray, middle: IntArray, minor: IntArray, origin: int, count: int, step: int
) -> int:
    """How many steps from `origin` a least rotation starts. A symbol is an entry of each of three arrays.

    The last two compare in reverse. They count chords, and a high count is rare, so few rivals match at all.
    """
    best, rival, matched = signed(0), signed(1), signed(0)
    while rival < count and matched < count:
        x, y = around(origin, count, step, best + matched), around(origin, count, step, rival + matched)
        excess = signed(major[x]) - major[y] or signed(middle[y]) - middle[x] or signed(minor[y]) - minor[x]
        if excess == 0:
            matched += 1
        elif excess < 0:
            rival, matched = rival + matched + 1, 0
        else:
            best = max(best + matched + 1, rival)
            rival, matched = best + 1, 0
    return best
