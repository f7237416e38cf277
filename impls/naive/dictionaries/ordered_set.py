"""An ordered set of n integers as a trie of at most 11 levels, with two dict entries for each node.

Source: the textbook digital trie, with 64 branches to a node and a count of the members under each.
Time: O(log universe) expected for each op. A finger search starts afresh, and ignores its finger.
Space: O(n log universe) words.

Level h maps x >> 6(h + 1) to a mask of the digits that follow that prefix in some member x.
Rank and select add up the counts of a node's branches, of which there are at most 64 on each level.
"""

from collections.abc import Iterator
from typing import Any

from bitwitness.model.implementation import unknown_op

_DIGIT_BITS = 6
_BRANCHES = 1 << _DIGIT_BITS


def ordered_set(universe: int, ops: list[list[Any]]) -> list[int | str | None]:
    """The results of `ops` on a set that starts empty.

    >>> ordered_set(100, [["insert", 5], ["insert", 70], ["next", 5], ["finger", 70, 1], ["next", 70]])
    [None, None, 70, 5, None]
    """
    trie = _Trie(universe)
    data: dict[int, str] = {}
    results: list[int | str | None] = []
    for op in ops:
        result: int | str | None = None
        match op:
            case ["insert", x]:
                trie.insert(x)
            case ["delete", x]:
                trie.delete(x)
                data.pop(x, None)
            case ["put", x, bits]:
                data[x] = bits
            case ["get", x]:
                result = data.get(x, "") if trie.contains(x) else None
            case ["contains", x]:
                result = trie.contains(x)
            case ["next", x] | ["finger", _, x]:
                result = trie.successor(x)
            case ["prev", x]:
                below = trie.rank(x)
                result = trie.select(below) if below else None
            case ["size"]:
                result = trie.size()
            case ["rank", x]:
                result = trie.rank(x)
            case ["select", k]:
                result = trie.select(k) if k <= trie.size() else None
            case _:
                raise unknown_op(op)
        results.append(result)
    return results


class _Trie:
    def __init__(self, universe: int) -> None:
        self.levels: list[dict[int, int]] = [{} for _ in range(0, universe.bit_length() or 1, _DIGIT_BITS)]
        self.counts: list[dict[int, int]] = [{} for _ in self.levels]

    def size(self) -> int:
        return self.counts[-1].get(0, 0)

    def contains(self, x: int) -> bool:
        return bool((self.levels[0].get(x // _BRANCHES, 0) >> (x % _BRANCHES)) & 1)

    def insert(self, x: int) -> None:
        if self.contains(x):
            return
        for level, counts in zip(self.levels, self.counts, strict=True):
            x, digit = divmod(x, _BRANCHES)
            level[x] = level.get(x, 0) | (1 << digit)
            counts[x] = counts.get(x, 0) + 1

    def delete(self, x: int) -> None:
        if not self.contains(x):
            return
        branch_is_empty = True
        for level, counts in zip(self.levels, self.counts, strict=True):
            x, digit = divmod(x, _BRANCHES)
            if branch_is_empty:
                level[x] ^= 1 << digit
            counts[x] -= 1
            if branch_is_empty := not counts[x]:
                del level[x], counts[x]

    def successor(self, x: int) -> int | None:
        for height, level in enumerate(self.levels):
            x, digit = divmod(x, _BRANCHES)
            if later := level.get(x, 0) & -(2 << digit):
                x = x * _BRANCHES + _lowest(later)
                for below in reversed(self.levels[:height]):
                    x = x * _BRANCHES + _lowest(below[x])
                return x
        return None

    def rank(self, x: int) -> int:
        below = 0
        for height, level in enumerate(self.levels):
            x, digit = divmod(x, _BRANCHES)
            if earlier := level.get(x, 0) & ((1 << digit) - 1):
                below += sum(count for _, count in self._branches(height, x, earlier))
        return below

    def select(self, k: int) -> int:
        """The k-th member, for k from 1 to the size."""
        x = 0
        for height in reversed(range(len(self.levels))):
            for branch, count in self._branches(height, x, self.levels[height][x]):
                if k <= count:
                    x = branch
                    break
                k -= count
        return x

    def _branches(self, height: int, node: int, digits: int) -> Iterator[tuple[int, int]]:
        """The node's branches for a mask of digits, in order, each with its count of members."""
        while digits:
            branch = node * _BRANCHES + _lowest(digits)
            yield branch, self.counts[height - 1][branch] if height else 1
            digits &= digits - 1


def _lowest(mask: int) -> int:
    return (mask & -mask).bit_length() - 1
