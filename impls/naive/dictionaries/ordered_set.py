"""An ordered set of n integers as a trie of at most 11 levels, with one dict entry for each node.

Source: the textbook digital trie, with 64 branches to a node.
Time: O(log universe) expected for each op. A finger search starts afresh, and ignores its finger.
Space: O(n log universe) words.

Level h maps x >> 6(h + 1) to a mask of the digits that follow that prefix in some member x.
"""

from typing import Any

from bitwitness.model.implementation import unknown_op

_DIGIT_BITS = 6
_BRANCHES = 1 << _DIGIT_BITS

_Levels = list[dict[int, int]]


def ordered_set(universe: int, ops: list[list[Any]]) -> list[int | None]:
    """The results of `ops` on a set that starts empty.

    >>> ordered_set(100, [["insert", 5], ["insert", 70], ["next", 5], ["finger", 70, 1], ["next", 70]])
    [None, None, 70, 5, None]
    """
    levels: _Levels = [{} for _ in range(0, universe.bit_length(), _DIGIT_BITS)]
    results: list[int | None] = []
    for op in ops:
        result: int | None = None
        match op:
            case ["insert", x]:
                _insert(levels, x)
            case ["delete", x]:
                _delete(levels, x)
            case ["contains", x]:
                result = bool((levels[0].get(x // _BRANCHES, 0) >> (x % _BRANCHES)) & 1)
            case ["next", x] | ["finger", _, x]:
                result = _successor(levels, x)
            case _:
                raise unknown_op(op)
        results.append(result)
    return results


def _insert(levels: _Levels, x: int) -> None:
    for level in levels:
        x, digit = divmod(x, _BRANCHES)
        level[x] = level.get(x, 0) | (1 << digit)


def _delete(levels: _Levels, x: int) -> None:
    for level in levels:
        x, digit = divmod(x, _BRANCHES)
        if others := level.pop(x, 0) & ~(1 << digit):
            level[x] = others
            return


def _successor(levels: _Levels, x: int) -> int | None:
    for height, level in enumerate(levels):
        x, digit = divmod(x, _BRANCHES)
        if later := level.get(x, 0) & -(2 << digit):
            x = x * _BRANCHES + _lowest(later)
            for below in reversed(levels[:height]):
                x = x * _BRANCHES + _lowest(below[x])
            return x
    return None


def _lowest(mask: int) -> int:
    return (mask & -mask).bit_length() - 1
